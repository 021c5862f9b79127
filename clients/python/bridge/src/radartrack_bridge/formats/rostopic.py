"""The table that `rostopic echo -p` writes of a radar's messages."""

import csv
import io
import re
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

from radartrack_bridge import points
from radartrack_bridge.job import Job, Refusal, Row
from radartrack_bridge.ros.frames import Frames

# A column of the list in which a message keeps its points, such as "field.returns0.range".
_LIST_COLUMN = re.compile(r"field\.(returns|tracks|detections|data)(\d+)(.*)")


def decode(job: Job) -> Iterator[Row]:
    frames = Frames("", job)
    with job.opened() as stream:
        lines = io.TextIOWrapper(stream, "latin-1")
        layout = _Layout(lines.readline().strip().split(","))
        yield points.COLUMNS
        for number, line in enumerate(lines, 2):
            if line.strip():
                with job.report.damage("bad rows", f"line {number}"):
                    cells = next(csv.reader([line]))
                    yield from frames.rows(layout.message(cells), int(cells[0]))


class _Layout:
    """The header names the cells of the first message. A later one may have a longer list."""

    def __init__(self, names: list[str]) -> None:
        listed = {i: found for i, name in enumerate(names) if (found := _LIST_COLUMN.match(name))}
        if not listed and "field.point_id" not in names:
            raise Refusal(
                "it is a table from `rostopic echo -p`, but its first message has no points of a "
                "known kind. Name its columns with flags such as --column time=%time:ns"
            )
        start = min(listed, default=len(names))
        self._before, self._after = names[:start], names[start + len(listed) :]
        self._list = listed[start][1] if listed else ""
        self._item = [found[3] for found in listed.values() if found[2] == "0"]

    def message(self, cells: list[str]) -> Any:
        start, end = len(self._before), len(cells) - len(self._after)
        width = len(self._item)
        if end < start or (end > start and (width == 0 or (end - start) % width)):
            raise ValueError(f"its {len(cells)} cells do not fit the header")
        message = _object(self._before + self._after, cells[:start] + cells[end:]).field
        message.header.stamp = SimpleNamespace(sec=0, nanosec=message.header.stamp)
        if self._list == "data":
            message.data = bytes(map(int, cells[start:end]))
            message.fields = [v for k, v in vars(message).items() if k.startswith("fields")]
        elif self._list:
            items = (_object(self._item, cells[i : i + width]) for i in range(start, end, width))
            setattr(message, self._list, list(items))
        return message


def _object(names: list[str], cells: list[str]) -> Any:
    root = SimpleNamespace()
    for name, cell in zip(names, cells, strict=True):
        *path, last = name.strip(".").split(".")
        parent = root
        for part in path:
            parent = vars(parent).setdefault(part, SimpleNamespace())
        setattr(parent, last, _value(last, cell))
    return root


def _value(name: str, cell: str) -> object:
    if name in ("frame_id", "name"):
        return cell
    return (
        cell == "True"
        if cell in ("True", "False")
        else int(cell)
        if cell.isdigit()
        else float(cell)
    )
