import gzip
import json
import math
import struct

import can
import pytest
from bridge_logs import ars408_cycle, can_message, ti_frame, ti_point, write_dbc
from pytest import approx


def write_can(path, messages):
    with can.Logger(path) as logger:
        for message in messages:
            logger(message)
    return path.rename(path.with_name("log"))


@pytest.mark.parametrize("suffix", ["log", "log.gz", "asc", "blf", "trc", "csv"])
def test_ars408_objects_take_the_time_of_their_cycle(convert, tmp_path, suffix):
    log = write_can(tmp_path / f"a.{suffix}", ars408_cycle(1.7e9) + ars408_cycle(1.7e9 + 0.07))
    reading = convert(log, "--dbc", write_dbc(tmp_path))
    assert reading.numbers("x_m", "y_m", "range_rate_mps", "strength_db") == [-30, 40, 10, 5] * 2
    first, second = reading.numbers("time_s")
    assert second - first == approx(0.07, abs=1e-4)
    assert "--dbc FILE" in convert(log).said


def test_another_radars_signals_are_named_by_flags(convert, tmp_path):
    slots = {"Range_1": 50, "Angle_1": 10, "Valid_1": 1, "Range_2": 80, "Angle_2": -20}
    log = write_can(
        tmp_path / "a.log", [can_message("Pair", 1 + v, Valid_2=v, **slots) for v in (0, 1)]
    )
    flags = [
        "--dbc",
        write_dbc(tmp_path),
        "--column",
        "range=Range_*",
        "--azimuth",
        "anticlockwise",
    ]
    reading = convert(log, *flags, "--column", "azimuth=Angle_*", "--valid-signal", "Valid_*")
    assert reading.numbers("time_s", "range_m", "azimuth_deg") == [
        1,
        50,
        350,
        2,
        50,
        350,
        2,
        80,
        20,
    ]
    assert "Angle_2:UNIT" in convert(log, *flags, "--column", "azimuth=Angle_2").said
    assert (
        'no signal "Bearing". It has Angle_1'
        in convert(log, *flags, "--column", "azimuth=Bearing").said
    )


def test_bad_lines_and_a_second_radar_are_not_lost_in_silence(convert, tmp_path):
    log = write_can(
        tmp_path / "a.log", ars408_cycle(1) + ars408_cycle(1.01, "can1") + ars408_cycle(2)
    )
    log.write_text(log.read_text().replace("(2.000000)", "(1.5) can0 60B#01\n(2.0\n(2.000000)"))
    reading = convert(log, "--dbc", write_dbc(tmp_path))
    assert reading.numbers("time_s") == [1, 2]
    assert "1 bad line, 1 damaged message, 2 messages on other channels" in reading.said
    assert convert(log, "--dbc", tmp_path / "radar.dbc", "--channel", "can1").numbers("time_s") == [
        1.01
    ]


SPHERICAL = struct.pack("<5f2bh2H", 0.01, math.pi / 300, 0.1, 0.01, 0.5, 0, 50, -15, 200, 25)


@pytest.mark.parametrize(
    ("layout", "blocks"),
    [
        ("out-of-box", {1: struct.pack("<4f", 1, 3**0.5, 0, -1.5), 2: bytes(64)}),
        ("out-of-box", {1000: struct.pack("<4f", 2, math.pi / 6, 0, -1.5)}),
        ("out-of-box", {1020: SPHERICAL, 1010: bytes(112)}),
        (
            "out-of-box",
            {301: struct.pack("<4f2H4h2B", 1e-3, 0.1, 1, 1, 1, 0, 1000, 1732, 0, -15, 9, 9)},
        ),
        ("short", {1: struct.pack("<2H6h", 1, 10, 40, 3, 99, 1024, 1774, 0)}),
        ("people-3d", {6: SPHERICAL, 8: b"\xff"}),
        ("people-2d", {6: struct.pack("<4f", 2, math.pi / 6, -1.5, 12)}),
    ],
)
def test_each_ti_demo_gives_the_same_point(convert, layout, blocks):
    stream = b"".join(ti_frame(number, blocks, layout) for number in (7, 9))
    reading = convert("-", "--scan-period", 0.05, input=stream)
    assert reading.numbers("time_s", "x_m", "y_m") == approx([0, 1, 1.732, 0.1, 1, 1.732], abs=1e-3)
    assert reading.texts("range_rate_mps") == ["" if layout == "short" else "-1.5"] * 2


def test_ti_frames_that_lost_bytes_are_reported_and_the_period_is_asked_for(convert, tmp_path):
    frames = [ti_point(number, x=number) for number in (1, 2, 3, 4, 1, 2)]
    stream = (
        frames[0][20:] + frames[1] + frames[2][:50] + frames[2][54:] + b"".join(frames[3:])[:-30]
    )
    (tmp_path / "walk.dat").write_bytes(gzip.compress(stream))
    assert "--scan-period SECONDS" in convert(tmp_path / "walk.dat").said
    (tmp_path / "walk.cfg").write_text("sensorStop\nframeCfg 0 2 16 0 100 1 0\n")
    reading = convert(tmp_path / "walk.dat")
    assert reading.numbers("time_s", "x_m", "strength_db") == [
        0,
        2,
        12.5,
        0.2,
        4,
        12.5,
        0.3,
        1,
        12.5,
    ]
    assert "Lost: 3 cut or damaged frames" in reading.said


def test_the_visualisers_json_is_read_as_far_as_it_goes(convert):
    frames = [
        {
            "frameData": {"error": 0, "pointCloud": [[i, 2, 0.5, -1, 9, 0, 255]]},
            "timestamp": 1.7e12 + 50 * i,
        }
        for i in range(3)
    ]
    text = json.dumps({"cfg": ["sensorStop\n"], "data": frames}, indent=2)
    reading = convert("-", input=text[:-60].encode())
    assert reading.numbers("time_s", "x_m", "range_rate_mps") == [1.7e9, 0, -1, 1.7e9 + 0.05, 1, -1]
    assert "Lost: 1 file ending" in reading.said
