"""ROS 2's bag format, MCAP, as timed bytes on named topics. `soccer_match.bags` turns the bytes into values.

A bag is a row of compressed chunks, each with a checksum, and an index at its end. The reader does without that index,
so it also opens the bag of a recorder that was killed or is still running.
"""

import io
import math
import mmap
import re
import struct
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple, TypeVar

from mcap.data_stream import ReadDataStream
from mcap.opcode import Opcode
from mcap.records import Channel, Chunk, McapRecord, Message, Schema
from mcap.stream_reader import breakup_chunk
from mcap.writer import Writer

from soccer_core.bag_files import MAGIC
from soccer_core.settings import BadInput
from soccer_wire.log import Record, RecordKind, create

Writing = TypeVar("Writing", bound="BagWriter")

PACKETS = "/league_packets"  # the topic of the raw packets, which belong to no team
FLUSH_PERIOD = 0.5  # s of the bag's own time in one chunk, which is the most that a kill can lose
MAX_CHUNK = 64 << 20  # bytes, packed or unpacked; ours hold about 200 kB
MAX_CHUNK_TIME = 3600.0  # s; a chunk that claims to span more has a damaged head
CACHED_CHUNKS = 32

_NANOSECONDS = 1e9
_RECORD_HEAD = struct.Struct("<BQ")  # opcode, length
_CHUNK_HEAD = struct.Struct("<QQQ")  # first time, last time, unpacked size
# A chunk's opcode; its length, the three numbers above and its checksum; and the name of its compression.
_CHUNK_START = re.compile(rb"\x06.{36}(?:\x04\0\0\0zstd|\x03\0\0\0lz4)", re.DOTALL)
_OPCODES = frozenset(Opcode) - {Opcode.FOOTER}  # of the records that have a successor
_FOOTER_SIZE = 20  # bytes
_PACKET_HEAD = struct.Struct("<4siI")  # CDR's header, the league's record type, length
_PACKET_TYPE = "soccer/msg/LeaguePacket"
_PACKET_DEFINITION = "int32 kind\nuint8[] data\n"


class BagEntry(NamedTuple):
    """One recorded message."""

    time: float  # s from the start of the bag
    data: bytes  # CDR


class BagWriter:
    """Writes a new bag. Raises BadInput if the file exists or cannot be made, and OSError on a full disk."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path).expanduser()
        self._file = io.BufferedWriter(create(path))
        self._writer = Writer(self._file)
        self._writer.start(profile="ros2")
        self._channels: dict[str, int] = {}
        self._flushed_at: float | None = None
        self.add_topic(PACKETS, _PACKET_TYPE, _PACKET_DEFINITION)

    @property
    def size(self) -> int:
        """The bytes that have been written."""
        return self._file.tell()

    def add_topic(self, topic: str, type_name: str, definition: str) -> None:
        """Declares a topic. A killed recorder's bag shows our reader the topics added before its first message."""
        schema = self._writer.register_schema(type_name, "ros2msg", definition.encode())
        self._channels[topic] = self._writer.register_channel(topic, "cdr", schema)

    def write_message(self, topic: str, time: float, data: bytes) -> None:
        """Adds one message, in CDR, that arrived at `time` seconds."""
        if self._flushed_at is None:
            self._flushed_at = time
        elif time - self._flushed_at >= FLUSH_PERIOD:
            self.flush()
        stamp = round(time * _NANOSECONDS)
        self._writer.add_message(self._channels[topic], stamp, data, stamp)

    def write(self, record: Record) -> None:
        """Adds one of the league's packets, as `LogWriter.write` does."""
        head = _PACKET_HEAD.pack(b"\0\1\0\0", record.kind, len(record.data))
        self.write_message(PACKETS, record.time, head + record.data)

    def flush(self) -> None:
        """Ends the chunk and hands it to the operating system, where a kill cannot reach it."""
        self._writer.flush()
        self._flushed_at = None

    def close(self) -> None:
        """Writes the index, which other programs need."""
        if not self._file.closed:
            with self._file:
                self._writer.finish()

    def __enter__(self: Writing) -> Writing:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def abandon(self) -> None:
        """Closes the file without an index, after a write has failed."""
        self._file.close()


class _ChunkPlace(NamedTuple):
    """Where a chunk lies in the file, and the times of its first and last message, in nanoseconds."""

    first: int
    last: int
    offset: int
    size: int


class BagReader:
    """Reads any stretch of a bag, and unpacks only the chunks of that stretch.

    Raises BadInput if the file is no bag. Damaged chunks and a missing end are left out, each with a call of `warn`.
    """

    def __init__(self, path: str | Path, warn: Callable[[str], object] = lambda line: None) -> None:
        self._path, self._warn = path, warn
        self._schemas: dict[int, Schema] = {}
        self._channels: dict[int, Channel] = {}
        self._places: list[_ChunkPlace] = []
        self._damaged: set[_ChunkPlace] = set()
        self._unpacked = lru_cache(CACHED_CHUNKS)(self._unpack)
        try:
            self._file = Path(path).expanduser().open("rb")
            self._scan()
        except OSError as error:
            raise BadInput(f"cannot read {path}: {error.strerror}") from None
        if not self._places:
            self.close()
            raise BadInput(f"{path} is empty or damaged: it holds no messages that can be read")
        self._places.sort()
        self._start = self._places[0].first
        self._firsts = [self._seconds(place.first) for place in self._places]
        self._lasts = list(accumulate((self._seconds(place.last) for place in self._places), max))
        self.duration = self._lasts[-1]
        self._unpacked(self._places[0])  # without an index, this is where the topics are declared

    @property
    def topics(self) -> dict[str, Schema]:
        """The definition of each topic's messages."""
        known = (each for each in self._channels.values() if each.schema_id in self._schemas)
        return {channel.topic: self._schemas[channel.schema_id] for channel in known}

    def entries(self, topic: str, start: float, end: float, backward: bool = False) -> Iterator[BagEntry]:
        """Yields a topic's messages from `start` to `end` seconds, both included; the last first if `backward`."""
        places = self._places[bisect_left(self._lasts, start) : bisect_right(self._firsts, end)]
        direction = -1 if backward else 1
        for place in places[::direction]:
            yield from (each for each in self._unpacked(place).get(topic, [])[::direction] if start <= each.time <= end)

    def next_time(self, start: float) -> float:
        """Returns the first time from `start` on that a chunk covers, which is infinite after the last one."""
        index = bisect_left(self._lasts, start)
        return max(start, self._firsts[index]) if index < len(self._firsts) else math.inf

    def packets(self) -> Iterator[Record]:
        """Yields the league's packets, as `log.read` does. Raises BadInput if this is another program's bag."""
        if PACKETS not in self.topics:
            raise BadInput(f"{self._path} is a bag, but it holds none of the league's packets")
        kinds = {kind.value: kind for kind in RecordKind}
        for time, data in self.entries(PACKETS, 0.0, self.duration):
            if len(data) >= _PACKET_HEAD.size:
                _, kind, size = _PACKET_HEAD.unpack_from(data)
                if kind in kinds:
                    yield Record(time, kinds[kind], data[_PACKET_HEAD.size :][:size])

    def close(self) -> None:
        """Closes the file."""
        self._file.close()

    def _seconds(self, stamp: int) -> float:
        return (stamp - self._start) / _NANOSECONDS

    def _scan(self) -> None:
        """Finds the chunks and the topics, by hopping from each record's head to the next."""
        file = self._file
        if file.read(len(MAGIC)) != MAGIC:
            self.close()
            raise BadInput(f"{self._path} is not a bag: it does not start as an MCAP file does")
        offset, end = file.tell(), file.seek(0, io.SEEK_END)
        last_sound = offset  # the start of the last record whose head looked right; its length may still be wrong
        while offset + _RECORD_HEAD.size + _CHUNK_HEAD.size <= end:
            file.seek(offset)
            opcode, size = _RECORD_HEAD.unpack(file.read(_RECORD_HEAD.size))
            body = offset + _RECORD_HEAD.size
            if opcode == Opcode.FOOTER and size == _FOOTER_SIZE:
                return
            if opcode in _OPCODES and size <= end - body and self._take(opcode, body, size):
                last_sound, offset = offset, body + size
            elif (found := self._find_chunk(last_sound + 1)) is not None:
                if found != offset:  # or else it is the damaged one, and the next search passes it
                    self._warn(f"{self._path} is damaged after {self._reach:.1f} s; skipped up to the next chunk")
                last_sound = offset = found
            else:
                break
        if self._places:
            self._warn(f"{self._path} is cut short or damaged after {self._reach:.1f} s; read up to there")

    @property
    def _reach(self) -> float:
        """The seconds that the chunks found so far cover."""
        return (self._places[-1].last - self._places[0].first) / _NANOSECONDS if self._places else 0.0

    def _find_chunk(self, start: int) -> int | None:
        """Returns where the first compressed chunk from `start` on begins, if there is one."""
        with mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            found = _CHUNK_START.search(data, start)
            return found.start() if found else None

    def _take(self, opcode: int, offset: int, size: int) -> bool:
        """Notes the record at the file's position, if it is a chunk, a schema or a channel. False means damage."""
        if opcode == Opcode.CHUNK:
            first, last, unpacked_size = _CHUNK_HEAD.unpack(self._file.read(_CHUNK_HEAD.size))
            if max(size, unpacked_size) > MAX_CHUNK or not 0 <= last - first <= MAX_CHUNK_TIME * _NANOSECONDS:
                return False
            self._places.append(_ChunkPlace(first, last, offset, size))
        elif opcode in (Opcode.SCHEMA, Opcode.CHANNEL):
            stream = ReadDataStream(io.BytesIO(self._file.read(min(size, MAX_CHUNK))))
            try:
                self._declare(Schema.read(stream) if opcode == Opcode.SCHEMA else Channel.read(stream))
            except Exception:  # noqa: BLE001  (the library raises whatever its parser meets)
                return False
        return True

    def _declare(self, record: McapRecord) -> None:
        if isinstance(record, Schema):
            self._schemas[record.id] = record
        elif isinstance(record, Channel):
            self._channels[record.id] = record

    def _unpack(self, place: _ChunkPlace) -> dict[str, list[BagEntry]]:
        """Returns the messages of one chunk by topic, or nothing if it is damaged."""
        try:
            self._file.seek(place.offset)
            chunk = Chunk.read(ReadDataStream(io.BytesIO(self._file.read(place.size))))
            records = breakup_chunk(chunk, validate_crc=True)
        except Exception:  # noqa: BLE001  (the library passes on the errors of each decompressor)
            if place not in self._damaged:
                self._damaged.add(place)
                self._warn(f"{self._path} is damaged at {self._seconds(place.first):.1f} s; that part is left out")
            return {}
        by_topic: dict[str, list[BagEntry]] = {}
        for record in records:
            if not isinstance(record, Message):
                self._declare(record)
            elif channel := self._channels.get(record.channel_id):
                by_topic.setdefault(channel.topic, []).append(BagEntry(self._seconds(record.log_time), record.data))
        return by_topic
