import csv
import io
import os
import shutil
import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def git_url(root, run, tmp_path_factory):
    """A repository of the bridge's present sources, whether committed or not."""
    repository = tmp_path_factory.mktemp("repository")
    shutil.copytree(root / "clients/python/bridge", repository / "clients/python/bridge")
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    run(*git, "init", "--quiet")
    run(*git, "add", "--all")
    run(*git, "-c", "commit.gpgSign=false", "commit", "--quiet", "--message", "copy")
    return f"git+file://localhost{repository}#subdirectory=clients/python/bridge"


@pytest.fixture(scope="session")
def environment(root, run, cli, git_url, tmp_path_factory):
    """A user's, with both programs on the PATH. The bridge is in a clean environment of its own."""
    folder = tmp_path_factory.mktemp("bridge")
    run(sys.executable, "-m", "venv", folder)
    pins = root / "tests/requirements.txt"
    wanted = f"radartrack-bridge[all] @ {git_url}"
    run(folder / "bin/pip", "install", "--no-compile", "--constraint", pins, wanted)
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("RADARTRACK_", "PYTHON"))}
    return kept | {"PATH": f"{folder / 'bin'}:{cli.parent}:{os.environ['PATH']}"}


class Reading:
    def __init__(self, result):
        self.code = result.returncode
        self.said = result.stderr.decode()
        self.rows = list(csv.DictReader(io.StringIO(result.stdout.decode())))
        assert "Traceback" not in self.said, self.said

    def texts(self, name):
        assert self.code == 0, self.said
        return [row[name] for row in self.rows]

    def numbers(self, *names):
        """The cells of those columns, row after row."""
        assert self.code == 0, self.said
        return [float(row[name]) for row in self.rows for name in names]


@pytest.fixture(scope="session")
def radartrack(environment):
    def command(*words, **options):
        options = {"env": environment, "capture_output": True, "timeout": 600} | options
        return Reading(subprocess.run(["radartrack", *map(str, words)], **options))

    return command


@pytest.fixture(scope="session")
def convert(radartrack):
    return lambda *words, **options: radartrack("convert", *words, **options)
