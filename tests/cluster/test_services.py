"""Events, history and labels go through any server, and outlive the scene's owner."""

import json
from itertools import islice

from servers import eventually
from traffic import WATCHED, read_up_to, send, traffic

from radartrack import Client


def test_events_history_and_labels_outlive_a_fail_over(cluster):
    cluster.start(2, "--retention-mb", "32")
    owner, other = cluster.servers
    scene = cluster.scene_on(owner, WATCHED)
    with (
        Client(other.address) as client,
        client.subscribe(scene, lossless=True) as subscriber,
        client.events(scene) as events,
        client.producer(scene, recorded=True) as producer,
    ):
        published = read_up_to(subscriber, send(producer, traffic(0, 15, targets=50)))
        client.set_labels(scene, 2, {"kind": "boat"})
        for start_s in range(15, 415, 50):
            published += read_up_to(subscriber, send(producer, traffic(start_s, start_s + 50, 50)))
        with other.open(f"/tracks.geojson?scene={scene}") as answer:
            assert len(json.load(answer)["features"]) == 50
        assert list(client.history(scene).updates) == published

        owner.kill()
        published += read_up_to(subscriber, send(producer, traffic(415, 420, targets=50)))
        assert list(eventually(lambda: client.history(scene)).updates) == published
        assert client.list_tracks(scene)[1].labels == {"kind": "boat"}
        heard = list(islice(events, 54))
        assert [event.sequence for event in heard] == list(range(1, 55))
        with client.events(scene, from_start=True) as again:
            assert list(islice(again, 54)) == heard
