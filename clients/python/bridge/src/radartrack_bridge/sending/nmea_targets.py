"""Tracks as a radar's NMEA 0183 sentences, TTM and TLL."""

import math
import re
import time
from collections import deque
from collections.abc import Mapping, Sequence
from functools import reduce
from operator import xor
from typing import Any

from radartrack_bridge.report import Report

_METRES_IN_MILE = 1852
_EARTH_RADIUS_M = 6_371_000
_STATUSES = {"tentative": "Q", "confirmed": "T", "coasting": "T"}
# With a name of this length, a sentence stays within the standard's 82 characters.
_LONGEST_NAME = 12
_LONGEST_SILENCE_S = 300


class NmeaTargets:
    """Gives each track one of the standard's hundred target numbers, for as long as it lives."""

    def __init__(
        self, kinds: Sequence[str], own_ship_deg: tuple[float, float] | None, report: Report
    ) -> None:
        self._kinds = kinds
        self._own_ship_deg = own_ship_deg
        self._report = report
        self._numbers: dict[int, int] = {}
        self._heard_s: dict[int, float] = {}  # By the target number.
        self._free = deque([*range(1, 100), 0])  # The one that has been free longest is first.

    def encode(self, track: Mapping[str, Any]) -> list[str]:
        status = _STATUSES.get(track["status"], "L")
        if track["track_id"] not in self._numbers:
            if status == "L":
                return []
            if not self._free:
                self._free_the_silent(track["time_s"])
            if not self._free:
                detail = "NMEA has numbers for only 100 targets: choose fewer, as with --region"
                self._report.lose("updates of tracks with no target number", detail)
                return []
            self._numbers[track["track_id"]] = self._free.popleft()
        number = self._numbers[track["track_id"]]
        self._heard_s[number] = track["time_s"]
        if status == "L":
            self._free.append(self._numbers.pop(track["track_id"]))

        given = track.get("name") or track.get("callsign") or str(track["track_id"])
        name = re.sub(r"[^ -}]|[$*,!\\^]", " ", given)[:_LONGEST_NAME].strip()
        # A scene's clock need not be a calendar's, and a plotter only shows the time.
        hundredths = round(100 * track["time_s"]) % 8_640_000
        clock = time.strftime("%H%M%S", time.gmtime(hundredths // 100)) + f".{hundredths % 100:02}"
        bodies = []
        if "ttm" in self._kinds and (polar := self._polar(track)):
            motion = (
                f"{track['speed_mps'] * 3600 / _METRES_IN_MILE:.1f},{_degrees(track['course_deg'])}"
            )
            bodies.append(f"RATTM,{number:02},{polar},T,{motion},T,,,N,{name},{status},,{clock},A")
        if "tll" in self._kinds and self._is_placed(track):
            latitude = _minutes(track["latitude_deg"], 2, "NS")
            longitude = _minutes(track["longitude_deg"], 3, "EW")
            bodies.append(f"RATLL,{number:02},{latitude},{longitude},{name},{clock},{status},")
        return [f"${body}*{reduce(xor, body.encode()):02X}\r\n" for body in bodies]

    def _free_the_silent(self, now_s: float) -> None:
        """A track that leaves the region or the filter is not heard of again."""
        for track_id, number in list(self._numbers.items()):
            if abs(now_s - self._heard_s[number]) > _LONGEST_SILENCE_S:
                self._free.append(self._numbers.pop(track_id))

    def _is_placed(self, track: Mapping[str, Any]) -> bool:
        if "latitude_deg" not in track:
            detail = "TLL and --own-ship need a scene that is placed on the Earth"
            self._report.lose("sentences of tracks with no latitude", detail)
        return "latitude_deg" in track

    def _polar(self, track: Mapping[str, Any]) -> str | None:
        if self._own_ship_deg is None:
            east_m, north_m = track["x_m"], track["y_m"]
            range_m, bearing_rad = math.hypot(east_m, north_m), math.atan2(east_m, north_m)
        elif self._is_placed(track):
            target_deg = track["latitude_deg"], track["longitude_deg"]
            range_m, bearing_rad = _great_circle(self._own_ship_deg, target_deg)
        else:
            return None
        return f"{range_m / _METRES_IN_MILE:.3f},{_degrees(math.degrees(bearing_rad))}"


def _great_circle(
    start_deg: tuple[float, float], end_deg: tuple[float, float]
) -> tuple[float, float]:
    """The distance and the first bearing on a sphere, which is what a plotter undoes them on."""
    start, end, across = map(math.radians, (start_deg[0], end_deg[0], end_deg[1] - start_deg[1]))
    east = math.cos(end) * math.sin(across)
    north = math.cos(start) * math.sin(end) - math.sin(start) * math.cos(end) * math.cos(across)
    up = math.sin(start) * math.sin(end) + math.cos(start) * math.cos(end) * math.cos(across)
    return _EARTH_RADIUS_M * math.atan2(math.hypot(east, north), up), math.atan2(east, north)


def _degrees(angle_deg: float) -> str:
    return f"{round(10 * angle_deg) % 3600 / 10:.1f}"


def _minutes(angle_deg: float, digits: int, sides: str) -> str:
    degrees, rest = divmod(round(abs(angle_deg) * 600_000), 600_000)
    return f"{degrees:0{digits}}{rest / 10_000:07.4f},{sides[angle_deg < 0]}"
