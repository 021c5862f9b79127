"""Where own ship is and how it lies, from the sentences of its GPS and compass."""

import math
from dataclasses import dataclass
from typing import Any


def number(field: Any) -> float | None:
    """pynmea2 leaves a field as text if that is no number."""
    if field is None or field == "":
        return None
    if not math.isfinite(value := float(field)):
        raise ValueError(f"{field} is no number")
    return value


@dataclass
class OwnShip:
    position_deg: tuple[float, float] | None = None
    speed_kt: float | None = None
    course_deg: float | None = None
    heading_deg: float | None = None

    def read(self, sentence: Any) -> None:
        kind = sentence.sentence_type
        if kind in ("RMC", "GGA", "GLL") and sentence.is_valid and sentence.lat and sentence.lon:
            self.position_deg = sentence.latitude, sentence.longitude
            if kind == "RMC":
                self.move(number(sentence.spd_over_grnd), number(sentence.true_course))
        elif kind == "VTG":
            self.move(number(sentence.spd_over_grnd_kts), number(sentence.true_track))
        elif kind == "HDT" or (kind == "OSD" and sentence.is_valid):
            self.heading_deg = number(sentence.heading)
        elif kind == "HDG" and None not in (number(sentence.heading), number(sentence.variation)):
            deviation = _eastward(sentence.deviation, sentence.dev_dir)
            variation = _eastward(sentence.variation, sentence.var_dir)
            self.heading_deg = float(sentence.heading) + deviation + variation

    def move(self, speed_kt: float | None, course_deg: float | None) -> None:
        self.speed_kt, self.course_deg = (
            (None, None) if course_deg is None else (speed_kt, course_deg)
        )

    def columns(self) -> dict[str, object]:
        if self.position_deg is None:
            return {}
        return {
            "own_latitude_deg": self.position_deg[0],
            "own_longitude_deg": self.position_deg[1],
            "own_speed_kt": self.speed_kt,
            "own_course_deg": self.course_deg,
        }


def _eastward(degrees: Any, direction: str) -> float:
    return (number(degrees) or 0) * (-1 if direction == "W" else 1)
