"""BaseStation (SBS) messages, as dump1090 and readsb serve them on port 30003."""

import csv
import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timezone

from radartrack_bridge.job import Job, Row
from radartrack_bridge.recent import Recent

_COLUMNS = (
    *("time_s", "latitude_deg", "longitude_deg", "altitude_ft", "mode_s", "callsign", "mode_a"),
    *("reported_speed_kt", "reported_course_deg", "plot_source"),
)
_SOURCES = {"MSG": "ads_b", "MLAT": "multilateration"}
_OTHER_KINDS = {"SEL", "ID", "AIR", "STA", "CLK"}
# A velocity comes in a message of its own, and goes with the positions that soon follow it.
_VELOCITY_LASTS_S = 5


@dataclass(slots=True)
class _Aircraft:
    callsign: str = ""
    squawk: str = ""
    velocity: tuple[str, str] = ("", "")
    velocity_time_s: float = -math.inf


def decode(job: Job) -> Iterator[Row]:
    yield _COLUMNS
    aircraft = Recent(_Aircraft)
    for number, line in job.lines():
        cells = [cell.strip() for cell in next(csv.reader([line.replace("\0", "")]))]
        # A logger may have put its own stamp first.
        kinds = [cell.rpartition(" ")[2].rpartition("\t")[2] for cell in cells[:3]]
        start = next((i for i, kind in enumerate(kinds) if kind in _SOURCES), None)
        if start is None and _OTHER_KINDS.intersection(kinds):
            job.report.skip("messages with no position")
        elif start is None or len(cells) < start + 17:
            job.report.lose("bad lines", f"line {number}: it is no whole BaseStation message")
        else:
            with job.report.damage("bad lines", f"line {number}"):
                if row := _read([*cells[start:], ""], aircraft, job.live):
                    yield *row, _SOURCES[kinds[start]]
                else:
                    job.report.skip("messages with no position")


def _read(cells: list[str], aircraft: Recent[_Aircraft], live: bool) -> list[object]:
    address, _, day, clock = cells[4:8]
    callsign, altitude, speed, course, latitude, longitude, _, squawk = cells[10:18]
    time_s = time.time() if live else _unix_time(day, clock)
    known = aircraft[address]
    known.callsign = callsign or known.callsign
    known.squawk = squawk.zfill(4) if squawk else known.squawk
    if speed:
        known.velocity, known.velocity_time_s = (speed, course), time_s
    if not (latitude and longitude):
        return []
    fresh = abs(time_s - known.velocity_time_s) <= _VELOCITY_LASTS_S
    return [
        *(time_s, float(latitude), float(longitude), altitude, address),
        *(known.callsign, known.squawk, *(known.velocity if fresh else ("", ""))),
    ]


def _unix_time(day: str, clock: str) -> float:
    hours, minutes, seconds = clock.split(":")
    midnight = datetime.fromisoformat(day.replace("/", "-")).replace(tzinfo=timezone.utc)
    return round(midnight.timestamp() + 3600 * int(hours) + 60 * int(minutes) + float(seconds), 6)
