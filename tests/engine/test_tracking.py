import gzip
import os
import pickle
import re
import signal
import subprocess
import threading
from dataclasses import fields
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import radartrack
from radartrack import EndOfLog, Plot, PlotError, SensorPose, TrackingWarning
from radartrack_engine import _native


def assert_same(tracks, expected):
    assert len(expected["time_s"]) > 20
    pd.testing.assert_frame_equal(pd.DataFrame(tracks), pd.DataFrame(expected), check_exact=True)


@pytest.mark.parametrize("flag", ["-q", "--smooth", "--tentative"])
def test_a_log_gives_the_commands_tracks(flag, terminal, assert_as_command):
    log, config = terminal / "plots.csv", terminal / "scene.toml"
    tracks = radartrack.track(log, config, flag == "--smooth", tentative=flag == "--tentative")
    assert_as_command(tracks, log, "-c", config, *([flag] if flag != "-q" else []))


def test_the_assignments_are_the_commands(terminal, command, tmp_path):
    log, config = terminal / "plots.csv", terminal / "scene.toml"
    command("track", log, "-c", config, "--assignments", tmp_path / "fates.csv")
    expected = pd.read_csv(tmp_path / "fates.csv")
    table = pd.DataFrame(radartrack.track(log, config).assignments())
    assert {"tracked", "unconfirmed"} <= set(table["fate"])
    pd.testing.assert_frame_equal(table.astype(expected.dtypes), expected)


def test_compressed_asterix_on_the_earth(terminal, command, assert_as_command, tmp_path):
    command("convert", terminal / "plots.csv", "-o", tmp_path / "log.ast")
    log, config = tmp_path / "log.gz", tmp_path / "scene.toml"
    log.write_bytes(gzip.compress((tmp_path / "log.ast").read_bytes()))
    sensor = radartrack.read_log(log)["sensor"][0]
    config.write_text(f'[[sensor]]\nid = "{sensor}"\nlatitude_deg = 50.0\nlongitude_deg = 1.0\n')
    assert_as_command(radartrack.track(str(log), config.read_text()), log, "-c", config)


@pytest.mark.parametrize("smooth", [False, True])
def test_a_servers_recording(smooth, terminal, command, assert_as_command, tmp_path):
    program = Path(__file__).parents[2] / "build/bin/radartrack-server"
    flags = ["--listen", "127.0.0.1:0", "--http", "off", "--data-dir", tmp_path / "data"]
    with subprocess.Popen([program, *flags], stderr=subprocess.PIPE, text=True) as server:
        try:
            found = (re.search(r"gRPC listening on ([0-9.:]+)", line) for line in server.stderr)
            to = ["--server", next(filter(None, found))[1], "--speed", "max"]
            command("replay", terminal / "plots.csv", *to, "--to", "60", "--motion", "agile")
            command(
                "replay",
                terminal / "plots.csv",
                *to,
                "--from",
                "61",
                "--to",
                "90",
                "--motion",
                "air",
            )
            with radartrack.Client(to[1]) as client:
                client.adjust_scene("default", '[tracker]\nmotion = "air"\ngate_sigmas = 2.0')
            command("replay", terminal / "plots.csv", *to, "--from", "91")
        finally:
            server.terminate()
    tracks = radartrack.track(tmp_path / "data", smooth=smooth)
    assert_as_command(tracks, tmp_path / "data", *["--smooth"] * smooth)


@pytest.mark.filterwarnings("ignore::radartrack_engine.TrackingWarning")
@pytest.mark.parametrize(
    "log",
    ["recordings/san-luis/*.pcap", "recordings/sixteen-radars.gps", "field/solent-*/on-board.csv"],
)
def test_real_logs(log, assert_as_command):
    if "RADARTRACK_DATA" not in os.environ:
        pytest.skip("RADARTRACK_DATA is not set")
    path = min(Path(os.environ["RADARTRACK_DATA"]).glob(log))
    assert_as_command(radartrack.track(path), path)


def test_the_flags_for_logs_are_keywords(assert_as_command, tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("frame,R,A\n" + "".join(f"{i},{9 + i / 20},30\n" for i in range(60)))
    columns = {"range": "R:nm", "azimuth": "A:deg"}
    plots = radartrack.read_log(
        log, columns=columns, scan_period_s=2, azimuth="anticlockwise", end=80
    )
    flags = [f"--column={field}={column}" for field, column in columns.items()]
    flags += ["--scan-period=2", "--azimuth=anticlockwise", "--to=80"]
    assert_as_command(radartrack.track(plots), log, *flags)


def test_every_form_of_plots_gives_the_same_tracks(terminal):
    log = terminal / "plots.csv"
    read = radartrack.read_log(log)
    frame = pd.DataFrame(read)
    codes = {"mode_a": "Int64", "mode_s": "Int64", "number": int}
    rows = frame.astype(codes).astype(object).where(frame.notna(), None).to_dict("records")
    forms = [
        read,
        dict(read),
        pickle.loads(pickle.dumps(read)),
        frame.to_records(index=False),
        pd.read_csv(log),
        pd.read_csv(log, dtype=str),
        (Plot(**row) for row in rows),
    ]
    for plots in forms:
        assert_same(radartrack.track(plots), radartrack.track(log))


def test_every_field_of_the_clients_plot_is_a_column():
    assert sorted(field.name for field in fields(Plot)) == sorted(_native.PLOT_COLUMNS)


def test_a_replaced_column_is_what_is_tracked(terminal):
    plots = radartrack.read_log(terminal / "plots.csv", end="+60")
    with pytest.raises(ValueError, match="read-only"):
        plots["time_s"] += 1000
    plots["time_s"] = plots["time_s"] + 1000
    assert 1050 < radartrack.track(plots)["time_s"].max() < 1061


def test_events_and_the_clients_config():
    config = radartrack.SceneConfig(sensors=[{"id": "boat", "rotating": False, "scan_period_s": 1}])
    pose = SensorPose(time_s=0, sensor="boat", position_m={"x": 7000})
    plots = [Plot(time_s=t, sensor="boat", range_m=5000 + t, azimuth_deg=0) for t in range(30)]
    tracks = radartrack.track([pose, *plots, EndOfLog()], config)
    assert (tracks["x_m"][-1], tracks["y_m"][-1]) == pytest.approx((7000, 5029), abs=5)


@pytest.mark.parametrize(
    ("column", "value", "problem"),
    [
        ("x_m", np.nan, "needs numbers"),
        ("x_m", np.inf, "x_m"),
        ("x_m", "east", "'east', which is not a number"),
        ("time_s", None, "time_s"),
        ("mode_a", 0o10000, "mode_a is 4096"),
    ],
)
def test_an_invalid_row_is_named(column, value, problem, flight):
    flight[column] = list(flight.get(column, [None] * 40))
    flight[column][17] = value
    with pytest.raises(PlotError, match=f"row 17: .*{problem}") as raised:
        radartrack.track(flight)
    assert raised.value.row == 17


def test_losses_are_warnings_or_errors_as_asked(flight):
    flight["x_m"][17] = np.nan
    with pytest.warns(TrackingWarning, match=r"row 17|rows not tracked: 1"):
        tracks = radartrack.track(flight, strict=False)
    assert tracks["plot"][-1] == 39

    flight["x_m"][17], flight["time_s"][35] = 1700, 31.5
    config = "[tracker]\nreorder_window_s = 0.0"
    with pytest.warns(TrackingWarning, match=r"row 35|rows not tracked: 1"):
        radartrack.track(flight, config)
    with pytest.raises(PlotError, match="row 35"):
        radartrack.track(flight, config, strict=True)


def test_other_mistakes_name_their_cause(flight, tmp_path):
    with pytest.raises(ValueError, match=r"unknown columns .'rnage_m'"):
        radartrack.track(flight | {"rnage_m": 1})
    with pytest.warns(TrackingWarning, match=r"not read: .'note'"):
        radartrack.track(pd.DataFrame(flight | {"note": "a"}))
    with pytest.raises(ValueError, match="differ in length"):
        radartrack.track(flight | {"z_m": [1, 2]})
    with pytest.raises(TypeError, match="real numbers"):
        radartrack.track(flight | {"x_m": flight["time_s"].astype("datetime64[s]")})
    with pytest.raises(radartrack.FormatError, match=r"line 2.*motion"):
        radartrack.track(flight, '[tracker]\nmotion = "fast"')
    with pytest.raises(FileNotFoundError):
        radartrack.track(tmp_path / "absent.csv")
    (tmp_path / "bad.csv").write_text("time_s,x_m,y_m\n1,2,3\n2,two,3\n")
    with pytest.raises(radartrack.FormatError, match=r"bad\.csv: .*line 3"):
        radartrack.track(tmp_path / "bad.csv", strict=True)
    assert pd.DataFrame(radartrack.track([])).empty


def test_frames_and_pickles_change_nothing(terminal):
    plots = pd.read_csv(terminal / "plots.csv", dtype=str)
    tracker, parts = radartrack.Tracker(), []
    for start in range(0, len(plots), 97):
        parts.append(pd.DataFrame(tracker.add(plots[start : start + 97])))
        tracker = pickle.loads(pickle.dumps(tracker))
    parts = [part for part in [*parts, pd.DataFrame(tracker.finish())] if not part.empty]
    assert_same(pd.concat(parts, ignore_index=True), radartrack.track(plots))
    assert "scan_period_s" in tracker.learned_config


def test_a_tracker_loses_no_update_to_an_error(flight):
    expected = radartrack.track({name: column[:39] for name, column in flight.items()})
    flight["x_m"][39] = np.inf
    tracker = radartrack.Tracker()
    with pytest.raises(PlotError):
        tracker.add(flight)
    for copy in (pickle.loads(pickle.dumps(tracker)), tracker):
        assert_same(copy.advance(38), expected)


def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_work():
    load = radartrack.simulate("load-staring", targets=5000, duration_s=60)
    stop, places = threading.Event(), []

    # Three signals at one place in `track` were all sent, and handled, during its one native call.
    def interrupt_at_the_third(_signal, frame):
        places.append((frame.f_code.co_name, frame.f_lasti))
        if places[-1][0] == "track" and places.count(places[-1]) == 3:
            raise KeyboardInterrupt

    def signal_often():
        while not stop.wait(0.005):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    previous = signal.signal(signal.SIGINT, interrupt_at_the_third)
    thread = threading.Thread(target=signal_often)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            radartrack.track(load.plots, load.config, smooth=True)
    finally:
        stop.set()
        thread.join()
        signal.signal(signal.SIGINT, previous)


def test_events_are_those_of_the_command_whole_or_in_frames(flight, command, tmp_path):
    config = '[[line]]\nname = "fence"\npoints_m = [[2050, 0], [2050, 1e5]]'
    (tmp_path / "scene.toml").write_text(config)
    pd.DataFrame(flight).to_csv(tmp_path / "plots.csv", index=False)
    flags = ["-c", tmp_path / "scene.toml", "-o", tmp_path / "tracks.csv", "--events"]
    command("track", tmp_path / "plots.csv", *flags, tmp_path / "events.csv")
    expected = pd.read_csv(tmp_path / "events.csv")
    tracker = radartrack.Tracker(config)
    for events in radartrack.track(flight, config).events, tracker.add(flight).events:
        assert list(events) == list(expected.columns)
        assert list(events["direction"]) == ["left_to_right"]
        assert list(events["time_s"]) == list(expected["time_s"])
