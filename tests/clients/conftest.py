import os
import re
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_S = 120


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, "patience ran out"
        time.sleep(0.01)
    return result


class Server:
    """A real radartrack-server on loopback, which can be killed and started again on its port."""

    def __init__(self, log, flags):
        self.log = log
        self.flags = flags
        self.address = "127.0.0.1:0"

    def start(self):
        program = ROOT / "build/bin/radartrack-server"
        environment = {k: v for k, v in os.environ.items() if not k.startswith("RADARTRACK_")}
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [program, "--listen", self.address, "--http", "127.0.0.1:0", *self.flags],
                stdout=log,
                stderr=log,
                env=environment,
            )
        self.address = wait_until(self._logged_address)[1]

    def _logged_address(self):
        assert self.process.poll() is None, self.log.read_text()
        return re.search(r"gRPC listening on ([0-9.:]+)\D", self.log.read_text())

    def kill(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def start_server(tmp_path):
    servers = []

    def start(*flags):
        servers.append(Server(tmp_path / f"server-{len(servers)}.log", flags))
        servers[-1].start()
        return servers[-1]

    yield start
    for server in servers:
        server.kill()


@pytest.fixture
def server(start_server):
    return start_server()


@pytest.fixture
def eventually():
    return wait_until


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def run():
    """Runs a command that must succeed, and gives its output."""

    def run_command(*command, **options):
        result = subprocess.run(command, capture_output=True, text=True, timeout=900, **options)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    return run_command
