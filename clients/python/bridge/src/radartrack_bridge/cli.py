"""The program radartrack-bridge."""

import argparse
import io
import os
import signal
import sys
from pathlib import Path

from radartrack_bridge import __version__, formats
from radartrack_bridge.job import Job, Refusal
from radartrack_bridge.live.feed import BAUD, feed
from radartrack_bridge.output import flushing_stream, write_rows
from radartrack_bridge.report import InlineReport, Report
from radartrack_bridge.sending.cursor_on_target import CursorOnTarget
from radartrack_bridge.sending.destinations import open_destination
from radartrack_bridge.sending.nmea_targets import NmeaTargets
from radartrack_bridge.sending.relay import relay

_SEND_EXAMPLES = """Other flags, such as --server, --region and --label, go to `radartrack watch`.

examples:
  radartrack-bridge send nmea listen://0.0.0.0:10110 --scene harbour
  radartrack-bridge send cot udp://239.2.3.1:6969"""
_FEED_EXAMPLES = """Other flags, such as --server, --scene and --config, go to `radartrack replay`.

examples:
  radartrack-bridge feed nmea udp://0.0.0.0:10110 --scene harbour
  radartrack-bridge feed sbs tcp://localhost:30003 --server tracker:50051
  radartrack-bridge feed ti-serial serial:///dev/ttyACM1
  radartrack-bridge feed can socketcan://can0 --dbc ars408.dbc"""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="radartrack-bridge",
        description="Reads other people's formats for radartrack, which runs it by itself when it "
        "is given such a log.",
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)

    decode = commands.add_parser("decode", help="Write a log's plots to standard output")
    decode.add_argument("format", choices=formats.EXTRAS)
    decode.add_argument("log", type=Path, help="The file, or the folder of a ROS 2 bag")
    decode.add_argument("--stdin", action="store_true", help="Its content is on standard input")
    decode.add_argument("--inline-report", action="store_true", help=argparse.SUPPRESS)
    decode.add_argument("--scan-period", type=float, metavar="SECONDS", help="Between frames")
    decode.add_argument(
        *("--topic", "--channel", "--sheet"),
        action="append",
        metavar="NAME",
        help="The part of the log to read",
    )

    live = commands.add_parser(
        "feed",
        help="Send a live source's plots to a server",
        epilog=_FEED_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    live.add_argument("format", choices=BAUD)
    live.add_argument(
        "source",
        help="tcp://HOST:PORT to connect to, udp://ADDRESS:PORT to listen on, "
        "serial:///DEVICE?baud=RATE, or for CAN INTERFACE://CHANNEL",
    )

    for command in decode, live:
        command.add_argument("--dbc", type=Path, metavar="FILE", help="Describes the CAN signals")
        command.add_argument(
            "--column",
            action="append",
            metavar="FIELD=NAME[:UNIT]",
            help="The CAN signal or the field of a point cloud that holds a field of the plots",
        )
        command.add_argument(
            "--valid-signal", metavar="NAME", help="A CAN signal that is 0 in an empty slot"
        )
    _declare_send(
        commands.add_parser(
            "send",
            help="Send a server's tracks on, as NMEA or Cursor-on-Target",
            epilog=_SEND_EXAMPLES,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
    )
    return parser


def _declare_send(send: argparse.ArgumentParser) -> None:
    def place(text: str) -> tuple[float, float]:
        latitude, longitude = map(float, text.split(","))
        if not (abs(latitude) <= 90 and abs(longitude) <= 180):
            raise ValueError(text)
        return latitude, longitude

    send.add_argument("format", choices=["nmea", "ttm", "tll", "cot"], help="nmea is TTM and TLL")
    send.add_argument(
        "destination",
        help="udp://HOST:PORT, tcp://HOST:PORT to connect to, listen://ADDRESS:PORT, or -",
    )
    send.add_argument("--scene", default="default", metavar="NAME")
    send.add_argument("--max-rate", default="1", metavar="HZ", help="For each track (default: 1)")
    send.add_argument(
        "--own-ship",
        type=place,
        metavar="LAT,LON",
        help="TTM's ranges are from here (default: x=y=0)",
    )
    send.add_argument(
        "--stale",
        type=float,
        default=60,
        metavar="SECONDS",
        help="How long TAK keeps a silent track",
    )


def main() -> int:
    parser = _parser()
    flags, others = parser.parse_known_args()
    if others and flags.command == "decode":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    out = io.TextIOWrapper(sys.stdout.buffer, "utf-8", errors="replace")
    try:
        try:
            signal.signal(signal.SIGTERM, signal.default_int_handler)
            return _run(flags, others, out)
        finally:
            # `radartrack` stops the bridge when it reads an error, so the signal may come while
            # Python is already exiting. An exception would then be printed as a traceback.
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, lambda *_: None)
    except (BrokenPipeError, KeyboardInterrupt):
        # Whoever read the output has gone, so Python must not try to flush it again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _run(flags: argparse.Namespace, others: list[str], out: io.TextIOWrapper) -> int:
    report = InlineReport(out) if getattr(flags, "inline_report", False) else Report()
    try:
        if flags.command == "send":
            return _send(flags, others, report)
        job = Job(
            report=report,
            dbc=flags.dbc,
            columns=dict(choice.partition("=")[::2] for choice in flags.column or []),
            valid_signal=flags.valid_signal,
        )
        if flags.command == "feed":
            return feed(flags.format, flags.source, job, others)
        _decode(flags, job, out)
        return 0
    except BrokenPipeError:
        raise
    except (Refusal, OSError) as error:
        report.say("error", str(error))
        return 1
    finally:
        out.flush()


def _decode(flags: argparse.Namespace, job: Job, out: io.TextIOWrapper) -> None:
    job.path, job.scan_period_s, job.topics = flags.log, flags.scan_period, flags.topic or []
    if flags.stdin or str(flags.log) == "-":
        job.stream = flushing_stream(lambda most: os.read(0, most), out)
    write_rows(formats.decode(flags.format, job), out)
    job.report.summarise()


def _send(flags: argparse.Namespace, others: list[str], report: Report) -> int:
    kinds = ["ttm", "tll"] if flags.format == "nmea" else [flags.format]
    encoder = (
        CursorOnTarget(flags.scene, flags.stale, report)
        if flags.format == "cot"
        else NmeaTargets(kinds, flags.own_ship, report)
    )
    watch_flags = [f"--scene={flags.scene}", f"--max-rate={flags.max_rate}", *others]
    return relay(encoder.encode, open_destination(flags.destination, report), watch_flags, report)
