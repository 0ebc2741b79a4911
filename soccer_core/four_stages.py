"""Triton's fitted model of driving time (2021, 5.2): turn, accelerate, cruise and brake, one after another.

It suits robots that stop to turn, or that are slower sideways. `soccer_core.motion` is the alternative that
needs no recorded runs, and that allows for a robot's sideways momentum.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]


class Runs(NamedTuple):
    """Describes drives that end at a standstill, with one array element for each."""

    distance: Numbers
    bearing: Numbers  # the direction of travel, measured from the robot's front
    turn: Numbers  # the change of heading
    speed: Numbers  # at the start, in the direction of travel


class FourStages(NamedTuple):
    """Holds the model's parameters, which `fit` finds from timed drives."""

    forward_speed: float = 3.0
    side_speed: float = 3.0
    roundness: float = 1.5  # the p of the p-norm: top speed against bearing is a diamond at 1 and an ellipse at 2
    acceleration: float = 3.0  # this and `braking` are multiplied by the top speed raised to `power`
    braking: float = 3.0
    power: float = 0.0
    turn_linear: float = 0.1  # the coefficients of the cubic that gives the time to turn through an angle
    turn_square: float = 0.0
    turn_cube: float = 0.0

    def time(self, runs: Runs) -> Numbers:
        """Returns the duration of each run: the turn, plus a trapezoidal velocity profile over its distance."""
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
        """Returns the model whose durations best match the measured `times`, by bounded least squares."""
        from scipy.optimize import least_squares

        low = cls(0.1, 0.1, 1.0, 0.1, 0.1, -2.0, -np.inf, -np.inf, -np.inf)
        best = least_squares(lambda values: cls(*values).time(runs) - times, cls(), bounds=(low, np.inf))
        return cls(*best.x.tolist())
