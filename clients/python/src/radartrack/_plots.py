"""Plots as objects or as arrays, and their conversion to batches."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from radartrack.v1 import input_pb2
from radartrack.v1.input_pb2 import ClockTick, EndOfLog, PlotBatch, SensorPose, SensorReport

# It keeps a request, and an acknowledgement that rejects all of it, within gRPC's usual 4 MB.
_INPUTS_PER_BATCH = 10_000


@dataclass(kw_only=True, slots=True)
class Plot:
    """One detection, placed by range and azimuth, by x and y, or by latitude and longitude.

    The fields are those of `input.proto`, which gives their frames, with its four flags spelt out.
    """

    time_s: float
    sensor: str = ""
    range_m: float | None = None
    azimuth_deg: float | None = None
    elevation_deg: float | None = None
    x_m: float | None = None
    y_m: float | None = None
    z_m: float | None = None
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    sigma_range_m: float | None = None
    sigma_azimuth_deg: float | None = None
    sigma_position_m: float | None = None
    altitude_m: float | None = None
    range_rate_mps: float | None = None
    mode_a: int | None = None
    mode_s: int | None = None
    callsign: str = ""
    number: int | None = None
    mmsi: int | None = None
    strength_db: float | None = None
    source: int | None = None
    from_sensor: bool | None = None
    test: bool | None = None
    simulated: bool | None = None
    reflection: bool | None = None
    spi: bool | None = None
    reported_speed_mps: float | None = None
    reported_course_deg: float | None = None
    name: str = ""
    non_icao_address: int | None = None


Input: TypeAlias = Plot | SensorPose | SensorReport | ClockTick | EndOfLog
# Arrays are named as Plot's fields are: in a structured array, or in a mapping, where a single
# value stands for a whole column. In an optional column, NaN means that there is no value.
Inputs: TypeAlias = Iterable[Input] | NDArray[np.void] | Mapping[str, Any]

_FIELDS = tuple(field.name for field in fields(Plot))
_FLAGS = ("test", "simulated", "reflection", "spi")
_COUNTS: tuple[str, ...] = ("mode_a", "mode_s", "non_icao_address", "number", "mmsi", "source")
_COUNTS += ("from_sensor", *_FLAGS)
_COORDINATES = {
    "polar": ("range_m", "azimuth_deg"),
    "cartesian": ("x_m", "y_m"),
    "geodetic": ("latitude_deg", "longitude_deg"),
}
_REQUIRED = {"time_s"}.union(*_COORDINATES.values())
_EVENTS = {
    SensorPose: "sensor_pose",
    SensorReport: "sensor_report",
    ClockTick: "clock_tick",
    EndOfLog: "end_of_log",
}


class Draft:
    """A batch that is made an input at a time."""

    def __init__(self) -> None:
        self.batch = PlotBatch()
        self.items: list[Input] = []

    @property
    def full(self) -> bool:
        return len(self.items) == _INPUTS_PER_BATCH

    def add(self, item: Input) -> None:
        """An input that is refused leaves nothing of itself."""
        plots = len(self.batch.plots)
        try:
            _append(item, self.batch)
        except BaseException:
            del self.batch.plots[plots:]
            raise
        self.items.append(item)


def to_batches(inputs: Inputs) -> Iterator[tuple[PlotBatch, list[Input]]]:
    """Each batch, with the inputs that it was made of."""
    if isinstance(inputs, np.ndarray):
        if inputs.dtype.names is None:
            raise TypeError("an array of plots needs named fields, such as time_s, x_m and y_m")
        remaining: Iterator[Input] = _rows({name: inputs[name] for name in inputs.dtype.names})
    else:
        remaining = _rows(inputs) if isinstance(inputs, Mapping) else iter(inputs)
    while part := list(islice(remaining, _INPUTS_PER_BATCH)):
        batch = PlotBatch()
        for item in part:
            _append(item, batch)
        yield batch, part


def _rows(columns: Mapping[Any, ArrayLike]) -> Iterator[Plot]:
    if unknown := set(columns) - set(_FIELDS):
        raise ValueError(f"unknown columns {sorted(unknown)}; a plot has {', '.join(_FIELDS)}")
    arrays = np.broadcast_arrays(*(np.atleast_1d(column) for column in columns.values()))
    if "time_s" not in columns or arrays[0].ndim != 1:
        raise ValueError("plots need a time_s column, and every column must be one-dimensional")
    for start in range(0, len(arrays[0]), _INPUTS_PER_BATCH):
        values = [
            _column_values(name, array[start : start + _INPUTS_PER_BATCH])
            for name, array in zip(columns, arrays, strict=True)
        ]
        for row in zip(*values, strict=True):
            yield Plot(**dict(zip(columns, row, strict=True)))


def _column_values(name: str, array: NDArray[Any]) -> list[Any]:
    if array.dtype.kind in "mM":
        raise TypeError(f"{name} must be in seconds, not {array.dtype}")
    values: list[Any] = array.tolist()
    if array.dtype.kind != "f" or name in _REQUIRED:
        return values
    if name in _COUNTS:
        values = [int(value) if value.is_integer() else value for value in values]
    return [None if math.isnan(value) else value for value in values]


def _append(item: Input, batch: PlotBatch) -> None:
    if isinstance(item, Plot):
        _write_plot(item, batch.plots.add())
    elif kind := _EVENTS.get(type(item)):
        getattr(batch.events.add(plots_before=len(batch.plots)), kind).CopyFrom(item)
    else:
        raise TypeError(f"expected a Plot or an event, not {type(item).__name__}")


def _write_plot(plot: Plot, message: input_pb2.Plot) -> None:
    given = {name: value for name in _FIELDS if (value := getattr(plot, name)) is not None}
    kind = next((kind for kind, (a, b) in _COORDINATES.items() if a in given and b in given), None)
    if kind is None:
        pairs = ", or ".join(" and ".join(pair) for pair in _COORDINATES.values())
        raise ValueError(f"the plot at {plot.time_s} s needs {pairs}")
    position = getattr(message, kind)
    for name, value in given.items():
        if hasattr(message, name):
            setattr(message, name, value)
        elif hasattr(position, name):
            setattr(position, name, value)
        elif name in _FLAGS:
            setattr(message.flags, name, value)
        else:
            raise ValueError(f"the plot at {plot.time_s} s is {kind}, so it cannot have {name}")
