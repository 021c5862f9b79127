"""Kafka loses data, forbids things or is set up wrongly, and the servers say so and go on."""

import shutil
from contextlib import closing

import grpc
import pytest
from brokers import KEEP_ALL, PASSWORD, running_kafka, secure_settings
from confluent_kafka.admin import (
    AclBinding,
    AclBindingFilter,
    AclOperation,
    AclPermissionType,
    AlterConfigOpType,
    ConfigEntry,
    ConfigResource,
    ResourcePatternType,
    ResourceType,
    ScramCredentialInfo,
    ScramMechanism,
    UserScramCredentialUpsertion,
)
from processes import free_address, run, until
from servers import Cluster, create, eventually
from traffic import SCENE, failure_of, send, traffic

from radartrack import Client


def accepted(client, scene):
    return eventually(lambda: client.get_scene(scene)).status.counters.plots_accepted


def test_a_broker_that_comes_back_from_an_old_disk(tmp_path):
    with running_kafka(tmp_path) as kafka, closing(Cluster(kafka, tmp_path)) as cluster:
        [broker], disk = kafka.brokers, tmp_path / "data-0"
        cluster.start(1)
        [server] = cluster.servers
        with Client(server.address) as client:
            create(client, "sea", SCENE)
            with (
                client.producer("sea", recorded=True) as producer,
                client.subscribe("sea", lossless=True) as subscriber,
            ):
                send(producer, traffic(0, 10))
                shutil.copytree(disk, tmp_path / "old")
                for start_s in range(10, 40, 10):
                    subscriber.catch_up(send(producer, traffic(start_s, start_s + 10)))
                broker.kill()
                shutil.rmtree(disk)
                (tmp_path / "old").rename(disk)
                broker.start()
                last = send(producer, traffic(40, 100))
                assert (
                    failure_of(lambda: subscriber.catch_up(last)).code == grpc.StatusCode.DATA_LOSS
                )
            assert 'scene "sea" may have lost acknowledged plots' in server.said()
            server.stop()
            server.start()
            assert accepted(client, "sea") == 30 + 180


@pytest.mark.parametrize("topic", ["log", "servers"])
def test_a_deleted_topic_is_made_again(cluster, topic):
    cluster.start(1)
    [server], name = cluster.servers, f"{cluster.name}.{topic}"
    with Client(server.address) as client:
        create(client, "sea", SCENE)
        admin = cluster.kafka.admin()
        admin.delete_topics([name])[name].result()
        until(lambda: server.said().count(f"had no topic {name}") == 2)
        if topic == "log":
            server.wait_for('scene "sea" is lost')
        until(lambda: server.status("/readyz") == 200 and cluster.owners())
        with client.producer(recorded=True) as producer:
            send(producer, traffic(0, 10))
        admin.delete_topics([name])[name].result()
    server.stop()


def test_parts_fit_a_small_limit_on_messages(cluster):
    cluster.kafka.create_topic(cluster.log_topic, 6, KEEP_ALL | {"max.message.bytes": "262144"})
    cluster.start(1)
    with Client(cluster.address) as client, client.producer(recorded=True) as producer:
        send(producer, traffic(0, 30, targets=1000))
        assert accepted(client, "default") == 30_000
    assert "too large" not in cluster.servers[0].said()


def test_retention_that_is_set_later_is_noticed(cluster):
    cluster.start(1)
    entry = ConfigEntry("retention.ms", "604800000", incremental_operation=AlterConfigOpType.SET)
    topic, admin = (
        ConfigResource("topic", cluster.log_topic, incremental_configs=[entry]),
        cluster.kafka.admin(),
    )
    admin.incremental_alter_configs([topic])[topic].result()
    until(lambda: cluster.servers[0].metric("fault") == [({"kind": "kafka-topic"}, 1)])
    until(lambda: "retention.ms=604800000" in cluster.command(expect=None).stderr)


@pytest.mark.parametrize(
    ("resource", "operation", "kind", "words"),
    [
        (ResourceType.GROUP, AclOperation.READ, "kafka-group", "Group authorization failed"),
        (ResourceType.TOPIC, AclOperation.DELETE, "kafka-trim", "Topic authorization failed"),
        (ResourceType.TOPIC, AclOperation.ALL, "kafka-access", "uthorization failed"),
    ],
)
def test_a_missing_right_is_named_until_it_is_granted(cluster, resource, operation, kind, words):
    admin = cluster.kafka.admin()
    whom = resource, cluster.name, ResourcePatternType.PREFIXED, "User:*", "*"
    denial = *whom, operation, AclPermissionType.DENY
    rules = [AclBinding(*whom, AclOperation.ALL, AclPermissionType.ALLOW), AclBinding(*denial)]
    for done in admin.create_acls(rules).values():
        done.result()
    cluster.settings += secure_settings(cluster.kafka)
    server = cluster.add(brokers=cluster.kafka.brokers[0].secure)
    until(lambda: ({"kind": kind}, 1) in server.metric("fault"))
    assert words in server.said()
    assert kind == "kafka-trim" or server.status("/readyz") == 503
    for done in admin.delete_acls([AclBindingFilter(*denial)]).values():
        done.result()
    cluster.settle()
    until(lambda: not server.metric("fault"))


def test_a_wrong_address_is_found_and_time_outs_hold(cluster):
    door = cluster.add()
    wrong = cluster.add("--advertise", nowhere := free_address())
    wrong.wait_for("cannot call itself")
    assert wrong.status("/readyz") == 503
    until(lambda: "cannot call itself" in cluster.command(expect=None).stderr)

    def scene_behind_it():
        owners = door.metric("scene_owner")
        return [labels["scene"] for labels, up in owners if up and labels["owner"] == nowhere]

    for number in range(6):
        for server in cluster.servers:
            run("scenes", "create", f"scene-{number}", "--server", server.address, expect=None)
    scene = until(scene_behind_it)[0]
    run("watch", "--once", "--timeout", "1", "--scene", scene, "--server", door.address, expect=3)


def test_servers_that_share_an_instance_id_do_not_fence_each_other(cluster):
    cluster.settings += "group.instance.id=radar\n"
    cluster.start(2)
    assert not any("fenced" in server.said().lower() for server in cluster.servers)


def test_scram_works_or_the_error_says_which_library_can(cluster):
    credential = ScramCredentialInfo(ScramMechanism.SCRAM_SHA_256, 4096)
    admin = cluster.kafka.admin()
    user = UserScramCredentialUpsertion("radar", credential, PASSWORD.encode())
    admin.alter_user_scram_credentials([user])["radar"].result()
    cluster.settings += secure_settings(cluster.kafka, "SCRAM-SHA-256")
    server = cluster.add(brokers=cluster.kafka.brokers[0].secure)
    until(lambda: server.status("/readyz") == 200 or "build with 2.6.1" in server.said())
    assert server.status("/readyz") == 200 or server.metric("fault") == [
        ({"kind": "kafka-access"}, 1)
    ]
