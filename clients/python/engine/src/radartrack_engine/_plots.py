"""Every form in which plots may be given, and their conversion to the native module's."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from radartrack_engine import _native
from radartrack_engine._errors import TrackingWarning
from radartrack_engine._logs import FilePath, Plots, read_inputs
from radartrack_engine._tables import Frame, Table, as_numbers, as_texts, columns_of, row_error

# The iterable is of the client's Plot, SensorPose, SensorReport, ClockTick and EndOfLog.
PlotsLike: TypeAlias = FilePath | Table | Iterable[object]

_BASES = {"mode_a": 8, "mode_s": 16}
_EVENTS = {
    "SensorPose": "sensor_pose",
    "SensorReport": "sensor_report",
    "ClockTick": "clock_tick",
    "EndOfLog": "end_of_log",
}


def to_inputs(plots: PlotsLike, strict: bool) -> _native.Inputs:
    if isinstance(plots, str | os.PathLike):
        return read_inputs([plots], strict=strict)
    if isinstance(plots, Plots) and (inputs := plots.unchanged_inputs()) is not None:
        return inputs
    if isinstance(plots, Mapping | np.ndarray):
        return _from_columns(columns_of(plots))
    if isinstance(plots, Frame):
        return _from_columns(_plot_columns_of(plots))
    items = list(plots)
    if items and all(isinstance(item, str | Path) for item in items):
        return read_inputs([str(item) for item in items], strict=strict)
    return _from_objects(items)


def _plot_columns_of(frame: Frame) -> dict[str, Any]:
    """A DataFrame often has columns of its own, and has often been read from a CSV."""
    columns = columns_of(frame)
    if others := [name for name in columns if name not in _native.PLOT_COLUMNS]:
        warnings.warn(f"these columns are not read: {others}", TrackingWarning, stacklevel=4)
    columns = {name: column for name, column in columns.items() if name not in others}
    if "mode_a" in columns and np.asarray(columns["mode_a"]).dtype.kind in "iuf":
        columns["mode_a"] = _mode_a_codes(as_numbers("mode_a", columns["mode_a"]))
    return columns


def _mode_a_codes(numbers: NDArray[np.float64]) -> NDArray[np.float64]:
    """pandas reads the code 7700 as seven thousand seven hundred, and a plot has it as 0o7700."""
    digits = np.nan_to_num(numbers)[:, None] // [1000, 100, 10, 1] % [np.inf, 10, 10, 10]
    if (digits > 7).any() or (numbers < 0).any() or not (numbers > 7).any():
        return numbers
    if (numbers > 0o7777).any():
        return np.where(np.isnan(numbers), np.nan, digits @ [512.0, 64.0, 8.0, 1.0])
    message = "mode_a is read as Plot has it, with 0o7700 for 7700. Give its digits as text"
    warnings.warn(message, TrackingWarning, stacklevel=5)
    return numbers


def _from_columns(columns: dict[str, Any]) -> _native.ArrayInputs:
    if unknown := set(columns) - set(_native.PLOT_COLUMNS):
        known = ", ".join(_native.PLOT_COLUMNS)
        raise ValueError(f"unknown columns {sorted(unknown)}; a plot has {known}")
    if "time_s" not in columns:
        raise ValueError("plots need a time_s column. A log's own names are read from its path")
    converted = {
        name: as_texts(name, column)
        if _native.PLOT_COLUMNS[name]
        else (as_numbers(name, column, _BASES.get(name)), [])
        for name, column in columns.items()
    }
    lengths = {name: len(values) for name, (values, _) in converted.items() if len(values) != 1}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"the columns differ in length: {lengths}")
    inputs = _native.ArrayInputs(max(lengths.values(), default=1))
    for name, (values, texts) in converted.items():
        inputs.set_column(name, values, texts)
    return inputs


def _from_objects(items: list[Any]) -> _native.ArrayInputs:
    events = {}
    for row, item in enumerate(items):
        if type(item).__name__ in _EVENTS:
            events[row] = _serialise(item)
        elif not hasattr(item, "time_s"):
            raise row_error(row, f"expected a Plot or an event, not {type(item).__name__}")
    plots = [None if row in events else item for row, item in enumerate(items)]
    columns = {name: [getattr(plot, name, None) for plot in plots] for name in _native.PLOT_COLUMNS}
    inputs = _from_columns(columns)
    for row, event in events.items():
        inputs.set_event(row, event)
    return inputs


def _serialise(event: Any) -> bytes:
    # An event is one of the client's messages, so the client is there.
    from radartrack.v1.input_pb2 import PlotBatch

    batch = PlotBatch()
    getattr(batch.events.add(), _EVENTS[type(event).__name__]).CopyFrom(event)
    return batch.SerializeToString()
