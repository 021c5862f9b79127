"""The simulator, and the scores of `radartrack evaluate`."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from radartrack_engine import _native
from radartrack_engine._logs import Plots
from radartrack_engine._tables import (
    Columns,
    Table,
    as_array,
    as_numbers,
    as_texts,
    columns_of,
    from_native,
    row_error,
)

_STATE = ("time_s", "x_m", "y_m", "vx_mps", "vy_mps")
_COVARIANCE = ("cov_xx_m2", "cov_xy_m2", "cov_yy_m2")


@dataclass(frozen=True)
class Simulation:
    """What `radartrack simulate --folder` writes."""

    plots: Plots = field(repr=False)
    truth: Columns = field(repr=False)
    origins: Columns = field(repr=False)  # The target behind each plot that has one.
    config: str
    cutoff_m: float


def simulate(
    scenario: str = "terminal",
    *,
    seed: int = 1,
    duration_s: float | None = None,
    targets: int | None = None,
) -> Simulation:
    """Plays one of the scenarios that `radartrack simulate --help` lists."""
    inputs, truth, origins, config, cutoff_m = _native.simulate(scenario, seed, duration_s, targets)
    return Simulation(Plots(inputs), from_native(truth), from_native(origins), config, cutoff_m)


def _select(what: str, table: Table, needed: tuple[str, ...], optional: tuple[str, ...]) -> Columns:
    """The named columns as numbers. Ids may be any text, and each gets a number of its own."""
    given = columns_of(table)
    if absent := [name for name in needed if name not in given]:
        raise ValueError(f"{what} need the columns {absent}")
    columns = {}
    for name in (*needed, *(name for name in optional if name in given)):
        if name in ("track_id", "target"):
            columns[name] = as_texts(name, given[name])[0]
        elif name == "status":
            columns[name] = _status_numbers(given[name])
        else:
            columns[name] = as_numbers(name, given[name])
        if name in _STATE and not (finite := np.isfinite(columns[name])).all():
            raise row_error(int(finite.argmin()), f"{name} of the {what} is not a number")
    if len({len(column) for column in columns.values()}) > 1:
        raise ValueError(f"the columns of the {what} differ in length")
    return columns


def _status_numbers(column: object) -> "np.typing.NDArray[np.float64]":
    matches = as_array("status", column).astype(str)[:, None] == np.array(_native.STATUSES)
    if not (known := matches.any(axis=1)).all():
        raise row_error(int(known.argmin()), f"status must be one of {_native.STATUSES}")
    return np.asarray(matches.argmax(axis=1), dtype=np.float64)


def evaluate(
    tracks: Table,
    truth: Table | None = None,
    cutoff_m: float = 1000,
    *,
    origins: Table | None = None,
) -> dict[str, Any]:
    """Scores any tracker's tracks, against true positions, the targets behind the plots, or both.

    The tables have the columns of the command's files, and the scores have the command's names.
    """
    if truth is None and origins is None:
        raise ValueError("give truth, origins or both")
    if not 0 < cutoff_m < np.inf:
        raise ValueError(f"cutoff_m is {cutoff_m}, but must be above 0")
    scores: dict[str, Any] = {}
    if truth is not None:
        rows = _select("tracks", tracks, (*_STATE, "track_id"), ("status", *_COVARIANCE))
        targets = _select("true states", truth, (*_STATE, "target"), ())
        if len(targets["time_s"]) == 0:
            raise ValueError("the truth is empty")
        scores |= _native.score_positions(rows, targets, cutoff_m)
        name = as_texts("target", columns_of(truth)["target"])[1][int(scores["worst_target"])]
        scores["worst_target"] = int(name) if name.isdecimal() else name
    if origins is not None:
        rows = _select("tracks", tracks, ("time_s", "track_id", "plot"), ("status",))
        scores |= _native.score_identities(
            rows, _select("origins", origins, ("plot", "target"), ())
        )
    return scores
