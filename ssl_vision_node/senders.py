"""Decides which of the programs that send vision show our field."""

from dataclasses import dataclass, field

from soccer_core.vision import Geometry

Address = tuple[str, int]

MAX_SENDERS = 16
_RESTART_TIMEOUT = 0.25  # s: a sender this silent gives way to one that came after it
_SENDER_TIMEOUT = 5.0  # s: and this silent, even to one that ran beside it and may show another field


@dataclass
class _VisionSender:
    """What is known of one program that sends vision."""

    first_heard: float
    last_heard: float
    cameras: set[int] = field(default_factory=set)
    geometry: Geometry | None = None


class Senders:
    """Follows all senders that have cameras of their own. Of two that share a camera, it follows the first."""

    def __init__(self) -> None:
        self.geometry: Geometry | None = None  # kept when its sender goes, until the next has sent its own
        self._senders: dict[Address, _VisionSender] = {}  # oldest first

    def admit(self, address: Address, camera: int | None, geometry: Geometry | None, now: float) -> bool:
        """Notes one packet, and says whether its sender is followed."""
        if address not in self._senders:
            self._forget(now)
            if len(self._senders) >= MAX_SENDERS:
                return False
            self._senders[address] = _VisionSender(now, now)
        sender, count = self._senders[address], len(self._senders)
        if geometry and sender.geometry and geometry.field == sender.geometry.field:  # grSim lists one camera a packet
            listed = {each.id: each for each in (*sender.geometry.cameras, *geometry.cameras)}
            geometry = geometry._replace(cameras=tuple(listed.values()))
        sender.last_heard, sender.geometry = now, geometry or sender.geometry
        if camera is not None:
            sender.cameras.add(camera)
        if count > 1:
            self._forget(now)
        if geometry or len(self._senders) < count:
            self.geometry = self._merged_geometry() or self.geometry
        return address in self._followed()

    def _merged_geometry(self) -> Geometry | None:
        """Returns the field of the first sender with cameras, and each camera as the sender of its frames has it."""
        senders = sorted(self._followed().values(), key=lambda sender: not sender.cameras)
        known = [(sender.cameras, sender.geometry) for sender in senders if sender.geometry]
        if not known:
            return None
        cameras = {camera.id: camera for _, geometry in reversed(known) for camera in geometry.cameras}
        cameras |= {camera.id: camera for own, geometry in known for camera in geometry.cameras if camera.id in own}
        return known[0][1]._replace(cameras=tuple(sorted(cameras.values())))

    def _followed(self) -> dict[Address, _VisionSender]:
        """Returns the senders that share no camera with an older one."""
        followed, taken = {}, set[int]()
        for address, sender in self._senders.items():
            if taken.isdisjoint(sender.cameras):
                followed[address] = sender
                taken |= sender.cameras
        return followed

    def _forget(self, now: float) -> None:
        """Drops the senders that have timed out."""

        def has_successor(old: _VisionSender) -> bool:
            return any(new.first_heard > old.last_heard and new.cameras & old.cameras for new in senders.values())

        senders = self._senders
        self._senders = {
            address: sender
            for address, sender in senders.items()
            if now - sender.last_heard < _RESTART_TIMEOUT
            or (now - sender.last_heard < _SENDER_TIMEOUT and not has_successor(sender))
        }
