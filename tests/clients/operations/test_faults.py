"""Faults of one server's input and surroundings, which it names and gets over by itself."""

import re
import signal
import socket
import subprocess
import sys

import grpc
import numpy as np
import pytest
from traffic import SCENE, failure_of, send, traffic

from radartrack import Client

SLOW_SCENE = f'[tracker]\nmotion = "air"\n{SCENE}grouping = false\n'


def slow_batch():
    """Plots on a few spots that are near each other, which take minutes to track."""
    count = 100_000
    x_m = np.random.default_rng(1).integers(0, 100, count) * 300.0 + np.linspace(0, 1, count)
    return {"time_s": np.arange(count) // 2000, "sensor": "radar", "x_m": x_m, "y_m": 5000}


def peak_mb(server):
    with open(f"/proc/{server.process.pid}/status") as status:
        return int(re.search(r"VmHWM:\s*(\d+)", status.read())[1]) / 1000


def test_a_frozen_sensor_is_named_and_its_repeats_take_no_memory(start_server):
    server = start_server("--memory-mb", "128")
    with Client(server.address) as client, client.producer(recorded=True) as producer:
        client.reconfigure_scene("default", SCENE)
        producer.send(traffic(0, 10, targets=100))
        frame = traffic(10, 11, targets=100)
        frozen = {
            key: np.tile(value, 20) if key != "sensor" else value for key, value in frame.items()
        }
        for _ in range(100):
            producer.send(frozen)
        send(producer, traffic(11, 20, targets=100))
        assert len(client.list_tracks()) == 100
    server.wait_for_log('sensor "radar" seems to have frozen')
    assert peak_mb(server) < 128


def test_sensors_are_charged_to_the_memory_budget(start_server):
    server = start_server("--memory-mb", "128")
    plots = traffic(0, 6, targets=256) | {"sensor": np.tile([f"s{i}" for i in range(256)], 6)}
    with Client(server.address) as client:

        def fill(scene):
            client.create_scene(scene)
            with client.producer(scene, recorded=True) as producer:
                send(producer, plots)

        fill("first")
        refusal = failure_of(lambda: [fill(f"scene-{number}") for number in range(11)])
    assert refusal.code == grpc.StatusCode.RESOURCE_EXHAUSTED and "sensors" in str(refusal)
    assert peak_mb(server) < 140


def test_a_busy_scene_holds_up_neither_the_others_nor_an_exit(start_server, eventually, tmp_path):
    server = start_server("--data-dir", tmp_path / "data")
    with Client(server.address, reconnect_timeout_s=0) as client:
        with client.producer(recorded=True) as producer:
            send(producer, traffic(0, 10))
        for scene in ("doomed", "slow"):
            client.create_scene(scene, SLOW_SCENE)
            client.producer(scene, recorded=True).send(slow_batch())
            eventually(lambda scene=scene: client.get_scene(scene).update_sequence > 0)
        client.delete_scene("doomed")
        client.create_scene("another")
    server.process.terminate()
    assert server.process.wait(60) == 0, "it ended by itself, and not at its time limit"

    server.start()
    with Client(server.address) as client:
        eventually(lambda: 'scene "default" was recovered' in server.log.read_text())
        assert len(client.list_tracks()) == 3


def test_a_stopped_folder_is_read_whole_while_a_server_starts_on_it(
    start_server, cli, run, spawn, tmp_path
):
    server = start_server("--data-dir", tmp_path / "data", "--retention-mb", "20")
    with Client(server.address) as client, client.producer(recorded=True) as producer:
        send(producer, traffic(0, 200, targets=100))
    server.process.terminate()
    server.process.wait()
    files = sorted((tmp_path / "data").iterdir())
    expected = run(cli, "convert", tmp_path / "data")
    assert sorted((tmp_path / "data").iterdir()) == files

    reader = spawn(cli, "convert", tmp_path / "data", stdout=subprocess.PIPE, text=True)
    first = reader.stdout.readline()
    server.start()
    with Client(server.address) as client, client.producer(recorded=True) as producer:
        send(producer, traffic(200, 1500, targets=100))
    assert (first + reader.stdout.read()).startswith(expected)
    assert reader.wait() == 0


def test_a_multicast_feed_outlasts_its_interface(namespace, start_server, run, eventually):
    make = "ip link add radar type veth peer name far; ip addr add 10.9.0.1/24 dev radar"
    make += "; ip link set radar up; ip link set far up"
    inside = namespace(f"ip link set lo up; {make}", "--net")
    flags = ["--asterix-in", "239.1.1.1:8600,interface=radar", "--insecure"]
    server = start_server(*flags, "--cat062-out", "239.1.1.2:8601,interface=radar", prefix=inside)
    run(*inside, "ip", "link", "delete", "radar")
    for words in ("is deaf: no interface", "CAT062 to 239.1.1.2:8601: no interface"):
        server.wait_for_log(words)
    run(*inside, "sh", "-ec", make)
    server.wait_for_log("recovered from: CAT062")
    server.wait_for_log("has joined its group again")
    sender = f"""import socket
s = socket.socket(type={int(socket.SOCK_DGRAM)}); s.bind(("10.9.0.1", 0))
s.sendto(b"no ASTERIX", ("239.1.1.1", 8600))"""
    run(*inside, sys.executable, "-c", sender)
    server.wait_for_log("datagram 1")


def test_a_folder_that_cannot_be_written_is_named_as_that(namespace, root, tmp_path):
    inside = namespace(f"mount -t tmpfs -o ro none {tmp_path}", "--mount")
    command = [*inside, root / "build/bin/radartrack-server", "--data-dir", tmp_path]
    assert "Read-only file system" in subprocess.run(command, capture_output=True, text=True).stderr


def test_a_server_beyond_loopback_makes_its_own_token(
    namespace, root, cli, run, spawn, eventually, tmp_path
):
    inside = namespace("ip link set lo up", "--net")
    log, token = tmp_path / "log", tmp_path / "data/admin.token"
    with log.open("w") as output:
        flags = ["--listen", "0.0.0.0:50051", "--data-dir", token.parent]
        spawn(*inside, root / "build/bin/radartrack-server", *flags, stderr=output)
    eventually(lambda: "gRPC listening" in log.read_text())
    assert "default" in run(*inside, cli, "scenes", "--token-file", token)
    assert subprocess.run([*inside, cli, "scenes"], capture_output=True).returncode == 1
    assert str(token) in log.read_text() and token.read_text().strip() not in log.read_text()
    assert token.stat().st_mode & 0o077 == 0


@pytest.fixture
def certify(run, tmp_path):
    def make(name, days):
        certificate, key = tmp_path / f"{name}.pem", tmp_path / f"{name}.key"
        run("openssl", "ecparam", "-genkey", "-name", "prime256v1", "-out", key)
        request = run("openssl", "req", "-new", "-key", key, "-subj", "/CN=test")
        run(
            "openssl",
            "x509",
            "-req",
            "-key",
            key,
            "-days",
            days,
            "-out",
            certificate,
            input=request,
        )
        return certificate, key

    return make


def test_an_expired_certificate_does_not_replace_a_good_one(start_server, certify):
    certificate, key = certify("server", "1")
    server = start_server("--tls-cert", certificate, "--tls-key", key)
    certify("server", "-1")
    server.process.send_signal(signal.SIGHUP)
    server.wait_for_log(
        "the old certificates stay in force: the certificate in --tls-cert expired on"
    )


def test_a_client_key_that_does_not_match_is_named(cli, certify, server):
    flags = ["--client-cert", certify("one", "1")[0], "--client-key", certify("other", "1")[1]]
    result = subprocess.run(
        [cli, "scenes", "--server", server.address, *flags], capture_output=True, text=True
    )
    assert "--client-key is not the key of the certificate" in result.stderr
