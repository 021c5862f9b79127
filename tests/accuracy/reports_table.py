"""The table for real logs of ADS-B and AIS, in which each report names its own target."""

import csv
import math
import statistics
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path

from measuring import RADARTRACK, output_of, print_heading, print_row

Row = dict[str, str]
METRES_A_DEGREE = 111_200
SHORTEST_SILENCE_S = 600


def identity(row: Row) -> str:
    return (row.get("mmsi") or row.get("mode_s") or "").upper().lstrip("0")


def visits_of(reports: list[Row]) -> list[list[Row]]:
    """Each target's reports, cut where it is silent for ten minutes and three usual intervals."""
    by_target = defaultdict(list)
    for report in reports:
        by_target[identity(report)].append(report)
    visits: list[list[Row]] = []
    for own in by_target.values():
        gaps_s = [float(b["time_s"]) - float(a["time_s"]) for a, b in pairwise(own)]
        silence_s = max(SHORTEST_SILENCE_S, 3 * statistics.median(gaps_s or [0]))
        for report, gap_s in zip(own, [math.inf, *gaps_s], strict=True):
            if gap_s > silence_s:
                visits.append([])
            visits[-1].append(report)
    return visits


def is_near(row: Row, report: Row) -> bool:
    north, east = (
        float(row[key]) - float(report[key]) for key in ("latitude_deg", "longitude_deg")
    )
    east = math.remainder(east, 360) * math.cos(math.radians(float(report["latitude_deg"])))
    flown_m = float(row["speed_mps"]) * max(0, float(report["time_s"]) - float(row["time_s"]))
    return (
        METRES_A_DEGREE * math.hypot(east, north) <= (300 if "mmsi" in report else 1000) + flown_m
    )


def held_share(visits: list[list[Row]], rows: list[Row]) -> float:
    """Of the reports but each visit's first two, those with one track of their name near them."""
    reports = [report for visit in visits for report in visit[2:]]
    waiting = sorted(rows, key=lambda row: float(row["time_s"]))[::-1]
    shown: dict[str, dict[str, Row]] = defaultdict(dict)
    held = 0
    for report in sorted(reports, key=lambda report: float(report["time_s"])):
        while waiting and float(waiting[-1]["time_s"]) <= float(report["time_s"]) + 1e-3:
            row = waiting.pop()
            shown[identity(row)].pop(row["track_id"], None)
            if row["status"] in ("confirmed", "coasting"):
                shown[identity(row)][row["track_id"]] = row
        bearers = list(shown[identity(report)].values())
        held += len(bearers) == 1 and is_near(bearers[0], report)
    return held / len(reports)


def cells_of(folder: Path) -> list[str]:
    reports = list(csv.DictReader((folder / "plots.csv").read_text().splitlines()))
    speeds = (folder / "reported_speed.csv").read_text().splitlines()[1:]
    rows = list(csv.DictReader(output_of(RADARTRACK, "track", folder / "plots.csv").splitlines()))
    taken = defaultdict(set)
    errors_mps = []
    for row in rows:
        if row["plot"]:
            taken[row["track_id"]].add(identity(reports[int(row["plot"])]))
            if speed := speeds[int(row["plot"])].strip('"'):
                errors_mps.append(abs(float(row["speed_mps"]) - float(speed)))
    visits = visits_of(reports)
    return [
        folder.name,
        f"{held_share(visits, rows):.1%}",
        str(len(visits)),
        str(len(taken)),
        str(sum(len(names) > 1 for names in taken.values())),
        f"{statistics.quantiles(errors_mps, n=20)[-1]:.1f}" if errors_mps else "",
        f"{len(rows) / len(reports):.1f}",
    ]


def report_reports(folders: list[Path], pool: ThreadPoolExecutor) -> None:
    columns = ["Log", "Held", "Visits", "Ids", "Mixed", "Speed error, m/s", "Rows a report"]
    print_heading("ADS-B and AIS logs with no flags", columns)
    for cells in pool.map(cells_of, folders):
        print_row(cells)
