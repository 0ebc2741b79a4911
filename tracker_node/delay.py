"""The time from sending a command to its place on the pictures' timeline.

It is the shift at which the ideal drive's path bends as the robot's path does. Bends are blind to a steady slip.
"""

import math

import numpy as np

from soccer_core.jit import kernel
from tracker_node.cameras import Record
from tracker_node.drive import ideal, is_driven
from tracker_node.kalman import Array, X, Y

SHORTEST, STEP, SHIFTS = -0.02, 0.005, 55
STRIDE = 0.22  # between the three places that make a bend
MEMORY = 0.995  # per telling bend
ENOUGH = 2.5  # how much worse a shift of 30 ms must fit before the best one is believed


@kernel
def weigh_bend(costs: Array, drive: Record, marks: Array, noise: float) -> None:
    """Adds how badly each shift explains three marks (time, x, y) of one robot."""
    if not (is_driven(drive, marks[0, 0] - SHORTEST - STEP * SHIFTS) and is_driven(drive, marks[2, 0])):
        return
    share = (marks[1, 0] - marks[0, 0]) / (marks[2, 0] - marks[0, 0])
    factors = (1 - share, -1.0, share)
    motion, misfits = np.empty((3, 2)), np.empty(SHIFTS)
    least, most = math.inf, 0.0
    for shift in range(SHIFTS):
        dx = dy = 0.0
        for mark in range(3):
            ideal(drive, marks[mark, 0] - SHORTEST - STEP * shift, motion)
            dx += factors[mark] * (marks[mark, 1] - motion[X, 0])
            dy += factors[mark] * (marks[mark, 2] - motion[Y, 0])
        misfits[shift] = math.log1p((dx * dx + dy * dy) / (6 * noise**2 + 0.003**2))  # a collision counts for little
        least, most = min(least, misfits[shift]), max(most, misfits[shift])
    if most - least > 0.1 and least < 3.0:
        for shift in range(SHIFTS):
            costs[shift] = MEMORY * costs[shift] + misfits[shift] - least


@kernel
def best_shift(costs: Array) -> float:
    """NaN until the robots have moved enough to tell."""
    best = 1
    for shift in range(1, SHIFTS - 1):
        if costs[shift] < costs[best]:
            best = shift
    if max(costs[max(0, best - 6)], costs[min(SHIFTS - 1, best + 6)]) - costs[best] < ENOUGH:
        return math.nan
    before, at, after = costs[best - 1], costs[best], costs[best + 1]
    if min(before, after) < at:
        return math.nan
    return SHORTEST + STEP * (best + (before - after) / (2 * (before - 2 * at + after)))
