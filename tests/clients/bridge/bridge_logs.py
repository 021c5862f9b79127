"""Writes small logs of each kind, with the libraries that their owners use."""

import struct
from functools import reduce

import can
import cantools
import pyais

TI_MAGIC = bytes([2, 1, 4, 3, 6, 5, 8, 7])

DBC = """VERSION ""
BO_ 1546 Obj_0_Status: 4 Radar
 SG_ Obj_NofObjects : 0|8@1+ (1,0) [0|255] "" Car
BO_ 1547 Obj_1_General: 8 Radar
 SG_ Obj_DistLong : 0|16@1- (0.1,0) [-500|500] "m" Car
 SG_ Obj_DistLat : 16|16@1- (0.1,0) [-500|500] "m" Car
 SG_ Obj_VrelLong : 32|8@1- (0.25,0) [-32|31] "m/s" Car
 SG_ Obj_VrelLat : 40|8@1- (0.25,0) [-32|31] "m/s" Car
 SG_ Obj_RCS : 48|8@1- (0.5,0) [-64|63] "dBm\xb2" Car
BO_ 1280 Pair: 8 Other
 SG_ Range_1 : 0|16@1+ (0.1,0) [0|500] "m" Car
 SG_ Angle_1 : 16|8@1- (1,0) [-90|90] "deg" Car
 SG_ Valid_1 : 24|1@1+ (1,0) [0|1] "" Car
 SG_ Range_2 : 32|16@1+ (0.1,0) [0|500] "m" Car
 SG_ Angle_2 : 48|8@1- (1,0) [-90|90] "" Car
 SG_ Valid_2 : 56|1@1+ (1,0) [0|1] "" Car
"""


def write_dbc(folder):
    (folder / "radar.dbc").write_text(DBC, "cp1252")
    return folder / "radar.dbc"


def can_message(name, time_s, channel="can0", **signals):
    meaning = cantools.database.load_string(DBC).get_message_by_name(name)
    return can.Message(
        time_s, meaning.frame_id, False, channel=channel, data=meaning.encode(signals)
    )


def ars408_cycle(time_s, channel="can0"):
    """A car 40 m ahead and 30 m to the left, which recedes at 10 m/s."""
    place = {"Obj_DistLong": 40, "Obj_DistLat": 30, "Obj_RCS": 5}
    return [
        can_message("Obj_0_Status", time_s, channel, Obj_NofObjects=1),
        can_message(
            "Obj_1_General", time_s + 0.002, channel, Obj_VrelLong=8, Obj_VrelLat=6, **place
        ),
    ]


def ti_frame(number, blocks, layout="out-of-box"):
    counts_start = layout in ("people-3d", "people-2d")
    body = b"".join(struct.pack("<II", k, len(v) + 8 * counts_start) + v for k, v in blocks.items())
    size = {"out-of-box": 40, "short": 36, "people-3d": 48, "people-2d": 52}[layout] + len(body)
    length = size if counts_start else -(-size // 32) * 32
    header = {
        "out-of-box": struct.pack("<8I", 0x03060000, length, 0xA1843, number, 9, 1, len(blocks), 0),
        "short": struct.pack("<7I", 0x02010004, length, 0xA1443, number, 9, 1, len(blocks)),
        "people-3d": struct.pack(
            "<9I2H", 1, length, 0xA6843, number, 0, 7, 7, 7, 7, len(blocks), 5
        ),
        "people-2d": struct.pack(
            "<10I2H", 1, 0xA1642, 99, length, number, 0, 7, 7, 7, 7, len(blocks), 5
        ),
    }[layout]
    return TI_MAGIC + header + body + bytes(length - size)


def ti_point(number, x=1.0, y=2.0):
    return ti_frame(number, {1: struct.pack("<4f", x, y, 0.5, -1.5), 7: struct.pack("<2h", 125, 9)})


def checked(body, start="$"):
    return f"{start}{body}*{reduce(int.__xor__, body.encode()):02X}"


def rmc(clock, speed_kt=0):
    return checked(f"GPRMC,{clock},A,5000.000,N,00100.000,W,{speed_kt},90.0,010224,,,A")


def ais(mmsi, latitude=50.1, **fields):
    report = {"type": 1, "lat": latitude, "lon": -1.2, "speed": 10, "course": 45} | fields
    return "\n".join(pyais.encode_dict(report | {"mmsi": mmsi}, sentence_type="VDM"))


def sbs(kind, second, tail, address="4CA123"):
    when = f"2024/02/01,08:00:{second:06.3f}"
    return f"MSG,{kind},1,1,{address},1,{when},{when},{tail}"
