"""Tracking a whole log, or a frame at a time."""

import os
import threading
import warnings
from typing import Any, Protocol, TypeAlias

import numpy as np

from radartrack_engine import _native
from radartrack_engine._errors import TrackingWarning
from radartrack_engine._plots import PlotsLike, to_inputs
from radartrack_engine._tables import from_native
from radartrack_engine._tracks import Run, Tracks


class _Message(Protocol):
    def SerializeToString(self) -> bytes: ...


# The text of a scene.toml, its path, or the client's SceneConfig.
Config: TypeAlias = str | os.PathLike[str] | _Message | None


def _to_toml(config: Config) -> str | None:
    if isinstance(config, str):
        is_path = config.endswith(".toml") and not set(config) & set("\n=#")
        return _native.file_to_toml(config) if is_path else config
    if isinstance(config, os.PathLike):
        return _native.file_to_toml(os.fspath(config))
    if config is not None and type(config).__name__ != "SceneConfig":
        raise TypeError(
            f"config is TOML text, a path or a SceneConfig, not {type(config).__name__}"
        )
    return None if config is None else _native.message_to_toml(config.SerializeToString())


def _strictness(strict: bool | None, from_log: bool = False) -> _native.Strictness:
    if strict is None and not from_log:
        return _native.Strictness.INVALID
    return _native.Strictness.ANY if strict else _native.Strictness.NONE


def _to_tracks(results: "_native.Results", run: Run | None = None) -> Tracks:
    columns, notices, messages, rows_lost, plots_accepted, events = results
    if run is not None and rows_lost > 0 and plots_accepted == 0:
        raise ValueError(f"the tracker could take none of the plots: {messages[0]}")
    for message in messages + ([f"rows not tracked: {rows_lost}"] if rows_lost else []):
        warnings.warn(message, TrackingWarning, stacklevel=3)
    return Tracks(from_native(columns), notices, run, from_native(events))


def _column_of(tracks: Tracks, name: str) -> Any:
    """Updates that an earlier release pickled lack the later columns."""
    return tracks[name] if name in tracks else np.full(len(tracks["time_s"]), None)


def track(
    plots: PlotsLike,
    config: Config = None,
    smooth: bool = False,
    *,
    tentative: bool = False,
    strict: bool | None = None,
) -> Tracks:
    """The tracks that `radartrack track` gives for these plots.

    `plots` is the path of a log, a pandas, Arrow or Polars table, or what `Producer.send` takes.
    An invalid row of a table raises PlotError. A late row, or a bad one in a log, is a
    TrackingWarning. `strict=True` makes them all errors, and `strict=False` all warnings.
    """
    run = Run(to_inputs(plots, bool(strict)), _to_toml(config), smooth)
    strictness = _strictness(strict, isinstance(run.inputs, _native.StoredInputs))
    return _to_tracks(_native.track(run.inputs, run.config, smooth, tentative, strictness), run)


class Tracker:
    """Takes plots a frame at a time. It can be pickled, and the copy goes on exactly as it would.

    Plots wait out the reorder window, so their updates come from later calls, unless `advance` or
    `finish` brings them out. After an error the earlier rows stay, and their updates come next.
    """

    _settings: tuple[str | None, bool, bool | None]  # As given: config, tentative and strict.
    _tracker: _native.FrameTracker
    _held: list[Tracks]
    _lock: threading.Lock  # The native tracker runs without the GIL.

    def __init__(
        self, config: Config = None, *, tentative: bool = False, strict: bool | None = None
    ) -> None:
        self.__setstate__(((_to_toml(config), tentative, strict), b"", []))

    def add(self, plots: PlotsLike) -> Tracks:
        """Takes plots in any form that `track` does, and gives the updates that are now due."""
        inputs = to_inputs(plots, bool(self._settings[2]))
        with self._lock:
            self._tracker.add(inputs)
            return self._with_held(_to_tracks(self._tracker.take()))

    def advance(self, time_s: float) -> Tracks:
        """Promises that every plot up to `time_s` has been given, and tracks up to there."""
        with self._lock:
            self._tracker.advance(time_s)
            return self._with_held(_to_tracks(self._tracker.take()))

    def finish(self) -> Tracks:
        """Tracks every waiting plot. Tracks stay open, and more plots may follow."""
        with self._lock:
            self._tracker.advance(None)
            return self._with_held(_to_tracks(self._tracker.take()))

    @property
    def learned_config(self) -> str:
        """A scene.toml with what the tracker has found out so far."""
        with self._lock:
            return self._tracker.learned()

    def __getstate__(self) -> tuple[Any, ...]:
        with self._lock:
            # An error or an interruption may have left updates that the caller has not had.
            self._held = [self._with_held(_to_tracks(self._tracker.take()))]
            return self._settings, self._tracker.checkpoint(), list(self._held)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._settings, checkpoint, self._held = state
        config, tentative, strict = self._settings
        self._tracker = _native.FrameTracker(config, tentative, _strictness(strict), checkpoint)
        self._lock = threading.Lock()

    def _with_held(self, tracks: Tracks) -> Tracks:
        if not self._held:
            return tracks
        held = self._held.pop()
        columns = {name: np.concatenate([_column_of(held, name), tracks[name]]) for name in tracks}
        events = {
            name: np.concatenate([held.events.get(name, column[:0]), column])
            for name, column in tracks.events.items()
        }
        return Tracks(columns, held.notices + tracks.notices, events=events)
