"""The releases beside today's build. Each is built from its commit, once."""

import subprocess
from pathlib import Path

import pytest
from versions import Version, output_of

HERE = Path(__file__).resolve().parent
COMMITS = {"0.1.0": "f72cf64", "0.2.0": "6bc84c0"}


def folder_of(part, version):
    command = [HERE / "release", part, COMMITS[version]]
    return Path(subprocess.check_output(command, text=True).strip())


@pytest.fixture(scope="session")
def run():
    """Runs a command that must succeed, and gives its output."""
    return output_of


@pytest.fixture(scope="session", params=COMMITS)
def release(request):
    """Each release in turn."""
    return Version(folder_of("source", request.param), folder_of("quick", request.param))


@pytest.fixture(scope="session")
def released_source(release):
    return release.source


@pytest.fixture(scope="session")
def today():
    return Version(HERE.parents[1], HERE.parents[1] / "build/bin")


@pytest.fixture(scope="session")
def traffic(release, tmp_path_factory):
    """A folder with plots.csv, scene.toml and truth.csv, as the release writes them."""
    folder = tmp_path_factory.mktemp("traffic")
    release.run("simulate", "terminal", "--duration", "60", "--folder", folder)
    return folder
