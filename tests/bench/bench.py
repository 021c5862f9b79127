"""Runs today's benchmarks and programs, and an earlier release's beside them."""

import json
import os
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from measuring import BUILD, RADARTRACK, output_of

BENCHMARKS = BUILD / "tests" / "bin" / "radartrack-bench"
RELEASE_COMMIT = "6bc84c0"  # 0.2.0
ON_ONE_CORE = "taskset", "--cpu-list", min(os.sched_getaffinity(0))
Results = dict[str, dict[str, float]]


class Row(NamedTuple):
    measure: str
    figure: str


class Benchmark(NamedTuple):
    name: str  # Of one, or of a group.
    program: Path = BENCHMARKS
    files: tuple[Path, ...] = ()


class Tracking(NamedTuple):
    folder: Path  # With plots.csv and scene.toml.
    program: Path = RADARTRACK
    flags: tuple[object, ...] = ()


class Usage(NamedTuple):
    seconds: float  # By the wall clock.
    processor_s: float  # Of all threads, in the program and in the kernel.
    peak_bytes: float


def medians(runs: list[dict[str, Any]]) -> Results:
    """The median of each figure of each benchmark, by its name within its group."""
    by_name: dict[str, list[dict[str, Any]]] = {}
    for run in runs:
        if run.get("error_occurred"):
            sys.exit(f"{run['name']}: {run['error_message']}")
        name = run["run_name"].split("/iterations")[0].partition("/")[2]
        by_name.setdefault(name, []).append(run)
    return {
        name: {
            key: statistics.median(run[key] for run in group)
            for key, value in group[0].items()
            if isinstance(value, float)
        }
        for name, group in by_name.items()
    }


@dataclass
class Bench:
    """What is compared takes turns, so that a machine whose speed wanders slows all alike."""

    scale: float
    data: Path | None
    scratch: Path

    @cached_property
    def release(self) -> Path:
        """The folder of the earlier release's programs."""
        builder = Path(__file__).parents[1] / "compatibility" / "release"
        return Path(output_of(builder, "optimised", RELEASE_COMMIT).strip())

    def run(self, group: str, *files: Path, runs: int = 5) -> Results:
        return self._take_turns([BENCHMARKS], group, files, runs)[0]

    def run_beside_release(self, group: str, runs: int = 5) -> list[Results]:
        """Today's results, and then the release's."""
        return self._take_turns([BENCHMARKS, self.release / BENCHMARKS.name], group, (), runs)

    def gain_over_release(self, name: str) -> float:
        return self.cost_ratio(Benchmark(name, self.release / BENCHMARKS.name), Benchmark(name))

    def cost_ratio(self, one: Benchmark, other: Benchmark, runs: int = 9) -> float:
        """The processor time of a plot in `one` over that in `other`: the median of the runs.

        A shared host's speed can halve from one second to the next. So the two run at once on one
        core, where the kernel gives them turns of a few milliseconds.
        """

        def rate(benchmark: Benchmark) -> float:
            (result,) = medians(self._report(benchmark, *ON_ONE_CORE)).values()
            return result["items_per_second"]

        with ThreadPoolExecutor(2) as pool:
            rates = [tuple(pool.map(rate, (one, other))) for _ in self._turns(runs)]
        return statistics.median(of_other / of_one for of_one, of_other in rates)

    def track(self, tracking: Tracking, *launcher: object) -> Usage:
        """What `track` uses from file to file."""
        folder, program, flags = tracking
        with tempfile.TemporaryDirectory(dir=self.scratch) as scratch:
            # A child of this process would start with this process's peak memory as its own.
            usage = Path(scratch, "usage.txt")
            timed = *launcher, "time", "--format=%e %U %S %M", f"--output={usage}"
            inputs = folder / "plots.csv", "--config", folder / "scene.toml", "--strict"
            output_of(*timed, program, "track", *inputs, "-o", Path(scratch, "tracks.csv"), *flags)
            wall_s, user_s, system_s, peak_kb = map(float, usage.read_text().split())
        return Usage(wall_s, user_s + system_s, 1024 * peak_kb)

    def track_cost_ratio(self, one: Tracking, other: Tracking, runs: int = 9) -> float:
        """As `cost_ratio`, for two runs of `track`."""

        def cost_s(tracking: Tracking) -> float:
            return self.track(tracking, *ON_ONE_CORE).processor_s

        with ThreadPoolExecutor(2) as pool:
            costs_s = [tuple(pool.map(cost_s, (one, other))) for _ in self._turns(runs)]
        return statistics.median(of_one / of_other for of_one, of_other in costs_s)

    def track_seconds(self, tracking: Tracking, runs: int = 5) -> float:
        return statistics.median(self.track(tracking).seconds for _ in self._turns(runs))

    def simulate(self, scenario: str, duration_s: float, *flags: object) -> Path:
        folder = self.scratch / scenario
        flags += ("--duration", duration_s * self.scale, "--folder", folder)
        output_of(RADARTRACK, "simulate", scenario, *flags)
        return folder

    def _turns(self, runs: int) -> range:
        return range(runs if self.scale == 1 else 1)

    def _take_turns(
        self, programs: list[Path], group: str, files: tuple[Path, ...], runs: int
    ) -> list[Results]:
        reports: dict[Path, list[dict[str, Any]]] = {program: [] for program in programs}
        for _ in self._turns(runs):
            for program, report in reports.items():
                report += self._report(Benchmark(group, program, files))
        return [medians(report) for report in reports.values()]

    def _report(self, benchmark: Benchmark, *launcher: object) -> list[dict[str, Any]]:
        name, program, files = benchmark
        flags = f"--benchmark_filter=^{name}(/|$)", "--benchmark_format=json"
        output = output_of(*launcher, program, *flags, f"--scale={self.scale}", *files)
        return list(json.loads(output)["benchmarks"])
