"""Loads a user's playbook again whenever one of its files is saved."""

from pathlib import Path

from soccer_core.settings import BadInput
from strategy_node import playbook
from strategy_node.playbook import Play


class PlaybookWatcher:
    """Watches the playbook `name`, as it is now. A built-in playbook has no files to watch."""

    def __init__(self, name: str) -> None:
        self.problem = ""  # why the files as last saved cannot be loaded
        self._name = name
        self._stamps = self._read_stamps()

    @property
    def has_files(self) -> bool:
        """Whether there is anything to watch."""
        return bool(self._stamps)

    def poll(self) -> list[Play] | None:
        """Returns the new plays if a file has changed since the last call, and they load; else None."""
        if (stamps := self._read_stamps()) == self._stamps:
            return None
        plays = self.load()
        self._stamps = {file: stamps.get(file, stamp) for file, stamp in self._read_stamps().items()}
        return plays

    def load(self) -> list[Play] | None:
        """Returns the plays, or else None, with the reason in `problem`."""
        try:
            plays = playbook.load(self._name)
        except BadInput as error:
            self.problem = str(error)
            return None
        self.problem = ""
        return plays

    def _read_stamps(self) -> dict[Path, tuple[int, int] | None]:
        return {file: _stamp(file) for file in playbook.files(self._name)}


def _stamp(file: Path) -> tuple[int, int] | None:
    """Returns what changes when a file is saved, or None while it is missing."""
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
