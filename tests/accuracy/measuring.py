"""What the accuracy and speed tables share."""

import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

BUILD = Path(os.environ.get("RADARTRACK_BUILD", Path(__file__).parents[2] / "build"))
RADARTRACK = BUILD / "bin" / "radartrack"
PEER = Path(__file__).with_name("stonesoup_peer.py")
PEER_SCENARIOS = ("airways", "two-radars", "harbour", "manoeuvre", "crossing", "clutter")


def output_of(*command: object, given: str = "") -> str:
    """Runs a program. Its messages are shown only if it fails, and then this one ends."""
    words = [str(word) for word in command]
    done = subprocess.run(words, input=given, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{' '.join(words)} failed with {done.returncode}:\n{done.stderr}")
    return done.stdout


def simulate(name: str, seed: int, parent: Path) -> Path:
    folder = parent / name
    output_of(RADARTRACK, "simulate", name, "--seed", seed, "--folder", folder)
    return folder


def folders_in(parent: Path) -> list[Path]:
    folders = sorted(plots.parent for plots in parent.glob("*/plots.csv"))
    if not folders:
        sys.exit(f"{parent} holds no folder with a plots.csv")
    return folders


def print_row(cells: Iterable[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_heading(title: str, columns: Sequence[str]) -> None:
    """Starts a Markdown table."""
    print(f"\n{title}\n")
    print_row(columns)
    print_row("---" for _ in columns)
