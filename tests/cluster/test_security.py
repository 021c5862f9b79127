"""Roles and TLS hold between servers, and on the way to Kafka."""

import grpc
from brokers import PASSWORD, secure_settings
from certificates import certify
from processes import SERVER, run, until
from servers import create, eventually
from traffic import SCENE, failure_of, traffic

from radartrack import Client, Tls

ADMIN, READER, LIMITED = ("-".join([word] * 4) for word in ("admin", "reader", "limited"))
SCENES = [f"scene-{number}" for number in range(6)]


def secure_server(cluster, name, authority, *flags):
    certificate, key = certify(cluster.folder, name, authority)
    return cluster.add("--tls-cert", certificate, "--tls-key", key, *flags)


def test_roles_and_mutual_tls_hold_through_a_server_that_passes_calls_on(cluster, tmp_path):
    authority = certify(tmp_path, "authority")
    tokens = tmp_path / "tokens"
    tokens.write_text(f"read,ingest,admin:{ADMIN} read:{READER} read@scene-1,scene-2:{LIMITED}")
    for name in ("a", "b"):
        flags = ["--tls-client-ca", authority[0], "--token-file", tokens]
        secure_server(cluster, name, authority, *flags).wait_for("joining")
    certificate, key = (path.read_bytes() for path in certify(tmp_path, "client", authority))
    tls = Tls(
        ca_certificates=authority[0].read_bytes(), certificate_chain=certificate, private_key=key
    )
    door = cluster.servers[0].address
    with Client(door, token=ADMIN, tls=tls) as admin:
        for scene in SCENES:
            create(admin, scene, SCENE)
        until(lambda: set(cluster.address.split(",")) <= set(cluster.owners().split()))
        for scene in SCENES:
            with admin.producer(scene, recorded=True) as producer:
                producer.send(traffic(0, 10))
    with Client(door, token=READER, tls=tls) as reader:
        for scene in SCENES:
            assert len(eventually(lambda scene=scene: reader.list_tracks(scene))) == 3
            refusal = failure_of(lambda scene=scene: reader.delete_scene(scene))
            assert refusal.code == grpc.StatusCode.PERMISSION_DENIED
    with Client(door, token=LIMITED, tls=tls) as limited:
        assert [scene.name for scene in eventually(limited.list_scenes)] == SCENES[1:3]
    with Client(door, tls=tls) as stranger:
        assert failure_of(stranger.list_scenes).code == grpc.StatusCode.UNAUTHENTICATED
    assert not any(ADMIN in server.said() for server in cluster.servers)


def test_no_call_is_passed_to_a_server_with_a_strange_certificate(cluster, tmp_path):
    ours, theirs = certify(tmp_path, "ours"), certify(tmp_path, "theirs")
    door = secure_server(cluster, "a", ours, "--tls-peer-ca", ours[0])
    stranger = secure_server(cluster, "b", theirs, "--tls-peer-ca", theirs[0])
    door.wait_for("joining")
    until(lambda: {door.address, stranger.address} <= set(cluster.owners().split()))
    with Client(door.address, tls=Tls(ca_certificates=ours[0].read_bytes())) as client:
        refusals = [failure_of(lambda s=scene: client.get_scene(s)) for scene in SCENES]
    assert {refusal.code.name for refusal in refusals} == {"NOT_FOUND", "UNAVAILABLE"}
    assert "handshake failed" in door.said()


def test_kafka_is_reached_with_tls_and_sasl_and_the_password_is_never_shown(cluster, tmp_path):
    secure = cluster.kafka.brokers[0].secure
    cluster.settings += secure_settings(cluster.kafka) + "debug=all\n"
    server = cluster.add(brokers=secure)
    cluster.settle()
    with Client(server.address) as client, client.producer(recorded=True) as producer:
        producer.send(traffic(0, 10))
    settings = tmp_path / "kafka.properties"
    url = f"kafka://{secure}/{cluster.name}"
    assert "30 plots" in run("track", url, RADARTRACK_KAFKA_CONFIG=str(settings)).stderr
    server.stop()
    settings.write_text(cluster.settings.replace(PASSWORD, PASSWORD + "x"))
    server.start()
    server.wait_for("Authentication failed")
    assert server.status("/readyz") == 503
    assert PASSWORD not in server.log.read_text()


def test_a_wrong_setting_is_refused_without_showing_it(kafka, tmp_path):
    settings = tmp_path / "kafka.properties"
    settings.write_text("# A comment\nsasl.pasword=hush\n")
    flags = ["--kafka", kafka.address, "--kafka-config", settings]
    message = run(*flags, program=SERVER, expect=1).stderr
    assert "line 2" in message
    assert "hush" not in message
