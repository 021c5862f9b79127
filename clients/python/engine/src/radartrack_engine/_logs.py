"""Reading logs."""

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from numpy.typing import NDArray

from radartrack_engine import _native
from radartrack_engine._errors import FormatError, TrackingWarning
from radartrack_engine._tables import from_native

FilePath: TypeAlias = str | os.PathLike[str]


class Plots(dict[str, NDArray[Any]]):
    """A log's plots, in read-only columns that are named as the fields of `radartrack.Plot` are.

    A log also holds what its sensors say of themselves, such as their sites and poses. That is
    tracked too, unless a column is replaced or the columns are copied into another table.
    """

    def __init__(self, inputs: _native.StoredInputs) -> None:
        super().__init__(from_native(inputs.columns()))
        for column in self.values():
            column.flags.writeable = False
        self._inputs = inputs
        self._original = dict(self)

    def unchanged_inputs(self) -> _native.Inputs | None:
        same = self.keys() == self._original.keys() and all(
            self[name] is column for name, column in self._original.items()
        )
        return self._inputs if same else None

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def read_inputs(
    paths: Sequence[FilePath],
    strict: bool,
    columns: Sequence[str] = (),
    skipped: Sequence[int] = (),
    choices: Mapping[str, object] | None = None,
) -> _native.StoredInputs:
    for path in paths:
        os.stat(path)  # For Python's own FileNotFoundError.
    given = {key: str(value) for key, value in (choices or {}).items() if value is not None}
    inputs = _native.read_logs([os.fspath(path) for path in paths], columns, skipped, strict, given)
    return warn_of_reading(inputs)


def warn_of_reading(inputs: _native.StoredInputs) -> _native.StoredInputs:
    losses = ", ".join(f"{count} {what}" for what, count in inputs.losses().items())
    if losses and len(inputs) == 0:
        raise FormatError(f"no plot could be read. Lost: {losses}. {inputs.warnings()[0]}")
    if len(inputs) == 0:
        warnings.warn("the log holds no plots", TrackingWarning, stacklevel=4)
    for message in inputs.warnings() + ([f"lost: {losses}"] if losses else []):
        warnings.warn(message, TrackingWarning, stacklevel=4)
    return inputs


def read_log(
    path: FilePath,
    *more_paths: FilePath,
    columns: Mapping[str, str] | None = None,
    start: str | float | None = None,
    end: str | float | None = None,
    date: str | None = None,
    scan_period_s: float | None = None,
    azimuth: str | None = None,
    axes: str | None = None,
    keep_zeros: bool = False,
    encoding: str | None = None,
    decimal_mark: str | None = None,
    input_format: str | None = None,
    framing: str | None = None,
    cat021_edition: str | None = None,
    skip_categories: Sequence[int] = (),
    recorded_scene: str | None = None,
    strict: bool = False,
    sort: bool = False,
    dbc: FilePath | None = None,
    valid_signal: str | None = None,
    topic: str | Sequence[str] = (),
) -> Plots:
    """Reads whatever `radartrack track` reads. Several logs are merged by time.

    The keywords are the command's flags: `columns={"range": "RHO:nm"}` is `--column range=RHO:nm`,
    and `start` and `end` are `--from` and `--to`. A loss is a warning, or if `strict` an error.
    """
    choices = {
        "start": start,
        "end": end,
        "date": date,
        "scan_period_s": scan_period_s,
        "azimuth": azimuth,
        "axes": axes,
        "keep_zeros": bool(keep_zeros),
        "encoding": encoding,
        "decimal_mark": decimal_mark,
        "input_format": input_format,
        "framing": framing,
        "cat021_edition": cat021_edition,
        "recorded_scene": recorded_scene,
        "sort": bool(sort),
        "dbc": dbc and os.fspath(dbc),
        "valid_signal": valid_signal,
    }
    for i, name in enumerate([topic] if isinstance(topic, str) else topic):
        choices[f"topic {i}"] = name
    chosen = [f"{field}={column}" for field, column in (columns or {}).items()]
    return Plots(read_inputs([path, *more_paths], strict, chosen, skip_categories, choices))
