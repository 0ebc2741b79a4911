"""Writes the league's packets to a league log, for as long as the disk takes it."""

from collections.abc import Iterable
from pathlib import Path

from soccer_core.files import unused
from soccer_wire.log import LogWriter, Record


class Recorder:
    """Writes a league log. A full disk ends the recording and nothing else.

    Raises BadInput if the file cannot be made.
    """

    def __init__(self, path: str) -> None:
        self.path = unused(Path(path).expanduser())
        self.records = 0
        self.problem = ""
        self._writer = LogWriter(self.path)

    def write(self, records: Iterable[Record]) -> None:
        """Hands the records to the operating system, where a kill cannot reach them."""
        if self.problem:
            return
        try:
            for record in sorted(records, key=lambda each: each.time):
                self._writer.write(record)
                self.records += 1
            self._writer.flush()
        except OSError as error:
            self.problem = stopped(self.path, error)

    def close(self) -> None:
        """Ends the file."""
        try:
            self._writer.close()
        except OSError as error:
            self.problem = stopped(self.path, error)


def stopped(path: Path, error: OSError) -> str:
    """Returns the warning for a recording that the disk has ended."""
    return f"stopped recording to {path}: {error.strerror}; what was written can be read"
