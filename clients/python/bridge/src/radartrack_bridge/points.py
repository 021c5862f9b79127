"""The rows of the radars that see points: x is to the right of the radar, and y ahead of it."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from radartrack_bridge.job import Row
from radartrack_bridge.report import Report

COLUMNS = ("time_s", "sensor", "x_m", "y_m", "z_m", "range_rate_mps", "strength_db")


class Point(NamedTuple):
    right_m: float
    ahead_m: float
    up_m: float | None = None
    range_rate_mps: float | None = None
    strength: float | None = None


def from_polar(range_m: float, right_rad: float, up_rad: float) -> tuple[float, float, float]:
    """The metres to the right, ahead and up."""
    if not math.isfinite(right_rad + up_rad):
        return math.nan, math.nan, math.nan
    ground_m = range_m * math.cos(up_rad)
    return (
        ground_m * math.sin(right_rad),
        ground_m * math.cos(right_rad),
        range_m * math.sin(up_rad),
    )


def range_rate(position: Iterable[float], velocity: Iterable[float]) -> float | None:
    """The part of a relative velocity that is along the line of sight."""
    position = list(position)
    range_m = math.hypot(*position)
    along = sum(p * v for p, v in zip(position, velocity, strict=True))
    return along / range_m if range_m > 0 else None


def rows_of(time_s: float, sensor: str, points: Iterable[Point], report: Report) -> Iterator[Row]:
    for point in points:
        if math.isfinite(point.right_m + point.ahead_m):
            yield time_s, sensor, *map(_rounded, point)
        else:
            report.skip("points with no position")


def _rounded(value: float | None) -> float | None:
    # Adding zero turns -0.0 into 0.0.
    return round(value, 6) + 0.0 if value is not None and math.isfinite(value) else None
