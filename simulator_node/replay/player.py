"""Gives a league log's records at their time, with pause, seek and speed."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from simulator_node.replay.spool import Spool
from soccer_core.geometry import clamp
from soccer_core.league import Color
from soccer_core.playback import MAX_SPEED, Playback
from soccer_core.settings import BadInput
from soccer_core.timeline import IncidentFinder, Timeline
from soccer_wire import BadPacket, log, referee, vision
from soccer_wire.log import Record, RecordKind

FRAME = 1 / 60  # s in one step; a log's cameras need not share a rate
_BATCH = 1000  # records read in one call, so that a long log keeps the node answering
_RUN_UP = 0.5  # s played before a seek's target even when paused, so that the tracker shows that moment
_REPEAT_PERIOD = 0.1  # s between two calls while paused; a silent referee would turn the moment into a halt
_SURVEY_PERIOD = 0.05  # s of the log between two referee packets that are decoded for the timeline


class LogPlayer:
    """Reads the log once, into a spool, and plays from there. Raises BadInput if `path` is no log."""

    def __init__(self, path: str, warn: Callable[[str], object]) -> None:
        log.check(path)
        self._path, self._warn = path, warn
        self._speed, self._position, self._run_up_to = 1.0, 0.0, 0.0
        self._unread: Iterator[Record] | None = self._read_log()
        self._spool, self._finder = Spool(), IncidentFinder()
        self._length, self._surveyed_at = 0.0, -math.inf
        self._geometry: list[Record] | None = None  # the log's first, from when it is found until it is sent
        self._records = self._records_from(0)
        self._next = next(self._records, None)
        self._seeking = False
        self._played_at: float | None = None
        self._last_call: Record | None = None
        self._repeated_at = -math.inf

    @property
    def playback(self) -> Playback:
        """The speed and the place. The duration is None until the whole log has been read."""
        duration = None if self._unread else self._length
        return Playback(self._speed, max(self._position, self._run_up_to), duration)

    @property
    def timeline(self) -> Timeline:
        """What the referee's packets have shown so far."""
        return Timeline(Path(self._path).name, False, self._finder.incidents)

    def set_speed(self, speed: float) -> None:
        """Sets the speed; 0 pauses."""
        if math.isfinite(speed):
            self._speed = clamp(speed, 0.0, MAX_SPEED)

    def seek(self, position: float) -> None:
        """Jumps to that many seconds from the start of the log."""
        if not math.isfinite(position):
            return
        self._run_up_to = clamp(position, 0.0, math.inf if self._unread else self._length)
        start = max(self._run_up_to - _RUN_UP, 0.0)
        self._records = self._records_from(self._spool.find(start))
        self._next = next(self._records, None)
        self._position, self._seeking, self._last_call = start, True, None

    def step(self, frames: int) -> None:
        """Pauses, and moves by that many frames, backward if negative."""
        self._speed = 0.0
        self.seek(max(self._position, self._run_up_to) + frames * FRAME)

    def due(self, now: float) -> list[Record]:
        """Returns what to send now. Call it often."""
        elapsed, self._played_at = 0.0 if self._played_at is None else now - self._played_at, now
        self._read_ahead()
        records = []
        if self._geometry:  # frames before the first geometry would be dropped
            records, self._geometry = self._geometry, []
        if self._seeking:
            self._seeking = len(self._read_until(math.nextafter(self._position, -math.inf))) == _BATCH
            return records
        if self._position < self._run_up_to:
            self._position = min(self._position + elapsed, self._run_up_to)
        elif self._next:
            self._position += min(elapsed, _RUN_UP) * self._speed
        records += self._read_until(self._position)
        if self._next is None:
            self._position, self._run_up_to = min(self._position, self._length), min(self._run_up_to, self._length)
        return records + self._repeat(records, now)

    def _read_until(self, position: float) -> list[Record]:
        records: list[Record] = []
        while self._next and self._next.time <= position and len(records) < _BATCH:
            records.append(self._next)
            self._next = next(self._records, None)
        return records

    def _repeat(self, sent: list[Record], now: float) -> list[Record]:
        """Returns the last call again, regularly, while the log's own come too slowly."""
        self._last_call = next((each for each in reversed(sent) if each.kind is RecordKind.REFEREE), self._last_call)
        is_slow = self._speed < 1 or self._next is None
        if self._last_call and is_slow and now - self._repeated_at >= _REPEAT_PERIOD:
            self._repeated_at = now
            return [self._last_call]
        return []

    def _records_from(self, block: int) -> Iterator[Record]:
        while block < len(self._spool) or self._unread:
            if block < len(self._spool):
                yield from self._spool.block(block)
                block += 1
            else:
                self._read_ahead()

    def _read_ahead(self) -> None:
        """Moves one batch from the log to the spool, and looks in it for incidents and for the first geometry."""
        if self._unread is None:
            return
        batch = list(islice(self._unread, _BATCH))
        if len(batch) < _BATCH:
            self._unread = None
        try:
            if batch:
                self._spool.append(batch)
                self._length = batch[-1].time
        except OSError as error:
            self._unread = None
            self._warn(f"cannot keep a temporary copy of the log: {error.strerror}; playing up to there")
        self._survey(batch)
        if self._geometry is None:
            self._geometry = list(islice(filter(None, map(_geometry_alone, batch)), 1)) or None

    def _survey(self, batch: list[Record]) -> None:
        for time, kind, data in batch:
            if kind is RecordKind.REFEREE and time - self._surveyed_at >= _SURVEY_PERIOD:
                self._surveyed_at = time
                with suppress(BadPacket):
                    packet = referee.decode(data)
                    teams = {Color.BLUE: packet.blue, Color.YELLOW: packet.yellow}
                    self._finder.see_referee(time, packet.call.name, teams)

    def _read_log(self) -> Iterator[Record]:
        try:
            records = log.steady(log.read(self._path, self._warn))
            yield from (record for record in records if record.kind in (RecordKind.VISION, RecordKind.REFEREE))
        except BadInput as error:
            self._warn(f"{error}; playing up to there")


def _geometry_alone(record: Record) -> Record | None:
    """Returns the record without its camera frame, or None if it holds no geometry."""
    try:
        geometry = vision.decode(record.data, 0.0).geometry if record.kind is RecordKind.VISION else None
    except BadPacket:
        return None
    return record._replace(data=vision.encode(geometry=geometry)) if geometry else None
