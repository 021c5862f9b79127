"""Decodes a live source, and hands its plots to `radartrack replay --live`, which sends them."""

import io
import subprocess
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, TextIO

from radartrack_bridge import formats
from radartrack_bridge.command import radartrack
from radartrack_bridge.job import Job, Row
from radartrack_bridge.live.sources import byte_source, can_source, lasting
from radartrack_bridge.output import flushing_stream, write_rows
from radartrack_bridge.report import Report

# The formats that can be fed, with the usual speed of each one's serial port.
BAUD = {"nmea": 38400, "sbs": 115200, "ti-serial": 921600, "can": 0}
_SUMMARY_PERIOD_S = 60


def feed(name: str, url: str, job: Job, replay_flags: list[str]) -> int:
    """Runs until it is interrupted or `radartrack` ends, and gives the exit code of that."""
    program = radartrack()
    job.live = True
    command = [program, "replay", "-", "--live", "--input-format", "csv", "--decimal-mark", "point"]
    # In a session of its own it does not hear Ctrl-C, and so sends all that it was given.
    replay = subprocess.Popen(
        [*command, *replay_flags], stdin=subprocess.PIPE, start_new_session=True
    )
    assert replay.stdin is not None
    out = io.TextIOWrapper(replay.stdin, "utf-8")
    failures: list[BaseException] = []

    def pump() -> None:
        try:
            write_rows(_rows(name, url, job, out), out)
        except Exception as error:
            failures.append(error)
            replay.terminate()

    threading.Thread(target=pump, daemon=True).start()
    try:
        _report_until_end(replay, job.report)
    except KeyboardInterrupt:
        with suppress(OSError, subprocess.TimeoutExpired):
            out.close()
            replay.wait(timeout=5)
        replay.kill()
        return 0
    finally:
        job.report.summarise()
    if failures and not isinstance(failures[0], BrokenPipeError):
        raise failures[0]
    return replay.returncode


def _report_until_end(replay: "subprocess.Popen[bytes]", report: Report) -> None:
    told = 0
    while True:
        with suppress(subprocess.TimeoutExpired):
            replay.wait(_SUMMARY_PERIOD_S)
            return
        if told != (told := report.lost.total()):
            report.summarise()


def _rows(name: str, url: str, job: Job, out: TextIO) -> Iterator[Row]:
    if name == "can":
        bus = lasting(url, can_source(url), job.report, gap=[])
        with formats.needing("can"):
            from radartrack_bridge.formats.can import decode_messages
        return decode_messages(job, _flushing(bus, out))
    # A line that was cut off must not run into the first line of the next connection.
    gap = [] if name == "ti-serial" else [b"\n"]
    chunks = lasting(url, byte_source(url, BAUD[name]), job.report, gap)
    job.stream = flushing_stream(_reader(chunks), out)
    return formats.decode(name, job)


def _flushing(messages: Iterator[Any], out: TextIO) -> Iterator[Any]:
    for message in messages:
        yield message
        out.flush()


def _reader(chunks: Iterator[bytes]) -> Callable[[int], bytes]:
    held = b""

    def read(most: int) -> bytes:
        nonlocal held
        while not held:
            held = next(chunks)
        given, held = held[:most], held[most:]
        return given

    return read
