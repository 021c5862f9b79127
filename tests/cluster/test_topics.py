"""A Kafka that could lose plots is refused."""

import pytest
from brokers import KEEP_ALL
from confluent_kafka.admin import ConfigResource, NewPartitions
from processes import until


def refusal_of(server):
    assert server.process.wait(120) == 1
    return server.said()


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("retention.ms", "604800000"),
        ("cleanup.policy", "compact"),
        ("unclean.leader.election.enable", "true"),
    ],
)
def test_a_log_that_kafka_would_thin_out_is_refused(cluster, key, value):
    cluster.kafka.create_topic(cluster.log_topic, config=KEEP_ALL | {key: value})
    assert f"{key}={value}" in refusal_of(cluster.add())


def test_one_replica_is_warned_of_and_added_partitions_are_refused(cluster):
    cluster.settings += "acks=1\n"
    cluster.start(1)
    server = cluster.servers[0]
    assert "replication factor below 3" in server.said()
    assert "acks stays all" in server.said()
    server.stop()
    admin = cluster.kafka.admin()
    admin.create_partitions([NewPartitions(cluster.log_topic, 8)])[cluster.log_topic].result()
    until(lambda: len(admin.list_topics(timeout=60).topics[cluster.log_topic].partitions) == 8)
    server.start()
    assert "had 6 partitions" in refusal_of(server)


@pytest.mark.long
def test_three_brokers_get_three_replicas_of_which_two_must_have_a_write(replicated_cluster):
    cluster = replicated_cluster
    cluster.start(1)
    assert "replication factor" not in cluster.servers[0].said()
    until(lambda: cluster.kafka.all_in_sync(cluster.log_topic))
    admin, topic = cluster.kafka.admin(), ConfigResource("topic", cluster.log_topic)
    assert admin.describe_configs([topic])[topic].result()["min.insync.replicas"].value == "2"
    cluster.name += "-lax"
    cluster.kafka.create_topic(
        f"{cluster.name}.log", config=KEEP_ALL | {"min.insync.replicas": "1"}
    )
    assert "min.insync.replicas=1" in refusal_of(cluster.add())
