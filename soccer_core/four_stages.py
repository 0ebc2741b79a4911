"""Triton's learnt estimate of driving time (2021, 5.2): turn, speed up, cruise, brake, one after another.

It suits robots that stop to turn, or that are slower sideways. `soccer_core.motion` needs no data, and knows momentum.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]


class Runs(NamedTuple):
    """Drives to a standstill, one in each row."""

    distance: Numbers
    bearing: Numbers  # of the way, from the robot's front
    turn: Numbers  # the change of heading
    speed: Numbers  # at the start, along the way


class FourStages(NamedTuple):
    forward_speed: float = 3.0
    side_speed: float = 3.0
    roundness: float = 1.5  # top speed against bearing is a diamond at 1, where the wheels limit it, and a circle at 2
    acceleration: float = 3.0  # both of these are multiplied by the top speed to the `power`
    braking: float = 3.0
    power: float = 0.0
    turn_linear: float = 0.1  # the cubic that gives the time to turn
    turn_square: float = 0.0
    turn_cube: float = 0.0

    def time(self, runs: Runs) -> Numbers:
        forward, side = (
            np.abs(np.cos(runs.bearing)) / self.forward_speed,
            np.abs(np.sin(runs.bearing)) / self.side_speed,
        )
        top = (forward**self.roundness + side**self.roundness) ** (-1 / self.roundness)
        up, down = self.acceleration * top**self.power, self.braking * top**self.power
        start = np.minimum(runs.speed, top)
        peak = np.minimum(top, np.sqrt((2 * up * runs.distance + start**2) * down / (up + down)))
        cruise = runs.distance - (peak**2 - start**2) / (2 * up) - peak**2 / (2 * down)
        turning = np.polyval((self.turn_cube, self.turn_square, self.turn_linear, 0.0), np.abs(runs.turn))
        return np.asarray(turning + np.abs(peak - start) / up + cruise / top + peak / down)

    @classmethod
    def fit(cls, runs: Runs, times: Numbers) -> "FourStages":
        from scipy.optimize import least_squares

        low = cls(0.1, 0.1, 1.0, 0.1, 0.1, -2.0, -np.inf, -np.inf, -np.inf)
        best = least_squares(lambda values: cls(*values).time(runs) - times, cls(), bounds=(low, np.inf))
        return cls(*best.x.tolist())
