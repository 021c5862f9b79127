"""Where messages go. A receiver that is away or slow misses some, and never holds up the rest."""

import socket
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import urlsplit

from radartrack_bridge.job import Refusal
from radartrack_bridge.report import Report

_PATIENCE_S = 2.0


def open_destination(url: str, report: Report) -> Callable[[bytes], None]:
    """Takes udp://HOST:PORT, tcp://HOST:PORT, listen://ADDRESS:PORT, or - for standard output."""
    if url == "-":
        return _print
    kinds: dict[str, Callable[[tuple[str, int], Report], _Destination]] = {
        "udp": _Datagrams,
        "tcp": _Connection,
        "listen": _Listener,
    }
    with suppress(ValueError):
        parts = urlsplit(url)
        if parts.scheme in kinds and parts.hostname and parts.port:
            return kinds[parts.scheme]((parts.hostname, parts.port), report).send
    raise Refusal(f"{url} is not udp://HOST:PORT, tcp://HOST:PORT, listen://ADDRESS:PORT or -")


def _print(message: bytes) -> None:
    sys.stdout.buffer.write(message)
    sys.stdout.buffer.flush()


class _Destination(ABC):
    def __init__(self, address: tuple[str, int], report: Report) -> None:
        self._address = address
        self._report = report

    def send(self, message: bytes) -> None:
        try:
            self._deliver(message)
        except OSError as error:
            host, port = self._address
            self._report.lose("messages that could not be sent", f"{host}:{port}: {error}")

    @abstractmethod
    def _deliver(self, message: bytes) -> None: ...


class _Datagrams(_Destination):
    def __init__(self, address: tuple[str, int], report: Report) -> None:
        super().__init__(address, report)
        family, kind, _, _, peer = socket.getaddrinfo(*address, type=socket.SOCK_DGRAM)[0]
        self._peer: tuple[object, ...] = peer
        self._socket = socket.socket(family, kind)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)

    def _deliver(self, message: bytes) -> None:
        self._socket.sendto(message, self._peer)


class _Connection(_Destination):
    _link: socket.socket | None = None
    _next_try_s = 0.0

    def _deliver(self, message: bytes) -> None:
        if self._link is None:
            if time.monotonic() < self._next_try_s:
                raise OSError("it is not connected")
            self._next_try_s = time.monotonic() + 2 * _PATIENCE_S
            self._link = socket.create_connection(self._address, _PATIENCE_S)
        try:
            self._link.sendall(message)
        except OSError:
            self._link.close()
            self._link = None
            raise


class _Listener(_Destination):
    def __init__(self, address: tuple[str, int], report: Report) -> None:
        super().__init__(address, report)
        family = socket.AF_INET6 if ":" in address[0] else socket.AF_INET
        self._server = socket.create_server(address, family=family)
        self._server.setblocking(False)
        self._links: list[socket.socket] = []

    def _deliver(self, message: bytes) -> None:
        with suppress(BlockingIOError):
            while True:
                self._links.append(self._server.accept()[0])
                self._links[-1].setblocking(False)
        for link in self._links.copy():
            try:
                link.sendall(message)
            except OSError as error:
                link.close()
                self._links.remove(link)
                self._report.say("warning", f"a receiver is dropped: {error}")
