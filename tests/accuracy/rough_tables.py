"""The tables for sensors with real faults: simulated beside their ideal, and real beside a peer."""

import csv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measuring import RADARTRACK, output_of, print_heading, print_row
from scoring import Score, evaluate
from simple_tunings import tuning_for

WITH_PEERS = Path(__file__).with_name("peers.sh")
SIMPLE_PEER = Path(__file__).with_name("simple_peer.py")

COLUMNS = {
    "GOSPA, m": ("gospa_m", ".2f"),
    "Position error, m": ("position_rmse_m", ".2f"),
    "Velocity error, m/s": ("velocity_rmse_mps", ".2f"),
    "Missed a scan": ("missed_per_scan", ".2f"),
    "False a scan": ("false_per_scan", ".2f"),
    "Switches": ("switches", ".0f"),
    "Joins": ("joins", ".0f"),
    "Leaps": ("leaps", ".0f"),
    "Ids": ("ids", ".0f"),
}
ALONE = ("alone_share", ".1%")


def beside(ours: Score, other: Score, name: str, style: str) -> str:
    if name not in ours:
        return ""
    return format(ours[name], style) + (f" ({other[name]:{style}})" if name in other else "")


def score_rough(folder: Path) -> list[Score]:
    return [
        evaluate(folder, output_of(RADARTRACK, "track", folder / log, "--config", folder / config))
        for log, config in (("plots.csv", "scene.toml"), ("ideal.csv", "ideal.toml"))
    ]


def report_rough(folders: list[Path], pool: ThreadPoolExecutor) -> None:
    title = "Rough scenarios, with the same run without the fault in brackets"
    print_heading(title, ["Scenario", "GOSPA over the ideal's", *COLUMNS])
    for folder, (ours, ideal) in zip(folders, pool.map(score_rough, folders), strict=True):
        ratio = f"{ours['gospa_m'] / ideal['gospa_m']:.2f}"
        print_row([folder.name, ratio, *(beside(ours, ideal, *one) for one in COLUMNS.values())])


def alone_share(folder: Path, tracks: str) -> float:
    """The share of the log's frames at which exactly one track is on the picture."""
    with open(folder / "plots.csv") as file:
        frames = sorted({float(row["time_s"]) for row in csv.DictReader(file)})
    waiting = sorted(csv.DictReader(tracks.splitlines()), key=lambda row: float(row["time_s"]))
    waiting.reverse()
    shown: set[str] = set()
    alone = 0
    for time_s in frames:
        # A track file's times are rounded to microseconds.
        while waiting and float(waiting[-1]["time_s"]) < time_s + 1e-6:
            row = waiting.pop()
            if row["status"] in ("confirmed", "coasting"):
                shown.add(row["track_id"])
            else:
                shown.discard(row["track_id"])
        alone += len(shown) == 1
    return alone / len(frames)


def score_field(folder: Path, tracks: str) -> Score:
    return evaluate(folder, tracks) | {"alone_share": alone_share(folder, tracks)}


def score_without_flags(folder: Path) -> Score:
    return score_field(folder, output_of(RADARTRACK, "track", folder / "plots.csv"))


def report_field(folders: list[Path], pool: ThreadPoolExecutor) -> None:
    title = "Field logs with no flags, with DBSCAN and a Kalman filter in brackets"
    columns = COLUMNS | {"Frames with one track": ALONE}
    print_heading(title, ["Log", *columns])
    for folder, ours in zip(folders, pool.map(score_without_flags, folders), strict=True):
        peer: Score = {}
        # One at a time, since the first may have to install the peer's packages.
        if tuning_for(folder.name):
            peer = score_field(folder, output_of(WITH_PEERS, SIMPLE_PEER, folder))
        print_row([folder.name, *(beside(ours, peer, *one) for one in columns.values())])


def report_land(folders: list[Path], pool: ThreadPoolExecutor) -> None:
    columns = {name: COLUMNS[name] for name in ("Ids", "GOSPA, m")}
    columns["Frames with one track"] = ALONE
    print_heading("Logs of people, vehicles and drones with no flags", ["Log", *columns])
    for folder, ours in zip(folders, pool.map(score_without_flags, folders), strict=True):
        print_row([folder.name, *(beside(ours, {}, *one) for one in columns.values())])
