"""The time in an NMEA log, which most sentences do not carry themselves."""

import re
import time
from collections import Counter
from datetime import datetime, timezone
from datetime import time as TimeOfDay
from typing import Any, Literal

_DAY_S = 86400
_LONGEST_DISAGREEMENT_S = 600
_UNIX_TIME = re.compile(r"(?<![\w.])(1\d{9})(\d{3}|\.\d+)?(?![\d.])")
_DATE_AND_TIME = re.compile(
    r"(\d{4})[-/]?(\d\d)[-/]?(\d\d)[T ]?(\d\d):?(\d\d):?(\d\d(?:\.\d+)?)(?:([-+]\d\d):?(\d\d))?"
)


def stamp_around(before: str, after: str) -> float | None:
    """The time in a sentence's tag block, or that a logger wrote before or after it."""
    if found := re.search(r"[\\,]c:(\d+(?:\.\d+)?)", before):
        stamp = float(found[1])
        return stamp / 1000 if stamp > 1e11 else stamp
    for text in before.partition("\\")[0], after:
        if found := _UNIX_TIME.search(text):
            return float(f"{found[1]}.{(found[2] or '0').lstrip('.')}")
        if found := _DATE_AND_TIME.search(text):
            zone_s = 3600 * int(found[7]) + 60 * int(found[7][0] + found[8]) if found[7] else 0
            return unix_time(*found.groups()[:5]) + float(found[6]) - zone_s
    return None


def unix_time(*parts: Any) -> float:
    """Takes the year, the month, the day, the hour and the minute."""
    year, month, day, hour, minute = map(int, parts)
    return datetime(year, month, day, hour, minute, tzinfo=timezone.utc).timestamp()


class Clock:
    """The latest time that the log has given, by a receiver's stamp or by a GPS.

    Where those two disagree, the one that has spoken more often is believed.
    """

    def __init__(self, live: bool) -> None:
        self._live = live
        self._now_s: float | None = None
        self._counts: Counter[str] = Counter()
        self.day_hint_s: float | None = None  # A time from further on in the log.

    def set(self, source: Literal["stamp", "gps"], time_s: float) -> None:
        self._counts[source] += 1
        agrees = self._now_s is None or abs(time_s - self._now_s) < _LONGEST_DISAGREEMENT_S
        if agrees or source == max(("stamp", "gps"), key=self._counts.__getitem__):
            self._now_s = time_s

    def now(self) -> float | None:
        return time.time() if self._live else self._now_s

    def at(self, clock: TimeOfDay | None) -> float | None:
        """The time of a sentence that has a time of day. With no date, it counts from midnight."""
        if self._live or not isinstance(clock, TimeOfDay):
            return self.now()
        time_s = 3600 * clock.hour + 60 * clock.minute + clock.second + clock.microsecond / 1e6
        near_s = self.now() or self.day_hint_s
        return time_s + _DAY_S * round((near_s - time_s) / _DAY_S) if near_s else time_s
