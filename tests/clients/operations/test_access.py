"""Tokens that are limited to scenes, and credentials that change while the server runs."""

import signal
import ssl
from http.client import HTTPSConnection

import grpc
import pytest
from traffic import failure_of, send, traffic

from radartrack import Client, Tls

ADMIN, NORTH, NEW = "token-of-the-admin", "token-of-the-north", "token-that-is-brand-new"


def test_a_token_works_only_in_its_scenes(start_server, tmp_path):
    tokens = tmp_path / "tokens"
    tokens.write_text(f"admin:{ADMIN}\nadmin@north,far%20north:{NORTH}\nread@south:{NORTH}\n")
    server = start_server("--token-file", tokens)
    with Client(server.address, token=ADMIN) as admin:
        admin.create_scene("south")
    with Client(server.address, token=NORTH) as client:
        client.create_scene("far north")
        send(client.producer("far north"), traffic(0, 1))
        client.subscribe("south").catch_up()
        assert [scene.name for scene in client.list_scenes()] == ["far north", "south"]
        forbidden = [
            lambda: send(client.producer("south"), traffic(0, 1)),
            lambda: send(client.producer(""), traffic(0, 1)),
            client.subscribe("").catch_up,
            client.list_tracks,
            lambda: client.get_scene("missing"),
            lambda: client.create_scene("east"),
            lambda: client.reconfigure_scene("south"),
            lambda: client.delete_scene("south"),
        ]
        assert {failure_of(call).code for call in forbidden} == {grpc.StatusCode.PERMISSION_DENIED}

    assert server.get("/scope/stream?scene=default", NORTH)[0] == 403
    assert server.get("/metrics", NORTH)[0] == 403
    assert '"scenes":["far north","south"]' in server.get("/scope/stream", NORTH)[1]
    assert server.metric('radartrack_refused_logins_total{port="grpc"}', ADMIN) == len(forbidden)
    assert server.metric('radartrack_refused_logins_total{port="http"}', ADMIN) == 2


def test_sighup_renews_credentials_and_ends_only_revoked_streams(start_server, run, tmp_path):
    certificate, key, tokens = tmp_path / "cert.pem", tmp_path / "key.pem", tmp_path / "tokens"

    def issue(token):
        request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
        names = "subjectAltName=IP:127.0.0.1"
        run("openssl", *request.split(), "-addext", names, "-keyout", key, "-out", certificate)
        tokens.write_text(f"admin:{token}\n")
        return Tls(ca_certificates=certificate.read_bytes())

    def get_over_https(tls):
        context = ssl.create_default_context(cadata=tls.ca_certificates.decode())
        connection = HTTPSConnection(server.http_address, context=context)
        connection.request("GET", "/metrics", headers={"Authorization": f"Bearer {NEW}"})
        return connection.getresponse().read().decode()

    old = issue(ADMIN)
    server = start_server("--tls-cert", certificate, "--tls-key", key, "--token-file", tokens)
    client = Client(server.address, tls=old, token=ADMIN)
    with client, client.subscribe(lossless=True) as subscriber:
        producer = client.producer(recorded=True)
        send(producer, traffic(0, 20))
        new = issue(ADMIN)
        server.process.send_signal(signal.SIGHUP)
        server.wait_for_log("were reloaded")
        subscriber.catch_up(last := send(producer, traffic(20, 40)))
        tokens.write_text(f"admin:{NEW}\n")
        server.process.send_signal(signal.SIGHUP)
        assert "revoked" in str(failure_of(lambda: subscriber.catch_up(last + 1)))
        assert "revoked" in str(failure_of(lambda: send(producer, traffic(40, 50))))
        assert failure_of(client.list_scenes).code == grpc.StatusCode.UNAUTHENTICATED
    with Client(server.address, tls=old, token=NEW) as client:
        assert failure_of(client.list_scenes).code == grpc.StatusCode.UNAVAILABLE
    assert "radartrack_reload_failed 0" in get_over_https(new)
    assert "radartrack_tls_expiry_timestamp_seconds" in get_over_https(new)
    with pytest.raises(ssl.SSLCertVerificationError):
        get_over_https(old)

    tokens.write_text("")
    key.write_text("half written")
    server.process.send_signal(signal.SIGHUP)
    server.wait_for_log("the old certificates stay in force")
    with Client(server.address, tls=new, token=NEW) as client:
        assert len(client.list_scenes()) == 1
    with Client(server.address, tls=new) as client:
        assert failure_of(client.list_scenes).code == grpc.StatusCode.UNAUTHENTICATED
    assert "radartrack_reload_failed 1" in get_over_https(new)
