import gzip
import json

import pytest
from bridge_logs import ais, checked, rmc, sbs
from pytest import approx

EIGHT_S = 1706774400  # 2024-02-01 08:00 UTC.


def lines(*texts):
    return "\r\n".join([*texts, ""]).encode()


@pytest.mark.parametrize(
    "timed",
    [
        lambda report: f"\\{checked(f's:shore,c:{EIGHT_S + 2}', '')}\\{report}",
        lambda report: f"\\{checked(f'c:{EIGHT_S + 2}000', '')}\\{report}",
        lambda report: f"{checked('PGHP,1,2024,2,1,8,0,2,0,219,,2190047,1,4A')}\n{report}",
        lambda report: f"{rmc('080002')}\n{report}",
        lambda report: f"{checked('GPZDA,080002.00,01,02,2024,-01,00')}\n{report}",
        lambda report: f"2024-02-01T09:00:02+01:00 {report}",
        lambda report: f"{report},r003669945,{EIGHT_S + 2}",
    ],
)
def test_ais_takes_its_time_from_whatever_the_log_has(convert, timed):
    reading = convert("-", input=lines(timed(ais(235000001))))
    columns = ("time_s", "latitude_deg", "longitude_deg", "mmsi", "reported_course_deg")
    assert reading.numbers(*columns) == [EIGHT_S + 2, 50.1, -1.2, 235000001, 45]
    assert reading.numbers("reported_speed_mps") == approx([5.1444], abs=1e-4)


def test_ais_names_ships_and_accounts_for_what_is_no_plot(convert):
    log = lines(
        ais(235000001),
        rmc("080000"),
        ais(235000001, type=5, shipname="=SEA, HORSE", callsign="MX1"),
        ais(235000001, speed=102.3, course=360),
        ais(235000002, latitude=91, lon=181),
        ais(235000003)[:-3] + "*00",
        "noise",
    )
    reading = convert("-", input=log.decode().encode("utf-16"))
    assert reading.texts("name") == ["'=SEA, HORSE"]
    assert reading.texts("reported_speed_mps") == [""]
    assert "Lost: 1 bad line, 1 bad sentence, 1 report with no time" in reading.said


def ttm(number, clock, bearing="90.0,T"):
    return checked(f"RATTM,{number:02},1.0,{bearing},0.0,0.0,T,1.0,,N,boat,T,,{clock},A")


def tll(number, clock):
    return checked(f"RATLL,{number:02},5006.000,N,00130.000,W,boat,{clock},T,")


def test_a_radars_target_is_read_once_and_from_own_ship(convert):
    log = lines(
        rmc("235959", speed_kt=10),
        checked("HEHDT,350.0,T"),
        *(tll(1, "235959"), checked("SDDPT,3.5,0.0,"), ttm(1, "235959"), tll(2, "235959")),
        *(tll(1, "000001"), ttm(1, "000001", "20.0,R"), tll(2, "000001")),
    )
    reading = convert("-", input=log)
    assert reading.texts("azimuth_deg") == ["90", "10", "", ""]
    assert reading.texts("range_m")[:2] == ["1852"] * 2
    assert reading.texts("latitude_deg")[2:] == ["50.1"] * 2
    assert [t - EIGHT_S - 16 * 3600 for t in reading.numbers("time_s")] == [-1, 1, -1, 1]
    assert reading.numbers("own_latitude_deg", "own_vx_mps")[:2] == approx([50, 5.1444], abs=1e-3)


def test_a_table_of_plots_stays_one_though_it_quotes_sentences(convert):
    rows = [f'{t},1,2,"{rmc("080000")}"' for t in range(5)]
    assert convert("-", input=lines("time_s,x_m,y_m,raw", *rows)).numbers("time_s") == [
        0,
        1,
        2,
        3,
        4,
    ]


@pytest.mark.parametrize("stamp", ["", "2024-02-01T07:00:00+00:00,", "1706770800.5 "])
def test_basestation_messages_are_joined_into_plots(convert, stamp):
    messages = [
        sbs(1, 0, "EIN56P  ,,,,,,,,,,,"),
        sbs(4, 1, ",,400,270,,,0,,,,,"),
        sbs(3, 1.5, ",10000,,,53.4,-6.2,,,0,0,0,0"),
        sbs(3, 2, ",10000,,,53.4"),
        sbs(3, 30, ",10000,,,53.4,-6.3,,,0,0,0,0"),
    ]
    reading = convert("-", input=lines(*(stamp + message for message in messages)))
    assert reading.numbers("time_s", "altitude_m") == [EIGHT_S + 1.5, 3048, EIGHT_S + 30, 3048]
    assert reading.texts("callsign") == ["EIN56P"] * 2
    assert reading.texts("reported_course_deg") == ["270", ""]
    assert "line 4" in reading.said


def test_a_readsb_trace(convert, tmp_path):
    trace = [
        [0, 53.4, -6.2, "ground", 10, 90, 0, None, {"flight": "EIN56P  ", "squawk": "0520"}],
        [2.5, 53.5, -6.2, 1000, None, None, 0, 0, None, "mlat"],
    ]
    text = json.dumps({"icao": "400123", "timestamp": EIGHT_S, "trace": trace})
    (tmp_path / "trace.json").write_bytes(gzip.compress(text.encode()))
    reading = convert(tmp_path / "trace.json")
    assert reading.numbers("time_s") == [EIGHT_S, EIGHT_S + 2.5]
    assert reading.texts("altitude_m") == ["", "304.8"]
    assert reading.texts("mode_s") + reading.texts("mode_a") == ["400123"] * 2 + ["0520"] * 2
