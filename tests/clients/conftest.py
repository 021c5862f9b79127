import os
import re
import signal
import subprocess
import time
from contextlib import closing, suppress
from http.client import HTTPConnection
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

    def __init__(self, log, flags, prefix):
        self.log = log
        self.prefix = prefix
        self.flags = flags
        self.address = "127.0.0.1:0"

    def start(self):
        program = ROOT / "build/bin/radartrack-server"
        environment = {k: v for k, v in os.environ.items() if not k.startswith("RADARTRACK_")}
        addresses = ["--listen", self.address, "--http", "127.0.0.1:0"]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [*self.prefix, program, *addresses, *self.flags],
                stdout=log,
                stderr=log,
                env=environment,
            )
        self.address = wait_until(self._logged_address)[1]

    def _logged_address(self):
        assert self.process.poll() is None, self.log.read_text()
        return re.search(r"gRPC listening on ([0-9.:]+)\D", self.log.read_text())

    @property
    def http_address(self):
        return re.search(r"HTTP listening on (\S+)", self.log.read_text())[1]

    def get(self, target, token=""):
        """The status of an HTTP request, and the start of its body."""
        with closing(HTTPConnection(self.http_address, timeout=PATIENCE_S)) as connection:
            connection.request("GET", target, headers={"Authorization": f"Bearer {token}"})
            response = connection.getresponse()
            body = response.readline() if "stream" in target else response.read()
            return response.status, body.decode()

    def metric(self, name, token=""):
        _, text = self.get("/metrics", token)
        return float(re.search(rf"^{re.escape(name)} (.*)", text, re.M)[1])

    def wait_for_log(self, words):
        wait_until(lambda: words in self.log.read_text())

    def kill(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def start_server(tmp_path):
    servers = []

    def start(*flags, prefix=()):
        servers.append(Server(tmp_path / f"server-{len(servers)}.log", flags, prefix))
        servers[-1].start()
        return servers[-1]

    yield start
    for server in servers:
        server.kill()


@pytest.fixture
def server(start_server):
    return start_server()


@pytest.fixture
def spawn():
    """Starts a process, which is killed with its children at the end of the test."""
    processes = []

    def start(*command, **options):
        processes.append(subprocess.Popen(command, process_group=0, **options))
        return processes[-1]

    yield start
    for process in processes:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@pytest.fixture
def eventually():
    return wait_until


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def cli():
    return ROOT / "build/bin/radartrack"


@pytest.fixture(scope="session")
def run():
    """Runs a command that must succeed, and gives its output."""

    def run_command(*command, **options):
        result = subprocess.run(command, capture_output=True, text=True, timeout=900, **options)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    return run_command
