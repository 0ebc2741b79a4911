"""Writes the team's topics and the league's packets to a bag, or to a folder of bags with a disk budget."""

import math
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from monitor_node.recorder.recorder import stopped
from soccer_core.files import unused
from soccer_core.settings import BadInput
from soccer_wire.bag import FLUSH_PERIOD, BagWriter
from soccer_wire.log import Record

PARTS = 4  # a bag in the folder takes at most this part of the budget, so that the last three are always whole
NAME_FORMAT = "%Y-%m-%d_%H-%M-%S.mcap"
NAME_PATTERN = "????-??-??_??-??-??*.mcap"


class BagRecorder:
    """Writes one bag at `path`. With a `budget` in bytes, `path` is a folder of bags that are named by their time.

    That folder stays within the budget: the oldest bags make room. A bag that has been renamed is left alone.
    A full disk ends the recording and nothing else. Raises BadInput only if a single bag cannot be made.
    """

    def __init__(self, path: str | Path, budget: float | None = None) -> None:
        self.path = self._folder = Path(path).expanduser()
        self.records = 0
        self.problem = ""
        self._budget = budget
        self._topics: list[tuple[str, str, str]] = []
        self._messages: list[tuple[str, float, bytes]] = []
        self._writer: BagWriter | None = None
        self._flushed_at = -math.inf
        if budget is None:
            self.path = unused(self.path)
            self._writer = BagWriter(self.path)
        else:
            self._begin_next(budget)

    def add_topic(self, topic: str, type_name: str, definition: str) -> None:
        """Declares a topic, as `BagWriter.add_topic` does."""
        self._topics.append((topic, type_name, definition))
        if self._writer:
            self._writer.add_topic(topic, type_name, definition)

    def hear(self, topic: str, time: float, data: bytes) -> None:
        """Keeps a message for the next call of `write`."""
        self._messages.append((topic, time, data))

    def write(self, records: Iterable[Record]) -> None:
        """Writes these packets and the messages that were kept. Call it more often than `FLUSH_PERIOD`."""
        messages, self._messages = self._messages, []
        if not (writer := self._writer):
            return
        try:
            for record in sorted(records, key=lambda each: each.time):
                writer.write(record)
                self.records += 1
            for message in messages:
                writer.write_message(*message)
            self.records += len(messages)
            if (now := time.monotonic()) - self._flushed_at >= FLUSH_PERIOD:
                self._flushed_at = now
                writer.flush()
        except OSError as error:
            self._give_up(error)
        if self._writer and self._budget and writer.size >= self._budget / PARTS:
            self.close()
            self._begin_next(self._budget)

    def close(self) -> None:
        """Ends the bag."""
        try:
            if self._writer:
                self._writer.close()
        except OSError as error:
            self._give_up(error)
        self._writer = None

    def _begin_next(self, budget: float) -> None:
        """Makes room in the folder, and begins a new bag there."""
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            _delete_oldest(self._folder, keep=budget * (1 - 1 / PARTS))
            self.path = unused(self._folder / time.strftime(NAME_FORMAT))
            self._writer = BagWriter(self.path)
        except (OSError, BadInput) as error:  # a recording that nobody asked for must not keep the team from playing
            self.problem = f"cannot record in {self._folder}: {getattr(error, 'strerror', error)}"
            return
        for topic in self._topics:
            self._writer.add_topic(*topic)

    def _give_up(self, error: OSError) -> None:
        if self._writer:
            with suppress(OSError):
                self._writer.abandon()
        self.problem, self._writer = stopped(self.path, error), None


def _delete_oldest(folder: Path, keep: float) -> None:
    """Deletes the oldest bags in the folder until the others take at most `keep` bytes."""
    for bag in sorted(folder.glob(NAME_PATTERN), key=lambda each: each.stat().st_mtime_ns, reverse=True):
        keep -= bag.stat().st_size
        if keep < 0:
            bag.unlink()
