"""The blocking client."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

import grpc
from google.protobuf.empty_pb2 import Empty
from google.protobuf.wrappers_pb2 import UInt32Value

from radartrack._connection import SERVICE, Connection, Error, Tls
from radartrack._events import EventStream, EventSubscriber
from radartrack._history import History, HistoryQuery, fetch_history
from radartrack._producer import Acknowledgement, IngestStream, Producer
from radartrack._stream import LastingStream
from radartrack._subscriber import Subscriber, SubscribeStream
from radartrack.v1 import tracker_service_pb2 as api
from radartrack.v1.scene_pb2 import Scene, SceneConfig
from radartrack.v1.track_pb2 import TrackFilter, TrackUpdate

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _settings(config: SceneConfig | str | None) -> dict[str, Any]:
    return {"config_toml" if isinstance(config, str) else "config": config}


class Client:
    """A connection to a radartrack server at HOST:PORT. Any thread may use it.

    Single calls are tried once, and raise Error. Producers and subscribers outlast an outage of
    up to `reconnect_timeout_s`: by default, any. Without `tls`, nothing is encrypted.
    """

    def __init__(
        self,
        address: str,
        *,
        token: str | None = None,
        tls: Tls | None = None,
        call_timeout_s: float = 30,
        reconnect_timeout_s: float | None = None,
    ) -> None:
        self._connection = Connection(address, token, tls, call_timeout_s, reconnect_timeout_s)
        self._streams: WeakSet[LastingStream[Any]] = WeakSet()

    def producer(
        self,
        scene: str = "default",
        *,
        recorded: bool = False,
        on_acknowledgement: Callable[[Acknowledgement], None] | None = None,
        gzip: bool = False,
    ) -> Producer:
        """Set `recorded` for a log: the server runs a live scene's clock on when input stops.

        `on_acknowledgement` is called on the producer's own thread. By default, rejections are
        logged as warnings. `gzip` compresses the batches, for a thin link.
        """
        stream = IngestStream(self._connection, scene, recorded, on_acknowledgement, gzip)
        self._streams.add(stream)
        return Producer(stream)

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
        """A slow subscriber gets each track's latest state or, if `lossless`, a DATA_LOSS error."""
        request = api.SubscribeRequest(
            scene=scene,
            filter=filter,
            max_rate_hz=max_rate_hz,
            lossless=lossless,
            brief=brief,
            gzip=gzip,
        )
        stream = SubscribeStream(self._connection, request)
        self._streams.add(stream)
        return Subscriber(stream)

    def events(
        self,
        scene: str = "default",
        *,
        resume_from: api.Cursor | None = None,
        from_start: bool = False,
    ) -> EventSubscriber:
        """The events after a cursor, or else from the oldest that is held, or else from now."""
        request = api.SubscribeEventsRequest(
            scene=scene, resume_from=resume_from, from_start=from_start
        )
        stream = EventStream(self._connection, request)
        self._streams.add(stream)
        return EventSubscriber(stream)

    def history(self, scene: str = "default", **query: "Unpack[HistoryQuery]") -> History:
        """Past updates, or with `events=True` past events, as they were published."""
        return fetch_history(self._connection, scene, query)

    def set_labels(
        self,
        scene: str,
        track_id: int,
        labels: Mapping[str, str] | None = None,
        *,
        remove: Iterable[str] = (),
    ) -> dict[str, str]:
        """Adds or replaces a track's labels, and removes some keys. Gives all that it then has."""
        keys = [remove] if isinstance(remove, str) else remove
        request = api.SetLabelsRequest(scene=scene, track_id=track_id, labels=labels, remove=keys)
        return dict(
            self._connection.ask(SERVICE + "SetLabels", request, api.SetLabelsResponse).labels
        )

    def check_health(self) -> None:
        """Raises unless the server answers that it is serving. It needs no token."""
        # On the wire, these two are gRPC's health request and response. 1 is SERVING.
        if self._connection.ask("/grpc.health.v1.Health/Check", Empty(), UInt32Value).value != 1:
            message = f"{self._connection.address} says that it is not serving"
            raise Error(grpc.StatusCode.UNAVAILABLE, message)

    def create_scene(self, scene: str, config: SceneConfig | str | None = None) -> Scene:
        """`config` is a message, or the text of a scene.toml."""
        request = api.CreateSceneRequest(scene=scene, **_settings(config))
        return self._connection.ask(SERVICE + "CreateScene", request, api.CreateSceneResponse).scene

    def reconfigure_scene(self, scene: str, config: SceneConfig | str | None = None) -> Scene:
        """Deletes its tracks and starts afresh. Track ids run on, and streams stay attached."""
        request = api.ReconfigureSceneRequest(scene=scene, **_settings(config))
        method = SERVICE + "ReconfigureScene"
        return self._connection.ask(method, request, api.ReconfigureSceneResponse).scene

    def adjust_scene(self, scene: str, config: SceneConfig | str) -> Scene:
        """Replaces all of its settings but the origin and the filter, and keeps its tracks."""
        request = api.AdjustSceneRequest(scene=scene, **_settings(config))
        return self._connection.ask(SERVICE + "AdjustScene", request, api.AdjustSceneResponse).scene

    def delete_scene(self, scene: str) -> None:
        request = api.DeleteSceneRequest(scene=scene)
        self._connection.ask(SERVICE + "DeleteScene", request, api.DeleteSceneResponse)

    def get_scene(self, scene: str = "default") -> Scene:
        request = api.GetSceneRequest(scene=scene)
        return self._connection.ask(SERVICE + "GetScene", request, api.GetSceneResponse).scene

    def list_scenes(self) -> list[Scene]:
        """In order of name, without their `config`, or the sensors, zones and lines of `status`."""
        request = api.ListScenesRequest()
        response = self._connection.ask(SERVICE + "ListScenes", request, api.ListScenesResponse)
        return list(response.scenes)

    def list_tracks(
        self, scene: str = "default", *, filter: TrackFilter | None = None
    ) -> list[TrackUpdate]:
        """Each track's latest update, in order of id."""
        request = api.ListTracksRequest(scene=scene, filter=filter)
        tracks: list[TrackUpdate] = []
        while True:
            page = self._connection.ask(SERVICE + "ListTracks", request, api.ListTracksResponse)
            tracks += page.tracks
            if not page.next_page_token:
                return tracks
            request.page_token = page.next_page_token

    def close(self) -> None:
        """Closes the connection, with its producers and subscribers. It flushes nothing."""
        for stream in list(self._streams):
            stream.close()
        self._connection.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
