"""Runs the benchmarks, and prints their figures."""

import argparse
import os
import platform
import re
import tempfile
from pathlib import Path

import program_rows
import tracker_rows
from bench import Bench
from measuring import BUILD, print_heading, print_row


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    kind = re.search(r"CMAKE_BUILD_TYPE:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text())
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"load average {os.getloadavg()[0]:.1f}, build type {kind[1] if kind else 'unknown'}"
    )


def main() -> None:
    groups = {rows.__name__: rows for rows in (*tracker_rows.GROUPS, *program_rows.GROUPS)}
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"some of {', '.join(groups)} (default: all)")
    parser.add_argument(
        "--data",
        type=Path,
        default=os.environ.get("RADARTRACK_DATA") or None,
        help="a folder with scenarios/ (default: RADARTRACK_DATA, or else simulate them)",
    )
    parser.add_argument(
        "--quick", action="store_true", help="only try them out, at a twentieth of the size"
    )
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.rows) - set(groups):
        parser.error(f"there are no rows {', '.join(unknown)}; choose from {', '.join(groups)}")

    caveat = "; at a twentieth of the size, so not to be quoted" if arguments.quick else ""
    print_heading(describe_machine() + caveat, ["Measure", "Figure"])
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(0.05 if arguments.quick else 1, arguments.data, Path(scratch))
        for group in arguments.rows or groups:
            for row in groups[group](bench):
                print_row(list(row))


if __name__ == "__main__":
    main()
