"""Which picture ends a camera cycle, and so makes a world."""

import math

SHORTEST_CYCLE = 0.0095
TOGETHER = 0.002  # pictures taken this close are one burst


class Cycle:
    """One camera sets the pace, and any other takes over when it is late. A burst is ended by its last picture."""

    def __init__(self) -> None:
        self._ended = -math.inf
        self._pacer = -1
        self._latest: dict[int, float] = {}  # each camera's last picture, in order of arrival

    def ends_with(self, slot: int, time: float, period: float) -> bool:
        elapsed = time - self._ended
        due = elapsed > SHORTEST_CYCLE and (slot == self._pacer or elapsed > period - TOGETHER / 2)
        ends = due and (elapsed > 2.5 * period or not self._more_to_come(slot, time, period))
        self._latest.pop(slot, None)
        self._latest[slot] = time
        if ends:
            self._ended, self._pacer = time, slot
        return ends

    def _more_to_come(self, slot: int, time: float, period: float) -> bool:
        """Whether a camera that followed this one in the last burst has yet to report."""
        for other, taken in reversed(self._latest.items()):
            if other == slot:
                break
            if abs(time - taken - period) < TOGETHER:
                return True
        return False
