"""The most that a team's robots were seen to do. They may be able to do more than was asked of them."""

import math
from array import array
from collections.abc import Iterable

import numpy as np

from soccer_core.world import Robot

STRIDE = 0.2  # over which an acceleration is taken
LEAST = {"speed": 0.5, "acceleration": 0.7, "spin": 1.5, "spin_acceleration": 5.0}  # anything less is idling
PERCENTILES = {"speed": 99, "acceleration": 90, "spin": 99, "spin_acceleration": 95}  # the rest are collisions
ENOUGH = 20


class Motion:
    """Samples of each limit's quantity, from all robots of a team."""

    def __init__(self) -> None:
        self.samples = {name: array("f") for name in LEAST}
        self._marks: dict[int, tuple[float, Robot]] = {}

    def add(self, time: float, robots: Iterable[Robot]) -> None:
        for robot in robots:
            then, before = self._marks.get(robot.id, (-math.inf, robot))
            if robot.seen_age > 0.05 or 0 <= (elapsed := time - then) < STRIDE:
                continue
            self._marks[robot.id] = time, robot
            if 0 < elapsed < 2 * STRIDE:
                acceleration = robot.velocity.distance(before.velocity) / elapsed
                figures = robot.velocity.length, acceleration, abs(robot.spin), abs(robot.spin - before.spin) / elapsed
                for (name, least), figure in zip(LEAST.items(), figures, strict=True):
                    if figure > least:
                        self.samples[name].append(figure)

    def limits(self) -> dict[str, float]:
        enough = {name: samples for name, samples in self.samples.items() if len(samples) >= ENOUGH}
        return {name: float(np.percentile(samples, PERCENTILES[name])) for name, samples in enough.items()}
