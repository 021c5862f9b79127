"""Prints how accurate the tracker is with each kind of filter, and beside its peers."""

import argparse
import csv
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
from random_table import report_random
from reports_table import report_reports
from rough_tables import report_field, report_land, report_rough
from scoring import Score, Scores, evaluate

DEFAULT = "alpha-beta-gamma"
FILTERS = (DEFAULT, "kalman", "alpha-beta", "alpha")
SIMULATED = (*PEER_SCENARIOS, "terminal", "apron", "road", "drones")
RANDOM_SCENES_A_SEED = 50
STONE_SOUP = "Stone Soup"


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
        "Joins": ("joins", ".3g"),
        "Leaps": ("leaps", ".3g"),
        "Time to confirm, s": ("time_to_confirm_s", ".1f"),
        "In the 95% ellipse": ("inside_ellipse_share", ".1%"),
    }
    title = "The default filter" + (", with Stone Soup in brackets" if compared else "")
    print_heading(title, ["Scenario", *details])
    for name, scores in table.items():
        print_row([name, *(beside_peer(scores, *detail) for detail in details.values())])


def print_recordings(table: dict[str, Scores]) -> None:
    trackers = list(next(iter(table.values())))
    title = "Recordings: IDF1, higher is better; breaks; and joins, where they were counted"
    print_heading(title, ["Recording", *trackers])
    figures = (("idf1", ".4f"), ("breaks", ".0f"), ("joins_labelled", ".0f"))
    for name, scores in table.items():
        cells = (
            ", ".join(filter(None, (cell(scores, one, *figure) for figure in figures)))
            for one in trackers
        )
        print_row([name, *cells])
    for label, figure in (("All breaks", "breaks"), ("All joins", "joins_labelled")):
        counts = (
            [row[one][figure] for row in table.values() if figure in row[one]] for one in trackers
        )
        print_row([label, *(f"{sum(count):.0f}" if count else "" for count in counts)])


def score_beside_stone_soup(folders: list[Path], pool: ThreadPoolExecutor) -> dict[str, Scores]:
    """The peer is slow, so its scores are those stored with the data."""
    data = folders[0].parents[1]
    table = dict(zip(folders, pool.map(score_filters, folders), strict=True))
    with open(data / "peer_scores.csv") as file:
        for row in csv.DictReader(file):
            if scores := table.get(data / row.pop("folder")):
                scores[STONE_SOUP] = {name: float(value) for name, value in row.items() if value}
    return {folder.name: scores for folder, scores in table.items()}


def report_scenarios(folders: list[Path], pool: ThreadPoolExecutor) -> None:
    print_scenarios(score_beside_stone_soup(folders, pool))


def report_recordings(folders: list[Path], pool: ThreadPoolExecutor) -> None:
    table = score_beside_stone_soup(folders, pool)
    for folder in folders:
        identified = score_filter(folder, DEFAULT, "decoded.csv")
        table[folder.name]["default, with identities"] = identified
    print_recordings(table)


REPORTS = {
    "scenarios": report_scenarios,
    "recordings": report_recordings,
    "rough": report_rough,
    "field": report_field,
    "land": report_land,
    "reports": report_reports,
}


def chosen(names: list[str], only: list[str]) -> list[str]:
    """The names that start with any of `only`, or all if that is empty."""
    for start in only:
        if not any(name.startswith(start) for name in names):
            sys.exit(f"--only {start} matches none of {', '.join(names)}")
    return [name for name in names if not only or name.startswith(tuple(only))]


def report_data(data: Path, only: list[str], pool: ThreadPoolExecutor) -> None:
    groups = [group for group in REPORTS if (data / group).is_dir()]
    if not groups:
        sys.exit(f"{data} holds none of the folders {', '.join(REPORTS)}")
    names = chosen([f"{g}/{folder.name}" for g in groups for folder in folders_in(data / g)], only)
    for group in groups:
        if folders := [data / name for name in names if name.startswith(f"{group}/")]:
            REPORTS[group](folders, pool)


def report_simulated(
    names: list[str], seeds: int, with_peer: bool, pool: ThreadPoolExecutor
) -> None:
    print(f"Simulated scenarios: means over seeds 1 to {seeds}", flush=True)
    table = {}
    for name in names:
        runs = list(pool.map(partial(score_seed, name, with_peer), range(1, seeds + 1)))
        table[name] = {tracker: mean_of([run[tracker] for run in runs]) for tracker in runs[0]}
    print_scenarios(table)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run accuracy", description=__doc__, allow_abbrev=False)
    parser.add_argument(
        "data",
        nargs="?",
        type=Path,
        help=f"a folder with any of {', '.join(REPORTS)} (default: simulate)",
    )
    parser.add_argument(
        "--only",
        type=lambda text: text.split(","),
        action="extend",
        default=[],
        metavar="NAME,...",
        help="only what starts so: rough,field/ferry in a folder, or harbour among the simulations",
    )
    parser.add_argument(
        "--seeds",
        type=int,
        default=10,
        help=f"of each simulation, each with {RANDOM_SCENES_A_SEED} random scenes (default: 10)",
    )
    parser.add_argument(
        "--peer", action="store_true", help="run Stone Soup on the simulations too, which is slow"
    )
    arguments = parser.parse_args()
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    with ThreadPoolExecutor(cpu_count()) as pool:
        if arguments.data:
            report_data(arguments.data, arguments.only, pool)
        else:
            names = chosen([*SIMULATED, "random"], arguments.only)
            if fixed := [name for name in names if name != "random"]:
                report_simulated(fixed, arguments.seeds, arguments.peer, pool)
            if "random" in names:
                report_random(RANDOM_SCENES_A_SEED * arguments.seeds, pool)


if __name__ == "__main__":
    main()
