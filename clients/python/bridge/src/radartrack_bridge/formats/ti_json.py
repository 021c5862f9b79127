"""The frames that TI's Industrial Visualizer records as JSON."""

from collections.abc import Iterator
from typing import Any

import ijson

from radartrack_bridge import points
from radartrack_bridge.job import Job, Refusal, Row


def decode(job: Job) -> Iterator[Row]:
    yield points.COLUMNS
    for number, frame in enumerate(_frames(job), 1):
        if job.scan_period_s is None and "timestamp" not in frame:
            raise Refusal("its frames have no stamps: give their period with --scan-period SECONDS")
        with job.report.damage("damaged frames", f"frame {number}"):
            data = frame["frameData"]
            if data.get("error"):
                raise ValueError("the visualiser could not read it")
            if "timestamp" in frame:
                time_s = frame["timestamp"] / 1000
            else:
                time_s = data["frameNum"] * job.scan_period_s
            cloud = (points.Point(*point[:5]) for point in data.get("pointCloud", []))
            yield from points.rows_of(round(time_s, 6), "", cloud, job.report)


def _frames(job: Job) -> Iterator[dict[str, Any]]:
    with job.opened() as stream, job.report.damage("file endings", "the JSON breaks off"):
        yield from map(dict, ijson.items(stream, "data.item", use_float=True))
