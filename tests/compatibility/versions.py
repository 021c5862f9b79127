"""A version of radartrack: its sources and its two programs."""

import os
import re
import subprocess
import time
from contextlib import contextmanager
from types import SimpleNamespace

ENVIRONMENT = {key: value for key, value in os.environ.items() if not key.startswith("RADARTRACK_")}


def output_of(*command, env=(), **options):
    result = subprocess.run(
        command, capture_output=True, text=True, env=ENVIRONMENT | dict(env), **options
    )
    assert result.returncode == 0, f"{command}\n{result.stdout}{result.stderr}"
    return result.stdout


class Version:
    def __init__(self, source, programs):
        self.source = source
        self.programs = programs

    def run(self, *arguments):
        return output_of(self.programs / "radartrack", *arguments)

    @contextmanager
    def server(self, log, *flags):
        listen = ["--listen", "127.0.0.1:0", "--http", "127.0.0.1:0"]
        command = [self.programs / "radartrack-server", *listen, *flags]
        with log.open("w") as file, subprocess.Popen(command, stderr=file, env=ENVIRONMENT) as job:
            try:
                found = {}
                while len(found) < 2:
                    time.sleep(0.02)
                    assert job.poll() is None, log.read_text()
                    found = dict(
                        re.findall(r"(gRPC|HTTP) listening on ([0-9.:]+)\s", log.read_text())
                    )
                yield SimpleNamespace(grpc=found["gRPC"], http=found["HTTP"])
            finally:
                job.kill()
