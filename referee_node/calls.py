"""Finds the new commands in a stream of packets that repeat them."""

from soccer_core.league import Call, RefereePacket

GOALS = (Call.GOAL_BLUE, Call.GOAL_YELLOW)
_BLIP = 0.015  # longer than between two copies of one packet, and shorter than between two packets


class Calls:
    """The game controller sends single packets that mean nothing: a goal, or another command under the old counter.

    Such a packet counts only if the next one repeats it.
    """

    def __init__(self) -> None:
        self.current: RefereePacket | None = None  # the last packet that was believed
        self.doubted: RefereePacket | None = None
        self._doubted_at = 0.0

    def is_new(self, packet: RefereePacket, now: float) -> bool:
        current = self.current
        if current and packet.call is not current.call and self._is_blip(packet, current, now):
            return False
        doubted, self.current, self.doubted = self.doubted, packet, None
        if current is None or packet.call is not current.call:
            return True
        # A goal uses up a counter value, under which the earlier command then goes on.
        after_goal = (doubted is not None and doubted.call in GOALS) or _score(packet) != _score(current)
        return packet.call_counter != current.call_counter and not after_goal

    def _is_blip(self, packet: RefereePacket, current: RefereePacket, now: float) -> bool:
        if packet.call not in GOALS and packet.call_counter != current.call_counter:
            return False
        if self.doubted is None or self.doubted.call is not packet.call:
            self.doubted, self._doubted_at = packet, now
        return now - self._doubted_at < _BLIP


def _score(packet: RefereePacket) -> tuple[int, int]:
    return packet.blue.score, packet.yellow.score
