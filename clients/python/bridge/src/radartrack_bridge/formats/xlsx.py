"""One sheet of an Excel workbook. `radartrack` recognises its columns as it does a CSV's."""

import warnings
from collections.abc import Iterator
from typing import Any

import openpyxl

from radartrack_bridge.job import Job, Refusal, Row
from radartrack_bridge.output import cell_of


def decode(job: Job) -> Iterator[Row]:
    # openpyxl warns of the styles and extensions that it does not keep.
    warnings.filterwarnings("ignore", module="openpyxl")
    with job.on_disk() as path, path.open("rb") as file:
        try:
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        except Exception as error:
            raise Refusal(f"it is no Excel workbook, or a damaged one: {error}") from None
        sheet = _choose(book.worksheets, job.topics)
        sheet.reset_dimensions()  # Some programs state a sheet's size wrongly.
        with job.report.damage("sheet endings", f'the sheet "{sheet.title}" is damaged'):
            for row in sheet.iter_rows(values_only=True):
                yield [cell_of(value) for value in row]


def _choose(sheets: list[Any], chosen: list[str]) -> Any:
    if chosen:
        fitting = [sheet for sheet in sheets if sheet.title in chosen]
    else:
        fitting = [sheet for sheet in sheets if _holds_table(sheet)] or sheets[:1]
    if len(fitting) != 1:
        names = ", ".join(f'"{sheet.title}"' for sheet in sheets)
        raise Refusal(f"choose one of its sheets with --sheet NAME: {names}")
    return fitting[0]


def _holds_table(sheet: Any) -> bool:
    """A plot takes three cells, so a sheet of notes has no such row."""
    rows = sheet.iter_rows(max_row=200, values_only=True)
    return any(sum(value is not None for value in row) >= 3 for row in rows)
