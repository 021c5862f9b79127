"""Client for the radartrack service. `radartrack.aio` has the same classes for asyncio.

Tracks, scenes and settings are the API's own messages, all of which are in `radartrack.v1`.
With the package radartrack-engine, `track` and `Tracker` run the tracker here, with no server.
"""

from typing import TYPE_CHECKING

from radartrack import aio
from radartrack._client import Client
from radartrack._connection import Error, Tls
from radartrack._events import EventSubscriber
from radartrack._history import History
from radartrack._plots import Input, Inputs, Plot
from radartrack._producer import Acknowledgement, Producer, RejectedInput, Totals
from radartrack._subscriber import Changes, Subscriber
from radartrack.v1.event_pb2 import Crossing, EventKind, EventReason, SceneEvent
from radartrack.v1.geometry_pb2 import GeodeticPoint, Vector2, Vector3
from radartrack.v1.input_pb2 import ClockTick, EndOfLog, PlotSource, SensorPose, SensorReport
from radartrack.v1.scene_pb2 import Scene, SceneConfig
from radartrack.v1.track_pb2 import Region, TrackFilter, TrackStatus, TrackUpdate
from radartrack.v1.tracker_service_pb2 import Cursor

__all__ = [
    "Acknowledgement",
    "Changes",
    "Client",
    "ClockTick",
    "Crossing",
    "Cursor",
    "EndOfLog",
    "Error",
    "EventKind",
    "EventReason",
    "EventSubscriber",
    "GeodeticPoint",
    "History",
    "Input",
    "Inputs",
    "Plot",
    "PlotSource",
    "Producer",
    "Region",
    "RejectedInput",
    "Scene",
    "SceneConfig",
    "SceneEvent",
    "SensorPose",
    "SensorReport",
    "Subscriber",
    "Tls",
    "Totals",
    "TrackFilter",
    "TrackStatus",
    "TrackUpdate",
    "Vector2",
    "Vector3",
    "aio",
]

# The engine's names are not in __all__, so that `import *` works without it.
if TYPE_CHECKING:
    import radartrack_engine as _engine

    FormatError = _engine.FormatError
    PlotError = _engine.PlotError
    Plots = _engine.Plots
    Scope = _engine.Scope
    Simulation = _engine.Simulation
    Tracker = _engine.Tracker
    TrackingWarning = _engine.TrackingWarning
    Tracks = _engine.Tracks
    evaluate = _engine.evaluate
    filters = _engine.filters
    read_log = _engine.read_log
    simulate = _engine.simulate
    track = _engine.track
else:
    from radartrack._engine_names import find_in_engine as __getattr__  # noqa: F401
