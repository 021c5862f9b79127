"""CAN logs of candump, Vector and PEAK tools, whose signals a DBC file describes.

The signals of Continental's ARS408 are known by name, and those of other radars are named by flags.
"""

import io
import logging
import re
import time
from collections.abc import Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from typing import Any

import can
import cantools

from radartrack_bridge import points
from radartrack_bridge.job import Job, Refusal, Row

_Signals = Mapping[str, Any]

# The ARS408 announces each cycle's list of objects or clusters with one of these counts.
_ARS408_LISTS = {"Obj": "Obj_NofObjects", "Cluster": "Cluster_NofClustersNear"}
_ARS408_LONGEST_CYCLE_S = 0.1


class _Ars408:
    columns: tuple[str, ...] = points.COLUMNS

    def __init__(self, job: Job) -> None:
        self._report = job.report
        self._cycle_s: dict[str, float] = {}  # When each sensor's latest list began.

    def reads(self, names: Iterable[str]) -> bool:
        wanted = [*_ARS408_LISTS.values(), *(f"{kind}_DistLong" for kind in _ARS408_LISTS)]
        return not set(wanted).isdisjoint(names)

    def rows(self, time_s: float, sensor: str, signals: _Signals) -> Iterator[Row]:
        for kind, count in _ARS408_LISTS.items():
            if count in signals:
                self._cycle_s[sensor] = time_s
            if f"{kind}_DistLong" not in signals:
                continue
            ahead, left = signals[f"{kind}_DistLong"], signals[f"{kind}_DistLat"]
            velocity = signals[f"{kind}_VrelLong"], signals[f"{kind}_VrelLat"]
            rate = points.range_rate((ahead, left), velocity)
            if not 0 <= time_s - self._cycle_s.setdefault(sensor, time_s) < _ARS408_LONGEST_CYCLE_S:
                self._cycle_s[sensor] = time_s  # The announcement was lost.
            point = points.Point(-left, ahead, None, rate, signals.get(f"{kind}_RCS"))
            yield from points.rows_of(self._cycle_s[sensor], sensor, [point], self._report)


class _NamedSignals:
    """Gives a row for each message that has the signals which the user's patterns match."""

    def __init__(self, job: Job, database: Any) -> None:
        self._report = job.report
        self._valid = job.valid_signal
        self._patterns = []
        known = {signal.name: signal for each in database.messages for signal in each.signals}
        headings = []
        for field, choice in job.columns.items():
            pattern, _, unit = choice.partition(":")
            if pattern:
                signal = known[self._require(pattern, known)]
                self._patterns.append(pattern)
                headings.append(f"{field} {unit or self._unit(field, signal)}")
        if self._valid:
            self._require(self._valid, known)
        self.columns = ("time_s", "sensor", *headings)

    def reads(self, names: Iterable[str]) -> bool:
        names = list(names)
        return all(_matches(pattern, names) for pattern in self._patterns)

    def rows(self, time_s: float, sensor: str, signals: _Signals) -> Iterator[Row]:
        # A message may hold several targets, whose signals differ by a number in their names.
        columns = [_matches(pattern, signals) for pattern in self._patterns]
        flags = _matches(self._valid, signals) if self._valid else []
        for slot, names in enumerate(zip(*columns, strict=False)):
            if slot < len(flags) and not signals[flags[slot]]:
                self._report.skip("slots that are marked as not valid")
            else:
                yield time_s, sensor, *(signals[name] for name in names)

    @staticmethod
    def _require(pattern: str, names: Iterable[str]) -> str:
        if found := _matches(pattern, names):
            return found[0]
        raise Refusal(f'the DBC file has no signal "{pattern}". It has {_listed(names)}')

    @staticmethod
    def _unit(field: str, signal: Any) -> str:
        if field == "strength":
            return "db"
        if not signal.unit:
            flag = f"--column {field}={signal.name}:UNIT"
            raise Refusal(f"the DBC file gives {signal.name} no unit: give one, as in {flag}")
        return str(signal.unit)


def _matches(pattern: str, names: Iterable[str]) -> list[str]:
    return sorted(name for name in names if fnmatchcase(name, pattern))


def _listed(names: Iterable[str]) -> str:
    """The names that sound like a position come first."""
    likely = re.compile("dist|range|ang|azi|pos|lat|long", re.IGNORECASE)
    ordered = sorted(set(names), key=lambda name: (not likely.search(name), name))
    return ", ".join(ordered[:20]) + (" and more" if len(ordered) > 20 else "")


def decode(job: Job) -> Iterator[Row]:
    return decode_messages(job, _messages(job))


def decode_messages(job: Job, messages: Iterable[can.Message]) -> Iterator[Row]:
    database = _load(job)
    radar = _NamedSignals(job, database) if job.columns else _Ars408(job)
    wanted = {
        each.frame_id: each
        for each in database.messages
        if radar.reads(signal.name for signal in each.signals)
    }
    if not wanted:
        names = _listed(signal.name for each in database.messages for signal in each.signals)
        raise Refusal(
            "no message of the DBC file has the signals of a plot. Name them with flags such as "
            f"--column x=SIGNAL --column y=SIGNAL --axes forward-left. It has {names}"
        )
    yield radar.columns
    channels = job.topics.copy()
    for message in messages:
        channel = str(message.channel)
        meaning = wanted.get(message.arbitration_id)
        if meaning is None or message.is_error_frame or message.is_remote_frame:
            job.report.skip("CAN messages with no plots")
            continue
        channels = channels or [channel]
        if channel in channels or job.live:
            time_s = time.time() if job.live else message.timestamp
            with job.report.damage("damaged messages", f"{meaning.name} at {time_s} s"):
                signals = meaning.decode(message.data, decode_choices=False)
                yield from radar.rows(time_s, channel if len(channels) > 1 else "", signals)
        elif job.topics:
            job.report.skip(f"messages on the channel {channel}")
        else:
            detail = f"the channels {channels[0]} and {channel} both have a radar"
            job.report.lose("messages on other channels", f"{detail}: choose with --channel NAME")


def _load(job: Job) -> Any:
    if job.dbc is None:
        raise Refusal("it is CAN data: name the file that describes its signals with --dbc FILE")
    # cantools logs each name that a DBC file repeats.
    logging.getLogger("cantools").setLevel(logging.ERROR)
    try:
        return cantools.database.load_file(job.dbc, "dbc", strict=False)
    except (OSError, ValueError, cantools.Error) as error:
        raise Refusal(f"--dbc {job.dbc} cannot be read: {error}") from None


def _messages(job: Job) -> Iterator[can.Message]:
    with job.on_disk() as path, path.open("rb") as file:
        start = file.read(256).lstrip()
        file.seek(0)
        with job.report.damage("file endings", "the log breaks off"):
            if start.startswith(b"LOGG"):
                yield from can.BLFReader(file)
                return
            text = io.TextIOWrapper(file, "latin-1")
            if start.startswith(b";"):
                yield from can.TRCReader(text)
            elif re.match(rb"date |base ", start, re.IGNORECASE):
                yield from can.ASCReader(text, relative_timestamp=True)
            elif start.startswith(b"timestamp,arbitration_id"):
                yield from can.CSVReader(text)
            else:
                for number, line in enumerate(text, 1):
                    with job.report.damage("bad lines", f"line {number} is no CAN message"):
                        yield from can.CanutilsLogReader(io.StringIO(_as_logged(line)))


def _as_logged(line: str) -> str:
    """Turns what `candump -t a` shows on the screen into what `candump -l` writes."""
    shown = re.match(r"\s*(\(\S+\))\s+(\S+)\s+(\w+)\s+\[\d+\]((?:\s+[0-9A-F]{2}\b)*)", line)
    return f"{shown[1]} {shown[2]} {shown[3]}#{''.join(shown[4].split())}" if shown else line
