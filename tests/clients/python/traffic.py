"""A scene, plots for it, and ways to send and read them."""

import numpy as np
import pytest

import radartrack
from radartrack import EndOfLog

SCENE = """
[[sensor]]
id = "radar"
rotating = false
scan_period_s = 1
sigma_position_m = 10
"""
# Two of the targets pass through the zone, and all of them over the line.
WATCHED = f"""{SCENE}
[[zone]]
name = "box"
polygon_m = [[1050, 0], [2050, 0], [2050, 7000], [1050, 7000]]
[[line]]
name = "fence"
points_m = [[3050, 0], [3050, 1e6]]
"""


def traffic(start_s, end_s, targets=3):
    """Targets that fly east at 100 m/s, 3 km apart."""
    time_s = np.repeat(np.arange(start_s, end_s), targets)
    y_m = np.tile(3000 * np.arange(1, targets + 1), end_s - start_s)
    return {"time_s": time_s, "sensor": "radar", "x_m": 100 * time_s, "y_m": y_m}


def send(producer, inputs):
    producer.send(inputs)
    producer.send([EndOfLog()])
    return producer.flush().update_sequence


def read_up_to(subscriber, update_sequence):
    updates = []
    for changes in subscriber.changes():
        updates += changes.updates
        if changes.cursor.sequence >= update_sequence:
            return updates


def failure_of(call):
    with pytest.raises(radartrack.Error) as failure:
        call()
    return failure.value
