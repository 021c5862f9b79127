"""ROS 1 and ROS 2 bags, and MCAP files, that hold a radar's points."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from radartrack_bridge import points
from radartrack_bridge.job import Job, Refusal, Row
from radartrack_bridge.report import Report
from radartrack_bridge.ros.containers import messages_in
from radartrack_bridge.ros.frames import Frames, has_range_rates, require_fields
from radartrack_bridge.ros.types import deserialise, may_hold_points


class _FirstLoss(Report):
    """The survey of topics is silent, since the same damage is met again when plots are read."""

    first = ""

    def lose(self, what: str, detail: str) -> None:
        self.first = self.first or detail


def decode(job: Job) -> Iterator[Row]:
    with job.on_disk() as path:
        chosen = _choose_topics(path, job)
        frames = {name: Frames(name if len(chosen) > 1 else "", job) for name in chosen}
        yield points.COLUMNS
        for message in messages_in(path, job.report):
            name, logged_ns = message.topic.name, message.logged_ns
            if name in frames:
                with job.report.damage("damaged messages", f"{name} at {logged_ns / 1e9} s"):
                    yield from frames[name].rows(deserialise(message), logged_ns)
            else:
                job.report.skip("messages of other topics")


def _choose_topics(path: Path, job: Job) -> list[str]:
    survey = _FirstLoss()
    types: dict[str, str] = {}
    samples: dict[str, Any] = {}  # A message of each topic that has points.
    for message in messages_in(path, survey):
        name = message.topic.name
        types[name] = message.topic.type
        if name not in samples and may_hold_points(message.topic):
            with survey.damage("messages", name):
                # A cloud with no points need not list its fields.
                if getattr(sample := deserialise(message), "fields", True):
                    samples[name] = sample
        if job.topics and samples.keys() >= set(job.topics):
            break

    def listed(names: Any) -> str:
        return ", ".join(f"{name} ({types[name]})" for name in sorted(names)) or "none"

    if not samples:
        raise Refusal(
            "the bag has no PointCloud2, radar_msgs or TI RadarScan messages that can be read. "
            f"Its topics are {listed(types)}" + (f". {survey.first}" if survey.first else "")
        )
    radars = [name for name, sample in samples.items() if has_range_rates(sample)]
    chosen = job.topics or radars or list(samples)
    if not samples.keys() >= set(chosen) or (len(chosen) > 1 and not job.topics):
        raise Refusal(f"choose with --topic NAME among the topics with points: {listed(samples)}")
    if not job.topics and len(samples) > 1:
        others = listed(samples.keys() - chosen)
        job.report.warn(f"{chosen[0]} is read, as it has range rates; --topic can name {others}")
    for name in chosen:
        require_fields(samples[name], job.columns)
    return chosen
