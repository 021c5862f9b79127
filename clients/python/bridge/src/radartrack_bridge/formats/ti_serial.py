"""What a TI mmWave radar sends on its data port, in the out-of-box and people-counting demos.

A frame is a magic word, a header, and blocks that each have a type and a length. Nothing in it says
which demo sent it, so each layout is tried until the lengths add up.
"""

import math
import re
import struct
import time
from collections.abc import Callable, Iterator
from typing import BinaryIO, NamedTuple

from radartrack_bridge import points
from radartrack_bridge.job import Job, Refusal, Row
from radartrack_bridge.points import Point, from_polar

_MAGIC = bytes([2, 1, 4, 3, 6, 5, 8, 7])
_LONGEST_FRAME_BYTES = 1 << 20
_PADDED_TO_BYTES = 32
_BLOCK_START = struct.Struct("<II")

_Blocks = dict[int, bytes]


def _scaled(units: str, point: str, block: bytes) -> Iterator[list[float]]:
    """A compressed block starts with the unit of each value."""
    scales = struct.unpack_from(units, block)
    for values in struct.iter_unpack(point, block[struct.calcsize(units) :]):
        yield [value * scale for value, scale in zip(values, scales, strict=False)]


def _spherical(block: bytes) -> Iterator[Point]:
    for up, right, doppler, range_m, snr in _scaled("<5f", "<2bh2H", block):
        yield Point(*from_polar(range_m, right, up), doppler, snr)


def _out_of_box(blocks: _Blocks) -> Iterator[Point]:
    levels = (snr / 10 for snr, _ in struct.iter_unpack("<2h", blocks.get(7, b"")))
    cartesian = blocks.get(1, b"")
    if len(cartesian) >= 4 and (count := cartesian[0] | cartesian[1] << 8) * 12 + 4 == len(
        cartesian
    ):
        # Before SDK 3 positions are fixed-point, and a Doppler bin has no stated width.
        unit_m = 0.5 ** cartesian[2]
        for _, _, peak, *place in struct.iter_unpack("<HhH3h", cartesian[4 : 4 + 12 * count]):
            x, y, z = (unit_m * value for value in place)
            yield Point(x, y, z, None, 10 * math.log10(peak + 1))
    else:
        for x, y, z, doppler in struct.iter_unpack("<4f", cartesian):
            yield Point(x, y, z, doppler, next(levels, None))
    for range_m, right, up, doppler in struct.iter_unpack("<4f", blocks.get(1000, b"")):
        yield Point(*from_polar(range_m, right, up), doppler, next(levels, None))
    if 1020 in blocks:
        yield from _spherical(blocks[1020])
    if 301 in blocks:
        unit_m, unit_mps, unit_db = struct.unpack_from("<3f", blocks[301])
        for x, y, z, doppler, snr, _ in struct.iter_unpack("<4h2B", blocks[301][20:]):
            yield Point(x * unit_m, y * unit_m, z * unit_m, doppler * unit_mps, snr * unit_db)


def _people_in_3d(blocks: _Blocks) -> Iterator[Point]:
    if 6 in blocks:
        yield from _spherical(blocks[6])


def _people_in_2d(blocks: _Blocks) -> Iterator[Point]:
    for range_m, right, doppler, snr in struct.iter_unpack("<4f", blocks.get(6, b"")):
        yield Point(*from_polar(range_m, right, 0)[:2], None, doppler, snr)


class _Layout(NamedTuple):
    header: struct.Struct  # It gives the frame's length, its number, and the count of its blocks.
    length_counts_start: bool  # Whether a block's length includes its own type and length.
    read: Callable[[_Blocks], Iterator[Point]]


_LAYOUTS = (
    _Layout(struct.Struct("<12xI4xI8xI4x"), False, _out_of_box),
    _Layout(struct.Struct("<12xI4xI8xI"), False, _out_of_box),
    _Layout(struct.Struct("<12xI4xI20xH2x"), True, _people_in_3d),
    _Layout(struct.Struct("<20xII20xH2x"), True, _people_in_2d),
)


def decode(job: Job) -> Iterator[Row]:
    period_s = 0.0 if job.live else job.scan_period_s or _configured_period_s(job)
    yield points.COLUMNS
    periods, previous = 0, None
    with job.opened() as stream:
        for offset, frame in _split(stream):
            with job.report.damage("cut or damaged frames", f"offset {offset}"):
                number, cloud = _parse(frame)
                if previous is not None:
                    # The count starts again when the radar does.
                    periods += number - previous if 0 < number - previous < 1 << 20 else 1
                previous = number
                time_s = time.time() if job.live else round(periods * period_s, 9)
                yield from points.rows_of(time_s, "", cloud, job.report)


def _configured_period_s(job: Job) -> float:
    """The period in the radar's configuration, if that is kept under the log's name."""
    settings = job.path.with_name(job.path.name.removesuffix(".gz")).with_suffix(".cfg")
    text = settings.read_text("latin-1") if settings.is_file() else ""
    found = re.search(r"^frameCfg(?: +\S+){4} +(\d+\.?\d*)", text, re.MULTILINE)
    if found is None or float(found[1]) == 0:
        raise Refusal(
            "it is a TI mmWave stream, whose frames have no times: give their period with "
            "--scan-period SECONDS. It is in the frameCfg line of the radar's .cfg, in milliseconds"
        )
    job.report.warn(f"frames are {found[1]} ms apart, as {settings.name} says")
    return float(found[1]) / 1000


def _split(stream: BinaryIO) -> Iterator[tuple[int, bytes]]:
    """The offset and the bytes of each stretch from one magic word to the next."""
    read = getattr(stream, "read1", stream.read)
    offset, held = 0, b""
    while more := read(1 << 16):
        held += more
        while (end := held.find(_MAGIC, 1)) > 0 or len(held) > _LONGEST_FRAME_BYTES:
            end = end if end > 0 else len(held) - len(_MAGIC)
            yield offset, held[:end]
            offset, held = offset + end, held[end:]
    if held:
        yield offset, held


def _parse(frame: bytes) -> tuple[int, list[Point]]:
    if not frame.startswith(_MAGIC):
        raise ValueError(f"{len(frame)} bytes belong to no frame that starts here")
    for layout in _LAYOUTS:
        if len(frame) >= layout.header.size:
            length, number, count = layout.header.unpack_from(frame)
            if (blocks := _blocks(frame, layout, length, count)) is not None:
                return number, list(layout.read(blocks))
    raise ValueError("the frame is cut short, or the lengths of its blocks do not add up")


def _blocks(frame: bytes, layout: _Layout, length: int, count: int) -> _Blocks | None:
    blocks = {}
    end = layout.header.size
    for _ in range(count):
        start = end + _BLOCK_START.size
        if start > len(frame):
            return None
        kind, size = _BLOCK_START.unpack_from(frame, end)
        end = size + (end if layout.length_counts_start else start)
        if end < start:
            return None
        blocks[kind] = frame[start:end]
    # Bytes that were dropped within the frame would be made up for by its padding.
    whole = len(frame) >= length or len(frame) == end
    return blocks if whole and end <= len(frame) and 0 <= length - end < _PADDED_TO_BYTES else None
