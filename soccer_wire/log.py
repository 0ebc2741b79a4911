"""The league's log file, plain or gzip. Reading and writing both stream."""

import gzip
import io
import struct
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from soccer_core.settings import BadInput

MAX_RECORD = 1 << 20  # bytes; a datagram holds at most 65,507
FLUSH_PERIOD = 0.25  # of the log's own time
LONGEST_GAP = 60.0  # between two records
_SLIGHTLY_BACK = 1.0  # as when a recorder takes turns between its sockets

_NAME, _VERSION = b"SSL_LOG_FILE", 1
_HEADER = struct.Struct(">12si")
_RECORD = struct.Struct(">qii")  # nanoseconds, type, size
_GZIP = b"\x1f\x8b"
_OLD_VISION, _INDEX = 2, 6


class Kind(IntEnum):
    """What a record holds, by the league's number."""

    REFEREE = 3
    VISION = 4
    TRACKED = 5
    COMMANDS = 7301  # our own, see soccer_wire.commands


_KINDS = {kind.value: kind for kind in Kind} | {_OLD_VISION: Kind.VISION}


class Record(NamedTuple):
    """One datagram, as it was received."""

    time: float  # of reception, on the recorder's clock
    kind: Kind
    data: bytes


def read(path: str | Path, warn: Callable[[str], object] = lambda line: None) -> Generator[Record, None, None]:
    """Each record of a known kind. A log that is cut short ends at the cut, with a call of `warn`. Raises BadInput."""
    with ExitStack() as stack:
        file, count = _open(path, stack), 0
        try:
            while head := file.read(_RECORD.size):
                nanoseconds, kind, size = _RECORD.unpack(head)
                if size < 0 or (size > MAX_RECORD and kind != _INDEX):
                    raise BadInput(f"{path}: record {count + 1} claims {size} bytes; the limit is {MAX_RECORD}")
                data = _take(file, size)
                count += 1
                if kind in _KINDS:
                    yield Record(nanoseconds / 1e9, _KINDS[kind], data)
        except (EOFError, struct.error):
            warn(f"{path} is cut short after {count} records; read up to the cut")
        except (OSError, zlib.error) as error:
            warn(f"{path} is damaged after {count} records ({error}); read up to there")


def steady(records: Iterable[Record]) -> Iterator[Record]:
    """With times from the first record on, which neither go back nor leap where the recorder's clock was set."""
    start = position = 0.0
    for count, record in enumerate(records):
        if not (count and -_SLIGHTLY_BACK < record.time - start - position < LONGEST_GAP):
            start = record.time - position
        position = max(position, record.time - start)
        yield record._replace(time=position)


def check(path: str | Path) -> None:
    """Raises BadInput unless `path` starts as a log does."""
    with ExitStack() as stack:
        _open(path, stack)


def check_new(path: str | Path) -> None:
    """Raises BadInput unless a new log can be made at `path`."""
    _create(path).close()
    Path(path).expanduser().unlink()


def _create(path: str | Path) -> io.FileIO:
    try:
        return Path(path).expanduser().open("xb", buffering=0)
    except FileExistsError:
        raise BadInput(f"{path} exists already, and a log is never overwritten; choose another name") from None
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None


def _open(path: str | Path, stack: ExitStack) -> io.BufferedIOBase:
    """The file, just past its header. Its first bytes say whether it is packed, whatever its name."""
    try:
        plain = stack.enter_context(Path(path).expanduser().open("rb"))
        file = stack.enter_context(gzip.GzipFile(fileobj=plain)) if plain.peek(2).startswith(_GZIP) else plain
        name, version = _HEADER.unpack(file.read(_HEADER.size))
    except (EOFError, gzip.BadGzipFile, struct.error, zlib.error):
        name = None
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None
    if name != _NAME:
        raise BadInput(f"{path} is not a league log: it does not start with {_NAME.decode()}")
    if version != _VERSION:
        raise BadInput(f"{path} is a log of version {version}; only version {_VERSION} is known")
    return file


def _take(file: io.BufferedIOBase, size: int) -> bytes:
    """The last piece of the next `size` bytes: all of any record but a large index, which nobody needs."""
    data = b""
    while size:
        data = file.read(min(size, MAX_RECORD))
        if not data or len(data) < min(size, MAX_RECORD):
            raise EOFError
        size -= len(data)
    return data


class LogWriter:
    """Writes a new log, through gzip if its name ends in .gz. What has been flushed survives a kill.

    Raises BadInput if the file cannot be made or exists already, and OSError from `write` and `flush` on a full disk.
    """

    def __init__(self, path: str | Path) -> None:
        self._file = _create(path)
        packed = str(path).lower().endswith(".gz")
        self._packer = zlib.compressobj(level=1, wbits=16 + zlib.MAX_WBITS) if packed else None
        self._pending = bytearray(_HEADER.pack(_NAME, _VERSION))
        self._flushed = 0.0

    def write(self, record: Record) -> None:
        self._pending += _RECORD.pack(round(record.time * 1e9), record.kind, len(record.data)) + record.data
        if abs(record.time - self._flushed) >= FLUSH_PERIOD or len(self._pending) >= MAX_RECORD:
            self._flushed = record.time
            self.flush()

    def flush(self) -> None:
        if self._pending:
            self._put(zlib.Z_SYNC_FLUSH)

    def close(self) -> None:
        if not self._file.closed:
            with self._file:
                self._put(zlib.Z_FINISH)

    def __enter__(self) -> "LogWriter":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _put(self, mode: int) -> None:
        data = self._packer.compress(self._pending) + self._packer.flush(mode) if self._packer else bytes(self._pending)
        self._pending.clear()
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError:
            self._file.close()  # anything written after a gap would be misread
            raise
