"""A JSON array of records, as pandas and the traffic library save a table."""

from collections.abc import Iterator

import ijson

from radartrack_bridge.job import Job, Row


def decode(job: Job) -> Iterator[Row]:
    with job.opened() as stream, job.report.damage("file endings", "the JSON breaks off"):
        for number, record in enumerate(ijson.items(stream, "item", use_float=True), 1):
            if isinstance(record, dict):
                yield record
            else:
                job.report.lose("bad records", f"item {number} of the array is no object")
