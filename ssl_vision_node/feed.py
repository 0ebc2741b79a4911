"""From the datagrams that have arrived to the frames that are worth tracking."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from soccer_core.vision import Detections, Geometry
from soccer_wire import BadPacket, vision
from soccer_wire.udp import Datagram
from ssl_vision_node.senders import Senders

MAX_RATE = 125.0  # frames a second from one camera; the league's run at 60 to 75
_BURST = 4  # frames that may come at once, as they do after a stall in the network
_FRAME_TIMEOUT = 0.25  # s: a frame that has waited this long for us shows the past
_REORDERED = 0.5  # s: a frame older than the last by less than this was overtaken; by more, the clock was set back


class VisionBatch(NamedTuple):
    """The result of one batch of datagrams."""

    geometry: Geometry | None  # only when it has changed
    frames: list[Detections]  # the newest of each camera
    faults: list[str]  # one for each packet, or part of one, that was refused


@dataclass
class CameraCounts:
    """One camera's counts since the start."""

    last: Detections
    host: str
    frames: int = 0
    passed: int = 0  # the others were late, repeated or too many
    busy_until: float = -math.inf  # the rate limit, as a leaky bucket: no frame passes before this time


class VisionFeed:
    """Passes on frames that are fresh, in order and bounded in rate, however fast packets come."""

    def __init__(self, hosts: Collection[str] = ()) -> None:
        self.cameras: dict[int, CameraCounts] = {}
        self._hosts = hosts
        self._senders = Senders()

    def take(self, datagrams: Iterable[Datagram], now: float) -> VisionBatch:
        """Decodes the datagrams, and returns what is to go on to the tracker."""
        known = self._senders.geometry
        faults: list[str] = []
        newest: dict[int, Detections] = {}
        for datagram in datagrams:
            if self._hosts and datagram.sender[0] not in self._hosts:
                continue
            try:
                frame = self._read(datagram, faults)
            except BadPacket as fault:
                faults.append(str(fault))
                continue
            if frame and self._is_new(frame, datagram.sender[0]):
                newest[frame.camera] = frame
        frames = [frame for frame in newest.values() if self._passes_rate_limit(frame, now)]
        return VisionBatch(None if self._senders.geometry == known else self._senders.geometry, frames, faults)

    def _read(self, datagram: Datagram, faults: list[str]) -> Detections | None:
        """Returns the datagram's frame, if it has one, and adds to `faults`. Raises BadPacket."""
        frame, geometry, left_out = vision.decode(datagram.data, datagram.time)
        if not self._senders.admit(datagram.sender, frame.camera if frame else None, geometry, datagram.time):
            host, port = datagram.sender
            raise BadPacket(f"a second vision source at {host}:{port}; staying with the first (see vision_hosts)")
        faults += left_out
        return frame

    def _is_new(self, frame: Detections, host: str) -> bool:
        """Counts a frame, and returns whether it is neither a repeat nor overtaken."""
        counts = self.cameras.get(frame.camera)
        if counts is None:
            self.cameras[frame.camera] = CameraCounts(frame, host, frames=1)
            return True
        counts.frames += 1
        behind = counts.last.captured - frame.captured
        if 0 < behind < _REORDERED or (behind == 0 and frame.frame == counts.last.frame):
            return False
        counts.last, counts.host = frame, host
        return True

    def _passes_rate_limit(self, frame: Detections, now: float) -> bool:
        """Returns whether a frame is fresh and within its camera's rate, and if so counts it as passed."""
        counts = self.cameras[frame.camera]
        if now - frame.received > _FRAME_TIMEOUT or counts.busy_until > now:
            return False
        counts.busy_until = max(counts.busy_until, now - _BURST / MAX_RATE) + 1 / MAX_RATE
        counts.passed += 1
        return True
