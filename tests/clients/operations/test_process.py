"""The server as a process: its signals, its memory, its scene files and what it tells operators."""

import os
import pty
import re
import signal
import subprocess
import sys

import grpc
import numpy as np
import pytest
from traffic import SCENE, failure_of, send, traffic

from radartrack import Client

FROZEN = """
import os, signal, sys, grpc
from radartrack.v1.tracker_service_pb2 import SubscribeRequest
options = [("grpc.http2.lookahead_bytes", 64 << 20), ("grpc.enable_http_proxy", 0)]
channel = grpc.insecure_channel(sys.argv[1], options)
request = SubscribeRequest(lossless=True, filter={"include_tentative": True})
call = channel.unary_stream("/radartrack.v1.TrackerService/Subscribe")(request.SerializeToString())
next(call)
os.kill(os.getpid(), signal.SIGSTOP)
"""


@pytest.fixture
def blocked_server(server, root, spawn):
    """A server whose write to a frozen subscriber cannot finish."""
    environment = {**os.environ, "PYTHONPATH": root / "clients/python/src"}
    frozen = spawn(sys.executable, "-c", FROZEN, server.address, env=environment)
    os.waitpid(frozen.pid, os.WUNTRACED)
    with Client(server.address) as client:
        client.reconfigure_scene("default", SCENE)
        send(client.producer(recorded=True), traffic(0, 600, 100))
    return server


def test_sigterm_does_not_wait_for_a_frozen_subscriber(blocked_server):
    blocked_server.process.terminate()
    assert blocked_server.process.wait(30) == 0  # It would be 1 at its own time limit.


def test_a_second_signal_ends_it_at_once(blocked_server):
    blocked_server.process.terminate()
    blocked_server.process.send_signal(signal.SIGINT)
    assert blocked_server.process.wait(30) in (128 + signal.SIGTERM, 128 + signal.SIGINT)


def test_a_scene_cannot_take_the_server_past_its_limit(start_server, tmp_path):
    server = start_server("--data-dir", tmp_path / "data", prefix=["prlimit", "--as=400000000"])
    assert "from its limit on address space" in server.log.read_text()

    def flood():
        with client.producer("greedy", recorded=True) as producer:
            for first in range(0, 500_000, 10_000):
                target = np.arange(first, first + 10_000)
                place = {"x_m": 3000 * (target % 700), "y_m": 3000 * (target // 700)}
                send(producer, {"time_s": first / 1e6, "sensor": "radar", **place})

    with Client(server.address) as client:
        client.create_scene("greedy", SCENE)
        assert "memory budget" in str(failure_of(flood))
        held = client.get_scene("greedy").status.counters
        assert held.tracks_tentative >= 20_000
        send(client.producer(recorded=True), traffic(0, 20))
        server.kill()
        server.start()
        assert client.get_scene("greedy").status.counters == held
        assert len(client.list_tracks()) == 3


def test_scenes_are_declared_in_files_and_managed_by_a_command(start_server, cli, run, tmp_path):
    folder = tmp_path / "scenes"
    folder.mkdir()
    (folder / "north sea.toml").write_text(SCENE)
    server = start_server("--scene-dir", folder, "--data-dir", tmp_path / "data")
    scenes = [cli, "scenes", "--server", server.address]
    with Client(server.address) as client:
        send(client.producer("north sea", recorded=True), traffic(0, 20))
        run(*scenes, "create", "copy", "--config", folder / "north sea.toml")
        assert client.get_scene("copy").config == client.get_scene("north sea").config
    run(*scenes, "delete", "copy")
    for settings, tracks in ((SCENE, 3), (SCENE.replace("10", "20"), 0)):
        server.kill()
        (folder / "north sea.toml").write_text(settings)
        server.start()
        assert [line.split() for line in run(*scenes).splitlines()[1:]] == [
            ["default", "0", "0", "0", "running"],
            ["north", "sea", str(tracks), "60", "0", "running"],
        ]

    (folder / "bad.toml").write_text("[tracker]\nspeed = 1\n")
    command = [f"{cli}-server", "--scene-dir", folder]
    refusal = subprocess.run(command, capture_output=True, text=True, check=False)
    assert refusal.returncode == 1
    assert "bad.toml" in refusal.stderr


def test_a_lossless_subscriber_that_is_cut_is_logged_and_counted(start_server):
    server = start_server()
    with Client(server.address) as client, client.subscribe(lossless=True) as subscriber:
        server.kill()
        server.start()
        assert failure_of(lambda: list(subscriber)).code == grpc.StatusCode.DATA_LOSS
        server.wait_for_log('scene "default": the lossless subscriber at ipv4:127.0.0.1')
        assert (
            server.metric('radartrack_grpc_calls_total{code="DATA_LOSS",method="Subscribe"}') == 1
        )
        send(client.producer(), traffic(0, 1))
        assert server.metric("radartrack_ingest_streams") == 1


def test_the_alert_rules_name_only_metrics_that_exist(start_server, root, tmp_path):
    server = start_server("--data-dir", tmp_path / "data")
    with Client(server.address) as client:
        client.reconfigure_scene("default", SCENE)
    served = set(re.findall(r"^\w+", server.get("/metrics")[1], re.M))
    rules = (root / "deploy/prometheus/alerts.yaml").read_text()
    used = set(re.findall(r"\b(?:radartrack|process)_\w+", rules))
    assert used
    # These come only with a cluster, a fault or TLS, whose own tests look for them.
    conditional = ("radartrack_cluster_", "radartrack_fault", "radartrack_tls_")
    assert {name for name in used if not name.startswith(conditional)} <= served


@pytest.mark.parametrize("form", ["table", "csv", "jsonl"])
def test_a_callsign_cannot_steer_the_terminal(form, server, cli, spawn):
    with Client(server.address) as client:
        plots = {**traffic(0, 20, 1), "callsign": "é\u009b2J\u202eB"}
        send(client.producer(recorded=True), plots)
    screen, terminal = pty.openpty()
    watch = spawn(
        cli, "watch", "--once", "--format", form, "--server", server.address, stdout=terminal
    )
    assert watch.wait() == 0
    assert "é\\u009b2J\\u202eB" in os.read(screen, 1 << 16).decode()
