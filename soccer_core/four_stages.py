"""Triton's fitted model of driving time (2021, 5.2): turn, accelerate, cruise and brake, one after another.

It suits robots that stop to turn, or that are slower sideways. `soccer_core.motion` is the alternative that
needs no recorded runs, and that allows for a robot's sideways momentum.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.jit import kernel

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
        """Returns the duration of each run."""
        return _run_times(FourStages(*map(float, self)), np.column_stack(runs).astype(float))

    @classmethod
    def fit(cls, runs: Runs, times: Numbers) -> "FourStages":
        """Returns the model whose durations best match the measured `times`, by bounded least squares."""
        from scipy.optimize import least_squares

        low, high = cls(0.1, 0.1, 1.0, 0.1, 0.1, -2.0, -10, -10, -10), cls(20, 20, 20, 100, 100, 2.0, 10, 10, 10)
        best = least_squares(lambda values: cls(*values).time(runs) - times, cls(), bounds=(low, high))
        return cls(*best.x.tolist())


@kernel
def run_time(model: FourStages, distance: float, bearing: float, turn: float, speed: float) -> float:
    """Returns the duration of one of the `Runs`: the turn, plus a trapezoidal velocity profile over the distance."""
    forward, side = abs(math.cos(bearing)) / model.forward_speed, abs(math.sin(bearing)) / model.side_speed
    top = (forward**model.roundness + side**model.roundness) ** (-1 / model.roundness)
    up, down = model.acceleration * top**model.power, model.braking * top**model.power
    start, angle = min(speed, top), abs(turn)
    peak = min(top, math.sqrt((2 * up * distance + start**2) * down / (up + down)))
    cruise = distance - (peak**2 - start**2) / (2 * up) - peak**2 / (2 * down)
    turning = ((model.turn_cube * angle + model.turn_square) * angle + model.turn_linear) * angle
    return float(turning + abs(peak - start) / up + cruise / top + peak / down)


@kernel
def _run_times(model: FourStages, runs: Numbers) -> Numbers:
    times = np.empty(len(runs))
    for i in range(len(runs)):
        times[i] = run_time(model, runs[i, 0], runs[i, 1], runs[i, 2], runs[i, 3])
    return times
