"""Each release's programs, and those written against it, work with today's build."""

import csv
import json
import shutil
import sys
from pathlib import Path

import pytest


def test_its_replay_and_watch(release, today, traffic, tmp_path):
    log = [traffic / "plots.csv", "--config", traffic / "scene.toml"]
    with today.server(tmp_path / "server.log") as server:
        at = ["--server", server.grpc]
        release.run("health", *at)
        replayed = release.run("replay", *log, *at, "--speed", "max", "-o", "-").splitlines()
        watched = release.run("watch", *at, "--once", "--format", "csv").splitlines()

    # They see just what today's tracker makes of the plots, in the columns that they know.
    columns = replayed[0].split(",")
    tracked = csv.DictReader(today.run("track", *log).splitlines())
    expected = [{column: row[column] for column in columns} for row in tracked]
    assert list(csv.DictReader(replayed)) == expected
    latest = {row["track_id"]: row for row in expected}
    picture = {id: row for id, row in latest.items() if row["status"] != "deleted"}
    assert len(picture) > 10
    assert {row["track_id"]: row for row in csv.DictReader(watched)} == picture


def test_its_messages(released_source, today, run):
    run("buf", "breaking", today.source / "proto", "--against", released_source / "proto")


def test_its_cpp_examples(released_source, today, run, tmp_path):
    installed, build = tmp_path / "installed", tmp_path / "build"
    run("cmake", "--install", today.source / "build", "--prefix", installed)
    for folder in ("core/filters", "core/tracking", "clients/cpp"):
        for header in (released_source / folder).glob("*.h"):
            assert (installed / "include/radartrack" / folder / header.name).exists()

    examples = released_source / "clients/cpp/examples"
    run("cmake", "-S", examples, "-B", build, f"-DCMAKE_PREFIX_PATH={installed}")
    run("cmake", "--build", build)
    with today.server(tmp_path / "server.log") as server:
        for output in (run(build / "embed"), run(build / "connect", server.grpc)):
            words = output.splitlines()[-1].split()
            assert words[:2] == ["track", "1"]
            assert float(words[-2]) == pytest.approx(1900, abs=5)


@pytest.fixture(scope="module")
def released_python(released_source, today, run, tmp_path_factory):
    """The release's Python client and its tests, in a tree whose programs are today's."""
    tree = tmp_path_factory.mktemp("python")
    for folder in ("clients/python", "proto", "tests/clients"):
        shutil.copytree(released_source / folder, tree / folder)
    (tree / "build").mkdir()
    (tree / "build/bin").symlink_to(today.programs)
    run("hatchling", "build", "--hooks-only", "--target", "wheel", cwd=tree / "clients/python")
    return tree


@pytest.mark.parametrize("client", ["released", "today's"])
def test_its_python_programs(client, released_python, today, run):
    package = (released_python if client == "released" else today.source) / "clients/python/src"
    # Those that are left out change a private constant.
    choice = ["-k", "not nobody_iterates and not frozen_server", "-o", f"pythonpath={package}"]
    tests = released_python / "tests/clients/python/test_client.py"
    run(sys.executable, "-m", "pytest", *choice, tests, cwd=released_python)


def test_its_python_names_and_arguments(released_python, today, run):
    def names(tree):
        script = Path(__file__).with_name("python_names.py")
        return set(json.loads(run(sys.executable, "-B", script, tree / "clients/python")))

    released = names(released_python)
    assert "radartrack.Client.subscribe(lossless=)" in released
    has_engine = (released_python / "clients/python/engine").exists()
    assert ("radartrack.track(smooth=)" in released) == has_engine
    assert released - names(today.source) == set()
