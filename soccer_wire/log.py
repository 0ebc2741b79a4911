"""The league's log file, plain or gzip. Reading and writing both stream."""

import gzip
import io
import os
import re
import struct
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from soccer_core.bag_files import MAGIC, is_bag
from soccer_core.settings import BadInput

MAX_RECORD = 1 << 20  # bytes; a datagram holds at most 65,507
FLUSH_PERIOD = 0.25  # s of the log's own time
LONGEST_GAP = 60.0  # s between two records; a longer one means that the clock was set
_SLIGHTLY_BACK = 1.0  # s by which records may be out of order, as when a recorder takes turns between its sockets

_NAME, _VERSION = b"SSL_LOG_FILE", 1
_HEADER = struct.Struct(">12si")
_RECORD = struct.Struct(">qii")  # nanoseconds, type, size
_GZIP = b"\x1f\x8b"
_OLD_VISION, _INDEX = 2, 6
_LARGEST_KIND = 0xFFFF  # the league's kinds are small numbers, and so are those that teams add
_CHUNK = 8192  # bytes that are read, or searched, at a time
_GZIP_PIECE = 1024  # bytes, likewise for gzip


class RecordKind(IntEnum):
    """What a record holds, by the league's number."""

    REFEREE = 3
    VISION = 4
    TRACKED = 5
    COMMANDS = 7301  # our own, see soccer_wire.commands


Kind = RecordKind  # its name in the first release

_KINDS = {kind.value: kind for kind in RecordKind} | {_OLD_VISION: RecordKind.VISION}
_KNOWN_HEADER = re.compile(  # in a look-ahead, so that matches may overlap
    b"(?=(.{8}(?:%b).{4}))" % b"|".join(re.escape(kind.to_bytes(4, "big")) for kind in _KINDS), re.DOTALL
)


class Record(NamedTuple):
    """One datagram, as it was received."""

    time: float  # of reception, on the recorder's clock
    kind: RecordKind
    data: bytes


def read(path: str | Path, warn: Callable[[str], object] = lambda line: None) -> Generator[Record, None, None]:
    """Yields each record of a known kind. Raises BadInput if the file is no log, or holds nothing but damage.

    Damage is skipped up to the next good record, and a log that is cut short ends at the cut. At the end, `warn` is
    told what was lost. Of a bag, it yields the league's packets that the bag holds.
    """
    if is_bag(path):
        from soccer_wire.bag import BagReader  # its library takes a while to import

        with closing(BagReader(path, warn)) as bag:
            yield from bag.packets()
        return
    with ExitStack() as stack:
        file, stored = _open(path, stack)
        reader = _Reader(file)
        yield from reader.records()
        loss = _describe_loss(stored, reader.duration) if reader.error else ""
    if reader.skipped and not reader.count:
        raise BadInput(f"{path} is damaged: it holds no whole record of up to the limit of {MAX_RECORD} bytes")
    if reader.skipped:
        places = "1 place" if reader.gaps == 1 else f"{reader.gaps} places"
        lost = f"{reader.skipped} bytes, or about {reader.lost_time:.2f} s"
        warn(f"{path} is damaged in {places}; skipped {lost}, and read {reader.count} records")
    if reader.error:
        warn(f"{path} is damaged after {reader.count} records ({reader.error}); {loss}")
    elif reader.is_cut:
        warn(f"{path} is cut short after {reader.count} records; read up to the cut")


def _describe_loss(stored: io.BufferedReader, duration: float) -> str:
    """Returns in words how much of the file is unread. Its time is reckoned from the `duration` of what was read."""
    if not stored.seekable():  # a pipe has no size
        return "read up to there"
    size = os.fstat(stored.fileno()).st_size
    if not (unread := size - stored.tell()):
        return "read to its end, but some records may be missing or hold wrong values"
    seconds = duration * unread / stored.tell()
    return f"read up to there, and lost the last {unread} bytes ({unread / size:.0%}), or about {seconds:.1f} s"


class _StoredFile(io.BufferedReader):
    """The log as it lies on the disk. It hands gzip small pieces, so that its position tells where gzip has failed."""

    def read(self, size: int | None = -1) -> bytes:
        """Returns the next bytes, but no more than _GZIP_PIECE if a size is given."""
        return super().read(size and min(size, _GZIP_PIECE))


class _RecordHeader(NamedTuple):
    nanoseconds: int
    kind: int
    size: int

    @property
    def is_sound(self) -> bool:
        """Whether a recorder could have written it. Zeros are what a crash leaves on a disk."""
        fits = 0 <= self.size <= MAX_RECORD or (self.kind == _INDEX and self.size > 0)
        return fits and 0 <= self.kind <= _LARGEST_KIND and any(self)


class _Reader:
    """Walks through the records of an open log, and counts what it has to skip.

    The format has no checksum and no start marker. So a record is trusted when a sound header follows it, and after
    damage the reader searches for a header of a known kind whose successor is sound and near it in time.
    """

    def __init__(self, file: io.BufferedIOBase) -> None:
        self._file = file
        self._buffer = bytearray()  # from the next record on
        self._at_end = False
        self._time: float | None = None  # of the last good record
        self.count = self.gaps = self.skipped = 0
        self.duration = self.lost_time = 0.0  # s that were read, and that were skipped
        self.is_cut = False
        self.error = ""  # of the disk, or of gzip; nothing after it can be read

    def records(self) -> Iterator[Record]:
        """Yields the good records."""
        while header := self._header_at(0):
            end = _RECORD.size + header.size
            if header.is_sound and header.size > MAX_RECORD:
                self._skip(end)  # a large index, which nobody needs
            elif header.is_sound and self._is_whole(end):
                self.count += 1
                if header.kind in _KINDS:
                    last, self._time = self._time, header.nanoseconds / 1e9
                    if last is not None and abs(self._time - last) < LONGEST_GAP:
                        self.duration += self._time - last
                    yield Record(self._time, _KINDS[header.kind], bytes(self._buffer[_RECORD.size : end]))
                del self._buffer[:end]
            else:
                self._skip_damage(may_be_cut=header.is_sound)
        self.is_cut |= bool(self._buffer)

    def _is_whole(self, end: int) -> bool:
        """Returns whether the first record really ends at `end`, where its header says that it does."""
        following = self._header_at(end)
        if following.is_sound if following else len(self._buffer) >= end:
            return True
        return len(self._buffer) >= end and self._find_record(end) is None  # then it is the next one that is damaged

    def _skip_damage(self, may_be_cut: bool) -> None:
        """Drops everything up to the next good record."""
        dropped = 0
        while (start := self._find_record(_CHUNK)) is None and self._fill(_CHUNK + 1):
            del self._buffer[: _CHUNK - 1]
            dropped += _CHUNK - 1
        if start is None and may_be_cut:
            self.is_cut = True
        else:
            self.gaps += 1
            self.skipped += dropped + (start or len(self._buffer))
        del self._buffer[:start]
        if self._time is not None and (header := self._header_at(0)):
            self.lost_time += max(0.0, header.nanoseconds / 1e9 - self._time)

    def _find_record(self, before: int) -> int | None:
        """Returns where the first good record starts, after the buffer's first byte and ahead of `before`."""
        self._fill(before + _RECORD.size)
        for candidate in _KNOWN_HEADER.finditer(bytes(self._buffer[: before + _RECORD.size - 1]), 1):
            header = _RecordHeader(*_RECORD.unpack(candidate[1]))
            if header.is_sound:
                end = candidate.start() + _RECORD.size + header.size
                if following := self._header_at(end):
                    is_near = abs(following.nanoseconds - header.nanoseconds) < LONGEST_GAP * 1e9
                    if following.is_sound and (is_near or following.kind == _INDEX):
                        return candidate.start()
                elif len(self._buffer) == end:
                    return candidate.start()
        return None

    def _header_at(self, start: int) -> _RecordHeader | None:
        return _RecordHeader(*_RECORD.unpack_from(self._buffer, start)) if self._fill(start + _RECORD.size) else None

    def _skip(self, size: int) -> None:
        while size and self._fill(1):
            step = min(size, len(self._buffer))
            del self._buffer[:step]
            size -= step
        self.is_cut |= size > 0

    def _fill(self, size: int) -> bool:
        """Reads until the buffer holds `size` bytes, and returns whether the file had so many."""
        while len(self._buffer) < size and not self._at_end:
            data = b""
            try:
                data = self._file.read1(_CHUNK)
            except EOFError:
                self.is_cut = True
            except (OSError, zlib.error) as error:
                self.error = str(error)
            self._buffer += data
            self._at_end = not data
        return len(self._buffer) >= size


def steady(records: Iterable[Record]) -> Iterator[Record]:
    """Yields the records with times counted from the first, and without the jumps of a clock that was set."""
    start = position = 0.0
    for count, record in enumerate(records):
        if not (count and -_SLIGHTLY_BACK < record.time - start - position < LONGEST_GAP):
            start = record.time - position
        position = max(position, record.time - start)
        yield record._replace(time=position)


def check(path: str | Path) -> None:
    """Raises BadInput unless `path` starts as a log or a bag does."""
    with ExitStack() as stack:
        if not is_bag(path):
            _open(path, stack)


def check_new(path: str | Path) -> None:
    """Raises BadInput unless a new log can be made at `path`."""
    create(path).close()
    Path(path).expanduser().unlink()


def create(path: str | Path) -> io.FileIO:
    """Returns a new, empty file for a recording. Raises BadInput."""
    try:
        return Path(path).expanduser().open("xb", buffering=0)
    except FileExistsError:
        raise BadInput(f"{path} exists already, and a log is never overwritten; choose another name") from None
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None


def _open(path: str | Path, stack: ExitStack) -> tuple[io.BufferedIOBase, io.BufferedReader]:
    """Returns the log just past its header, and the file under it. Its first bytes say whether it is gzip."""
    try:
        plain = stack.enter_context(_StoredFile(io.FileIO(Path(path).expanduser())))
        file = stack.enter_context(gzip.GzipFile(fileobj=plain)) if plain.peek(2).startswith(_GZIP) else plain
        name, version = _HEADER.unpack(file.read(_HEADER.size))
    except (EOFError, gzip.BadGzipFile, struct.error, zlib.error):
        name = None
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None
    if name and name.startswith(MAGIC):
        raise BadInput(f"{path} is a bag that was packed with gzip; unpack it first")
    if name != _NAME:
        raise BadInput(f"{path} is not a league log, nor a bag: it does not start with {_NAME.decode()}")
    if version != _VERSION:
        raise BadInput(f"{path} is a log of version {version}; only version {_VERSION} is known")
    return file, plain


class LogWriter:
    """Writes a new log, through gzip if its name ends in .gz. What has been flushed survives a kill.

    Raises BadInput if the file cannot be made or exists already, and OSError from `write` and `flush` on a full disk.
    """

    def __init__(self, path: str | Path) -> None:
        self._file = create(path)
        is_gzip = str(path).lower().endswith(".gz")
        self._compressor = zlib.compressobj(level=1, wbits=16 + zlib.MAX_WBITS) if is_gzip else None
        self._pending = bytearray(_HEADER.pack(_NAME, _VERSION))
        self._flushed = 0.0

    def write(self, record: Record) -> None:
        """Adds a record, and flushes once every FLUSH_PERIOD."""
        self._pending += _RECORD.pack(round(record.time * 1e9), record.kind, len(record.data)) + record.data
        if abs(record.time - self._flushed) >= FLUSH_PERIOD or len(self._pending) >= MAX_RECORD:
            self._flushed = record.time
            self.flush()

    def flush(self) -> None:
        """Hands the records so far to the operating system."""
        if self._pending:
            self._put(zlib.Z_SYNC_FLUSH)

    def close(self) -> None:
        """Writes what is left, and closes the file."""
        if not self._file.closed:
            with self._file:
                self._put(zlib.Z_FINISH)

    def __enter__(self) -> "LogWriter":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _put(self, mode: int) -> None:
        data = bytes(self._pending)
        if self._compressor:
            data = self._compressor.compress(data) + self._compressor.flush(mode)
        self._pending.clear()
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError:
            self._file.close()  # anything written after a gap would be misread
            raise
