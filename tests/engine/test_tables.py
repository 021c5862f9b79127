import os

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import radartrack
from radartrack import TrackingWarning

START = pd.Timestamp("2024-02-01 09:00", tz="Europe/Paris")


@pytest.mark.parametrize("convert", [pd.DataFrame, pa.Table.from_pandas, pl.from_pandas])
@pytest.mark.parametrize("name", ["time_s", "timestamp"])
def test_each_librarys_table_may_hold_datetimes(flight, convert, name):
    expected = radartrack.track(flight | {"time_s": flight["time_s"] + START.timestamp()})
    times = START + pd.to_timedelta(flight.pop("time_s"), "s")
    tracks = radartrack.track(convert(pd.DataFrame(flight | {name: times, "callsign": "AB1"})))
    assert len(tracks["x_m"]) > 30 and set(tracks["callsign"]) == {"AB1"}
    for column in "time_s", "x_m":
        np.testing.assert_array_equal(tracks[column], expected[column])


def test_the_times_may_be_the_index(flight):
    times = pd.to_datetime(flight.pop("time_s") + 1.7e9, unit="s")
    assert radartrack.track(pd.DataFrame(flight, index=times))["time_s"][-1] == 1.7e9 + 39


def test_rows_that_are_newest_first_are_sorted_and_keep_their_numbers(flight):
    with pytest.warns(TrackingWarning, match="newest first"):
        tracks = radartrack.track(pd.DataFrame(flight)[::-1])
    np.testing.assert_array_equal(tracks["x_m"], radartrack.track(flight)["x_m"])
    assert tracks["plot"][-1] == 0


def test_a_moving_radars_table_gives_true_motion(flight, assert_as_command, tmp_path):
    own_y_m = 10 * flight["time_s"]
    table = {"time_s": flight["time_s"], "own_x_m": 0.0, "own_y_m": own_y_m, "mode_a": "7000"}
    table["range_m"] = np.hypot(1000, 500 - own_y_m)
    table["azimuth_deg"] = np.degrees(np.arctan2(1000, 500 - own_y_m))
    pd.DataFrame(table).to_csv(tmp_path / "plots.csv", index=False)
    for given in table, pd.read_csv(tmp_path / "plots.csv"):
        tracks = radartrack.track(given)
        assert tracks["speed_mps"][-1] < 0.1
        assert_as_command(tracks, tmp_path / "plots.csv")


def test_an_address_that_pandas_took_for_a_number_is_not_changed_in_silence(flight):
    with pytest.warns(TrackingWarning, match="read as the address 400123"):
        assert radartrack.track(pd.DataFrame(flight | {"mode_s": 400123}))["mode_s"][-1] == "400123"
    assert radartrack.track(pd.DataFrame(flight | {"mode_s": 0xABC123}))["mode_s"][-1] == "ABC123"
    assert radartrack.track(flight | {"mode_s": 0x061AFB})["mode_s"][-1] == "061AFB"


def test_a_path_is_read_through_the_bridge(flight, tmp_path, monkeypatch):
    pd.DataFrame(flight).to_parquet(tmp_path / "plots.parquet")
    tracks = radartrack.track(tmp_path / "plots.parquet")
    np.testing.assert_array_equal(tracks["x_m"], radartrack.track(flight)["x_m"])
    monkeypatch.setitem(os.environ, "PATH", str(tmp_path))
    with pytest.raises(radartrack.FormatError, match=r"pip install .*bridge\[parquet\]"):
        radartrack.track(tmp_path / "plots.parquet")
