import os
import pty
import re
import signal
import socket
import subprocess
import sys
import time
import tty
from contextlib import closing

import pytest
from bridge_logs import ais, sbs, ti_point, write_dbc

# python-can's virtual bus lies within one process, so the radar is a thread beside the bridge.
VIRTUAL_RADAR = """
import sys, threading, time
import can
from bridge_logs import ars408_cycle
from radartrack_bridge.cli import main

def send():
    with can.Bus("radar", "virtual") as bus:
        while True:
            for message in ars408_cycle(0):
                bus.send(message)
            time.sleep(0.05)

threading.Thread(target=send, daemon=True).start()
sys.exit(main())
"""


class Feed:
    def __init__(self, process, log, server):
        self.process, self.log, self.server = process, log, server

    def plots(self):
        assert self.process.poll() is None, self.log.read_text()
        _, text = self.server.get("/metrics")
        return sum(map(float, re.findall(r"^radartrack_plots_accepted_total{.*} (.*)", text, re.M)))

    def stop(self):
        self.process.send_signal(signal.SIGTERM)
        assert self.process.wait() == 0, self.log.read_text()
        assert "Traceback" not in self.log.read_text()
        return self.log.read_text()


@pytest.fixture
def feed(spawn, server, environment, tmp_path):
    def start(*words, program=("radartrack-bridge",), **more):
        log = tmp_path / "bridge.log"
        with log.open("w") as errors:
            command = [*program, "feed", *words, "--server", server.address]
            return Feed(spawn(*command, env=environment | more, stderr=errors), log, server)

    return start


def test_tcp_is_opened_again_and_what_was_unreadable_is_counted(feed, eventually):
    with closing(socket.create_server(("127.0.0.1", 0))) as receiver:
        receiver.settimeout(120)
        bridge = feed("sbs", f"tcp://127.0.0.1:{receiver.getsockname()[1]}")
        position = sbs(3, 0, ",10000,,,53.4,-6.2,,,0,0,0,0") + "\r\n"
        with closing(receiver.accept()[0]) as link:
            link.sendall((position + position[:40]).encode())
            eventually(lambda: bridge.plots() == 1)
        with closing(receiver.accept()[0]) as link:
            link.sendall(position.encode())
            eventually(lambda: bridge.plots() == 2)
            assert "lost: connections: 1, bad lines: 1" in bridge.stop()


def test_ais_over_udp_reaches_the_picture(feed, eventually, radartrack, server):
    with closing(socket.socket(type=socket.SOCK_DGRAM)) as probe:
        probe.bind(("127.0.0.1", 0))
        address = probe.getsockname()
    bridge = feed("nmea", f"udp://127.0.0.1:{address[1]}", "--scene", "port")
    eventually(lambda: "reading" in bridge.log.read_text())

    def is_tracked():
        with closing(socket.socket(type=socket.SOCK_DGRAM)) as sender:
            sender.sendto(ais(235000001, speed=0).encode(), address)
        time.sleep(0.3)
        flags = ["--server", server.address, "--scene", "port", "--once", "--format", "csv"]
        return [row["mmsi"] for row in radartrack("watch", *flags).rows] == ["235000001"]

    eventually(is_tracked)
    assert "lost" not in bridge.stop()


def test_a_serial_port_may_appear_late_and_be_plugged_in_again(feed, eventually, tmp_path):
    bridge = feed("ti-serial", f"serial://{tmp_path}/radar")
    eventually(lambda: "trying again" in bridge.log.read_text())
    for plugged in 1, 2:
        radar, port = pty.openpty()
        tty.setraw(port)
        (tmp_path / "radar").symlink_to(os.ttyname(port))
        eventually(lambda n=plugged: bridge.log.read_text().count("reading:") == n)
        os.write(radar, b"".join(ti_point(n, x=n / 10) for n in range(10)))
        eventually(lambda n=plugged: bridge.plots() == 10 * n - 1)  # A frame ends at the next.
        (tmp_path / "radar").unlink()
        os.close(radar)
        os.close(port)
    assert "lost: connections" in bridge.stop()


def test_a_can_bus(feed, eventually, root, tmp_path):
    path = f"{root}/clients/python/bridge/src:{root}/tests/clients/bridge"
    words = ["can", "virtual://radar", "--dbc", write_dbc(tmp_path)]
    bridge = feed(*words, program=[sys.executable, "-c", VIRTUAL_RADAR], PYTHONPATH=path)
    eventually(lambda: bridge.plots() >= 5)
    bridge.stop()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["nmea", "127.0.0.1:1"], "is not tcp://HOST:PORT"),
        (["can", "virtual://radar"], "--dbc FILE"),
        (["can", "can0"], "such as socketcan://can0"),
        (["nmea", "serial:///absent", "--sceen", "a"], "--sceen"),
    ],
)
def test_a_mistake_ends_the_feed_with_its_cause(environment, server, words, cause):
    command = ["radartrack-bridge", "feed", *words, "--server", server.address]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert result.returncode != 0
    assert cause in result.stderr and "Traceback" not in result.stderr
