"""Events, history and labels, as another service uses them."""

import csv
import io
import json
import re
import sys
from itertools import islice

import grpc
import pytest
from traffic import SCENE, WATCHED, failure_of, read_up_to, send, traffic

from radartrack import Client, Cursor, EventKind, Plot, Region, TrackFilter, Vector2


@pytest.fixture(params=["memory", "folder"])
def served(request, start_server, tmp_path):
    """The retention is so small that the history of a folder is cut into many segments."""
    flags = ["--data-dir", tmp_path / "data", "--retention-mb", "8"] * (request.param == "folder")
    server = start_server(*flags)
    with Client(server.address) as client:
        client.reconfigure_scene("default", WATCHED)
        yield server, client


def play(client, *span, **options):
    with client.producer(recorded=True) as producer:
        return send(producer, traffic(*span, **options))


def test_history_gives_what_was_published(served):
    _, client = served
    with client.subscribe(lossless=True) as subscriber:
        published = read_up_to(subscriber, play(client, 0, 200, targets=30))
    history = client.history()
    assert list(history.updates) == published and len(published) > 5000
    assert (history.begin_time_s, history.from_first_update, history.thinned) == (0, True, False)

    chosen = client.history(track_ids=[7, 29], from_time_s=50, to_time_s=60).updates
    assert list(chosen) == [u for u in published if u.track_id in (7, 29) and 50 <= u.time_s <= 60]
    region = Region(min_m=Vector2(x=950, y=0), max_m=Vector2(x=1050, y=7000))
    assert [u.time_s for u in client.history(region=region).updates] == [10, 10]
    assert (
        failure_of(lambda: client.history(from_time_s=2, to_time_s=1)).code
        == grpc.StatusCode.INVALID_ARGUMENT
    )


def test_history_finds_an_identity(served):
    _, client = served
    plots = [
        Plot(time_s=t, sensor="radar", x_m=100 * t, y_m=3000 * n, mode_s=n, callsign=f"AB{n}")
        for t in range(100)
        for n in range(1, 20)
    ]
    with client.producer(recorded=True) as producer:
        send(producer, plots)
    by_address = client.history(mode_s=5).updates
    assert {u.callsign for u in by_address} == {"AB5"} and len(by_address) > 95
    assert client.history(callsign="AB5").updates == by_address
    assert not client.history(mmsi=5).updates


def test_a_server_raises_the_events_of_the_command(served, run, cli, tmp_path):
    server, client = served
    with client.events() as events:
        play(client, 0, 40)
        first = list(islice(events, 2))
    assert [(e.kind, e.name) for e in first] == [(EventKind.EVENT_KIND_ENTERED, "box")] * 2
    with client.events(resume_from=events.cursor) as later:
        assert [e.sequence for e in islice(later, 5)] == [3, 4, 5, 6, 7]
    assert [e.track_id for e in client.history(events=True, name="fence").events] == [1, 2, 3]
    assert client.get_scene().status.lines[0].left_to_right == 3
    assert server.metric('radartrack_zone_entries_total{scene="default",zone="box"}') == 2
    stranger = client.events(resume_from=Cursor(epoch=1, sequence=1))
    assert failure_of(lambda: list(stranger)).code == grpc.StatusCode.DATA_LOSS

    rows = "".join(f"{t},radar,{100 * t},{y}\n" for t in range(40) for y in (3000, 6000, 9000))
    (tmp_path / "scene.toml").write_text(WATCHED)
    flags = ["--config", tmp_path / "scene.toml", "-o", tmp_path / "tracks.csv", "--events", "-"]
    offline = run(cli, "track", "-", *flags, input="time_s,sensor,x_m,y_m\n" + rows)
    assert run(cli, "watch", "--events", "--once", "--server", server.address) == offline
    assert run(cli, "history", "--events", "--server", server.address) == offline
    assert run(cli, "history", "--server", server.address) == (tmp_path / "tracks.csv").read_text()


def test_all_of_it_outlives_crashes(start_server, tmp_path, run, cli):
    server = start_server("--data-dir", tmp_path / "data", "--retention-mb", "16")
    with Client(server.address) as client:
        client.reconfigure_scene("default", WATCHED)
        with client.subscribe(lossless=True) as subscriber, client.events() as events:
            published = []
            for start_s in range(0, 300, 60):
                sequence = play(client, start_s, start_s + 60, targets=40)
                client.set_labels("default", 2, {"round": str(start_s)})
                published += read_up_to(subscriber, sequence + 1)
                server.kill()
                server.start()
            heard = list(islice(events, 44))
        assert [event.sequence for event in heard] == list(range(1, 45))
        assert list(client.history().updates) == published
        assert client.list_tracks()[1].labels == {"round": "240"}
        # By now those events are only on disk.
        with client.events(from_start=True) as again:
            assert list(islice(again, 44)) == heard
    assert "ids are new" in run(
        "sh", "-c", '"$0" track "$1" --from 200 -o /dev/null 2>&1', cli, tmp_path / "data"
    )


@pytest.mark.parametrize(
    "flags", [["--memory-mb", "64"], ["--data-dir", "data", "--retention-mb", "4"]]
)
def test_the_answer_says_where_history_begins(start_server, eventually, tmp_path, flags):
    server = start_server(*(tmp_path / flag if flag == "data" else flag for flag in flags))
    with Client(server.address) as client:
        client.reconfigure_scene("default", SCENE)
        for start_s in range(0, 1000, 20):
            play(client, start_s, start_s + 20, targets=40)
        history = eventually(lambda: (h := client.history(track_ids=[1])).begin_time_s > 0 and h)
    times_s = [update.time_s for update in history.updates]
    assert not history.from_first_update and not history.thinned
    assert times_s == list(range(int(times_s[0]), 1000))
    assert 0 <= times_s[0] - history.begin_time_s <= 1


def test_labels_come_with_updates_and_can_be_filtered_on(served, run, cli):
    server, client = served
    play(client, 0, 10)
    note = '=cmd|"<b>,\n\x1b'
    with client.subscribe(filter=TrackFilter(labels={"kind": ""})) as subscriber:
        assert client.set_labels("default", 2, {"kind": "boat", "note": note})["note"] == note
        assert next(iter(subscriber)).labels["kind"] == "boat"
        play(client, 10, 12)
        assert [
            u.track_id for u in client.list_tracks(filter=TrackFilter(labels={"kind": "boat"}))
        ] == [2]
        assert not client.list_tracks(filter=TrackFilter(labels={"kind": "buoy"}))
        shown = run(cli, "label", "2", "a=b=c", "--remove", "kind", "--server", server.address)
        assert json.loads(shown) == {"a": "b=c", "note": note}
        assert next(c for c in subscriber.changes() if c.left_track_ids).left_track_ids == [2]
    rows = list(
        csv.DictReader(io.StringIO(run(cli, "history", "--track", "2", "--server", server.address)))
    )
    assert json.loads(rows[-1]["labels"])["note"] == note and rows[-1]["plot"] == ""

    codes = grpc.StatusCode
    for track_id, labels, code in [
        (99, {"a": "b"}, codes.NOT_FOUND),
        (1, {"": "b"}, codes.INVALID_ARGUMENT),
        (1, {"a": "b" * 257}, codes.INVALID_ARGUMENT),
        (1, {str(key): "" for key in range(17)}, codes.RESOURCE_EXHAUSTED),
    ]:
        assert (
            failure_of(lambda t=track_id, m=labels: client.set_labels("default", t, m)).code == code
        )


def test_a_brief_subscription_has_the_same_states_in_a_third_of_the_bytes(served, run, cli):
    server, client = served
    with (
        client.subscribe(lossless=True) as whole,
        client.subscribe(lossless=True, brief=True, gzip=True) as brief,
    ):
        whole.catch_up()
        brief.catch_up()
        last = play(client, 0, 20)
        pairs = list(zip(read_up_to(whole, last), read_up_to(brief, last), strict=True))
    assert len(pairs) > 50
    for full, short in pairs:
        assert 3 * short.ByteSize() < full.ByteSize()
        assert all(getattr(full, field.name) == value for field, value in short.ListFields())
        assert (short.time_s, short.position_m, short.velocity_mps) == (
            full.time_s,
            full.position_m,
            full.velocity_mps,
        )
    rows = [
        list(
            csv.DictReader(
                io.StringIO(
                    run(
                        cli,
                        "watch",
                        "--once",
                        "--format",
                        "csv",
                        "--server",
                        server.address,
                        *flags,
                    )
                )
            )
        )
        for flags in ([], ["--brief"])
    ]
    assert "cov_xx_m2" not in rows[1][0]
    assert all(short.items() <= full.items() for full, short in zip(*rows, strict=True))


def test_the_picture_is_served_as_geojson_under_the_same_tokens(start_server, tmp_path):
    reader, admin = "r" * 32, "a" * 32
    (tmp_path / "tokens").write_text(f"read:{reader}\nadmin:{admin}\n")
    server = start_server("--token-file", tmp_path / "tokens")
    with Client(server.address, token=admin) as client:
        client.reconfigure_scene(
            "default", "[origin]\nlatitude_deg = 50\nlongitude_deg = 1" + SCENE
        )
        play(client, 0, 10)
        client.set_labels("default", 1, {"kind": "boat"})
    with Client(server.address, token=reader) as client:
        assert (
            failure_of(lambda: client.set_labels("default", 1, {})).code
            == grpc.StatusCode.PERMISSION_DENIED
        )
    assert server.get("/tracks.geojson")[0] == 401
    assert server.get("/tracks.geojson?scene=absent", reader)[0] == 404
    features = json.loads(server.get("/tracks.geojson", reader)[1])["features"]
    assert [feature["id"] for feature in features] == [1, 2, 3]
    assert features[0]["geometry"]["coordinates"] == pytest.approx([1.01256, 50.02697], abs=1e-4)
    assert features[0]["properties"]["labels"] == {"kind": "boat"}


def test_the_manuals_alarm(root, server, spawn, run, cli, eventually, tmp_path):
    [sample] = re.findall(r"```python\n(.*?)```", (root / "docs/events.md").read_text(), re.DOTALL)
    assert len(sample.splitlines()) < 30
    program = sample.replace("127.0.0.1:50051", server.address)
    with (tmp_path / "alarms").open("w") as alarms:
        spawn(
            sys.executable,
            "-uc",
            program,
            stdout=alarms,
            env={"PYTHONPATH": root / "clients/python/src"},
        )
    eventually(lambda: "Watching" in (tmp_path / "alarms").read_text())
    rows = "".join(f"{t},{5 * t - 600},500\n" for t in range(0, 200, 2))
    run(
        cli,
        "replay",
        "-",
        "--server",
        server.address,
        "--scene",
        "harbour",
        "--speed",
        "max",
        input="time_s,x_m,y_m\n" + rows,
    )
    eventually(lambda: re.search(r"came from -59\d, 500", (tmp_path / "alarms").read_text()))
    with Client(server.address) as client:
        assert client.list_tracks("harbour")[0].labels == {"alarm": "basin"}
