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
from radartrack_engine._logged_tables import needs_reader, read_as_csv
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
        return _from_table(columns_of(plots), strict)
    if isinstance(plots, Frame):
        return _from_table(_plot_columns_of(plots), strict)
    items = list(plots)
    if items and all(isinstance(item, str | Path) for item in items):
        return read_inputs([str(item) for item in items], strict=strict)
    return _from_objects(items)


def _from_table(columns: dict[str, Any], strict: bool) -> _native.Inputs:
    if needs_reader(columns):
        return read_as_csv(columns, strict)
    inputs = _from_columns(columns)
    if order := inputs.sort_if_needed():
        warnings.warn(
            f"the rows are {order}, and are sorted by time", TrackingWarning, stacklevel=4
        )
    return inputs


def _plot_columns_of(frame: Frame) -> dict[str, Any]:
    """A DataFrame often has columns of its own, and has often been read from a CSV."""
    columns = columns_of(frame)
    index = getattr(frame, "index", None)
    if type(index).__name__ in ("DatetimeIndex", "TimedeltaIndex") and "time" not in map(
        _native.field_of_column, columns
    ):
        columns["time_s"] = index
    if not needs_reader(columns):
        if others := [name for name in columns if name not in _native.PLOT_COLUMNS]:
            warnings.warn(f"these columns are not read: {others}", TrackingWarning, stacklevel=4)
        columns = {name: column for name, column in columns.items() if name not in others}
    for name, mend in ("mode_a", _mode_a_codes), ("mode_s", _mode_s_addresses):
        if name in columns and np.asarray(columns[name]).dtype.kind in "iuf":
            columns[name] = mend(as_numbers(name, columns[name]))
    return columns


def _mode_s_addresses(numbers: NDArray[np.float64]) -> NDArray[np.float64]:
    """pandas reads a column of addresses such as 400123, which have no letters, as decimal."""
    given = numbers[~np.isnan(numbers)]
    if len(given) == 0 or (given > 999_999).any() or (given < 10).any():
        return numbers
    first = int(given[0])
    as_digits = (given >= 100_000).all()
    message = (
        f"mode_s holds numbers, and {first} is read as the address "
        f"{first if as_digits else f'{first:06X}'}. To leave no doubt, give addresses as "
        "hexadecimal text, as read_csv does with dtype={'mode_s': str}"
    )
    warnings.warn(message, TrackingWarning, stacklevel=5)
    if not as_digits:
        return numbers
    places = np.arange(6)
    addresses: NDArray[np.float64] = (numbers[:, None] // 10.0**places % 10) @ 16.0**places
    return addresses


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
        raise ValueError("plots need a time_s column")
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
