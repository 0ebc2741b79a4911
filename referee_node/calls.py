"""Finds the new commands in a stream of packets that repeat them."""

from soccer_core.league import Call, RefereePacket

GOALS = (Call.GOAL_BLUE, Call.GOAL_YELLOW)
_CONFIRMATION_TIME = 0.015  # s: longer than between two copies of one packet, and shorter than between two packets


class CallFilter:
    """Tells a new command from a repeated one, and from a stray packet.

    The game controller sends single packets that mean nothing: a goal, or another command under the old counter.
    Such a packet counts only if the next one repeats it.
    """

    def __init__(self) -> None:
        self.current: RefereePacket | None = None  # the last packet that was believed
        self.unconfirmed: RefereePacket | None = None
        self._unconfirmed_at = 0.0

    def is_new(self, packet: RefereePacket, now: float) -> bool:
        """Takes a packet, and returns whether it brings a new command."""
        current = self.current
        if current and packet.call is not current.call and self._is_unconfirmed(packet, current, now):
            return False
        unconfirmed, self.current, self.unconfirmed = self.unconfirmed, packet, None
        if current is None or packet.call is not current.call:
            return True
        # A goal uses up a counter value, under which the earlier command then goes on.
        after_goal = (unconfirmed is not None and unconfirmed.call in GOALS) or _score(packet) != _score(current)
        return packet.call_counter != current.call_counter and not after_goal

    def _is_unconfirmed(self, packet: RefereePacket, current: RefereePacket, now: float) -> bool:
        """Whether the packet may be a stray one that has not been repeated yet."""
        if packet.call not in GOALS and packet.call_counter != current.call_counter:
            return False
        if self.unconfirmed is None or self.unconfirmed.call is not packet.call:
            self.unconfirmed, self._unconfirmed_at = packet, now
        return now - self._unconfirmed_at < _CONFIRMATION_TIME


def _score(packet: RefereePacket) -> tuple[int, int]:
    return packet.blue.score, packet.yellow.score
