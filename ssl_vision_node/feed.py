"""From the datagrams that have arrived to the pictures that are worth tracking."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from soccer_core.vision import Detections, Geometry
from soccer_wire import BadPacket, vision
from soccer_wire.udp import Datagram
from ssl_vision_node.senders import Senders

MAX_RATE = 125.0  # pictures a second from one camera; the league's run at 60 to 75
_BURST = 4  # pictures that may come at once, as they do after a hiccup of the network
_STALE = 0.25  # a picture that has waited this long for us shows the past
_REORDERED = 0.5  # a picture older than the last by less than this was overtaken; by more, the clock was set back


class Harvest(NamedTuple):
    """What one batch of datagrams gave."""

    geometry: Geometry | None  # only when it has changed
    pictures: list[Detections]  # the newest of each camera
    faults: list[str]  # one for each packet, or part of one, that was refused


@dataclass
class CameraTally:
    """One camera's counts since the start."""

    last: Detections
    host: str
    pictures: int = 0
    passed: int = 0  # the others were late, repeated or too many
    busy_until: float = -math.inf


class Feed:
    """However fast packets come, what goes on to the tracker is fresh, in order and bounded."""

    def __init__(self, hosts: Collection[str] = ()) -> None:
        self.cameras: dict[int, CameraTally] = {}
        self._hosts = hosts
        self._senders = Senders()

    def take(self, datagrams: Iterable[Datagram], now: float) -> Harvest:
        known = self._senders.geometry
        faults: list[str] = []
        newest: dict[int, Detections] = {}
        for datagram in datagrams:
            if self._hosts and datagram.sender[0] not in self._hosts:
                continue
            try:
                picture = self._read(datagram, faults)
            except BadPacket as fault:
                faults.append(str(fault))
                continue
            if picture and self._is_news(picture, datagram.sender[0]):
                newest[picture.camera] = picture
        pictures = [picture for picture in newest.values() if self._has_room(picture, now)]
        return Harvest(None if self._senders.geometry == known else self._senders.geometry, pictures, faults)

    def _read(self, datagram: Datagram, faults: list[str]) -> Detections | None:
        picture, geometry, left_out = vision.decode(datagram.data, datagram.time)
        if not self._senders.admit(datagram.sender, picture.camera if picture else None, geometry, datagram.time):
            host, port = datagram.sender
            raise BadPacket(f"a second vision source at {host}:{port}; staying with the first (see vision_hosts)")
        faults += left_out
        if self._senders.geometry is None:
            raise BadPacket("a picture before any geometry")
        return picture

    def _is_news(self, picture: Detections, host: str) -> bool:
        tally = self.cameras.get(picture.camera)
        if tally is None:
            self.cameras[picture.camera] = CameraTally(picture, host, pictures=1)
            return True
        tally.pictures += 1
        behind = tally.last.captured - picture.captured
        if 0 < behind < _REORDERED or (behind == 0 and picture.frame == tally.last.frame):
            return False
        tally.last, tally.host = picture, host
        return True

    def _has_room(self, picture: Detections, now: float) -> bool:
        tally = self.cameras[picture.camera]
        if now - picture.received > _STALE or tally.busy_until > now:
            return False
        tally.busy_until = max(tally.busy_until, now - _BURST / MAX_RATE) + 1 / MAX_RATE
        tally.passed += 1
        return True
