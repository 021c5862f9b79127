import os
import sqlite3
import sys
from contextlib import closing
from datetime import datetime
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

EIGHT = pd.Timestamp("2024-02-01 08:00", tz="UTC")


def test_opensky_parquet_is_sorted_and_timed_by_its_positions(convert, tmp_path):
    seconds = np.array([3600, 3601, 0, 1, 2])
    vectors = {
        "time": EIGHT + pd.to_timedelta(seconds, "s"),
        "icao24": "400123",
        "lat": [51.0, 51.0, 50.0, 50.1, None],
        "lon": 1.0,
        "velocity": 200.0,
        "heading": 10.0,
        "squawk": [1000, None, 1000, 1000, 1000],
        "baroaltitude": 9000.0,
        "lastposupdate": EIGHT.timestamp() + np.array([3599.5, 3599.5, -0.5, 0.5, 0.5]),
        "serials": [[1, 2]] * 5,
    }
    pd.DataFrame(vectors).to_parquet(tmp_path / "states", row_group_size=2)
    reading = convert(tmp_path / "states")
    assert [t - EIGHT.timestamp() for t in reading.numbers("time_s")] == [-0.5, 0.5, 3599.5]
    assert reading.numbers("altitude_m", "reported_speed_mps", "mode_a") == [9000, 200, 1000] * 3
    assert "1 repeat of a stale position, 1 row with no position" in reading.said
    assert "cut off" in convert("-", input=(tmp_path / "states").read_bytes()[:-9]).said


def test_a_tables_own_names_take_the_usual_flags(convert, tmp_path):
    when = pd.to_datetime(["2024-02-01 09:00:00.25+01:00"])
    pd.DataFrame({"when": when, "RHO": 2, "az": 30.0, "note": "a\n\x1eerror\tb"}).to_parquet(
        tmp_path / "a"
    )
    reading = convert(tmp_path / "a", "--column", "time=when", "--column", "range=RHO:nm")
    assert reading.numbers("time_s", "range_m") == [EIGHT.timestamp() + 0.25, 3704]


def test_the_traffic_librarys_records_are_in_feet_and_knots(convert):
    flight = {"timestamp": 1706774400000, "icao24": "4ca123", "latitude": 50, "longitude": 1}
    table = pd.DataFrame(
        [flight | {"altitude": 1000, "groundspeed": v, "track": 5} for v in (None, 360)]
    )
    table["timestamp"] += [0, 1000]
    reading = convert("-", input=table.to_json(orient="records").encode() + b"\n" * 3 + b" " * 9)
    assert reading.numbers("time_s", "altitude_m") == [1706774400, 304.8, 1706774401, 304.8]


def test_a_workbook_gives_its_one_table_or_asks_which(convert, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the trial"])
    for name in "Monday", "Tuesday":
        sheet = book.create_sheet(name)
        for row in ["Trial"], [], ["Time", "Range (km)", "Bearing (deg)", "ICAO"]:
            sheet.append(row)
        sheet.append([datetime(2024, 2, 1, 8), 1.5, len(name), 400123])
        book.save(tmp_path / f"{name}.xlsx")
    reading = convert(tmp_path / "Monday.xlsx")
    assert reading.numbers("time_s", "range_m", "mode_s") == [EIGHT.timestamp(), 1500, 400123]
    assert '--sheet NAME: "Sheet", "Monday", "Tuesday"' in convert(tmp_path / "Tuesday.xlsx").said
    assert convert(tmp_path / "Tuesday.xlsx", "--sheet", "Tuesday").numbers("azimuth_deg") == [7]


def test_another_programs_database_is_not_called_damaged(convert, tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.db")) as database:
        database.execute("CREATE TABLE plots (time, x, y)")
    assert "it is an SQLite database" in convert(tmp_path / "other.db").said


def test_what_is_missing_is_named_with_its_command(convert, run, cli, git_url, tmp_path):
    install = "pip install './clients/python/bridge[parquet]'"
    reading = convert("-", input=b"PAR1", env={"PATH": str(cli.parent)})
    assert reading.code == 1
    assert "it is a Parquet table" in reading.said and install in reading.said

    run(sys.executable, "-m", "venv", tmp_path / "clean")
    pip = tmp_path / "clean/bin/pip"
    run(pip, "wheel", "--wheel-dir", tmp_path, git_url)
    run(pip, "install", "--no-index", *tmp_path.glob("*.whl"))
    bare = {"PATH": f"{pip.parent}:{cli.parent}"}
    assert install in convert("-", input=b"PAR1", env=bare).said
    line = b"MSG,3,1,1,4CA123,1,2024/02/01,08:00:00,,,,100,,,53.4,-6.2,,,,,,\n"
    assert convert("-", input=line, env=bare).numbers("latitude_deg") == [53.4]


def test_a_bridge_that_dies_is_no_short_log(convert, cli, tmp_path):
    (tmp_path / "radartrack-bridge").write_text(
        "#!/bin/sh\nprintf 'time_s,x_m,y_m\\n1,2,3\\n'\nexit 3\n"
    )
    (tmp_path / "radartrack-bridge").chmod(0o755)
    reading = convert("-", input=b"PAR1", env={"PATH": f"{tmp_path}:{cli.parent}"})
    assert reading.code == 1
    assert "radartrack-bridge failed, with code 3" in reading.said


SAMPLES = {
    "saved/can-ars408-a": ["candump.log", "--dbc", "ARS408_id0.old.dbc"],
    "saved/derived-mcap-ti": ["bag"],
    "saved/nmea-arpa": ["RadarLogs.txt"],
    "saved/parquet-opensky-a": ["28d23de4eabad6ea298fb639612d5e4a.parquet"],
    "saved/ros1-ti-cloud": ["demo_ti_mmwave_rospkg_format.bag"],
    "saved/ros1-ti-scan-a": ["radar_data.bag"],
    "saved/ros2-ars548-cloud": ["rosbag2_2025_10_22-15_39_44"],
    "saved/ti-uart-1843-a": ["dynmer1.dat"],
    "saved/ti-uart-people": ["pHistBytes_0.bin", "--scan-period", "0.055"],
    "land/person-ros-a": ["as-saved.csv"],
    "reports/fr24-csv": ["as-saved.csv"],
    "reports/ionian": ["as-saved.csv"],
    "reports/ny-harbor": ["as-saved.csv"],
    "reports/readsb-trace": ["as-saved.json"],
    "reports/sbs-adelaide": ["as-saved.txt"],
}


@pytest.mark.skipif("RADARTRACK_DATA" not in os.environ, reason="RADARTRACK_DATA is not set")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_real_recording_gives_its_reference_plots(convert, name):
    folder = Path(os.environ["RADARTRACK_DATA"]) / name
    ours = pd.DataFrame(convert(*SAMPLES[name], cwd=folder).rows).replace("", np.nan)
    theirs = pd.read_csv(folder / "plots.csv")
    if "nmea" in name:
        azimuth = np.radians(ours["azimuth_deg"].astype(float))
        ours["x_m"], ours["y_m"] = ours["range_m"].astype(float).to_numpy() * [
            np.sin(azimuth),
            np.cos(azimuth),
        ]
    for column in theirs.columns.intersection(ours.columns).difference(["mode_s"]):
        got, expected = np.sort(ours[column].astype(float)), np.sort(theirs[column])
        if column == "time_s" and expected[0] == 0:
            got -= got[0]
        tolerance = {"altitude_m": 0.06, "latitude_deg": 1e-6, "longitude_deg": 1e-6}.get(
            column, 1e-3
        )
        if column == "time_s" and "person-ros" in name:
            tolerance = 3e-3  # That reference has each point's own stamp, and not its frame's.
        np.testing.assert_allclose(got, expected, 0, tolerance, err_msg=column)
