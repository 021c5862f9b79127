"""Following a scene's events."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future
from typing import Any

import grpc

from radartrack._connection import SERVICE, Connection, serialise
from radartrack._stream import LastingStream
from radartrack.v1.event_pb2 import SceneEvent
from radartrack.v1.tracker_service_pb2 import (
    Cursor,
    SubscribeEventsRequest,
    SubscribeEventsResponse,
)

# With this many events waiting for the application, the rest wait in the server.
_MAX_BACKLOG = 20_000


class EventStream(LastingStream[SubscribeEventsResponse]):
    def __init__(self, connection: Connection, request: SubscribeEventsRequest) -> None:
        self.cursor: Cursor | None = None
        self._request = request
        self._backlog: deque[SceneEvent] = deque()
        super().__init__(connection)

    def attached(self) -> Future[None]:
        return self.when(lambda: self.cursor is not None)

    def readable(self) -> Future[None]:
        return self.when(lambda: bool(self._backlog))

    def read(self) -> Iterator[SceneEvent]:
        """What has arrived, even if the stream has since failed. It never waits."""
        while not self.closed:
            with self._lock:
                if not self._backlog:
                    return
                event = self._backlog.popleft()
                self.cursor = Cursor(epoch=self._request.resume_from.epoch, sequence=event.sequence)
                self._wake()
            yield event

    def _open(self, channel: grpc.Channel) -> Any:
        subscribe = channel.unary_stream(
            SERVICE + "SubscribeEvents", serialise, SubscribeEventsResponse.FromString
        )
        return subscribe(self._request, metadata=self.connection.metadata)

    def _take(self, response: SubscribeEventsResponse) -> None:
        with self.locked():
            if self.cursor is None:
                before = response.cursor.sequence - len(response.events)
                self.cursor = Cursor(epoch=response.cursor.epoch, sequence=before)
            self._backlog.extend(response.events)
            self._request.resume_from.CopyFrom(response.cursor)
        self.when(lambda: len(self._backlog) < _MAX_BACKLOG).result()


class EventSubscriberBase:
    """What a subscriber to events does without waiting."""

    def __init__(self, stream: EventStream) -> None:
        self._stream = stream

    @property
    def cursor(self) -> Cursor | None:
        """The place after the last event that the loop was given, to keep for `resume_from`."""
        return self._stream.cursor

    def close(self) -> None:
        """Ends the subscription, and any loop over it."""
        self._stream.close()


class EventSubscriber(EventSubscriberBase):
    """Iterate for a scene's events, each of which comes once.

    After an outage it reconnects and goes on from where it was. If the server no longer holds those
    events, the loop raises an Error with DATA_LOSS.
    """

    def __iter__(self) -> Iterator[SceneEvent]:
        while not self._stream.closed:
            failure = self._stream.readable().exception()
            yield from self._stream.read()
            if failure and not self._stream.closed:
                raise failure

    def __enter__(self) -> "EventSubscriber":
        """Waits until it is attached, so that nothing raised from within the block is missed."""
        try:
            self._stream.attached().result()
        except BaseException:
            self.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
