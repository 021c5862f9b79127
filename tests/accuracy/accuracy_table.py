"""Prints how accurate the tracker is with each kind of filter, beside Stone Soup."""

import argparse
import csv
import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from os import cpu_count
from pathlib import Path
from statistics import fmean, geometric_mean

from measuring import (
    PEER,
    PEER_SCENARIOS,
    RADARTRACK,
    folders_in,
    output_of,
    print_heading,
    print_row,
    simulate,
)

DEFAULT = "alpha-beta-gamma"
FILTERS = (DEFAULT, "kalman", "alpha-beta", "alpha")
SIMULATED = (*PEER_SCENARIOS, "terminal", "apron", "road", "drones")
STONE_SOUP = "Stone Soup"

Score = dict[str, float]
Scores = dict[str, Score]  # By tracker.


def evaluate(folder: Path, tracks: str) -> Score:
    flags: list[object] = ["--origins", folder / "origins.csv", "--format", "json"]
    if (folder / "truth.csv").exists():
        flags += ["--truth", folder / "truth.csv"]
    score = json.loads(output_of(RADARTRACK, "evaluate", "-", *flags, given=tracks))
    return {name: value for name, value in score.items() if value is not None}


def score_filter(folder: Path, kind: str, log: str = "plots.csv") -> Score:
    flags = ("--config", folder / "scene.toml", "--filter", kind)
    return evaluate(folder, output_of(RADARTRACK, "track", folder / log, *flags))


def score_filters(folder: Path) -> Scores:
    return {kind: score_filter(folder, kind) for kind in FILTERS}


def score_seed(name: str, with_peer: bool, seed: int) -> Scores:
    with tempfile.TemporaryDirectory() as scratch:
        folder = simulate(name, seed, Path(scratch))
        scores = score_filters(folder)
        if with_peer and name in PEER_SCENARIOS:
            scores[STONE_SOUP] = evaluate(folder, output_of(sys.executable, PEER, folder))
        return scores


def mean_of(scores: list[Score]) -> Score:
    names = {name for score in scores for name in score}
    return {name: fmean(score[name] for score in scores if name in score) for name in names}


def cell(scores: Scores, tracker: str, name: str, style: str) -> str:
    value = scores.get(tracker, {}).get(name)
    return "" if value is None else format(value, style)


def beside_peer(scores: Scores, name: str, style: str) -> str:
    ours, peers = cell(scores, DEFAULT, name, style), cell(scores, STONE_SOUP, name, style)
    return f"{ours} ({peers})" if peers else ours


def print_scenarios(table: dict[str, Scores]) -> None:
    compared = [scores for scores in table.values() if STONE_SOUP in scores]
    trackers = [*FILTERS, STONE_SOUP] if compared else list(FILTERS)
    print_heading("GOSPA in metres; lower is better", ["Scenario", *trackers])
    for name, scores in table.items():
        print_row([name, *(cell(scores, tracker, "gospa_m", ".1f") for tracker in trackers)])
    if compared:
        shares = (
            geometric_mean(one[tracker]["gospa_m"] / one[STONE_SOUP]["gospa_m"] for one in compared)
            for tracker in trackers
        )
        print_row(["Geometric mean share of the peer's", *(f"{share:.3f}" for share in shares)])

    details = {
        "Position error, m": ("position_rmse_m", ".1f"),
        "Velocity error, m/s": ("velocity_rmse_mps", ".2f"),
        "Missed a scan": ("missed_per_scan", ".2f"),
        "False a scan": ("false_per_scan", ".2f"),
        "Switches": ("switches", ".3g"),
        "Time to confirm, s": ("time_to_confirm_s", ".1f"),
        "In the 95% ellipse": ("inside_ellipse_share", ".1%"),
    }
    title = "The default filter" + (", with Stone Soup in brackets" if compared else "")
    print_heading(title, ["Scenario", *details])
    for name, scores in table.items():
        print_row([name, *(beside_peer(scores, *detail) for detail in details.values())])


def print_recordings(table: dict[str, Scores]) -> None:
    trackers = list(next(iter(table.values())))
    print_heading("Recordings: IDF1, higher is better, and breaks", ["Recording", *trackers])
    for name, scores in table.items():
        cells = (
            f"{cell(scores, one, 'idf1', '.4f')}, {cell(scores, one, 'breaks', '.0f')}"
            for one in trackers
        )
        print_row([name, *cells])
    totals = (sum(scores[one]["breaks"] for scores in table.values()) for one in trackers)
    print_row(["All breaks", *(f"{total:.0f}" for total in totals)])


def report_data(data: Path, pool: ThreadPoolExecutor) -> None:
    scenarios, recordings = folders_in(data / "scenarios"), folders_in(data / "recordings")
    folders = scenarios + recordings
    table = dict(zip(folders, pool.map(score_filters, folders), strict=True))
    with open(data / "peer_scores.csv") as file:
        for row in csv.DictReader(file):
            scores = table[data / row.pop("folder")]
            scores[STONE_SOUP] = {name: float(value) for name, value in row.items() if value}
    for folder in recordings:
        table[folder]["default, with identities"] = score_filter(folder, DEFAULT, "decoded.csv")
    print_scenarios({folder.name: table[folder] for folder in scenarios})
    print_recordings({folder.name: table[folder] for folder in recordings})


def report_simulated(seeds: int, with_peer: bool, pool: ThreadPoolExecutor) -> None:
    print(f"Simulated scenarios: means over seeds 1 to {seeds}", flush=True)
    table = {}
    for name in SIMULATED:
        runs = list(pool.map(partial(score_seed, name, with_peer), range(1, seeds + 1)))
        table[name] = {tracker: mean_of([run[tracker] for run in runs]) for tracker in runs[0]}
    print_scenarios(table)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run accuracy", description=__doc__, allow_abbrev=False)
    parser.add_argument(
        "data",
        nargs="?",
        type=Path,
        help="a folder with scenarios/, recordings/ and peer_scores.csv (default: simulate)",
    )
    parser.add_argument("--seeds", type=int, default=10, help="of each simulation (default: 10)")
    parser.add_argument(
        "--peer", action="store_true", help="run Stone Soup on the simulations too, which is slow"
    )
    arguments = parser.parse_args()
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    with ThreadPoolExecutor(cpu_count()) as pool:
        if arguments.data:
            report_data(arguments.data, pool)
        else:
            report_simulated(arguments.seeds, arguments.peer, pool)


if __name__ == "__main__":
    main()
