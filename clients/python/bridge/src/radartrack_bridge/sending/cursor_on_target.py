"""Tracks as Cursor-on-Target events of version 2.0, which TAK reads."""

import math
from collections.abc import Mapping
from datetime import datetime, timedelta, timezone
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from radartrack_bridge.report import Report, printable

# An atom of unknown affiliation, in the air, on the surface of the sea or on the ground.
_TYPES = {"air": "a-u-A", "agile": "a-u-A", "drone": "a-u-A", "sea": "a-u-S"}
_UNKNOWN = "9999999.0"
# Where a track's variances of x, y and z are in the upper triangle of its covariance.
_XX, _YY, _ZZ = 0, 6, 11


class CursorOnTarget:
    def __init__(self, scene: str, stale_s: float, report: Report) -> None:
        self._scene = printable(scene)
        self._stale_s = stale_s
        self._report = report

    def encode(self, track: Mapping[str, Any]) -> list[str]:
        if "latitude_deg" not in track:
            cause = "Cursor-on-Target needs a scene that is placed on the Earth"
            self._report.lose("updates of tracks with no latitude", cause)
            return []
        # TAK judges staleness by its own clock, so a replayed log is sent as if it were now.
        now = datetime.now(timezone.utc)
        over = track["status"] in ("lost", "deleted")
        event = Element(
            "event",
            version="2.0",
            uid=f"radartrack.{self._scene}.{track['track_id']}",
            type=_TYPES.get(track.get("target_class", ""), "a-u-G"),
            how="m-f",
            time=_stamp(now),
            start=_stamp(now),
            stale=_stamp(now + timedelta(seconds=0 if over else self._stale_s)),
        )
        variances, has_height = track["covariance"], track["has_height"]
        SubElement(
            event,
            "point",
            lat=f"{track['latitude_deg']:.7f}",
            lon=f"{track['longitude_deg']:.7f}",
            hae=f"{track['z_m']:.1f}" if has_height else _UNKNOWN,
            ce=f"{math.sqrt(variances[_XX] + variances[_YY]):.1f}",
            le=f"{math.sqrt(variances[_ZZ]):.1f}" if has_height else _UNKNOWN,
        )
        detail = SubElement(event, "detail")
        names = (track.get(key) for key in ("name", "callsign", "mmsi", "mode_s"))
        name = next(filter(None, names), f"Track {track['track_id']}")
        SubElement(detail, "contact", callsign=printable(str(name)))
        SubElement(
            detail, "track", course=f"{track['course_deg']:.1f}", speed=f"{track['speed_mps']:.2f}"
        )
        if labels := track.get("labels"):
            remarks = "; ".join(f"{key}: {value}" for key, value in labels.items())
            SubElement(detail, "remarks").text = printable(remarks)
        return [tostring(event, encoding="unicode") + "\n"]


def _stamp(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")
