"""Tables that the command's own reader must read: those with poses, or with a log's own names."""

import csv
import io
from collections.abc import Mapping
from typing import Any

import numpy as np

from radartrack_engine import _native
from radartrack_engine._logs import warn_of_reading
from radartrack_engine._tables import as_array, as_numbers, in_seconds, is_missing

_POSITIONS = [("range_m", "azimuth_deg"), ("x_m", "y_m"), ("latitude_deg", "longitude_deg")]
_FLAGS = ("test", "simulated", "reflection", "spi")
_SOURCES = " primary secondary combined mode_s mode_s_combined ads_b multilateration ais"
_SOURCES += " system_track"
# How a CSV spells the codes that a Plot holds as numbers.
_CODES = {"mode_a": "{:04o}", "mode_s": "{:06X}", "non_icao_address": "{:06X}"}


def needs_reader(columns: Mapping[str, Any]) -> bool:
    fields = {_native.field_of_column(name) for name in columns}
    if not fields.isdisjoint(["own_x", "own_latitude"]):
        return True
    if "time_s" not in columns:
        return not fields.isdisjoint(["x", "range", "latitude"]) or "Position" in columns
    has_own_position = any(a in columns and b in columns for a, b in _POSITIONS)
    others = {_native.field_of_column(name) for name in columns.keys() - _native.PLOT_COLUMNS}
    return not has_own_position and not others.isdisjoint(["x", "range", "latitude"])


def read_as_csv(columns: Mapping[str, Any], strict: bool) -> _native.StoredInputs:
    cells = {name: _cells(name, column) for name, column in columns.items()}
    rows = max(map(len, cells.values()))
    cells = {name: column * rows if len(column) == 1 else column for name, column in cells.items()}
    if any(len(column) != rows for column in cells.values()):
        lengths = {name: len(column) for name, column in cells.items()}
        raise ValueError(f"the columns differ in length: {lengths}")
    if "time_s" in cells:
        _spell_as_written(cells)
    text = io.StringIO()
    csv.writer(text).writerows([cells, *zip(*cells.values(), strict=True)])
    return warn_of_reading(_native.read_csv_text(text.getvalue(), strict))


def _cells(name: str, column: Any) -> list[Any]:
    array = as_array(name, column)
    if name in _CODES and array.dtype.kind in "iuf":
        codes = as_numbers(name, array).tolist()
        return ["" if np.isnan(code) else _CODES[name].format(int(code)) for code in codes]
    return [_cell(value) for value in array.tolist()]


def _cell(value: Any) -> Any:
    if isinstance(value, np.ndarray | list | dict) or is_missing(value) or value != value:
        return ""
    value = in_seconds(value)
    # pandas makes floats of a column of codes with a gap in it.
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _spell_as_written(cells: dict[str, list[Any]]) -> None:
    """Turns a Plot's numbered source and its flags into the columns of a CSV."""
    sources = dict(enumerate(_SOURCES.split(" ")))
    if "source" in cells and all(value == "" or value in sources for value in cells["source"]):
        cells["plot_source"] = [sources.get(value, "") for value in cells.pop("source")]
    if flags := {name: cells.pop(name) for name in _FLAGS if name in cells}:
        cells["target_flags"] = [
            " ".join(name for name, is_set in zip(flags, row, strict=True) if is_set)
            for row in zip(*flags.values(), strict=True)
        ]
