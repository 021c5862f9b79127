"""The messages of a ROS 1 bag, an MCAP file, a ROS 2 database, or a folder of the last two.

Each file is read from start to end, and never by its index. The index grows with the file, and a
recorder that was killed has not written it.
"""

import io
import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import BinaryIO, NamedTuple

import zstandard
from mcap import records as mcap
from mcap.stream_reader import StreamReader, breakup_chunk
from rosbags.rosbag1 import reader as bag

from radartrack_bridge.job import Refusal, copied_to_disk
from radartrack_bridge.report import Report

_ZSTD = b"\x28\xb5\x2f\xfd"
_BAG_START = b"#ROSBAG V2.0\n"


class Topic(NamedTuple):
    name: str
    type: str
    encoding: str  # "ros1" or "cdr", if its messages can be read.
    definition: str = ""  # In the language of .msg files. Older ROS 2 databases have none.


class Message(NamedTuple):
    topic: Topic
    logged_ns: int
    data: bytes


def messages_in(path: Path, report: Report) -> Iterator[Message]:
    for part in _parts(path):
        with part.open("rb") as file:
            packed = file.read(4) == _ZSTD
            file.seek(0)
            if packed:
                with copied_to_disk(zstandard.ZstdDecompressor().stream_reader(file)) as copy:
                    yield from _messages_of_file(copy, part.name, report)
            else:
                yield from _messages_of_file(part, part.name, report)


def _parts(path: Path) -> list[Path]:
    folder = path.parent if path.name == "metadata.yaml" else path
    if not folder.is_dir():
        return [path]
    parts = [each for each in folder.iterdir() if re.search(r"\.(db3|mcap)(\.zstd)?$", each.name)]
    if not parts:
        raise Refusal("it is the folder of a ROS 2 bag, but has no .db3 or .mcap file")
    return sorted(parts, key=lambda part: (len(part.name), part.name))  # Part 10 follows part 9.


def _messages_of_file(path: Path, name: str, report: Report) -> Iterator[Message]:
    with path.open("rb") as file, report.damage("file endings", f"{name} is cut short or damaged"):
        start = file.read(len(_BAG_START))
        if start == _BAG_START:
            messages = _bag_messages(file, path.stat().st_size, {}, report)
        elif start.startswith(b"SQLite"):
            messages = _database_messages(path)
        else:
            file.seek(0)
            messages = _mcap_messages(file, report)
        yield from messages


def _bag_messages(
    file: BinaryIO, end: int, topics: dict[int, Topic], report: Report
) -> Iterator[Message]:
    while (offset := file.tell()) < end:
        header = bag.Header.read(file)
        kind = header.get_uint8("op")
        if kind == bag.RecordType.CONNECTION:
            details = bag.Header.read(file)
            topics[header.get_uint32("conn")] = Topic(
                header.get_string("topic"),
                details.get_string("type"),
                "ros1",
                details.get_string("message_definition"),
            )
            continue
        size = bag.read_uint32(file)
        data = file.read(min(size, end - file.tell()))
        # A chunk that was never closed has no size, and its records follow as if there were none.
        if kind == bag.RecordType.CHUNK and data:
            with report.damage("damaged chunks", f"the chunk at offset {offset}"):
                chunk = bag.decompressors[header.get_string("compression")](data)
                yield from _bag_messages(io.BytesIO(chunk), len(chunk), topics, report)
        if len(data) < size:
            raise ValueError("it ends inside a record")
        if kind == bag.RecordType.MSGDATA:
            yield Message(topics[header.get_uint32("conn")], header.get_time("time"), data)


def _mcap_messages(file: BinaryIO, report: Report) -> Iterator[Message]:
    schemas: dict[int, mcap.Schema] = {}
    topics: dict[int, Topic] = {}
    for outer in StreamReader(file, emit_chunks=True).records:
        with report.damage("damaged chunks", f"the chunk before offset {file.tell()}"):
            for record in breakup_chunk(outer, True) if isinstance(outer, mcap.Chunk) else [outer]:
                if isinstance(record, mcap.Schema):
                    schemas[record.id] = record
                elif isinstance(record, mcap.Channel):
                    topics[record.id] = _mcap_topic(record, schemas.get(record.schema_id))
                elif isinstance(record, mcap.Message):
                    yield Message(topics[record.channel_id], record.log_time, _plain(record.data))


def _mcap_topic(channel: mcap.Channel, schema: mcap.Schema | None) -> Topic:
    if schema is None:
        return Topic(channel.topic, "", channel.message_encoding)
    definition = schema.data.decode() if schema.encoding in ("ros1msg", "ros2msg") else ""
    return Topic(channel.topic, schema.name, channel.message_encoding, definition)


def _database_messages(path: Path) -> Iterator[Message]:
    # A recorder that was killed leaves its latest messages in the write-ahead log.
    mode = "mode=ro" if path.with_name(path.name + "-wal").exists() else "immutable=1"
    with closing(sqlite3.connect(f"{path.resolve().as_uri()}?{mode}", uri=True)) as database:
        # This makes SQLite open a file that is shorter than its header says.
        database.execute("PRAGMA writable_schema = ON")
        definitions = {}
        if database.execute("PRAGMA table_info(message_definitions)").fetchall():
            query = "SELECT topic_type, encoded_message_definition FROM message_definitions"
            definitions = dict(database.execute(f"{query} WHERE encoding = 'ros2msg'"))
        topics = {
            key: Topic(name, kind, encoding, definitions.get(kind, ""))
            for key, name, kind, encoding in database.execute(
                "SELECT id, name, type, serialization_format FROM topics"
            )
        }
        query = "SELECT topic_id, timestamp, data FROM messages ORDER BY id"
        for key, logged_ns, data in database.execute(query):
            yield Message(topics[key], logged_ns, _plain(data))


def _plain(data: bytes) -> bytes:
    """ROS 2 can compress each message by itself."""
    return zstandard.decompress(data) if data.startswith(_ZSTD) else data
