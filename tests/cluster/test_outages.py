"""What clients see while a server, or Kafka, is away."""

import grpc
import pytest
from brokers import running_kafka
from processes import until
from servers import Cluster, create, eventually
from storm import TWO_SENSORS, as_columns, plots
from traffic import SCENE, failure_of, traffic

from radartrack import Client, ClockTick
from radartrack.v1 import tracker_service_pb2 as api


def accepted(client, scene):
    return eventually(lambda: client.get_scene(scene)).status.counters.plots_accepted


def test_the_picture_outlasts_kafka_and_all_resumes(cluster):
    passing = cluster.kafka.passing
    owner, other = (cluster.add(brokers=cluster.kafka.gated_address) for _ in range(2))
    cluster.settle()
    scene = cluster.scene_on(owner, SCENE)
    with Client(other.address) as client, client.producer(scene, recorded=True) as producer:
        producer.send(traffic(0, 10))
        producer.flush()
        cluster.settle()
        passing.clear()
        producer.send(traffic(10, 20))
        with Client(owner.address, reconnect_timeout_s=0) as hasty:
            refused = hasty.producer(scene, recorded=True)
            # A write that timed out may yet reach Kafka, so this one holds no plot to be counted.
            refusal = failure_of(lambda: (refused.send([ClockTick(time_s=0)]), refused.flush()))
            assert refusal.code == grpc.StatusCode.UNAVAILABLE
        for server in cluster.servers:
            until(lambda server=server: server.status("/readyz") == 503)
            assert server.status("/healthz") == 200
            with Client(server.address) as reader:
                assert len(reader.list_tracks(scene)) == 3
        passing.set()
        producer.flush()
        assert accepted(client, scene) == 60
    until(lambda: all(server.status("/readyz") == 200 for server in cluster.servers))


def test_sigterm_ends_a_server_that_has_lost_kafka_or_never_had_it(cluster):
    cluster.start(1, gated=True)
    with Client(cluster.address) as client, client.producer(recorded=True) as producer:
        producer.send(traffic(0, 10))
    cluster.kafka.passing.clear()
    late = cluster.add(brokers=cluster.kafka.gated_address)
    until(lambda: late.status("/readyz") == 503)
    late.process.terminate()
    cluster.servers[0].stop()
    assert late.process.wait(60) == 0
    cluster.kafka.passing.set()
    cluster.start(1)
    with Client(cluster.servers[-1].address) as client:
        assert accepted(client, "default") == 30


def test_a_subscriber_of_a_cut_off_owner_follows_its_successor(cluster):
    cluster.start(2, gated=True)
    cut, other = cluster.servers
    scene = cluster.scene_on(cut, SCENE)
    with Client(cut.address) as viewer, viewer.subscribe(scene, lossless=True) as subscriber:
        until(lambda: subscriber.connected)
        cluster.kafka.passing.clear()
        cluster.settle(without=cut)
        with Client(other.address) as client, client.producer(scene, recorded=True) as producer:
            producer.send(traffic(0, 10))
            subscriber.catch_up(producer.flush().update_sequence)
        assert len(subscriber.picture()) == 3
        assert cut.status("/readyz") == 503


def test_a_cursor_ahead_of_the_server_is_told_to_wait(cluster):
    cluster.start(1)
    with grpc.insecure_channel(cluster.address, [("grpc.enable_http_proxy", 0)]) as channel:
        subscribe = channel.unary_stream(
            "/radartrack.v1.TrackerService/Subscribe",
            api.SubscribeRequest.SerializeToString,
            api.SubscribeResponse.FromString,
        )
        cursor = next(subscribe(api.SubscribeRequest(lossless=True))).cursor
        cursor.sequence += 5
        with pytest.raises(grpc.RpcError) as failure:
            next(subscribe(api.SubscribeRequest(lossless=True, resume_from=cursor)))
        assert failure.value.code() == grpc.StatusCode.UNAVAILABLE


def test_the_sensors_backlogs_merge_at_the_next_owner(cluster):
    cluster.start(2)
    owner, heir = cluster.servers
    scene = cluster.scene_on(owner, TWO_SENSORS)
    with Client(heir.address) as client, client.producer(scene) as producer:

        def send(first, end):
            for sensor, north_m in (("radar", 0), ("other", 500_000)):
                rows = (row for s in range(first, end) for row in plots(s, sensor, north_m))
                producer.send(as_columns(rows))
                producer.flush()

        for second in range(20):
            send(second, second + 1)
        owner.kill()
        send(20, 50)
        counters = eventually(lambda: client.get_scene(scene)).status.counters
    assert (counters.plots_accepted, counters.plots_late, counters.clock_jumps) == (500, 0, 0)


@pytest.mark.long
def test_a_broker_with_its_own_defaults_serves_and_may_restart(tmp_path):
    with running_kafka(tmp_path, least_session_ms=6000) as kafka:
        cluster = Cluster(kafka, tmp_path)
        try:
            cluster.settings = ""
            cluster.start(2)
            assert "group.min.session.timeout.ms=3000" in cluster.servers[0].said()
            with Client(cluster.address) as client:
                create(client, "air", SCENE)
                with client.producer("air", recorded=True) as producer:
                    producer.send(traffic(0, 10))
                    producer.flush()
                    kafka.brokers[0].kill()
                    producer.send(traffic(10, 20))
                    until(lambda: all(s.status("/readyz") == 503 for s in cluster.servers))
                    assert len(client.list_tracks("air")) == 3
                    kafka.brokers[0].start()
                assert accepted(client, "air") == 60
        finally:
            cluster.close()
