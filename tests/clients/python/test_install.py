"""The package installs into a clean environment, where the manual's samples then run."""

import re
import shutil
import sys

import pytest


@pytest.fixture
def repository(root, run, tmp_path):
    """A git repository of the checkout's present sources, without anything generated."""
    copy = tmp_path / "repository"
    for folder in ("clients/python", "proto"):
        shutil.copytree(root / folder, copy / folder)
    shutil.copy(root / ".gitignore", copy)
    identity = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgSign=0"]
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "copy"], ["clean", "-dfx"]):
        run("git", *command, cwd=copy)
    return copy


OLDEST = ["protobuf==4.21.1", "grpcio==1.51.1"]  # protobuf 4.21.0 was withdrawn.


@pytest.mark.parametrize(("source", "beside"), [("wheel", OLDEST), ("git", [])])
def test_installs_and_tracks(source, beside, repository, root, run, start_server, tmp_path):
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "environment")
    python = tmp_path / "environment/bin/python"
    pip = [sys.executable, "-m", "pip"]
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", "-w", tmp_path, repository / "clients/python")
        [package] = tmp_path.glob("radartrack-*.whl")
    else:
        package = f"git+file://{repository}#subdirectory=clients/python"
    run(*pip, "--python", python, "install", "--no-compile", package, *beside)
    shutil.rmtree(repository)

    manual = (root / "README.md").read_text() + (root / "docs/clients.md").read_text()
    samples = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert len(samples) >= 3
    for number, sample in enumerate(samples):
        script = tmp_path / f"sample_{number}.py"
        script.write_text(sample.replace("127.0.0.1:50051", start_server().address))
        assert re.match(r"track 1 ", run(python, script))
    mypy = [sys.executable, "-m", "mypy", "--strict", "--python-executable", python]
    run(*mypy, *tmp_path.glob("sample_*.py"), cwd=tmp_path)
