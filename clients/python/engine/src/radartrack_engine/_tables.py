"""Tables as dictionaries of arrays, and their way to and from the native module."""

from collections.abc import Mapping
from datetime import datetime, timedelta, timezone
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from radartrack_engine import _native
from radartrack_engine._errors import PlotError

Columns: TypeAlias = dict[str, NDArray[Any]]


@runtime_checkable
class Frame(Protocol):
    """A DataFrame, without the need to import its library."""

    @property
    def columns(self) -> Any: ...
    def __getitem__(self, key: Any, /) -> Any: ...


Table: TypeAlias = Mapping[str, Any] | NDArray[np.void] | Frame


def columns_of(table: Table) -> dict[str, Any]:
    if isinstance(table, np.ndarray):
        if table.dtype.names is None:
            raise TypeError("an array needs named fields, such as time_s, x_m and y_m")
        return {name: table[name] for name in table.dtype.names}
    if isinstance(table, Mapping):
        return {str(name): column for name, column in table.items()}
    # Arrow's `columns` are the values themselves.
    names = getattr(table, "column_names" if hasattr(type(table), "column_names") else "columns")
    return {str(name): table[name] for name in names}


def from_native(columns: "_native.Columns") -> Columns:
    """Text comes as an index for each row into a list of its values."""
    return {
        name: np.array(column[1], dtype=object).take(column[0])
        if isinstance(column, tuple)
        else column
        for name, column in columns.items()
    }


def row_error(row: int, problem: str) -> PlotError:
    error = PlotError(f"row {row}: {problem}")
    error.row = row
    return error


def as_array(name: str, column: Any) -> NDArray[Any]:
    # NumPy would turn the None and NaN in a list of text into more text.
    mixed = isinstance(column, list | tuple) and str in set(map(type, column))
    array: NDArray[Any] = np.atleast_1d(np.asarray(column, dtype=object if mixed else None))
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, but has the shape {array.shape}")
    if array.dtype.kind in "mM" and (name == "time_s" or name not in _native.PLOT_COLUMNS):
        since = array if array.dtype.kind == "m" else array - np.datetime64(0, "s")
        array = since / np.timedelta64(1, "s")
    if array.dtype.kind in "mMc":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    if np.ma.is_masked(column):
        return np.where(np.ma.getmaskarray(column), np.array(None), array)
    return array


def is_missing(value: object) -> bool:
    return value is None or type(value).__name__ in ("NAType", "NaTType") or value == ""


def in_seconds(value: Any) -> Any:
    """A datetime becomes a Unix time, and is in UTC if it has no zone. Other values stay."""
    if isinstance(value, datetime):
        return (value if value.tzinfo else value.replace(tzinfo=timezone.utc)).timestamp()
    return value.total_seconds() if isinstance(value, timedelta) else value


def as_numbers(name: str, column: Any, base: int | None = None) -> NDArray[np.float64]:
    """NaN where there is no value. Text is read as a number, or as an integer in `base`."""
    array = as_array(name, column)
    if array.dtype.kind in "biuf":
        return np.ascontiguousarray(array, dtype=np.float64)
    indices, values = _native.factorise(array.tolist())
    numbers = np.full(len(values), np.nan)
    for index, value in enumerate(values):
        try:
            if not is_missing(value):
                is_code = base and isinstance(value, str)
                numbers[index] = int(value, base or 10) if is_code else in_seconds(value)
        except (TypeError, ValueError):
            row = int(np.argmax(indices == index))
            raise row_error(row, f"{name} is {value!r}, which is not a number") from None
    return numbers.take(indices.astype(np.intp))


def as_texts(name: str, column: Any) -> tuple[NDArray[np.float64], list[str]]:
    """An index for each row into a list of the texts."""
    indices, values = _native.factorise(as_array(name, column).tolist())
    return indices, [_text(value) for value in values]


def _text(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    # pandas makes floats of a column of numbers with a gap in it.
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if is_missing(value) else str(value)
