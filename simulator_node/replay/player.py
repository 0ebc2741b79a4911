"""Gives a log's records at their time, with pause, seek and speed."""

import math
from collections.abc import Callable, Iterator
from itertools import islice

from soccer_core.geometry import clamp
from soccer_core.playback import Playback
from soccer_core.settings import BadInput
from soccer_wire import BadPacket, log, vision
from soccer_wire.log import Kind, Record

MAX_SPEED = 16.0
_BATCH = 2000  # records read in one call, so that a far seek in a long log keeps the node answering
_RUN_UP = 0.5  # played before a seek's target even when paused, so that the tracker shows that moment
_REPEAT = 0.1  # while paused; a silent referee would turn the moment into a halt


class Player:
    """Holds one record at a time, and seeks by reading. Raises BadInput if `path` is no log."""

    def __init__(self, path: str, warn: Callable[[str], object]) -> None:
        log.check(path)
        self._path, self._warn = path, warn
        self._speed, self._position, self._run_up_to = 1.0, 0.0, 0.0
        self._survey: Iterator[Record] | None = self._timeline()
        self._length = 0.0
        self._geometry_found = False
        self._records = self._timeline()
        self._next = next(self._records, None)
        self._seeking = False
        self._played_at: float | None = None
        self._last_call: Record | None = None
        self._repeated_at = -math.inf

    @property
    def playback(self) -> Playback:
        duration = None if self._survey else self._length
        return Playback(self._speed, max(self._position, self._run_up_to), duration)

    def set_speed(self, speed: float) -> None:
        if math.isfinite(speed):
            self._speed = clamp(speed, 0.0, MAX_SPEED)

    def seek(self, position: float) -> None:
        if not math.isfinite(position):
            return
        self._run_up_to = clamp(position, 0.0, math.inf if self._survey else self._length)
        start = max(self._run_up_to - _RUN_UP, 0.0)
        if start < self._position:
            self._records = self._timeline()
            self._next = next(self._records, None)
        self._position, self._seeking, self._last_call = start, True, None

    def due(self, now: float) -> list[Record]:
        """What to send now. Call it often."""
        elapsed, self._played_at = 0.0 if self._played_at is None else now - self._played_at, now
        records = self._measure()
        if self._seeking:
            self._seeking = len(self._read_until(self._position - 1e-6)) == _BATCH
            return records
        running_up = self._position < self._run_up_to
        if running_up:
            self._position = min(self._position + elapsed, self._run_up_to)
        elif self._next:
            self._position += min(elapsed, _RUN_UP) * self._speed
        records += self._read_until(self._position)
        if self._next is None and not self._survey:
            self._position, self._run_up_to = min(self._position, self._length), min(self._run_up_to, self._length)
        return records + self._repeat(records, now)

    def _read_until(self, position: float) -> list[Record]:
        records: list[Record] = []
        while self._next and self._next.time <= position and len(records) < _BATCH:
            records.append(self._next)
            self._next = next(self._records, None)
        return records

    def _repeat(self, sent: list[Record], now: float) -> list[Record]:
        self._last_call = next((each for each in reversed(sent) if each.kind is Kind.REFEREE), self._last_call)
        if self._last_call and (self._speed < 1 or self._next is None) and now - self._repeated_at >= _REPEAT:
            self._repeated_at = now
            return [self._last_call]
        return []

    def _measure(self) -> list[Record]:
        """Reads ahead for the duration. Returns the first geometry, since pictures before it would be dropped."""
        if self._survey is None:
            return []
        batch = list(islice(self._survey, _BATCH))
        self._length = batch[-1].time if batch else self._length
        if len(batch) < _BATCH:
            self._survey = None
        if self._geometry_found:
            return []
        found = list(islice(filter(None, map(_geometry_alone, batch)), 1))
        self._geometry_found = bool(found)
        return found

    def _timeline(self) -> Iterator[Record]:
        try:
            records = log.steady(log.read(self._path, self._warn))
            yield from (record for record in records if record.kind in (Kind.VISION, Kind.REFEREE))
        except BadInput as error:
            self._warn(f"{error}; playing up to there")


def _geometry_alone(record: Record) -> Record | None:
    try:
        geometry = vision.decode(record.data, 0.0).geometry if record.kind is Kind.VISION else None
    except BadPacket:
        return None
    return record._replace(data=vision.encode(geometry=geometry)) if geometry else None
