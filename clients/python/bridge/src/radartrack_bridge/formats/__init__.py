"""One module for each format. Each has a function `decode`, from a Job to its rows."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager

from radartrack_bridge.job import Job, Refusal, Row

# The extra that installs each format's libraries.
EXTRAS = {
    "ros": "ros",
    "rostopic": "ros",
    "can": "can",
    "ti-serial": "ti",
    "ti-json": "ti",
    "nmea": "nmea",
    "sbs": "sbs",
    "readsb": "json",
    "json-array": "json",
    "parquet": "parquet",
    "xlsx": "xlsx",
}


@contextmanager
def needing(extra: str) -> Iterator[None]:
    """Makes a refusal, which says what to install, of a library that is missing."""
    try:
        yield
    except ModuleNotFoundError as error:
        raise Refusal(
            f"radartrack-bridge lacks the library {error.name}. In a clone of radartrack, run: "
            f"pip install './clients/python/bridge[{extra}]'"
        ) from None


def decode(name: str, job: Job) -> Iterator[Row]:
    with needing(EXTRAS[name]):
        module = importlib.import_module(f"{__name__}.{name.replace('-', '_')}")
    rows: Iterator[Row] = module.decode(job)
    return rows
