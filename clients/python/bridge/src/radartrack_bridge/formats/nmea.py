"""NMEA 0183 with AIS reports, a radar's TTM and TLL targets, and own ship's pose."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import timezone
from typing import Any

import pynmea2

from radartrack_bridge.job import Job, Row
from radartrack_bridge.nmea.ais import Ais
from radartrack_bridge.nmea.arpa import Arpa
from radartrack_bridge.nmea.clock import Clock, stamp_around, unix_time
from radartrack_bridge.nmea.own_ship import OwnShip
from radartrack_bridge.report import Report

_COLUMNS = (
    *("time_s", "sensor", "plot_source", "range_m", "azimuth_deg", "latitude_deg", "longitude_deg"),
    *("mmsi", "name", "callsign", "reported_speed_kt", "reported_course_deg"),
    *("own_latitude_deg", "own_longitude_deg", "own_speed_kt", "own_course_deg"),
)
# What comes before a sentence, the sentence, its kind, and what follows its checksum.
_LINE = re.compile(r"(.*?)([$!][A-Z0-9]{1,2}([A-Z0-9]{3}),[^*$!]*(?:\*[0-9A-Fa-f]{2})?)([^$!]*)")
_OWN_SHIP = {"RMC", "ZDA", "GGA", "GLL", "VTG", "HDT", "HDG", "OSD"}
_LINES_TO_FIND_DATE = 2000


def decode(job: Job) -> Iterator[Row]:
    yield _COLUMNS
    reader = _Reader(job.report, job.live)
    lines: Iterable[tuple[int, str]] = job.lines()
    if not job.live:
        lines, ahead = itertools.tee(lines)
        reader.clock.day_hint_s = _first_time(itertools.islice(ahead, _LINES_TO_FIND_DATE))
        del ahead  # Or it would keep every later line.
    for plot in reader.plots(lines):
        yield [plot.get(column) for column in _COLUMNS]


class _Silent(Report):
    def lose(self, what: str, detail: str) -> None:
        self.lost[what] += 1


def _first_time(lines: Iterable[tuple[int, str]]) -> float | None:
    """It gives their date to the targets that come before the log's first RMC or ZDA."""
    reader = _Reader(_Silent(), live=False)
    for line in lines:
        list(reader.plots([line]))
        if reader.clock.now() is not None:
            break
    return reader.clock.now()


class _Reader:
    def __init__(self, report: Report, live: bool) -> None:
        self.clock = Clock(live)
        self._report = report
        self._own_ship = OwnShip()
        self._ais = Ais(self._own_ship, report)
        self._arpa = Arpa(self._own_ship, report)

    def plots(self, lines: Iterable[tuple[int, str]]) -> Iterator[dict[str, object]]:
        for number, line in lines:
            # A multiplexer may run two sentences together.
            sentences = _LINE.findall(line) if "$" in line or "!" in line else []
            if not sentences:
                self._report.lose("bad lines", f"line {number}: it holds no NMEA sentence")
            for before, text, kind, after in sentences:
                with self._report.damage("bad sentences", f"line {number}"):
                    if (stamp_s := stamp_around(before, after)) is not None:
                        self.clock.set("stamp", stamp_s)
                    yield from self._read(text, kind, number)
        yield from self._arpa.release(math.inf)

    def _read(self, text: str, kind: str, number: int) -> Iterator[dict[str, object]]:
        if kind in ("TTM", "TLL"):
            sentence = _parse(text)
            if (time_s := self._timed(self.clock.at(sentence.timestamp), number)) is not None:
                yield from self._arpa.read(sentence, time_s, self.clock.now() or time_s)
            return
        if (now_s := self.clock.now()) is not None:
            yield from self._arpa.release(now_s)
        if kind in ("VDM", "VDO"):
            plot = self._ais.read(text)
            if plot and (time_s := self._timed(self.clock.now(), number)) is not None:
                yield plot | {"time_s": time_s}
        elif text.startswith("$PGHP,1,"):
            *minute, second, millisecond = text.split(",")[2:9]
            self.clock.set("stamp", unix_time(*minute) + int(second) + int(millisecond) / 1000)
        elif kind in _OWN_SHIP and not text.startswith("$P"):
            sentence = _parse(text)
            self._own_ship.read(sentence)
            if kind in ("RMC", "ZDA"):
                with suppress(TypeError):  # A GPS that has just started leaves these empty.
                    fixed = sentence.datetime.replace(tzinfo=timezone.utc)
                    self.clock.set("gps", fixed.timestamp())
        else:
            self._report.skip("sentences of other kinds")

    def _timed(self, time_s: float | None, number: int) -> float | None:
        if time_s is None:
            self._report.lose(
                "reports with no time",
                f"line {number}: no tag block, stamp, $PGHP, RMC or ZDA has given the time yet",
            )
        return time_s


def _parse(text: str) -> Any:
    try:
        return pynmea2.parse(text)
    except pynmea2.ParseError as error:
        raise ValueError(error.args[0][0]) from None
