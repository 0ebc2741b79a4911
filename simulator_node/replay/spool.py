"""A copy of a log's records that can be entered anywhere, which the league's format, and gzip, do not allow."""

import pickle
import tempfile
import zlib
from bisect import bisect_left
from collections.abc import Sequence

from soccer_wire.log import Record


class Spool:
    """Keeps blocks of records, compressed, in a temporary file that has no name and so goes with the process."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115  (it lives as long as the spool)
        self._offsets = [0]
        self._end_times: list[float] = []

    def __len__(self) -> int:
        return len(self._end_times)

    def append(self, block: Sequence[Record]) -> None:
        """Adds a block, which must follow the last one in time. Raises OSError on a full disk."""
        self._file.seek(self._offsets[-1])
        self._file.write(zlib.compress(pickle.dumps(list(map(tuple, block))), level=1))
        self._file.flush()
        self._offsets.append(self._file.tell())
        self._end_times.append(block[-1].time)

    def block(self, index: int) -> list[Record]:
        """Returns the records of one block."""
        self._file.seek(self._offsets[index])
        data = self._file.read(self._offsets[index + 1] - self._offsets[index])
        return list(map(Record._make, pickle.loads(zlib.decompress(data))))

    def find(self, time: float) -> int:
        """Returns the index of the first block that reaches `time`, or the number of blocks if none does."""
        return bisect_left(self._end_times, time)
