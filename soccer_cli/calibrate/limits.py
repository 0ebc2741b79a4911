"""The most that a team's robots were seen to do. They may be able to do more than was asked of them."""

from array import array
from collections import defaultdict, deque
from collections.abc import Iterable

import numpy as np

from soccer_core.world import Robot

SAMPLE_PERIOD = 0.15  # s, over which an acceleration is taken
SEEN_TIMEOUT = 0.05  # s: a robot that is unseen for longer is only predicted
MINIMA = {"speed": 0.5, "acceleration": 0.7, "spin": 1.5, "spin_acceleration": 5.0}  # anything less is idling
PERCENTILES = {"speed": 99, "acceleration": 90, "spin": 99, "spin_acceleration": 95}
MIN_SAMPLES = 20


class Motion:
    """Samples of each limit's quantity, from all robots of a team.

    Only what a robot keeps up for two periods in a row counts. A collision or a camera's glitch is over in one.
    """

    def __init__(self) -> None:
        self.samples = {name: array("f") for name in MINIMA}
        self._recent: defaultdict[int, deque[tuple[float, Robot]]] = defaultdict(lambda: deque(maxlen=3))  # by id

    def add(self, time: float, robots: Iterable[Robot]) -> None:
        """Takes the team at one moment."""
        for robot in robots:
            recent = self._recent[robot.id]
            if robot.seen_age > SEEN_TIMEOUT or (recent and 0 <= time - recent[-1][0] < SAMPLE_PERIOD):
                continue
            if recent and not 0 < time - recent[-1][0] < 2 * SAMPLE_PERIOD:
                recent.clear()
            recent.append((time, robot))
            if len(recent) == recent.maxlen:
                times = [each for each, _ in recent]
                speed, acceleration = _sustained(times, [complex(*each.velocity) for _, each in recent])
                spin, spin_acceleration = _sustained(times, [each.spin for _, each in recent])
                for name, figure in zip(MINIMA, (speed, acceleration, spin, spin_acceleration), strict=True):
                    if figure > MINIMA[name]:
                        self.samples[name].append(figure)

    def limits(self) -> dict[str, float]:
        """Returns a high percentile of each quantity that has enough samples, by the name of its limit."""
        enough = {name: samples for name, samples in self.samples.items() if len(samples) >= MIN_SAMPLES}
        return {name: float(np.percentile(samples, PERCENTILES[name])) for name, samples in enough.items()}


def _sustained(times: list[float], velocities: list[complex]) -> tuple[float, float]:
    """Returns the median of three speeds, and the lesser of the two accelerations between them if they go one way."""
    first, second = np.diff(velocities) / np.diff(times)
    acceleration = min(abs(first), abs(second)) if (first * second.conjugate()).real > 0 else 0.0
    return sorted(map(abs, velocities))[1], acceleration
