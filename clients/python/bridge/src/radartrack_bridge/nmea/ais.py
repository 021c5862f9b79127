"""Ships' reports of themselves, in the sentences VDM and VDO."""

from dataclasses import dataclass
from typing import Any

from pyais.messages import AISSentence

from radartrack_bridge.nmea.own_ship import OwnShip
from radartrack_bridge.recent import Recent
from radartrack_bridge.report import Report

# The kinds of message in which something that moves gives its position.
_POSITION_REPORTS = {1, 2, 3, 9, 18, 19, 27}
_LONG_RANGE_REPORT = 27


@dataclass(slots=True)
class _Ship:
    name: str = ""
    callsign: str = ""


class Ais:
    def __init__(self, own_ship: OwnShip, report: Report) -> None:
        self._own_ship = own_ship
        self._report = report
        self._ships = Recent(_Ship)
        self._parts: Recent[list[AISSentence]] = Recent(list)

    def read(self, text: str) -> dict[str, object] | None:
        """The columns of the sentence's plot, if it completes a position report."""
        sentence = AISSentence(text.encode())
        if "*" in text and not sentence.is_valid:
            raise ValueError("its checksum is wrong")
        parts = self._parts[sentence.seq_id, sentence.channel] if sentence.frag_cnt > 1 else []
        if sentence.frag_num != len(parts) + 1:
            parts.clear()
            self._report.skip("AIS messages of which a part is missing")
            if sentence.frag_num != 1:
                return None
        parts.append(sentence)
        if len(parts) < sentence.frag_cnt:
            return None
        whole = AISSentence.assemble_from_iterable(parts)
        parts.clear()
        return self._read_message(whole, own=text[3:6] == "VDO")

    def _read_message(self, sentence: AISSentence, own: bool) -> dict[str, object] | None:
        if sentence.ais_id not in _POSITION_REPORTS | {5, 24}:
            self._report.skip("AIS messages with no ship's position")
            return None
        message: Any = sentence.decode()
        ship = self._ships[message.mmsi]
        ship.name = getattr(message, "shipname", "") or ship.name
        ship.callsign = getattr(message, "callsign", "") or ship.callsign
        if sentence.ais_id in _POSITION_REPORTS and None in (message.lat, message.lon):
            raise ValueError("the AIS message is cut short")
        # AIS says that it has no position by a latitude of 91 degrees and a longitude of 181.
        if sentence.ais_id not in _POSITION_REPORTS or abs(message.lat) > 90 or message.lon > 180:
            self._report.skip("AIS messages with no ship's position")
            return None
        no_speed_kt = 63 if sentence.ais_id == _LONG_RANGE_REPORT else 102.3
        speed = message.speed if message.speed != no_speed_kt else None
        course = message.course if message.course is not None and message.course < 360 else None
        if own:
            self._own_ship.position_deg = message.lat, message.lon
            self._own_ship.move(speed, course)
            self._report.skip("AIS reports of own ship")
            return None
        return {
            "sensor": "ais",
            "plot_source": "ais",
            "latitude_deg": message.lat,
            "longitude_deg": message.lon,
            "mmsi": message.mmsi,
            "name": ship.name,
            "callsign": ship.callsign,
            "reported_speed_kt": speed,
            "reported_course_deg": course,
        }
