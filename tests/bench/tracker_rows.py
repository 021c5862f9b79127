"""The rows that time the tracker alone."""

import math
import sys
from collections.abc import Iterator

import dbscan_peer
from assignment_peers import Problem
from bench import Bench, Benchmark, Results, Row
from measuring import PEER, PEER_SCENARIOS, folders_in, output_of, simulate

RADARS = ("staring", "rotating")


def load(bench: Bench) -> Iterator[Row]:
    for radar, result in sorted(bench.run("load").items()):
        gain = bench.gain_over_release(f"load/{radar}")
        yield Row(
            f"Standard load, {radar}",
            f"{result['items_per_second']:,.0f} plots/s; {gain:.2f} times the release; "
            f"{result['bytes'] / result['tracks']:,.0f} bytes a track; "
            f"{result['allocations']:.0f} allocations; {picture(result)}",
        )


def picture(result: dict[str, float]) -> str:
    """Speed counts only with a true picture. Targets that have just entered are not on it yet."""
    words = f"{result['tracked_share']:.1%} tracked, {result['false_share']:.1%} false"
    if result["tracked_share"] < 0.95 or result["false_share"] > 0.03:
        sys.exit(f"the targets are not tracked well enough to be timed: {words}")
    return words


def ten_times(results: Results) -> Row:
    small, large = results["small"], results["large"]
    return Row(
        "The same at ten times the size",
        f"{small['items_per_second'] / large['items_per_second']:.2f} times the cost a plot; "
        f"{large['bytes'] / 1e6:.0f} MB against {small['bytes'] / 1e6:.0f}; {picture(large)}",
    )


def misaligned(bench: Bench) -> Iterator[Row]:
    results = bench.run("misaligned")
    result = results["small"]
    cost = bench.cost_ratio(Benchmark("misaligned/small"), Benchmark("load/rotating"))
    yield Row(
        "Three misaligned radars and ADS-B, 3,000 aircraft",
        f"{cost:.2f} times the standard load's cost a plot; {picture(result)}; "
        f"azimuth biases found to {result['bias_left']:.1%}",
    )
    yield ten_times(results)


def clouds(bench: Bench) -> Iterator[Row]:
    results = bench.run("clouds")
    rate = results["small"]["items_per_second"]
    peers = dbscan_peer.points_per_second(bench.simulate("load-point-cloud", 12) / "plots.csv")
    yield Row(
        "Point clouds, 200 objects of 50 points",
        f"{rate:,.0f} points/s, against {peers:,.0f} for DBSCAN alone; {picture(results['small'])}",
    )
    yield ten_times(results)


def events(bench: Bench) -> Iterator[Row]:
    cost = bench.cost_ratio(Benchmark("events"), Benchmark("load/rotating"))
    measure = "The standard load among 1,000 zones, with approaches"
    yield Row(measure, f"{cost:.2f} times its cost without")


def reports(bench: Bench) -> Iterator[Row]:
    cost = bench.cost_ratio(Benchmark("reports"), Benchmark("load/rotating"), runs=3)
    figure = f"{cost:.2f} times the standard load's cost a plot"
    yield Row("100,000 aircraft that report by address", figure)


def scaling(bench: Bench) -> Iterator[Row]:
    results = bench.run("scaling")
    for radar in RADARS:
        small, large = (
            1e9 / results[f"{radar}/{size}"]["items_per_second"] for size in ("small", "large")
        )
        yield Row(
            f"A plot at 100,000 targets against 1,000, {radar}",
            f"{large / small:.2f} times: {large:.0f} ns against {small:.0f} ns",
        )


def filters(bench: Bench) -> Iterator[Row]:
    for kind, result in sorted(bench.run("filters").items()):
        figure = f"{result['items_per_second']:,.0f} plots/s, {result['tracked_share']:.1%}"
        yield Row(f"Standard load, rotating, {kind}", f"{figure} of targets tracked")


def scenes(bench: Bench) -> Iterator[Row]:
    results = bench.run("scenes")
    gain = results["two"]["items_per_second"] / results["one"]["items_per_second"]
    yield Row("Two scenes on two cores", f"{gain:.2f} times one")


def scenarios(bench: Bench) -> Iterator[Row]:
    if bench.data:
        folders = folders_in(bench.data / "scenarios")
    else:
        folders = [simulate(name, 1, bench.scratch) for name in PEER_SCENARIOS]
    results = bench.run("scenarios", *folders, runs=1)
    for folder in folders:
        ours = results[folder.name]["items_per_second"]
        peers = float(output_of(sys.executable, PEER, folder, "--rate", 6 * bench.scale))
        yield Row(
            f"{'Reference' if bench.data else 'Simulated'} {folder.name} beside Stone Soup",
            f"{ours / peers:,.0f} times: {ours:,.0f} plots/s against {peers:,.0f}",
        )


def assignment(bench: Bench) -> Iterator[Row]:
    for tracks, strangers_per_gate in ((10_000, 0.05), (10_000, 1.5), (3000, 20)):
        problem = Problem.gated(max(100, round(tracks * bench.scale)), strangers_per_gate)
        path = bench.scratch / "problem.txt"
        problem.write(path)
        result = bench.run("assignment", path, runs=1)["problem"]
        peers = problem.solve_with_scipy(), problem.solve_with_lap()
        if not all(math.isclose(peer.gain, result["gain"]) for peer in peers):
            sys.exit(f"the solvers disagree: {result['gain']} against {peers}")
        ours_ms, (scipy_ms, lap_ms) = result["cpu_time"], (1e3 * p.seconds for p in peers)
        yield Row(
            f"Assigning {problem.gains.shape[0]:,} tracks, "
            f"{problem.largest_cluster():,} in the largest cluster",
            f"{ours_ms:.2f} ms; SciPy {scipy_ms:.2f} ms, lap {lap_ms:.2f} ms",
        )


GROUPS = load, misaligned, clouds, events, reports, scaling, filters, scenes, scenarios, assignment
