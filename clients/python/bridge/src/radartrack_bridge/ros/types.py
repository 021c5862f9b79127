"""Turning the bytes of a message into an object."""

import functools
import re
from collections.abc import Callable
from typing import Any

from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from radartrack_bridge.ros.containers import Message, Topic

# The layouts of the radar messages that older ROS 2 databases name, but do not define.
_LAYOUTS = {
    "radar_msgs/msg/RadarReturn": "float32 range, float32 azimuth, float32 elevation, "
    "float32 doppler_velocity, float32 amplitude",
    "radar_msgs/msg/RadarScan": "std_msgs/Header header, radar_msgs/RadarReturn[] returns",
    "radar_msgs/msg/RadarTrack": "unique_identifier_msgs/UUID uuid, geometry_msgs/Point position, "
    "geometry_msgs/Vector3 velocity, geometry_msgs/Vector3 acceleration, "
    "geometry_msgs/Vector3 size, uint16 classification, float32[6] position_covariance, "
    "float32[6] velocity_covariance, float32[6] acceleration_covariance, "
    "float32[6] size_covariance",
    "radar_msgs/msg/RadarTracks": "std_msgs/Header header, radar_msgs/RadarTrack[] tracks",
}
_TI_LAYOUT = (
    "std_msgs/Header header, uint16 point_id, float32 x, float32 y, float32 z, float32 range, "
    "float32 velocity, uint16 doppler_bin, float32 bearing, float32 intensity"
)
_RADAR_TYPE = re.compile(r"/(PointCloud2|RadarScan|RadarTracks|RadarDetectionArray)$")


def may_hold_points(topic: Topic) -> bool:
    return topic.encoding in ("ros1", "cdr") and _RADAR_TYPE.search(topic.type) is not None


def deserialise(message: Message) -> Any:
    return _deserialiser(message.topic)(message.data)


@functools.cache
def _deserialiser(topic: Topic) -> Callable[[bytes], object]:
    package, _, kind = topic.type.replace("/msg/", "/").partition("/")
    name = f"{package}/msg/{kind}"
    if topic.definition:
        store = get_typestore(Stores.EMPTY)
        store.register(get_types_from_msg(topic.definition, name))
    else:
        store = get_typestore(Stores.ROS2_HUMBLE)
        layouts = {name: _TI_LAYOUT} if package.startswith("ti_mmwave") else _LAYOUTS
        for each, layout in layouts.items():
            store.register(get_types_from_msg(layout.replace(", ", "\n"), each))
    read = store.deserialize_ros1 if topic.encoding == "ros1" else store.deserialize_cdr
    return lambda data: read(data, name)
