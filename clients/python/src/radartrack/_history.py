"""Asking for a scene's past."""

from collections.abc import Iterable
from typing import TypeAlias, TypedDict

from radartrack._connection import SERVICE, Connection
from radartrack.v1.track_pb2 import Region
from radartrack.v1.tracker_service_pb2 import GetHistoryRequest, GetHistoryResponse

# All the pages as one: `updates` or `events`, `begin_time_s`, `from_first_update` and `thinned`.
History: TypeAlias = GetHistoryResponse


class HistoryQuery(TypedDict, total=False):
    """The conditions of GetHistoryRequest. Every one that is given must be met."""

    events: bool
    track_ids: Iterable[int]
    mmsi: int
    mode_s: int
    mode_a: int
    callsign: str
    from_time_s: float
    to_time_s: float
    region: Region
    name: str


def fetch_history(connection: Connection, scene: str, query: HistoryQuery) -> History:
    request = GetHistoryRequest(scene=scene, **query)
    history = History()
    while True:
        page = connection.ask(SERVICE + "GetHistory", request, GetHistoryResponse)
        history.MergeFrom(page)
        if not page.next_page_token:
            history.ClearField("next_page_token")
            return history
        request.page_token = page.next_page_token
