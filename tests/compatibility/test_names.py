"""Every name that a script can have taken from a release is still there."""

import re
from pathlib import Path

import pytest
import tomllib
from program_names import names_of, paths_in

HERE = Path(__file__).parent
SAMPLES = {
    "watch --once switch",
    "server --data-dir value",
    "server RADARTRACK_LISTEN",
    "scenario terminal",
    "column 00 of track time_s",
    "track key /track_id",
    "metric radartrack_plots_accepted_total counter",
}


@pytest.fixture(scope="module")
def present(today):
    return names_of(today)


def test_a_releases_names(release, present):
    released = names_of(release)
    assert SAMPLES - released == set()
    assert released - present == set()


def test_config_keys(released_source, today, traffic):
    config = HERE / "every_key.toml"
    stated = paths_in(tomllib.loads(config.read_text()))
    keys = (released_source / "core/formats/scene/scene_keys.h").read_text()
    assert set(re.findall(r'visit\("(\w+)"', keys)) <= set("/".join(stated).split("/"))
    echoed = today.run("inspect", traffic / "plots.csv", "--config", config)
    assert stated.items() - paths_in(tomllib.loads(echoed)).items() == set()
