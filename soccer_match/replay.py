"""Runs a league log through the tracker."""

from collections import Counter
from collections.abc import Iterable, Iterator

from soccer_core.league import RefereePacket
from soccer_core.world import World
from soccer_wire import BadPacket, log, referee
from soccer_wire.log import Record, RecordKind
from soccer_wire.udp import Datagram
from ssl_vision_node.feed import VisionFeed
from tracker_node.tracker import Tracker

_MOST_REASONS = 20


class Replay:
    """Runs records through the vision feed and the tracker. In its worlds blue are friends, in the vision frame."""

    def __init__(self) -> None:
        self.feed = VisionFeed()
        self.tracker = Tracker()
        self.packets: Counter[str] = Counter()
        self.dropped: Counter[str] = Counter()
        self.last_call: RefereePacket | None = None

    def worlds(self, records: Iterable[Record]) -> Iterator[World]:
        """Yields a world for each camera cycle, with its time counted from the first record."""
        return filter(None, map(self.take, log.steady(records)))

    def take(self, record: Record) -> World | None:
        """Takes one record, and returns a world if it ends a camera cycle."""
        time, kind, data = record
        self.packets[kind.name.lower()] += 1
        if kind is RecordKind.VISION:
            return self._see(data, time)
        if kind is RecordKind.REFEREE:
            try:
                self.last_call = referee.decode(data)
            except BadPacket as fault:
                self._drop(str(fault))
        return None

    def _see(self, data: bytes, now: float) -> World | None:
        geometry, frames, faults = self.feed.take([Datagram(data, ("log", 0), now)], now)
        for fault in faults:
            self._drop(fault)
        if geometry:
            self.tracker.set_geometry(geometry)
        return self.tracker.observe(frames[0]) if frames else None

    def _drop(self, reason: str) -> None:
        self.dropped[reason if reason in self.dropped or len(self.dropped) < _MOST_REASONS else "other faults"] += 1
