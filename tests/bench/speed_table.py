"""Runs the benchmarks, and prints each figure beside its target."""

import argparse
import json
import math
import os
import platform
import re
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from assignment_peers import Problem
from measuring import (
    BUILD,
    PEER,
    PEER_SCENARIOS,
    folders_in,
    output_of,
    print_heading,
    print_row,
    simulate,
)

RADARS = ("staring", "rotating")
Results = dict[str, dict[str, Any]]


class Row(NamedTuple):
    measure: str
    figure: str
    target: str = ""
    met: bool | None = None


@dataclass
class Bench:
    """Each public method measures one group of rows."""

    scale: float
    data: Path | None
    scratch: Path

    def _run(self, group: str, *files: Path, repeat: bool = True) -> Results:
        """A group's benchmarks by name: at full scale, the median of five runs in mixed order."""
        report = output_of(
            BUILD / "tests" / "bin" / "radartrack-bench",
            f"--benchmark_filter=^{group}(/|$)",
            f"--benchmark_repetitions={5 if repeat and self.scale == 1 else 1}",
            "--benchmark_enable_random_interleaving",
            "--benchmark_format=json",
            f"--scale={self.scale}",
            *files,
        )
        results = {}
        rates: dict[str, list[float]] = {}
        for result in json.loads(report)["benchmarks"]:
            if result.get("error_occurred"):
                sys.exit(f"{result['name']}: {result['error_message']}")
            name = result["run_name"].split("/iterations")[0].removeprefix(group).removeprefix("/")
            if result["run_type"] == "iteration":
                rates.setdefault(name, []).append(result.get("items_per_second", 0))
            if result.get("aggregate_name", "median") == "median":
                results[name] = result | {"rates": rates[name]}
        return results

    def load(self) -> Iterator[Row]:
        for radar, result in sorted(self._run("load").items()):
            rate, size = result["items_per_second"], result["bytes_per_track"]
            allocations = result["allocations"]
            slowest, fastest = min(result["rates"]), max(result["rates"])
            yield Row(
                f"Standard load, {radar}",
                f"{rate:,.0f} plots/s (runs from {slowest / 1e6:.2f} to {fastest / 1e6:.2f} "
                f"million), {result['tracked_share']:.1%} of targets tracked",
                "1,500,000 or more",
                rate >= 1.5e6,
            )
            yield Row(f"Memory, {radar}", f"{size:,.0f} bytes a track", "1,024", size <= 1024)
            figure = f"{allocations:.0f} in {result['plots']:,.0f} plots"
            yield Row(f"Allocations, {radar}", figure, "none", allocations == 0)

    def scaling(self) -> Iterator[Row]:
        results = self._run("scaling")
        for radar in RADARS:
            small, large = (
                1e9 / results[f"{radar}/{size}"]["items_per_second"] for size in ("small", "large")
            )
            yield Row(
                f"A plot at 100,000 targets against 1,000, {radar}",
                f"{large / small:.2f} times: {large:.0f} ns against {small:.0f} ns",
                "2 times at most",
                large <= 2 * small,
            )

    def filters(self) -> Iterator[Row]:
        for kind, result in sorted(self._run("filters").items()):
            figure = f"{result['items_per_second']:,.0f} plots/s, {result['tracked_share']:.1%}"
            yield Row(f"Standard load, rotating, {kind}", f"{figure} of targets tracked")

    def scenes(self) -> Iterator[Row]:
        results = self._run("scenes")
        gain = results["two"]["items_per_second"] / results["one"]["items_per_second"]
        yield Row("Two scenes on two cores", f"{gain:.2f} times one", "1.7 or more", gain >= 1.7)

    def scenarios(self) -> Iterator[Row]:
        if self.data:
            folders = folders_in(self.data / "scenarios")
        else:
            folders = [simulate(name, 1, self.scratch) for name in PEER_SCENARIOS]
        results = self._run("scenarios", *folders, repeat=False)
        for folder in folders:
            ours = results[folder.name]["items_per_second"]
            peers = float(output_of(sys.executable, PEER, folder, "--rate", 6 * self.scale))
            yield Row(
                f"{'Reference' if self.data else 'Simulated'} {folder.name} beside Stone Soup",
                f"{ours / peers:,.0f} times: {ours:,.0f} plots/s against {peers:,.0f}",
                "1,000 times or more",
                ours >= 1000 * peers,
            )

    def assignment(self) -> Iterator[Row]:
        for tracks, strangers_per_gate in ((10_000, 0.05), (10_000, 1.5), (3000, 20)):
            problem = Problem.gated(max(100, round(tracks * self.scale)), strangers_per_gate)
            path = self.scratch / "problem.txt"
            problem.write(path)
            result = self._run("assignment", path, repeat=False)["problem"]
            peers = problem.solve_with_scipy(), problem.solve_with_lap()
            if not all(math.isclose(peer.gain, result["gain"]) for peer in peers):
                sys.exit(f"the solvers disagree: {result['gain']} against {peers}")
            ours_ms, (scipy_ms, lap_ms) = result["cpu_time"], (1e3 * p.seconds for p in peers)
            yield Row(
                f"Assigning {problem.gains.shape[0]:,} tracks, "
                f"{problem.largest_cluster():,} in the largest cluster",
                f"{ours_ms:.2f} ms; SciPy {scipy_ms:.2f} ms, lap {lap_ms:.2f} ms",
                "no slower than either",
                ours_ms <= min(scipy_ms, lap_ms),
            )

    def service(self) -> Iterator[Row]:
        result = self._run("service")[""]
        rate, null, stored = result["rate"], result["null_rate"], result["stored_rate"]
        figure = f"{rate / null:.0%} of a null service: {rate:,.0f} plots/s against {null:,.0f}"
        yield Row("Producer to server to subscriber", figure, "40% or more", rate >= 0.4 * null)
        figure = f"{stored / rate:.0%} of that: {stored:,.0f} plots/s"
        yield Row("The same with `--data-dir`", figure, "50% or more", stored >= 0.5 * rate)

    def latency(self) -> Iterator[Row]:
        result = self._run("latency", repeat=False)[""]
        yield Row(
            f"A 1,000-plot frame at half load, {result['frames_per_s']:.0f} frames/s",
            f"99th percentile {result['p99_ms']:.1f} ms, median {result['median_ms']:.1f} ms; "
            f"a null service's 99th is {result['null_p99_ms']:.1f} ms",
            "99th under 5 ms",
            result["p99_ms"] < 5,
        )

    def subscribers(self) -> Iterator[Row]:
        result = self._run("subscribers", repeat=False)[""]
        yield Row(
            "One more subscriber, from 1 to 100",
            f"{result['one_more_us']:,.0f} µs of the server for each batch of "
            f"{result['batch_bytes'] / 1e3:.0f} kB; with one, a batch takes "
            f"{result['one_us']:,.0f} µs in all",
        )

    def logs(self) -> Iterator[Row]:
        for kind, result in sorted(self._run("logs", repeat=False).items()):
            whole, tracking = result["whole_ns"], result["tracking_ns"]
            early, peak = result["early_peak_bytes"] / 1e6, result["peak_bytes"] / 1e6
            yield Row(
                f"`track` on {result['bytes'] / 1e6:,.0f} MB of {kind}: reading and writing",
                f"{whole / tracking - 1:.2f} times the tracking: "
                f"{whole - tracking:.0f} ns a plot against {tracking:.0f} ns",
                "2 times at most",
                whole <= 3 * tracking,
            )
            figure = f"{early:.0f} MB after a quarter, {peak:.0f} MB at the end"
            yield Row(f"The same, {kind}: peak memory", figure, "flat", peak <= 1.1 * early)


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    kind = re.search(r"CMAKE_BUILD_TYPE:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text())
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"load average {os.getloadavg()[0]:.1f}, build type {kind[1] if kind else 'unknown'}"
    )


def main() -> None:
    groups = [name for name in vars(Bench) if not name.startswith("_")]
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
    print_heading(describe_machine() + caveat, ["Measure", "Figure", "Target", "Met"])
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(0.05 if arguments.quick else 1, arguments.data, Path(scratch))
        for group in arguments.rows or groups:
            for *cells, met in getattr(bench, group)():
                print_row([*cells, {True: "yes", False: "**no**", None: ""}[met]])


if __name__ == "__main__":
    main()
