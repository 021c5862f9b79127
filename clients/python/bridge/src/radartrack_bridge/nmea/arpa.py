"""A radar's targets, by range and bearing in TTM and by latitude and longitude in TLL."""

from collections.abc import Iterator
from typing import Any

from radartrack_bridge.nmea.own_ship import OwnShip, number
from radartrack_bridge.report import Report

_METRES = {"N": 1852, "K": 1000, "S": 1609.344}
# A radar sends each target at least this often, and its TTM and TLL this close together.
_LONGEST_TURN_S = 10
_LONGEST_PAIR_S = 1.5

_Plot = dict[str, Any]


class Arpa:
    """Many radars send each target both ways. Then TTM, which is what they measured, is read."""

    def __init__(self, own_ship: OwnShip, report: Report) -> None:
        self._own_ship = own_ship
        self._report = report
        self._latest: dict[int, tuple[str, float]] = {}  # Each target's kind of plot, and its time.
        # A target's first TLL, and when it arrived. It waits to see if a TTM follows.
        self._held: dict[int, tuple[_Plot, float]] = {}

    def read(self, sentence: Any, time_s: float, now_s: float) -> Iterator[_Plot]:
        yield from self.release(now_s)
        kind, target = sentence.sentence_type, int(sentence.target_number or 0) % 10_000
        position = self._polar(sentence) if kind == "TTM" else self._geodetic(sentence)
        if position is None:
            self._report.skip("radar targets with no position")
            return
        plot = {"time_s": time_s, "sensor": "radar"} | position | self._own_ship.columns()
        latest_kind, latest_s = self._latest.get(target, ("", time_s))
        if abs(time_s - latest_s) > _LONGEST_TURN_S:
            latest_kind = ""
        if kind == "TLL" and latest_kind == "TTM":
            self._report.skip("TLL sentences that repeat a TTM")
        elif kind == "TLL" and not latest_kind and target not in self._held:
            self._held[target] = plot, now_s
        else:
            if (held := self._held.pop(target, None)) and kind == "TLL":
                yield held[0]
            elif held:
                self._report.skip("TLL sentences that repeat a TTM")
            self._latest[target] = kind, time_s
            yield plot

    def release(self, now_s: float) -> Iterator[_Plot]:
        """Gives the TLLs that no TTM has followed by this time."""
        for target, (plot, arrived_s) in list(self._held.items()):
            if abs(now_s - arrived_s) > _LONGEST_PAIR_S:
                self._latest[target] = "TLL", plot["time_s"]
                yield self._held.pop(target)[0]

    @staticmethod
    def _geodetic(sentence: Any) -> _Plot | None:
        if not (sentence.lat and sentence.lon):
            return None
        return {"latitude_deg": sentence.latitude, "longitude_deg": sentence.longitude}

    def _polar(self, sentence: Any) -> _Plot | None:
        if None in (number(sentence.distance), number(sentence.bearing)):
            return None
        bearing_deg = float(sentence.bearing)
        if sentence.brg_ref == "R":
            if self._own_ship.heading_deg is None:
                raise ValueError(
                    "its bearing is relative, and no HDT, HDG or OSD has given a heading"
                )
            bearing_deg += self._own_ship.heading_deg
        range_m = float(sentence.distance) * _METRES[sentence.dist_unit or "N"]
        return {"range_m": round(range_m, 6), "azimuth_deg": round(bearing_deg % 360, 6)}
