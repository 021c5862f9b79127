"""A real volume that is small, or that another program fills, and copies of a data folder."""

import signal
import sqlite3
import subprocess

import grpc
import pytest
from traffic import SCENE, failure_of, send, traffic

from radartrack import Client
from radartrack.v1.input_pb2 import PlotBatch
from radartrack.v1.tracker_service_pb2 import IngestRequest, IngestResponse


@pytest.fixture
def volume(namespace, tmp_path):
    """The prefix of a command to which `tmp_path / "disk"` is a volume of 24 MB."""
    (tmp_path / "disk").mkdir()
    return namespace(f"mount -t tmpfs -o size=24m disk {tmp_path}/disk", "--mount")


def pour(server, megabytes, batch_bytes=200_000, scene=""):
    """Sends batches on a bare stream, which any refusal ends. They are heavy but quick."""
    batch = PlotBatch(plots=[{"sensor": "?" * 1000}] * (batch_bytes // 1000))
    request = IngestRequest(scene=scene, batch=batch, recorded=True).SerializeToString()
    count = megabytes * 1_000_000 // batch_bytes
    with grpc.insecure_channel(server.address, [("grpc.enable_http_proxy", 0)]) as channel:
        method = "/radartrack.v1.TrackerService/Ingest"
        ingest = channel.stream_stream(method, None, IngestResponse.FromString)
        assert len(list(ingest(iter([request] * count)))) == count


def fill(volume, tmp_path):
    filling = [*volume, "dd", "if=/dev/zero", f"of={tmp_path}/disk/other", "bs=4k"]
    assert b"No space" in subprocess.run(filling, capture_output=True, check=False).stderr


@pytest.mark.parametrize("batch_bytes", [5_000, 200_000, 3_000_000])
def test_more_than_the_volume_holds_passes_through(batch_bytes, start_server, volume, tmp_path):
    server = start_server("--data-dir", tmp_path / "disk/data", prefix=volume)
    assert "less than --retention-mb" in server.log.read_text()
    pour(server, 60, batch_bytes)
    assert " error: " not in server.log.read_text()
    assert server.metric("radartrack_storage_bytes") > 4e6


def test_a_full_disk_still_lets_a_scene_go_and_retention_trim(
    start_server, volume, eventually, tmp_path
):
    server = start_server("--data-dir", tmp_path / "disk/data", prefix=volume)
    with Client(server.address) as client:
        client.create_scene("bulky")
        pour(server, 6, scene="bulky")
        pour(server, 6)
        fill(volume, tmp_path)
        client.delete_scene("bulky")
    fill(volume, tmp_path)
    server.kill()
    server.flags += ("--retention-mb", "1")
    server.start()
    eventually(lambda: server.metric("radartrack_storage_bytes") < 1e6)
    eventually(lambda: server.get("/readyz")[0] == 200)
    pour(server, 2, 20_000)


def test_input_after_the_last_checkpoint_is_trimmed_after_a_restart(
    start_server, eventually, tmp_path
):
    server = start_server("--data-dir", tmp_path / "data")
    pour(server, 1, 1_000_000)
    pour(server, 1, 510_000)
    server.kill()
    server.flags += ("--retention-mb", "1")
    server.start()
    eventually(lambda: server.metric("radartrack_storage_bytes") < 1e6)


def test_producers_wait_out_a_disk_that_another_filled(
    start_server, volume, cli, run, spawn, tmp_path
):
    run(cli, "simulate", "terminal", "--duration", "120", "-o", tmp_path / "plots.csv")
    server = start_server("--data-dir", tmp_path / "disk/data", prefix=volume)
    with Client(server.address) as client:
        client.create_scene("python", SCENE)
        fill(volume, tmp_path)
        with client.producer("python", recorded=True) as producer:
            producer.send(traffic(0, 100, 30))
            server.wait_for_log("cannot store input")
            at = ["--server", server.address]
            run(cli, "watch", "--once", *at)
            refused = 'radartrack_grpc_calls_total{code="UNAVAILABLE",method="Ingest"}'
            served = tmp_path / "served.csv"
            flags = [*at, "--speed", "max", "-o", served]
            replay = spawn(cli, "replay", tmp_path / "plots.csv", *flags, stderr=subprocess.PIPE)
            assert any(b"cannot write to its data folder" in line for line in replay.stderr)
            assert server.metric(refused) >= 1
            run(*volume, "rm", tmp_path / "disk/other")
            assert producer.flush().plots_accepted == 3000
    replay.communicate()
    assert replay.returncode == 0
    assert served.read_text() == run(cli, "track", tmp_path / "plots.csv")


def test_a_backup_under_load_restores_and_goes_on(start_server, cli, run, spawn, tmp_path):
    original = start_server("--data-dir", tmp_path / "data")
    with Client(original.address) as client, client.producer(recorded=True) as producer:
        client.reconfigure_scene("default", SCENE)
        producer.send(traffic(0, 20))
        producer.flush()
        backup = spawn(cli, "backup", tmp_path / "data", tmp_path / "it's a ?copy")
        end_s = 20
        while backup.poll() is None:
            producer.send(traffic(end_s, end_s := end_s + 1))
            producer.flush()
        assert backup.returncode == 0
        send(producer, traffic(end_s, end_s + 10))
        expected = client.list_tracks()
        follower = client.subscribe(lossless=True)
        follower.catch_up()

        original.kill()
        original.flags = ("--data-dir", tmp_path / "it's a ?copy")
        original.start()
        assert failure_of(lambda: list(follower)).code == grpc.StatusCode.DATA_LOSS
    with Client(original.address) as client, client.producer(recorded=True) as producer:
        held_s = client.get_scene().status.counters.plots_accepted // 3
        assert held_s >= 20
        send(producer, traffic(held_s, end_s + 10))
        assert client.list_tracks() == expected != []


def test_a_backup_replaces_nothing_and_names_damage(start_server, cli, tmp_path):
    def refusal(source, destination):
        command = [cli, "backup", tmp_path / source, tmp_path / destination]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        assert result.returncode == 1
        return result.stderr

    server = start_server("--data-dir", tmp_path / "data")
    server.process.send_signal(signal.SIGTERM)
    server.process.wait()
    assert "holds a recording already" in refusal("data", "data")
    assert "is no data folder" in refusal("nowhere", "copy")
    database = sqlite3.connect(tmp_path / "data/radartrack.db", isolation_level=None)
    database.execute("UPDATE records SET body = 'spoilt'")
    database.close()
    assert "record 1 fails its checksum" in refusal("data", "copy")
    assert not list((tmp_path / "copy").iterdir())
