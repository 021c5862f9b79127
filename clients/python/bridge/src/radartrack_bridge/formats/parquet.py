"""A Parquet table. `radartrack` recognises its columns as it does those of a CSV."""

from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from radartrack_bridge.job import Job, Refusal, Row
from radartrack_bridge.output import cell_of

_ROWS_AT_ONCE = 8192


def decode(job: Job) -> Iterator[Row]:
    with job.on_disk() as path:
        try:
            file = pq.ParquetFile(path, buffer_size=1 << 16, pre_buffer=False)
        except (pa.ArrowException, OSError, ValueError) as error:
            raise Refusal(
                f"it is a Parquet file, but the index at its end is cut off or damaged: {error}"
            ) from None
        names = [field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)]
        yield names
        for group in range(file.num_row_groups):
            with job.report.damage("damaged row groups", f"row group {group}"):
                for batch in file.iter_batches(_ROWS_AT_ONCE, [group], names, use_threads=False):
                    yield from zip(*map(_cells, batch.columns), strict=True)


def _cells(column: Any) -> list[object]:
    if pa.types.is_timestamp(column.type):
        # Arrow stores UTC whatever the zone, and Python's times end at microseconds.
        column = column.cast(pa.timestamp("us"), safe=False)
    return [cell_of(value) for value in column.to_pylist()]
