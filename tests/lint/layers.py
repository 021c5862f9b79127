#!/usr/bin/env python3
"""Checks that includes point one way between the tracker's stages, and the size of each folder."""

import re
import sys
from collections import Counter
from pathlib import Path

# A stage may include those before it.
STAGES = [
    "support",
    "models",
    "events",
    "settings",
    "sensors",
    "time",
    "filter",
    "tracks",
    "association",
    "grouping",
    "learning",
    "calibration",
    "evidence",
    "reports",
    "life_cycle",
    "loop",
    "checkpoint",
]
MOST_HEADERS = 16
INCLUDE = re.compile(r'#include "radartrack/core/tracking/internal/(\w+)')


def crowded_folders():
    tops = map(Path, ["clients", "core", "proto", "server"])
    for folder, count in Counter(h.parent for top in tops for h in top.rglob("*.h")).items():
        if count > MOST_HEADERS:
            yield f"{folder} has more than {MOST_HEADERS} headers"


def faults(tracking):
    yield from crowded_folders()
    for folder in sorted((tracking / "internal").iterdir()):
        if folder.name not in STAGES:
            yield f"{folder} is not one of the stages in {Path(__file__).name}"
            continue
        allowed = STAGES[: STAGES.index(folder.name) + 1]
        for file in sorted(folder.iterdir()):
            for stage in INCLUDE.findall(file.read_text()):
                if stage not in allowed:
                    yield f"{file} includes {stage}, which is above it"
    for header in sorted(tracking.glob("*.h")):
        if INCLUDE.search(header.read_text()):
            yield f"{header} is installed, but includes an internal header"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path("core/tracking"))) or None)
