"""The releases beside today's build.

Only the first is built, unless RADARTRACK_RELEASE_BIN names its programs' folder. The later ones
are known by their sources, and by the names that their programs gave.
"""

import os
import subprocess
from pathlib import Path

import pytest
from versions import Version, output_of

HERE = Path(__file__).resolve().parent
COMMITS = {"0.1.0": "f72cf64", "0.2.0": "2a8767b"}


def folder_of(part, version):
    command = [HERE / "release", part, COMMITS[version]]
    return Path(subprocess.check_output(command, text=True).strip())


@pytest.fixture(scope="session")
def run():
    """Runs a command that must succeed, and gives its output."""
    return output_of


@pytest.fixture(scope="session")
def release():
    programs = os.getenv("RADARTRACK_RELEASE_BIN") or folder_of("quick", "0.1.0")
    return Version(folder_of("source", "0.1.0"), Path(programs))


@pytest.fixture(scope="session", params=COMMITS)
def released_source(request):
    """The sources of each release in turn."""
    return folder_of("source", request.param)


@pytest.fixture(scope="session")
def today():
    return Version(HERE.parents[1], HERE.parents[1] / "build/bin")


@pytest.fixture(scope="session")
def traffic(release, tmp_path_factory):
    """A folder with plots.csv, scene.toml and truth.csv, as the release writes them."""
    folder = tmp_path_factory.mktemp("traffic")
    release.run("simulate", "terminal", "--duration", "60", "--folder", folder)
    return folder
