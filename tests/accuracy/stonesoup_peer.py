"""The peer: Stone Soup's Kalman tracker, on a folder with plots.csv and scene.toml.

It has a constant-velocity filter on converted measurements, a Mahalanobis gate, global nearest
neighbour assignment, N-plot initiation and time-out deletion. It prints a track CSV.
"""

import argparse
import csv
import math
import time
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import tomllib
from stonesoup.dataassociator.neighbour import GNNWith2DAssignment
from stonesoup.deleter.time import UpdateTimeDeleter
from stonesoup.hypothesiser.distance import DistanceHypothesiser
from stonesoup.initiator.simple import MultiMeasurementInitiator
from stonesoup.measures import Mahalanobis
from stonesoup.models.measurement.linear import LinearGaussian
from stonesoup.models.transition.linear import (
    CombinedLinearGaussianTransitionModel,
    ConstantVelocity,
)
from stonesoup.predictor.kalman import KalmanPredictor
from stonesoup.types.detection import Detection
from stonesoup.types.state import GaussianState
from stonesoup.types.track import Track
from stonesoup.updater.kalman import KalmanUpdater

EPOCH = datetime(2020, 1, 1)
Window = tuple[datetime, list[set[Detection]]]  # Its end, and each sensor's plots in it.


class Tuning(NamedTuple):
    process_noise: float
    gate: float
    plots_to_confirm: int
    scans_coasted: int
    scans_coasted_tentative: int
    speed_prior_share: float


# Found for each reference scenario by coordinate descent on GOSPA.
TUNINGS = {
    "airways": Tuning(10, 5.76, 3, 2, 1, 0.357),
    "two-radars": Tuning(10, 8.29, 3, 6, 2, 0.255),
    "harbour": Tuning(0.0075, 4, 3, 3, 1, 0.357),
    "manoeuvre": Tuning(2000, 4, 3, 2, 2, 0.5),
    "crossing": Tuning(0.5, 4, 3, 2, 1, 0.7),
    "clutter": Tuning(40, 2.32, 4, 4, 1, 0.357),
}


def to_detection(number: int, row: dict[str, str], sensor: dict[str, Any]) -> Detection:
    range_m, azimuth = float(row["range_m"]), math.radians(float(row["azimuth_deg"]))
    along = np.array([math.sin(azimuth), math.cos(azimuth)])
    across = np.array([along[1], -along[0]])
    across_m2 = (range_m * math.radians(sensor["sigma_azimuth_deg"])) ** 2 + 0.01
    noise = sensor["sigma_range_m"] ** 2 * np.outer(along, along)
    noise += across_m2 * np.outer(across, across)
    return Detection(
        sensor["position_m"][:2] + range_m * along,
        EPOCH + timedelta(seconds=float(row["time_s"])),
        LinearGaussian(4, (0, 2), noise),
        {"plot": number},
    )


def read_windows(folder: Path, scene: dict[str, Any]) -> list[Window]:
    sensors = {sensor["id"]: sensor for sensor in scene["sensor"]}
    window_s = scene["sensor"][0]["scan_period_s"] if len(sensors) == 1 else 1.0
    windows: dict[int, dict[str, set[Detection]]] = defaultdict(lambda: defaultdict(set))
    with open(folder / "plots.csv") as file:
        for number, row in enumerate(csv.DictReader(file)):
            index = int((float(row["time_s"]) + 1e-9) // window_s)
            windows[index][row["sensor"]].add(to_detection(number, row, sensors[row["sensor"]]))
    return [
        (EPOCH + timedelta(seconds=(index + 1) * window_s - 1e-3), list(plots.values()))
        for index, plots in sorted(windows.items())
    ]


class Peer:
    def __init__(self, scene: dict[str, Any], tuning: Tuning) -> None:
        top_speed_mps = scene["tracker"]["max_speed_mps"]
        period_s = scene["sensor"][0]["scan_period_s"]

        class NearbyOnly(DistanceHypothesiser):  # type: ignore[misc]
            """Skips plots far outside any gate. It only saves time."""

            def hypothesise(self, track: Track, plots: Any, when: datetime, **more: Any) -> Any:
                x, y = track.state_vector[0, 0], track.state_vector[2, 0]
                spread_m = math.sqrt(track.covar[0, 0] + track.covar[2, 2])
                reach_m = (2.6 * period_s + 4) * top_speed_mps + tuning.gate * spread_m
                near = {
                    plot
                    for plot in plots
                    if math.hypot(plot.state_vector[0, 0] - x, plot.state_vector[1, 0] - y)
                    < reach_m
                }
                return super().hypothesise(track, near, when, **more)

        def time_out(scans: int) -> UpdateTimeDeleter:
            slack = 1 if len(scene["sensor"]) == 1 else 0
            return UpdateTimeDeleter(timedelta(seconds=(scans + slack) * period_s))

        model = LinearGaussian(4, (0, 2), np.eye(2))
        motion = CombinedLinearGaussianTransitionModel([ConstantVelocity(tuning.process_noise)] * 2)
        speed_m2ps2 = (top_speed_mps * tuning.speed_prior_share) ** 2
        self.updater = KalmanUpdater(model)
        self.associator = GNNWith2DAssignment(
            NearbyOnly(
                KalmanPredictor(motion), self.updater, Mahalanobis(), missed_distance=tuning.gate
            )
        )
        self.deleter = time_out(tuning.scans_coasted)
        self.initiator = MultiMeasurementInitiator(
            GaussianState(np.zeros(4), np.diag([0, 1, 0, 1]) * speed_m2ps2),
            time_out(tuning.scans_coasted_tentative),
            self.associator,
            self.updater,
            model,
            tuning.plots_to_confirm,
        )
        self.tracks: set[Track] = set()

    def step(self, plots: set[Detection], end: datetime) -> Iterator[tuple[Track, datetime, str]]:
        used = set()
        for track, hypothesis in self.associator.associate(self.tracks, plots, end).items():
            track.append(self.updater.update(hypothesis) if hypothesis else hypothesis.prediction)
            if hypothesis:
                used.add(hypothesis.measurement)
                yield track, track.timestamp, "confirmed"
        for track in self.deleter.delete_tracks(self.tracks, timestamp=end):
            self.tracks.remove(track)
            yield track, end, "deleted"
        for track in self.initiator.initiate(plots - used, end):
            self.tracks.add(track)
            yield track, track.timestamp, "confirmed"


def print_tracks(peer: Peer, windows: list[Window]) -> None:
    print("time_s,track_id,status,x_m,y_m,vx_mps,vy_mps,plot")
    ids: dict[Track, int] = {}
    for end, by_sensor in windows:
        for plots in by_sensor:
            for track, when, status in peer.step(plots, end):
                x, vx, y, vy = track.state_vector[:, 0]
                print(
                    f"{(when - EPOCH).total_seconds():.4f},{ids.setdefault(track, len(ids))},"
                    f"{status},{x:.2f},{y:.2f},{vx:.3f},{vy:.3f},{track.metadata['plot']}"
                )


def plots_per_second(peer: Peer, windows: list[Window], limit_s: float) -> float:
    start_s = time.process_time()
    count = 0
    for end, by_sensor in windows:
        for plots in by_sensor:
            list(peer.step(plots, end))
            count += len(plots)
        if time.process_time() - start_s > limit_s:
            break
    return count / (time.process_time() - start_s)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help=f"named one of: {', '.join(TUNINGS)}")
    parser.add_argument(
        "--rate", type=float, metavar="SECONDS", help="track this long, and print plots a second"
    )
    arguments = parser.parse_args()
    if arguments.folder.name not in TUNINGS:
        parser.error(f"the peer has no tuning for {arguments.folder.name}")
    scene = tomllib.loads((arguments.folder / "scene.toml").read_text())
    peer = Peer(scene, TUNINGS[arguments.folder.name])
    windows = read_windows(arguments.folder, scene)
    if arguments.rate:
        print(plots_per_second(peer, windows, arguments.rate))
    else:
        print_tracks(peer, windows)


if __name__ == "__main__":
    main()
