"""Sockets, serial ports and CAN buses, which are opened again whenever they fail."""

import socket
import time
from collections.abc import Callable, Iterator
from ipaddress import ip_address
from typing import Any, TypeVar
from urllib.parse import parse_qsl, urlsplit

from radartrack_bridge.formats import needing
from radartrack_bridge.job import Refusal
from radartrack_bridge.report import Report

Item = TypeVar("Item")

_SHORTEST_PAUSE_S = 0.1
_LONGEST_PAUSE_S = 5.0
_CONNECT_TIMEOUT_S = 10


def lasting(
    name: str, connect: Callable[[], Iterator[Item | None]], report: Report, gap: list[Item]
) -> Iterator[Item]:
    """The items of one connection after another, with `gap` after each that was open.

    A connection gives None once it is open.
    """
    pause_s, trouble = _SHORTEST_PAUSE_S, ""
    while True:
        opened, cause = False, "the other end closed it"
        try:
            for item in connect():
                if item is not None:
                    pause_s = _SHORTEST_PAUSE_S
                    yield item
                else:
                    opened = True
                    report.say("reading", name)
        except OSError as error:
            cause = str(error)
        if opened:
            report.lost["connections"] += 1
            yield from gap
        if opened or cause != trouble:
            report.say("warning", f"{name}: {cause}; trying again")
        trouble = cause
        time.sleep(pause_s)
        pause_s = min(2 * pause_s, _LONGEST_PAUSE_S)


def byte_source(url: str, usual_baud: int) -> Callable[[], Iterator[bytes | None]]:
    """Takes tcp://HOST:PORT, udp://ADDRESS:PORT or serial://DEVICE?baud=RATE."""
    try:
        parts = urlsplit(url)
        host, port = parts.hostname, parts.port
        baud = int(dict(parse_qsl(parts.query)).get("baud", usual_baud))
    except ValueError as error:
        raise Refusal(f"{url}: {error}") from None
    if parts.scheme == "serial" and parts.path:
        with needing("ti"):
            import serial
        return lambda: _read_port(serial.Serial(parts.path, baud))
    if parts.scheme in ("tcp", "udp") and host and port:
        return lambda: (_read_tcp if parts.scheme == "tcp" else _read_udp)(host, port)
    raise Refusal(f"{url} is not tcp://HOST:PORT, udp://ADDRESS:PORT or serial:///DEVICE")


def can_source(url: str) -> Callable[[], Iterator[Any]]:
    """Takes INTERFACE://CHANNEL?bitrate=RATE, with one of python-can's names for the interface."""
    with needing("can"):
        import can
    interface, _, rest = url.partition("://")
    channel, _, query = rest.partition("?")
    if interface not in can.VALID_INTERFACES or not channel:
        raise Refusal(f"{url} is not a CAN interface and a channel, such as socketcan://can0")
    settings: dict[str, Any] = {k: int(v) if v.isdigit() else v for k, v in parse_qsl(query)}

    def read() -> Iterator[Any]:
        try:
            with can.Bus(channel, interface, ignore_config=True, **settings) as bus:
                yield None
                yield from bus
        except can.CanInterfaceNotImplementedError as error:
            raise Refusal(f"{url}: {error}") from None
        except can.CanError as error:
            raise OSError(str(error)) from None

    return read


def _read_tcp(host: str, port: int) -> Iterator[bytes | None]:
    with socket.create_connection((host, port), _CONNECT_TIMEOUT_S) as link:
        link.settimeout(None)
        # A quiet sea is no fault, but a peer that has vanished is found within a minute.
        link.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for option, value in ("TCP_KEEPIDLE", 20), ("TCP_KEEPINTVL", 10), ("TCP_KEEPCNT", 3):
            if hasattr(socket, option):
                link.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)
        yield None
        yield from iter(lambda: link.recv(1 << 16), b"")


def _read_udp(host: str, port: int) -> Iterator[bytes | None]:
    family, kind, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)[0]
    with socket.socket(family, kind) as link:
        group = ip_address(address[0])
        if group.is_multicast and group.version == 4:
            link.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            link.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, group.packed + bytes(4))
        link.bind(address)
        yield None
        while True:
            # A datagram holds whole sentences, but its last may lack a line ending.
            yield link.recv(1 << 16) + b"\n"


def _read_port(port: Any) -> Iterator[bytes | None]:
    with port:
        yield None
        while True:
            yield port.read(max(1, port.in_waiting))
