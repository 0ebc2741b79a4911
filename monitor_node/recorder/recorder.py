"""Writes what arrives to a log, for as long as the disk takes it."""

from collections.abc import Iterable
from itertools import count
from pathlib import Path

from soccer_core.files import tagged
from soccer_wire.log import LogWriter, Record


class Recorder:
    """A full disk ends the recording and nothing else. Raises BadInput if the file cannot be made."""

    def __init__(self, path: str) -> None:
        self.path = _unused(Path(path).expanduser())
        self.records = 0
        self.problem = ""
        self._writer = LogWriter(self.path)

    def write(self, records: Iterable[Record]) -> None:
        """They are with the operating system on return, where a kill cannot reach them."""
        if self.problem:
            return
        try:
            for record in sorted(records, key=lambda each: each.time):
                self._writer.write(record)
                self.records += 1
            self._writer.flush()
        except OSError as error:
            self._give_up(error)

    def close(self) -> None:
        try:
            self._writer.close()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        self.problem = f"stopped recording to {self.path}: {error.strerror}; what was written can be read"


def _unused(path: Path) -> Path:
    """A recorder that is started again in mid-match goes on in match-2.log.gz, and so forth."""
    names = (tagged(path, f"-{part}") for part in count(2))
    return next(name for name in names if not name.exists()) if path.is_file() else path
