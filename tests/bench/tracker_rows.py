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
            f"{gain:.2f} times the release; {result['items_per_second']:,.0f} plots/s, "
            f"{result['tracked_share']:.1%} of targets tracked",
            "1.3 times or more",
            gain >= 1.3,
        )
        size, allocations = result["bytes"] / result["tracks"], result["allocations"]
        yield Row(
            f"Its memory, {radar}",
            f"{size:,.0f} bytes a track; {allocations:.0f} allocations",
            "1,024 at most; none",
            size <= 1024 and allocations == 0,
        )


def picture(result: dict[str, float]) -> str:
    return f"{result['tracked_share']:.1%} tracked, {result['false_share']:.1%} false"


def is_sound(result: dict[str, float]) -> bool:
    """Speed counts only with a true picture. Targets that have just entered are not on it yet."""
    return result["tracked_share"] >= 0.95 and result["false_share"] <= 0.03


def ten_times(results: Results) -> Row:
    small, large = results["small"], results["large"]
    cost = small["items_per_second"] / large["items_per_second"]
    memory = large["bytes"] / small["bytes"]
    return Row(
        "The same at ten times the size",
        f"{cost:.2f} times the cost a plot; {large['bytes'] / 1e6:.1f} MB against "
        f"{small['bytes'] / 1e6:.1f}; {picture(large)}",
        "1.5 times at most; memory in proportion",
        # A table that grows by doubling may be anything from half full to full.
        cost <= 1.5 and memory <= 15 and is_sound(large),
    )


def misaligned(bench: Bench) -> Iterator[Row]:
    results = bench.run("misaligned")
    result = results["small"]
    cost = bench.cost_ratio(Benchmark("misaligned/small"), Benchmark("load/rotating"))
    yield Row(
        "Three misaligned radars and ADS-B, 3,000 aircraft",
        f"{cost:.2f} times the standard load's cost a plot; {picture(result)}; "
        f"azimuth biases found to {result['bias_left']:.1%}",
        "2 times at most",
        cost <= 2 and is_sound(result),
    )
    yield ten_times(results)


def clouds(bench: Bench) -> Iterator[Row]:
    results = bench.run("clouds")
    rate = results["small"]["items_per_second"]
    peers = dbscan_peer.points_per_second(bench.simulate("load-point-cloud", 12) / "plots.csv")
    yield Row(
        "Point clouds, 200 objects of 50 points",
        f"{rate:,.0f} points/s, {picture(results['small'])}; DBSCAN alone {peers:,.0f}",
        "3,000,000 or more, and over DBSCAN",
        rate >= 3e6 and rate > peers and is_sound(results["small"]),
    )
    yield ten_times(results)


def events(bench: Bench) -> Iterator[Row]:
    cost = bench.cost_ratio(Benchmark("events"), Benchmark("load/rotating"))
    measure = "The standard load among 1,000 zones, with approaches"
    yield Row(measure, f"{cost:.2f} times its cost without", "1.25 times at most", cost <= 1.25)


def reports(bench: Bench) -> Iterator[Row]:
    cost = bench.cost_ratio(Benchmark("reports"), Benchmark("load/rotating"), runs=3)
    figure = f"{cost:.2f} times the standard load's cost a plot"
    yield Row("100,000 aircraft that report by address", figure, "1 time at most", cost <= 1)


def scaling(bench: Bench) -> Iterator[Row]:
    results = bench.run("scaling")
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


def filters(bench: Bench) -> Iterator[Row]:
    for kind, result in sorted(bench.run("filters").items()):
        figure = f"{result['items_per_second']:,.0f} plots/s, {result['tracked_share']:.1%}"
        yield Row(f"Standard load, rotating, {kind}", f"{figure} of targets tracked")


def scenes(bench: Bench) -> Iterator[Row]:
    results = bench.run("scenes")
    gain = results["two"]["items_per_second"] / results["one"]["items_per_second"]
    yield Row("Two scenes on two cores", f"{gain:.2f} times one", "1.7 or more", gain >= 1.7)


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
            "1,000 times or more",
            ours >= 1000 * peers,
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
            "no slower than either",
            ours_ms <= min(scipy_ms, lap_ms),
        )


GROUPS = load, misaligned, clouds, events, reports, scaling, filters, scenes, scenarios, assignment
