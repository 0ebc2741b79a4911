"""Measures the delay from sending a command to the capture of the first frame that shows it.

Three past positions of a robot give a second difference, which measures its acceleration. The delay is the time
shift at which the ideal drive's path has the same one. A robot that is steadily too slow does not disturb this.
"""

import math

import numpy as np

from soccer_core.jit import kernel
from soccer_core.plane import dot
from tracker_node.cameras import Record
from tracker_node.drive import ideal_motion, is_driven
from tracker_node.kalman import Array

MIN_SHIFT, SHIFT_STEP, SHIFTS = -0.02, 0.005, 55  # the delays that are tried
POSITION_PERIOD = 0.22
MODEL_ERROR = 0.003  # m: how far a real drive's second difference is from the ideal one's
MIN_CONTRAST = 0.1  # between the costs of the worst and the best shift; with less, the robot hardly accelerated
MAX_COST = 3.0  # if even the best shift costs more, the robot did not follow its commands
FORGETTING = 0.995  # the share of the summed costs that is kept as new ones are added
NEIGHBOR, MIN_MARGIN = 6, 2.5  # the best shift is believed once one that many steps away costs this much more


@kernel
def note_position(costs: Array, drive: Record, robot: Record, noise: float) -> bool:
    """Keeps the robot's last seen position as a past position if one is due. Returns whether that changed the costs."""
    times, places = robot.past_times, robot.past_positions
    if robot.last_seen - times[2] < POSITION_PERIOD:
        return False
    times[0], times[1], times[2] = times[1], times[2], robot.last_seen
    places[0], places[1], places[2] = places[1], places[2], robot.seen_position
    driven = is_driven(drive, times[0] - MIN_SHIFT - SHIFT_STEP * SHIFTS) and is_driven(drive, times[2])
    return driven and times[2] - times[0] < 3 * POSITION_PERIOD and _add_costs(costs, drive, times, places, noise)


@kernel
def _add_costs(costs: Array, drive: Record, times: Array, places: Array, noise: float) -> bool:
    """Adds how badly each shift explains the three past positions, unless they tell nothing. Returns whether it did."""
    share = (times[1] - times[0]) / (times[2] - times[0])
    factors = (1 - share, -1.0, share)
    variance = 6 * noise**2 + MODEL_ERROR**2  # 1² + 2² + 1² of a second difference
    added, least, most = np.empty(SHIFTS), math.inf, 0.0
    for shift in range(SHIFTS):
        error = 0j
        for i in range(len(factors)):
            error += factors[i] * (places[i] - ideal_motion(drive, times[i] - MIN_SHIFT - SHIFT_STEP * shift)[0])
        added[shift] = math.log1p(dot(error, error) / variance)  # the Cauchy loss: a collision counts for little
        least, most = min(least, added[shift]), max(most, added[shift])
    if not (most - least > MIN_CONTRAST and least < MAX_COST):
        return False
    for shift in range(SHIFTS):
        costs[shift] = FORGETTING * costs[shift] + added[shift] - least
    return True


@kernel
def best_shift(costs: Array) -> float:
    """Returns the minimum of a parabola through the lowest costs, or NaN until the robots have moved enough."""
    best = 1
    for shift in range(1, SHIFTS - 1):
        if costs[shift] < costs[best]:
            best = shift
    if max(costs[max(0, best - NEIGHBOR)], costs[min(SHIFTS - 1, best + NEIGHBOR)]) - costs[best] < MIN_MARGIN:
        return math.nan
    before, at, after = costs[best - 1], costs[best], costs[best + 1]
    if min(before, after) < at:
        return math.nan
    return MIN_SHIFT + SHIFT_STEP * (best + (before - after) / (2 * (before - 2 * at + after)))
