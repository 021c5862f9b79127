"""The client for asyncio. Each class behaves as its blocking namesake does, and is described there.

The network is served by background threads, so a busy event loop does not stall a stream.
"""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterable, Mapping
from typing import TYPE_CHECKING

from radartrack import _client
from radartrack._connection import Tls
from radartrack._events import EventSubscriberBase
from radartrack._history import History, HistoryQuery
from radartrack._plots import Inputs
from radartrack._producer import Acknowledgement, IngestStream, Totals
from radartrack._subscriber import Changes, SubscriberBase
from radartrack.v1.event_pb2 import SceneEvent
from radartrack.v1.scene_pb2 import Scene, SceneConfig
from radartrack.v1.track_pb2 import TrackFilter, TrackUpdate
from radartrack.v1.tracker_service_pb2 import Cursor

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Client", "EventSubscriber", "Producer", "Subscriber"]


class Producer:
    def __init__(self, stream: IngestStream) -> None:
        self._stream = stream

    async def send(self, inputs: Inputs) -> None:
        for room in self._stream.send(inputs):
            await asyncio.wrap_future(room)

    async def flush(self) -> Totals:
        await asyncio.wrap_future(self._stream.flushed())
        return self._stream.totals

    def close(self) -> None:
        self._stream.close()

    async def __aenter__(self) -> "Producer":
        return self

    async def __aexit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None and not self._stream.closed:
                await self.flush()
        finally:
            self.close()


class Subscriber(SubscriberBase):
    async def catch_up(self, update_sequence: int = 0) -> None:
        await asyncio.wrap_future(self._stream.caught_up(update_sequence))

    async def changes(self) -> AsyncIterator[Changes]:
        while not self._stream.closed:
            readable = asyncio.wrap_future(self._stream.readable())
            [failure] = await asyncio.gather(readable, return_exceptions=True)
            for changes in self._stream.read():
                yield changes
                await asyncio.sleep(0)
            if failure and not self._stream.closed:
                raise failure

    async def __aiter__(self) -> AsyncIterator[TrackUpdate]:
        async for changes in self.changes():
            for update in changes.updates:
                yield update

    async def __aenter__(self) -> "Subscriber":
        try:
            await self.catch_up()
        except BaseException:
            self.close()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        self.close()


class EventSubscriber(EventSubscriberBase):
    async def __aiter__(self) -> AsyncIterator[SceneEvent]:
        while not self._stream.closed:
            readable = asyncio.wrap_future(self._stream.readable())
            [failure] = await asyncio.gather(readable, return_exceptions=True)
            for event in self._stream.read():
                yield event
            if failure and not self._stream.closed:
                raise failure

    async def __aenter__(self) -> "EventSubscriber":
        try:
            await asyncio.wrap_future(self._stream.attached())
        except BaseException:
            self.close()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        self.close()


class Client:
    def __init__(
        self,
        address: str,
        *,
        token: str | None = None,
        tls: Tls | None = None,
        call_timeout_s: float = 30,
        reconnect_timeout_s: float | None = None,
    ) -> None:
        self._blocking = _client.Client(
            address,
            token=token,
            tls=tls,
            call_timeout_s=call_timeout_s,
            reconnect_timeout_s=reconnect_timeout_s,
        )

    def producer(
        self,
        scene: str = "default",
        *,
        recorded: bool = False,
        on_acknowledgement: Callable[[Acknowledgement], None] | None = None,
        gzip: bool = False,
    ) -> Producer:
        """`on_acknowledgement` is called on the producer's own thread, and not in the loop."""
        producer = self._blocking.producer(
            scene, recorded=recorded, on_acknowledgement=on_acknowledgement, gzip=gzip
        )
        return Producer(producer._stream)

    def subscribe(
        self,
        scene: str = "default",
        *,
        filter: TrackFilter | None = None,
        max_rate_hz: float = 0,
        lossless: bool = False,
        brief: bool = False,
        gzip: bool = False,
    ) -> Subscriber:
        subscriber = self._blocking.subscribe(
            scene, filter=filter, max_rate_hz=max_rate_hz, lossless=lossless, brief=brief, gzip=gzip
        )
        return Subscriber(subscriber._stream)

    def events(
        self, scene: str = "default", *, resume_from: Cursor | None = None, from_start: bool = False
    ) -> EventSubscriber:
        subscriber = self._blocking.events(scene, resume_from=resume_from, from_start=from_start)
        return EventSubscriber(subscriber._stream)

    async def history(self, scene: str = "default", **query: "Unpack[HistoryQuery]") -> History:
        return await asyncio.to_thread(self._blocking.history, scene, **query)

    async def set_labels(
        self,
        scene: str,
        track_id: int,
        labels: Mapping[str, str] | None = None,
        *,
        remove: Iterable[str] = (),
    ) -> dict[str, str]:
        return await asyncio.to_thread(
            self._blocking.set_labels, scene, track_id, labels, remove=remove
        )

    async def check_health(self) -> None:
        await asyncio.to_thread(self._blocking.check_health)

    async def create_scene(self, scene: str, config: SceneConfig | str | None = None) -> Scene:
        return await asyncio.to_thread(self._blocking.create_scene, scene, config)

    async def reconfigure_scene(self, scene: str, config: SceneConfig | str | None = None) -> Scene:
        return await asyncio.to_thread(self._blocking.reconfigure_scene, scene, config)

    async def adjust_scene(self, scene: str, config: SceneConfig | str) -> Scene:
        return await asyncio.to_thread(self._blocking.adjust_scene, scene, config)

    async def delete_scene(self, scene: str) -> None:
        await asyncio.to_thread(self._blocking.delete_scene, scene)

    async def get_scene(self, scene: str = "default") -> Scene:
        return await asyncio.to_thread(self._blocking.get_scene, scene)

    async def list_scenes(self) -> list[Scene]:
        return await asyncio.to_thread(self._blocking.list_scenes)

    async def list_tracks(
        self, scene: str = "default", *, filter: TrackFilter | None = None
    ) -> list[TrackUpdate]:
        return await asyncio.to_thread(self._blocking.list_tracks, scene, filter=filter)

    def close(self) -> None:
        self._blocking.close()

    async def __aenter__(self) -> "Client":
        return self

    async def __aexit__(self, *_: object) -> None:
        self.close()
