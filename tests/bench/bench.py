"""Runs today's benchmarks and programs, and the first release's beside them."""

import json
import os
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from measuring import BUILD, RADARTRACK, output_of

BENCHMARKS = BUILD / "tests" / "bin" / "radartrack-bench"
Results = dict[str, dict[str, float]]


class Row(NamedTuple):
    measure: str
    figure: str
    target: str = ""
    met: bool | None = None


class Benchmark(NamedTuple):
    name: str  # Of one, or of a group.
    program: Path = BENCHMARKS
    files: tuple[Path, ...] = ()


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
        """The folder of the first release's programs."""
        builder = Path(__file__).parents[1] / "compatibility" / "release"
        return Path(os.getenv("RADARTRACK_RELEASE_BIN") or output_of(builder, "optimised").strip())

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
        core = min(os.sched_getaffinity(0))

        def rate(benchmark: Benchmark) -> float:
            (result,) = medians(self._report(benchmark, "taskset", "--cpu-list", core)).values()
            return result["items_per_second"]

        with ThreadPoolExecutor(2) as pool:
            rates = [tuple(pool.map(rate, (one, other))) for _ in self._turns(runs)]
        return statistics.median(of_other / of_one for of_one, of_other in rates)

    def track_beside_release(self, plots: Path, *configs: Path, runs: int = 15) -> list[Usage]:
        """What `track` uses from file to file: today's, and then the release's."""
        programs = RADARTRACK, self.release / "radartrack"
        turns = [
            [
                self._track(program, plots, config)
                for program, config in zip(programs, configs, strict=True)
            ]
            for _ in self._turns(runs)
        ]
        return [
            Usage(*map(statistics.median, zip(*usages, strict=True)))
            for usages in zip(*turns, strict=True)
        ]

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

    def _track(self, program: Path, plots: Path, config: Path) -> Usage:
        # A child of this process would start with this process's peak memory as its own.
        usage, tracks = self.scratch / "usage.txt", self.scratch / "tracks.csv"
        timed = "time", "--format=%e %U %S %M", f"--output={usage}"
        output_of(*timed, program, "track", plots, "--config", config, "--strict", "-o", tracks)
        tracks.unlink()
        wall_s, user_s, system_s, peak_kb = map(float, usage.read_text().split())
        return Usage(wall_s, user_s + system_s, 1024 * peak_kb)
