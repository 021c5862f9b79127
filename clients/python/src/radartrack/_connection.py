"""The channel that a client's calls and streams share, with its credentials."""

import re
from dataclasses import dataclass, field
from typing import Any, TypeVar

import grpc
from google.protobuf.message import Message

SERVICE = "/radartrack.v1.TrackerService/"
# The pause before trying the server again doubles from the first to the longest.
FIRST_PAUSE_S = 0.1
LONGEST_PAUSE_S = 2.0

_Response = TypeVar("_Response", bound=Message)


class Error(Exception):
    """A call that failed. The message names the server and the cause, and never holds a token."""

    def __init__(self, code: grpc.StatusCode, message: str) -> None:
        super().__init__(code, message)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[1])


@dataclass(frozen=True, kw_only=True)
class Tls:
    """PEM text. Without `ca_certificates`, the usual public authorities vouch for the server."""

    ca_certificates: bytes | None = None
    certificate_chain: bytes | None = None
    private_key: bytes | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if (self.certificate_chain is None) != (self.private_key is None):
            raise ValueError("mutual TLS needs both a certificate and its key")


def serialise(message: Message) -> bytes:
    return message.SerializeToString()


class Connection:
    def __init__(
        self,
        address: str,
        token: str | None,
        tls: Tls | None,
        call_timeout_s: float,
        reconnect_timeout_s: float | None,
    ) -> None:
        if token and not re.fullmatch("[!-~]+", token):
            raise ValueError("a token must be printable ASCII, without spaces")
        self.address = address
        self.metadata = (("authorization", f"Bearer {token}"),) if token else ()
        self.call_timeout_s = call_timeout_s
        self.reconnect_timeout_s = reconnect_timeout_s
        options = [
            ("grpc.initial_reconnect_backoff_ms", int(1000 * FIRST_PAUSE_S)),
            ("grpc.max_reconnect_backoff_ms", int(1000 * LONGEST_PAUSE_S)),
            # Pings find a server that vanished without a word, however long a stream is quiet.
            ("grpc.keepalive_time_ms", 20_000),
            ("grpc.http2.max_pings_without_data", 0),
            ("grpc.use_local_subchannel_pool", 1),
            ("grpc.enable_http_proxy", not address.startswith(("localhost:", "127.", "[::1]:"))),
        ]
        if tls is None:
            self.channel = grpc.insecure_channel(address, options)
        else:
            credentials = grpc.ssl_channel_credentials(
                tls.ca_certificates, tls.private_key, tls.certificate_chain
            )
            self.channel = grpc.secure_channel(address, credentials, options)

    def ask(self, method: str, request: Message, response: type[_Response]) -> _Response:
        """Makes one call, and raises Error if it fails."""
        call = self.channel.unary_unary(method, serialise, response.FromString)
        try:
            return call(request, timeout=self.call_timeout_s, metadata=self.metadata)
        except grpc.RpcError as failure:
            raise self.error(failure) from None

    def error(self, failure: Any) -> Error:
        silent = failure.code() in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED)
        prefix = "no answer from " if silent else ""
        return Error(failure.code(), f"{prefix}{self.address}: {failure.details()}")
