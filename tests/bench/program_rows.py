"""The rows that time `radartrack track` and the server."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from bench import Bench, Row

SPOT_PLOTS = 20_000
SPOT_SCENE = """
[tracker]
motion = "road"
{grouping}
[[sensor]]
id = "main"
rotating = false
scan_period_s = 0.1
sigma_position_m = 0.05
"""


def files(bench: Bench) -> Iterator[Row]:
    for scenario, duration_s, flags, target in (
        ("load-rotating", 100, (), 1.1),
        ("terminal", 1500, ("--targets", "2000"), 1.3),
    ):
        folder = bench.simulate(scenario, duration_s, *flags)
        config = folder / "scene.toml"
        today, release = bench.track_beside_release(folder / "plots.csv", config, config)
        yield Row(
            f"`track` on `simulate {' '.join([scenario, '--duration', str(duration_s), *flags])}`",
            f"{release.seconds / today.seconds:.2f} times the release: "
            f"{today.seconds:.2f} s against {release.seconds:.2f}; "
            f"{release.processor_s / today.processor_s:.2f} times by processor time",
            f"{target} times or more",
            release.seconds >= target * today.seconds,
        )


def write_spot(path: Path, frames: int, plots_per_frame: int) -> Path:
    """Frames at 10 Hz, whose plots all lie in one square metre."""
    times_s = np.repeat(0.1 * np.arange(frames), plots_per_frame)
    points_m = np.random.default_rng(1).uniform((4, 20), (5, 21), (len(times_s), 2))
    rows = np.column_stack([times_s, points_m])
    np.savetxt(path, rows, "%.1f,main,%.3f,%.3f", header="time_s,sensor,x_m,y_m", comments="")
    return path


def spot(bench: Bench) -> Iterator[Row]:
    configs = bench.scratch / "today.toml", bench.scratch / "release.toml"
    configs[0].write_text(SPOT_SCENE.format(grouping="grouping = true"))
    configs[1].write_text(SPOT_SCENE.format(grouping=""))  # The release cannot group.
    frames, plots = 40, round(SPOT_PLOTS * bench.scale)
    (early, _), (today, release) = (
        bench.track_beside_release(
            write_spot(bench.scratch / "spot.csv", count, plots), *configs, runs=1
        )
        for count in (frames // 4, frames)
    )
    yield Row(
        "`track` on 20,000 plots a frame on one spot, grouping",
        f"{1e3 * today.seconds / frames:.0f} ms a frame, {today.peak_bytes / 1e6:.0f} MB "
        f"({early.peak_bytes / 1e6:.0f} after a quarter); the release "
        f"{1e3 * release.seconds / frames:.0f} ms, {release.peak_bytes / 1e6:.0f} MB",
        "flat memory, and no slower",
        today.seconds <= release.seconds and today.peak_bytes <= 1.1 * early.peak_bytes,
    )


def service(bench: Bench) -> Iterator[Row]:
    today, release = (results[""] for results in bench.run_beside_release("service"))
    rate, null, stored = today["rate"], today["null_rate"], today["stored_rate"]
    yield Row(
        "Producer to server to subscriber",
        f"{rate / null:.0%} of a null service: {rate:,.0f} plots/s against {null:,.0f}; "
        f"the release {release['rate'] / release['null_rate']:.0%}, {release['rate']:,.0f}",
        "60% or more",
        rate >= 0.6 * null,
    )
    figure = f"{stored / rate:.0%} of that: {stored:,.0f} plots/s"
    figure += f"; the release {release['stored_rate']:,.0f}"
    yield Row("The same with `--data-dir`", figure, "50% or more", stored >= 0.5 * rate)
    figure = f"{today['brief_rate']:,.0f} plots/s; {today['brief_bytes']:.0f} bytes an update"
    yield Row("The same to a brief subscriber", f"{figure} against {today['whole_bytes']:.0f}")


def latency(bench: Bench) -> Iterator[Row]:
    today, release = (results[""] for results in bench.run_beside_release("latency", runs=1))
    p99_ms, null_ms = today["p99_ms"], today["null_p99_ms"]
    yield Row(
        f"A 1,000-plot frame at half load, {today['frames_per_s']:.0f} frames/s",
        f"99th percentile {p99_ms / null_ms:.2f} times a null service's: {p99_ms:.1f} ms against "
        f"{null_ms:.1f}, median {today['median_ms']:.1f}; the release "
        f"{release['p99_ms'] / release['null_p99_ms']:.2f} times, {release['p99_ms']:.1f} ms",
        "1.5 times at most",
        p99_ms <= 1.5 * null_ms,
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
            f"`track` on {result['bytes'] / 1e6:,.0f} MB of {kind}: reading and writing",
            f"{whole / tracking - 1:.2f} times the tracking: "
            f"{whole - tracking:.0f} ns a plot against {tracking:.0f} ns",
            "2 times at most",
            whole <= 3 * tracking,
        )
        figure = f"{early:.0f} MB after a quarter, {peak:.0f} MB at the end"
        yield Row(f"The same, {kind}: peak memory", figure, "flat", peak <= 1.1 * early)


GROUPS = files, spot, service, latency, subscribers, logs
