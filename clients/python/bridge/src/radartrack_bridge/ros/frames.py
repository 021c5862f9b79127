"""The points in a radar's ROS messages, whose x is forward, y left and azimuth anticlockwise."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from radartrack_bridge import points
from radartrack_bridge.job import Job, Refusal, Row
from radartrack_bridge.points import Point, from_polar

# What drivers call these fields of a point cloud, in lower case and in order of preference.
_NAMES = {
    "range_rate": "range_rate doppler doppler_velocity radial_velocity radial_speed v_doppler_mps "
    "velocity v vr v_r vel speed speed_radial",
    "strength": "snr snr_db intensity rcs power amplitude",
}
# NumPy's names for the datatypes of sensor_msgs/PointField.
_DATATYPES = dict(enumerate(["i1", "u1", "i2", "u2", "i4", "u4", "f4", "f8", "i8", "u8"], 1))


def has_range_rates(message: Any) -> bool:
    """A lidar's cloud has none."""
    names = [field.name for field in getattr(message, "fields", [])]
    return not hasattr(message, "fields") or _field("range_rate", names, {}) is not None


class Frames:
    """Makes rows of one topic's messages."""

    def __init__(self, sensor: str, job: Job) -> None:
        self._sensor = sensor
        self._job = job
        self._time_s = 0.0
        self._last_point_id = np.inf

    def rows(self, message: Any, logged_ns: int) -> Iterator[Row]:
        # TI's driver sends a message for each point, and numbers the points of a frame upwards.
        point_id = getattr(message, "point_id", -1)
        if point_id <= self._last_point_id:
            stamp = message.header.stamp
            self._time_s = (stamp.sec * 10**9 + stamp.nanosec or logged_ns) / 1e9
        self._last_point_id = point_id
        cloud = _points(message, self._job.columns)
        return points.rows_of(self._time_s, self._sensor, cloud, self._job.report)


def require_fields(message: Any, chosen: Mapping[str, str]) -> None:
    """Refuses a cloud that lacks a position, or a field that the user has named."""
    if hasattr(message, "fields"):
        names = [field.name for field in message.fields]
        for name in filter(None, ({"x": "x", "y": "y"} | dict(chosen)).values()):
            if name not in names:
                raise Refusal(f'its points have no field "{name}", but only {", ".join(names)}')


def _points(message: Any, chosen: Mapping[str, str]) -> Iterator[Point]:
    if hasattr(message, "fields"):
        yield from _cloud_points(message, chosen)
    elif hasattr(message, "point_id"):
        yield Point(-message.y, message.x, message.z, message.velocity, message.intensity)
    elif hasattr(message, "returns"):
        for echo in message.returns:
            place = from_polar(echo.range, -echo.azimuth, echo.elevation)
            yield Point(*place, echo.doppler_velocity, echo.amplitude)
    else:
        for target in message.tracks if hasattr(message, "tracks") else message.detections:
            at, moving = target.position, target.velocity
            rate = points.range_rate((at.x, at.y, at.z), (moving.x, moving.y, moving.z))
            yield Point(-at.y, at.x, at.z, rate, getattr(target, "amplitude", None))


def _field(meaning: str, names: Iterable[str], chosen: Mapping[str, str]) -> str | None:
    if meaning in chosen:
        return chosen[meaning] or None
    known = {name.lower(): name for name in names}
    return next(
        (known[name] for name in _NAMES.get(meaning, meaning).split() if name in known), None
    )


def _cloud_points(cloud: Any, chosen: Mapping[str, str]) -> Iterator[Point]:
    fields = {field.name: field for field in cloud.fields}
    count = cloud.height * cloud.width
    if count == 0:
        return
    # Many drivers leave row_step wrong in a cloud of one row.
    steps = (cloud.row_step if cloud.height > 1 else 0, cloud.point_step)
    data = bytes(cloud.data)

    def column(meaning: str) -> list[Any]:
        if (name := _field(meaning, fields, chosen)) is None:
            return [None] * count
        kind = (">" if cloud.is_bigendian else "<") + _DATATYPES[fields[name].datatype]
        values: Any = np.ndarray(
            (cloud.height, cloud.width), kind, data, fields[name].offset, steps
        )
        return list(values.ravel().tolist())

    meanings = ("x", "y", "z", "range_rate", "strength", "vx", "vy")
    for ahead, left, up, rate, strength, *velocity in zip(*map(column, meanings), strict=True):
        if rate is None and None not in velocity:
            rate = points.range_rate((ahead, left), velocity)
        yield Point(-left, ahead, up, rate, strength)
