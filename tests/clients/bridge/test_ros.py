import math
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from pytest import approx
from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

START_NS = 1_700_000_000 * 10**9
PLACE = ("x_m", "y_m", "z_m", "range_rate_mps")
DEFINITIONS = {
    "radar_msgs/msg/RadarReturn": "float32 range\nfloat32 azimuth\nfloat32 elevation\n"
    "float32 doppler_velocity\nfloat32 amplitude",
    "radar_msgs/msg/RadarScan": "std_msgs/Header header\nradar_msgs/RadarReturn[] returns",
    "ti_mmwave_rospkg/msg/RadarScan": "std_msgs/Header header\nuint16 point_id\nfloat32 x\n"
    "float32 y\nfloat32 z\nfloat32 range\nfloat32 velocity\nuint16 doppler_bin\n"
    "float32 bearing\nfloat32 intensity",
}


class Bag:
    def __init__(self, folder, kind):
        self.kind = kind
        self.path = folder / ("radar.bag" if kind.startswith("ros1") else "radar")
        self.store = get_typestore(Stores.ROS1_NOETIC if "ros1" in kind else Stores.ROS2_HUMBLE)
        for name, text in DEFINITIONS.items():
            self.store.register(get_types_from_msg(text, name))
        self.messages = []

    def make(self, name, *values):
        return self.store.types[name](*values)

    def header(self, stamp_ns):
        stamp = self.make("builtin_interfaces/msg/Time", *divmod(stamp_ns, 10**9))
        return self.make("std_msgs/msg/Header", *[0] * ("ros1" in self.kind), stamp, "radar")

    def add_cloud(self, frame, topic="/radar", rate="v", stamped=True, points=((10, 2, 1, -3),)):
        """Its points are 17 bytes apart, and it is logged a millisecond after its stamp."""
        layout = np.dtype([(name, "<f4") for name in ("x", "y", "z", rate)] + [("RCS", "i1")])
        data = np.array([(*point, -7) for point in points], layout).view("u1")
        fields = [
            self.make("sensor_msgs/msg/PointField", name, offset, 1 if name == "RCS" else 7, 1)
            for name, (_, offset) in layout.fields.items()
        ]
        time_ns = START_NS + frame * 10**8
        shape = (1, len(points), fields, False, 17, len(data), data, True)
        cloud = self.make("sensor_msgs/msg/PointCloud2", self.header(time_ns * stamped), *shape)
        self.messages.append((topic, time_ns + 10**6, cloud))

    def write(self):
        if "ros1" in self.kind:
            writer, serialise = rosbag1.Writer(self.path), self.store.serialize_ros1
            writer.chunk_threshold = 2000
            if "lz4" in self.kind:
                writer.set_compression(writer.CompressionFormat.LZ4)
        else:
            plugin = rosbag2.StoragePlugin["MCAP" if "mcap" in self.kind else "SQLITE3"]
            writer = rosbag2.Writer(self.path, version=8, storage_plugin=plugin)
            serialise = self.store.serialize_cdr
            if mode := self.kind.partition("-")[2]:
                mode = rosbag2.CompressionMode[mode.upper()]
                writer.set_compression(mode, rosbag2.CompressionFormat.ZSTD)
        with writer:
            links = {}
            for topic, logged_ns, message in self.messages:
                kind = message.__msgtype__
                if topic not in links:
                    links[topic] = writer.add_connection(topic, kind, typestore=self.store)
                writer.write(links[topic], logged_ns, serialise(message, kind))
        if self.kind == "db3":  # Humble and its forerunners store no definitions.
            with closing(sqlite3.connect(self.file())) as database:
                database.execute("DROP TABLE message_definitions")
        return self.path

    def file(self):
        return self.path if self.path.is_file() else next(self.path.glob("radar*"))


@pytest.mark.parametrize("kind", ["ros1", "ros1-lz4", "db3", "db3-file", "db3-message", "mcap"])
def test_a_cloud_is_turned_to_our_axes_in_every_container(convert, tmp_path, kind):
    bag = Bag(tmp_path, kind)
    bag.add_cloud(0, points=[(10, 2, 1, -3), (math.nan, 0, 0, 0)])
    bag.add_cloud(1, stamped=False)
    for path in bag.write(), bag.file():
        reading = convert(path)
        assert reading.numbers(*PLACE, "strength_db") == [-2, 10, 1, -3, -7] * 2
        assert reading.numbers("time_s") == approx([1.7e9, 1.7e9 + 0.101], abs=1e-6)
        assert "1 point with no position" in reading.said


@pytest.mark.parametrize("kind", ["ros1", "db3"])
def test_radar_msgs_azimuths_are_anticlockwise(convert, tmp_path, kind):
    bag = Bag(tmp_path, kind)
    echo = bag.make("radar_msgs/msg/RadarReturn", 100, math.pi / 6, 0, 4, 20)
    scan = bag.make("radar_msgs/msg/RadarScan", bag.header(START_NS), [echo])
    bag.messages.append(("/scan", START_NS, scan))
    assert convert(bag.write()).numbers(*PLACE) == approx([-50, 86.6025, 0, 4], abs=1e-3)


@pytest.mark.parametrize("kind", ["ros1", "db3"])
def test_single_points_take_the_time_of_their_frame(convert, tmp_path, kind):
    bag = Bag(tmp_path, kind)
    for i, point_id in enumerate([0, 2, 5, 1, 3]):
        values = (bag.header(START_NS + i * 10**8), point_id, 3, 1, 0, 3.2, 0.5, 8, 18, 30)
        bag.messages.append(
            ("/ti", START_NS + i, bag.make("ti_mmwave_rospkg/msg/RadarScan", *values))
        )
    reading = convert(bag.write())
    assert reading.numbers("time_s") == approx([1.7e9] * 3 + [1.7e9 + 0.3] * 2, abs=1e-6)
    assert reading.numbers(*PLACE)[:4] == [-1, 3, 0, 0.5]


def test_a_radar_is_told_from_a_lidar_but_two_radars_need_a_choice(convert, tmp_path):
    bag = Bag(tmp_path, "ros1")
    bag.add_cloud(0, "/lidar", rate="ring", points=[(5, 5, 5, 5)])
    bag.add_cloud(0, "/front")
    reading = convert(bag.write())
    assert reading.numbers("y_m") == [10]
    assert "--topic can name /lidar" in reading.said
    assert (
        convert(bag.path, "--topic", "/lidar", "--column", "range_rate=ring").numbers(*PLACE)[3]
        == 5
    )

    bag.path.unlink()
    bag.add_cloud(0, "/rear")
    for flags in [], ["--topic", "/side"]:
        reading = convert(bag.write() if not flags else bag.path, *flags)
        assert reading.code == 1
        assert "--topic NAME" in reading.said and "/rear" in reading.said
    both = convert(bag.path, "--topic", "/front", "--topic", "/rear")
    assert both.texts("sensor") == ["/front", "/rear"]


@pytest.mark.parametrize("kind", ["ros1", "ros1-lz4", "db3", "mcap"])
def test_a_bag_that_was_cut_gives_what_it_has_and_says_so(convert, tmp_path, kind):
    bag = Bag(tmp_path, kind)
    for frame in range(400):
        bag.add_cloud(
            frame, points=[(frame, i, 0, 0) for i in range(1, 300 if kind == "mcap" else 9)]
        )
    bag.write()
    whole = convert(bag.path).rows
    cut = tmp_path / "cut"
    cut.write_bytes(bag.file().read_bytes()[: bag.file().stat().st_size * 2 // 3])
    reading = convert(cut)
    assert len(whole) // 3 < len(reading.rows) < len(whole)
    assert reading.rows == whole[: len(reading.rows)]
    assert "Lost:" in reading.said
    assert convert(cut, "--strict").code == 1


def test_a_folder_needs_no_metadata_and_a_bag_may_be_piped(convert, tmp_path):
    bag = Bag(tmp_path, "db3")
    bag.add_cloud(0)
    (bag.write() / "metadata.yaml").unlink()
    assert len(convert(bag.path).rows) == 1
    assert len(convert("-", input=bag.file().read_bytes()).rows) == 1
    hostile = shutil.copy(bag.file(), tmp_path / "--help; $(touch run) #?.db3")
    assert len(convert("--", hostile.name, cwd=tmp_path).rows) == 1
    assert not (tmp_path / "run").exists()


def test_rostopic_rows_may_hold_longer_lists_than_the_header(convert):
    names = ",".join(
        f"field.returns0.{name}" for name in DEFINITIONS["radar_msgs/msg/RadarReturn"].split()[1::2]
    )
    table = (
        f"%time,field.header.seq,field.header.stamp,field.header.frame_id,{names}\n"
        f"{START_NS + 9},1,{START_NS},radar,10.0,0.0,0.0,-1.5,7.0\n"
        f"{START_NS + 10**9},2,0,radar,20.0,0.0,0.0,2e-1,7.0,30.0,0.0,0.0,1.0,7.0\n"
        f"{START_NS + 2 * 10**9},3,0,radar,20.0,0.0\n"
    )
    reading = convert("-", input=table.encode())
    assert reading.numbers("time_s", "y_m") == [1.7e9, 10, 1.7e9 + 1, 20, 1.7e9 + 1, 30]
    assert "line 4" in reading.said
