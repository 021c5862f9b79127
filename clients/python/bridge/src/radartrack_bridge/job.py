"""What a decoder is given, and what it gives back."""

import io
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, TypeAlias

from radartrack_bridge.report import Report

# A decoder gives the names of its columns and then rows of cells, or else records with keys.
Row: TypeAlias = Sequence[object] | Mapping[str, object]

_LONGEST_LINE_BYTES = 1 << 16


class Refusal(Exception):
    """The input cannot be read as asked. The message names the cause and the remedy."""


@dataclass
class Job:
    """One log or feed to decode, with the user's word on what it cannot say of itself."""

    report: Report
    path: Path = Path("-")
    # The content, if it is not simply the file at `path`: it was compressed, or comes down a pipe.
    stream: BinaryIO | None = None
    live: bool = False  # Whether plots are timed by this machine's clock as they arrive.
    scan_period_s: float | None = None
    dbc: Path | None = None
    topics: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)  # From --column FIELD=COLUMN[:UNIT].
    valid_signal: str | None = None

    @contextmanager
    def opened(self) -> Iterator[BinaryIO]:
        if self.stream is not None:
            yield self.stream
        else:
            with self.path.open("rb") as file:
                yield file

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        """The content as a file, for a format that cannot be read from start to end."""
        if self.stream is None:
            yield self.path
        else:
            with copied_to_disk(self.stream) as path:
                yield path

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, with its number."""
        with self.opened() as stream:
            text = io.TextIOWrapper(stream, encoding="utf-8", errors="replace")
            for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE_BYTES), ""), 1):
                if stripped := line.strip(" \t\n\0"):
                    yield number, stripped


@contextmanager
def copied_to_disk(stream: BinaryIO) -> Iterator[Path]:
    with tempfile.NamedTemporaryFile(prefix="radartrack-bridge-") as copy:
        shutil.copyfileobj(stream, copy)
        copy.flush()
        yield Path(copy.name)
