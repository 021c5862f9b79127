"""One aircraft's trace, as readsb and tar1090 store it."""

from collections.abc import Iterator
from typing import Any, BinaryIO

import ijson

from radartrack_bridge.job import Job, Refusal, Row

_COLUMNS = (
    *("time_s", "latitude_deg", "longitude_deg", "altitude_ft", "mode_s", "callsign", "mode_a"),
    *("reported_speed_kt", "reported_course_deg", "plot_source"),
)


def decode(job: Job) -> Iterator[Row]:
    with job.on_disk() as path, path.open("rb") as file:
        address, start_s = _member(file, "icao"), _member(file, "timestamp")
        yield _COLUMNS
        known: dict[str, Any] = {}  # Only some points repeat the callsign and the code.
        file.seek(0)
        with job.report.damage("file endings", "the JSON breaks off"):
            for number, point in enumerate(ijson.items(file, "trace.item", use_float=True), 1):
                with job.report.damage("bad points", f"point {number} of the trace"):
                    after_s, latitude, longitude, altitude, speed, course, *rest = point
                    details, source = [*rest, None, None, None, None][2:4]
                    known |= details or {}
                    yield (
                        *(round(start_s + after_s, 6), latitude, longitude, altitude, address),
                        *(known.get("flight"), known.get("squawk"), speed, course),
                        "multilateration" if source == "mlat" else "ads_b",
                    )


def _member(file: BinaryIO, key: str) -> Any:
    file.seek(0)
    try:
        return next(ijson.items(file, key, use_float=True, buf_size=64))
    except (StopIteration, ijson.JSONError):
        raise Refusal(f'it looks like a readsb trace, but has no "{key}"') from None
