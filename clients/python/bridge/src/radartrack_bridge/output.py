"""Writing what a decoder gives, as CSV or as JSON Lines."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Mapping
from datetime import date, time
from typing import Any, BinaryIO, TextIO

from radartrack_bridge.job import Row
from radartrack_bridge.report import printable


def write_rows(rows: Iterable[Row], out: TextIO) -> None:
    table = csv.writer(out, lineterminator="\n")
    for row in rows:
        if isinstance(row, Mapping):
            out.write(json.dumps(row) + "\n")
        else:
            table.writerow([printable(cell) if type(cell) is str else cell for cell in row])


def cell_of(value: object) -> object:
    """A value of a typed table, as its CSV would have it."""
    if isinstance(value, float):
        # A column of codes with a gap in it is often stored as floating point.
        return int(value) if value.is_integer() else value
    if isinstance(value, date | time):
        return value.isoformat()
    return value.decode(errors="replace") if isinstance(value, bytes) else value


class _Flushing(io.RawIOBase):
    def __init__(self, read: Callable[[int], bytes], out: TextIO) -> None:
        self._read = read
        self._out = out

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._out.flush()
        data = self._read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def flushing_stream(read: Callable[[int], bytes], out: TextIO) -> BinaryIO:
    """The bytes that `read` gives. It flushes `out` before each wait, so a slow feed flows."""
    return io.BufferedReader(_Flushing(read, out), 1 << 16)
