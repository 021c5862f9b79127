"""What the tracker gives, and the ways to look at it."""

import html
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from radartrack_engine import _native
from radartrack_engine._logs import FilePath
from radartrack_engine._tables import Columns, from_native

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Scope:
    """The page of `radartrack track --report`. As a cell's value, it shows in a notebook."""

    html: str = field(repr=False)
    height_px: int = 640

    def save(self, path: FilePath) -> None:
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        style = f"width: 100%; height: {self.height_px:d}px; border: 0"
        # The frame keeps the page's style and keys apart from the notebook's.
        return f'<iframe title="scope" style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'


@dataclass(frozen=True)
class Run:
    """All that it takes to track the same plots again."""

    inputs: _native.Inputs
    config: str | None
    smooth: bool


class Tracks(dict[str, NDArray[Any]]):
    """Track updates, as the columns of the track CSV: `pandas.DataFrame(tracks)` is that table.

    Numbers are unrounded, and NaN where the CSV has none. Codes are text, as they are there.
    """

    def __init__(
        self,
        columns: Columns,
        notices: list[str],
        run: Run | None = None,
        events: Columns | None = None,
    ) -> None:
        super().__init__(columns)
        self.notices = notices  # What the tracker found out about the sensors.
        self.events = events or {}  # The table of `radartrack track --events`.
        self._run = run

    def __repr__(self) -> str:
        tracks = len(set(self["track_id"].tolist()))
        return f"<Tracks: {len(self['time_s'])} rows of {tracks} tracks; {', '.join(self)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Tracks, (dict(self), self.notices, None, self.events)

    def plot(self, ax: "Axes | None" = None, *, frame: str | None = None) -> "Axes":
        """Draws the tracks from above, with matplotlib.

        Radars that are tracked apart are never overlaid: `frame` names the one to draw.
        """
        from radartrack_engine._drawing import draw_tracks

        return draw_tracks(self, ax, frame)

    def assignments(self) -> Columns:
        """The table of `radartrack track --assignments`: each plot's fate, track and reason."""
        if self._run is None:
            raise ValueError("only the result of track() itself has the plots to give fates to")
        run = self._run
        return from_native(_native.assignments(run.inputs, run.config, run.smooth))

    def scope(self, map: FilePath | Mapping[str, Any] | None = None, height_px: int = 640) -> Scope:
        """The run on the scope, over a map: a GeoJSON file, or what `json.load` gives for one."""
        if self._run is None:
            raise ValueError("only the result of track() itself has the plots that a scope needs")
        path = os.fspath(map) if isinstance(map, str | os.PathLike) else None
        text = path if path is not None or map is None else json.dumps(map)
        # The scope shows gates and gains, which are not in the columns, so this tracks again.
        run = self._run
        page = _native.scope(run.inputs, run.config, run.smooth, text, path is not None)
        return Scope(page, height_px)
