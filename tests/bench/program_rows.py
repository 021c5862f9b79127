"""The rows that time `radartrack track` and the server."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from bench import Bench, Row, Tracking

SPOT_PLOTS = 20_000
SPOT_SCENE = """
[tracker]
motion = "road"
grouping = true
[[sensor]]
id = "main"
rotating = false
scan_period_s = 0.1
sigma_position_m = 0.05
"""


def files(bench: Bench) -> Iterator[Row]:
    for scenario, duration_s, flags in (
        ("load-rotating", 100, ()),
        ("terminal", 1500, ("--targets", "2000")),
        ("load-point-cloud", 10, ()),
    ):
        folder = bench.simulate(scenario, duration_s, *flags)
        plain = Tracking(folder)
        gain = bench.track_cost_ratio(Tracking(folder, bench.release / "radartrack"), plain)
        assigning = Tracking(folder, flags=("--assignments", bench.scratch / "assignments.csv"))
        with (folder / "plots.csv").open() as rows:
            rate = (sum(1 for _ in rows) - 1) / bench.track_seconds(plain)
        yield Row(
            f"`track` on `simulate {' '.join([scenario, '--duration', str(duration_s), *flags])}`",
            f"{rate:,.0f} plots/s; {gain:.2f} times the release; "
            f"`--assignments` costs {bench.track_cost_ratio(assigning, plain):.2f} times as much",
        )


def write_spot(folder: Path, frames: int, plots_per_frame: int) -> Path:
    """Frames at 10 Hz, whose plots all lie in one square metre."""
    times_s = np.repeat(0.1 * np.arange(frames), plots_per_frame)
    points_m = np.random.default_rng(1).uniform((4, 20), (5, 21), (len(times_s), 2))
    rows = np.column_stack([times_s, points_m])
    path = folder / "plots.csv"
    np.savetxt(path, rows, "%.1f,main,%.3f,%.3f", header="time_s,sensor,x_m,y_m", comments="")
    (folder / "scene.toml").write_text(SPOT_SCENE)
    return folder


def spot(bench: Bench) -> Iterator[Row]:
    frames, plots = 40, round(SPOT_PLOTS * bench.scale)
    early, whole = (
        bench.track(Tracking(write_spot(bench.scratch, count, plots)))
        for count in (frames // 4, frames)
    )
    yield Row(
        "`track` on 20,000 plots a frame on one spot, grouping",
        f"{1e3 * whole.seconds / frames:.0f} ms a frame; {whole.peak_bytes / 1e6:.0f} MB, "
        f"and {early.peak_bytes / 1e6:.0f} MB after a quarter of the frames",
    )


def service(bench: Bench) -> Iterator[Row]:
    today, release = (results[""] for results in bench.run_beside_release("service"))
    rate, brief, stored = today["rate"], today["brief_rate"], today["stored_rate"]
    yield Row(
        "Producer to server to subscriber",
        f"{rate:,.0f} plots/s; {rate / release['rate']:.2f} times the release, "
        f"and {rate / today['null_rate']:.0%} of a null service",
    )
    yield Row(
        "The same to a brief subscriber",
        f"{brief:,.0f} plots/s; {brief / release['rate']:.2f} times the release with whole updates",
    )
    yield Row(
        "The same with whole updates and `--data-dir`",
        f"{stored:,.0f} plots/s; {stored / release['stored_rate']:.2f} times the release",
    )
    figure = f"{today['whole_bytes']:.0f} bytes whole, and {today['brief_bytes']:.0f} brief"
    yield Row("An update on the wire", figure)


def latency(bench: Bench) -> Iterator[Row]:
    result = bench.run("latency", runs=1)[""]
    yield Row(
        f"A 1,000-plot frame at half load, {result['frames_per_s']:.0f} frames/s",
        f"Median {result['median_ms']:.1f} ms; 99th percentile {result['p99_ms']:.1f} ms, "
        f"against a null service's {result['null_p99_ms']:.1f} ms",
    )


def subscribers(bench: Bench) -> Iterator[Row]:
    result = bench.run("subscribers", runs=1)[""]
    yield Row(
        "One more subscriber, from 1 to 100",
        f"{result['one_more_us']:,.0f} µs of the server for each batch of "
        f"{result['batch_bytes'] / 1e3:.0f} kB; with one, a batch takes "
        f"{result['one_us']:,.0f} µs in all",
    )


def logs(bench: Bench) -> Iterator[Row]:
    for kind, result in sorted(bench.run("logs", runs=1).items()):
        whole, tracking = result["whole_ns"], result["tracking_ns"]
        early, peak = result["early_peak_bytes"] / 1e6, result["peak_bytes"] / 1e6
        yield Row(
            f"`track` on {result['bytes'] / 1e6:,.0f} MB of {kind}",
            f"Reading and writing take {whole - tracking:.0f} ns a plot, and tracking "
            f"{tracking:.0f} ns; {peak:.0f} MB, and {early:.0f} MB after a quarter",
        )


GROUPS = files, spot, service, latency, subscribers, logs
