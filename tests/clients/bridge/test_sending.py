import socket
from contextlib import closing
from xml.etree import ElementTree

import pynmea2
import pytest
import takproto
from pytest import approx


@pytest.fixture
def send(radartrack, server, spawn, environment):
    """The scene has one ship, 0.05 degrees south of its origin, which sails west at 5 m/s."""
    rows = [
        f'{t},-33.05,{-70 - (t - 60) * 5.354e-5},235000001,"A*B,<C>"\n' for t in range(0, 61, 5)
    ]
    log = "time_s,latitude_deg,longitude_deg,mmsi,name\n" + "".join(rows)
    address = ["--server", server.address]
    assert radartrack("replay", "-", *address, "--speed", "max", input=log.encode()).code == 0
    assert radartrack("label", "1", "note=<&>", *address).code == 0
    return lambda *words: spawn("radartrack-bridge", "send", *words, *address, env=environment)


def test_a_plotter_reads_ttm_and_tll(send):
    with closing(socket.create_server(("127.0.0.1", 0))) as plotter:
        plotter.settimeout(120)
        bridge = send("nmea", f"tcp://127.0.0.1:{plotter.getsockname()[1]}", "--own-ship=-33,-70")
        with plotter.accept()[0].makefile(newline="") as link:
            lines = [link.readline(), link.readline()]
        bridge.terminate()
        assert bridge.wait() == 0
    assert all(len(line) <= 82 and line.endswith("\r\n") for line in lines)
    ttm, tll = (pynmea2.parse(line, check=True) for line in lines)
    assert (ttm.target_number, ttm.name, ttm.status, ttm.dist_unit) == (1, "A B <C>", "T", "N")
    figures = [float(value) for value in (ttm.distance, ttm.bearing, ttm.speed, ttm.cog)]
    assert figures == approx([3, 180, 9.7, 270], abs=0.2)
    assert (tll.latitude, tll.longitude) == approx((-33.05, -70), abs=2e-5)
    assert (tll.target_number, tll.timestamp.minute, tll.target_status) == (1, 1, "T")


def test_tak_reads_cursor_on_target(send):
    with closing(socket.socket(type=socket.SOCK_DGRAM)) as tak:
        tak.bind(("127.0.0.1", 0))
        tak.settimeout(120)
        bridge = send("cot", f"udp://127.0.0.1:{tak.getsockname()[1]}")
        xml = tak.recv(1 << 16).decode()
        bridge.terminate()
        assert bridge.wait() == 0
    event = takproto.parse_proto(takproto.xml2proto(xml)).cotEvent
    assert (event.uid, event.type, event.staleTime - event.startTime) == (
        "radartrack.default.1",
        "a-u-S",
        60_000,
    )
    assert (event.lat, event.lon) == approx((-33.05, -70), abs=2e-5)
    assert (event.detail.track.speed, event.detail.track.course) == approx((5, 270), abs=0.2)
    assert event.detail.contact.callsign == "A*B,<C>"
    assert ElementTree.fromstring(xml).findtext("detail/remarks") == "note: <&>"
