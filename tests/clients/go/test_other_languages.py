"""Other languages need only the .proto files, or the server's reflection."""

import json
import os

import pytest

# Nothing here needs speed, and Go compiles much sooner without optimising.
GO = {**os.environ, "GOFLAGS": "-gcflags=all=-N -buildvcs=false", "CGO_ENABLED": "0"}


@pytest.fixture(scope="module")
def grpcurl(root, run):
    folder = root / "clients/go"
    run(
        "go",
        "build",
        "-o",
        "bin/",
        "github.com/fullstorydev/grpcurl/cmd/grpcurl",
        cwd=folder,
        env=GO,
    )
    return lambda *arguments: run(folder / "bin/grpcurl", "-plaintext", *arguments)


def test_go_example_tracks(root, run, server):
    folder = root / "clients/go"
    run("go", "generate", cwd=folder, env=GO)
    run("go", "vet", ".", cwd=folder, env=GO)
    assert run("gofmt", "-l", ".", cwd=folder) == ""
    assert run("go", "run", ".", server.address, cwd=folder, env=GO) == "track 1 is at x = 1900 m\n"


def test_grpcurl_tracks_by_reflection(grpcurl, server):
    service = "radartrack.v1.TrackerService"
    assert service in grpcurl(server.address, "list").split()

    plots = [{"time_s": t, "cartesian": {"x_m": 100 * t, "y_m": 50000}} for t in range(20)]
    request = {"batch": {"plots": plots, "events": [{"end_of_log": {}}]}, "recorded": True}
    answer = grpcurl("-d", json.dumps(request), server.address, f"{service}/Ingest")
    assert json.loads(answer)["plots_accepted"] == 20

    [track] = json.loads(grpcurl(server.address, f"{service}/ListTracks"))["tracks"]
    assert track["velocity_mps"]["x"] == pytest.approx(100, abs=1)
