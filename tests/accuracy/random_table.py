"""The table for random scenes: how many of their targets the tracker hides."""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import tomllib
from measuring import RADARTRACK, output_of, print_heading, print_row, simulate
from scoring import Score, evaluate

# The tracker was never tuned on these seeds. Whoever mends it on one of them moves this number on.
FIRST_SEED = 100_001
# A scene is right if its worst-tracked target is off the picture for no more than this share of its
# time, and it has fewer false tracks a scan than this.
MOST_MISSED_SHARE = 0.25
MOST_FALSE_TRACKS = 0.5


def score_scene(seed: int) -> tuple[str, list[Score]]:
    """The scene's kind, and its scores with its true settings and with none."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = simulate("random", seed, Path(scratch))
        config = folder / "scene.toml"
        kind = tomllib.loads(config.read_text())["tracker"]["motion"]
        return kind, [
            evaluate(folder, output_of(RADARTRACK, "track", folder / "plots.csv", *flags))
            for flags in (("--config", config), ())
        ]


def cells_of(scores: list[Score]) -> list[str]:
    hidden = sum(score["targets_hidden"] for score in scores)
    targets = sum(score["targets"] for score in scores)
    right = sum(
        score["worst_missed_share"] <= MOST_MISSED_SHARE
        and score["false_per_scan"] < MOST_FALSE_TRACKS
        for score in scores
    )
    return [f"{hidden:.0f} of {targets:.0f} ({hidden / targets:.1%})", f"{right} of {len(scores)}"]


def report_random(scenes: int, pool: ThreadPoolExecutor) -> None:
    results = list(pool.map(score_scene, range(FIRST_SEED, FIRST_SEED + scenes)))
    figures = ["Targets hidden", "Scenes right"]
    columns = ["Kind", *figures, *(f"{figure}, with no settings" for figure in figures)]
    print_heading(f"Random scenes, {scenes} seeds from {FIRST_SEED:,}", columns)
    for kind in (*sorted({kind for kind, _ in results}), "All"):
        runs = [scores for its_kind, scores in results if kind in (its_kind, "All")]
        print_row([kind, *cells_of([run[0] for run in runs]), *cells_of([run[1] for run in runs])])
