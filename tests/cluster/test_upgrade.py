"""A cluster of the last release is upgraded one server at a time."""

import subprocess
from pathlib import Path

import servers
from processes import ROOT, SERVER
from traffic import SCENE, send, traffic

from radartrack import Client

LAST_RELEASE = "6bc84c0"


def test_every_id_outlasts_a_rolling_upgrade(cluster, monkeypatch):
    folder = subprocess.check_output(
        [ROOT / "tests/compatibility/release", "quick", LAST_RELEASE], text=True
    )
    monkeypatch.setattr(servers, "SERVER", Path(folder.strip(), "radartrack-server"))
    cluster.start(2)
    scenes = [f"scene-{number}" for number in range(4)]
    with Client(cluster.address) as client:

        def play(start_s):
            for scene in scenes:
                with client.producer(scene, recorded=True) as producer:
                    send(producer, traffic(start_s, start_s + 10))
                tracks = servers.eventually(lambda scene=scene: client.list_tracks(scene))
                assert [(t.track_id, t.time_s) for t in tracks] == [
                    (n, start_s + 9) for n in (1, 2, 3)
                ]

        for scene in scenes:
            servers.create(client, scene, SCENE)
        play(0)
        for number, server in enumerate(cluster.servers):
            server.stop()
            play(10 + 20 * number)
            server.command[0] = SERVER
            server.start()
            cluster.settle()
            play(20 + 20 * number)
