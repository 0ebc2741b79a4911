"""Decides which frame ends a camera cycle, and so makes a world, and which is only a repeat."""

import math

from soccer_core.vision import Detections

MIN_CYCLE = 0.0095  # s
BURST = 0.002  # s: frames that are captured this close together come from synchronous cameras
MAX_PERIODS = 2.5  # a cycle waits no longer than this for the rest of a burst


class Cycle:
    """One camera sets the pace, and any other takes over when it is late. A burst is ended by its last frame."""

    def __init__(self) -> None:
        self._ended = -math.inf
        self._pacing_slot = -1
        self._latest: dict[int, float] = {}  # each camera's last capture time, in order of arrival

    def ends_with(self, slot: int, time: float, period: float) -> bool:
        """Notes a frame from a camera with that period, and returns whether it ends the cycle."""
        elapsed = time - self._ended
        due = elapsed > MIN_CYCLE and (slot == self._pacing_slot or elapsed > period - BURST / 2)
        ends = due and (elapsed > MAX_PERIODS * period or not self._more_to_come(slot, time, period))
        self._latest.pop(slot, None)
        self._latest[slot] = time
        if ends:
            self._ended, self._pacing_slot = time, slot
        return ends

    def _more_to_come(self, slot: int, time: float, period: float) -> bool:
        """Returns whether a camera that followed this one in the last burst has yet to report."""
        for other, captured in reversed(self._latest.items()):
            if other == slot:
                break
            if abs(time - captured - period) < BURST:
                return True
        return False


class Repeats:
    """Finds a frame that shows its camera's last image again, under a new number and stamp."""

    def __init__(self) -> None:
        self._images: dict[int, tuple[object, bool]] = {}  # by slot: the last, and whether it was like the one before

    def is_repeat(self, slot: int, frame: Detections) -> bool:
        """Returns whether the frame is the first to equal the last. More in a row are a still scene without noise."""
        image, (last, was_same) = (frame.balls, frame.blue, frame.yellow), self._images.get(slot, (None, False))
        same = image == last
        self._images[slot] = image, same
        return same and not was_same
