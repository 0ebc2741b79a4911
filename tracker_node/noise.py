"""The cameras' noise, measured from how three pictures in a row miss a straight line. No filter is involved."""

import math

import numpy as np

from soccer_core.jit import kernel
from tracker_node.cameras import Record
from tracker_node.kalman import Array

MEDIAN_OF_NORMAL = 0.6745
LONGEST_GAP = 0.08  # over a longer time, acceleration would pass for noise

NOISE = np.dtype([("deviation", float), ("least", float), ("samples", float), ("lean", float)])


def unknown_noise(guess: float, least: float) -> Record:
    return np.array([(guess, least, 0.0, 0.0)], NOISE)[0]


@kernel
def measure(noise: Record, past: Array, time: float, value: float, circular: bool) -> None:
    """`past` holds the last two times and values of one coordinate, from one camera. This one joins them."""
    first, second = past[2] - past[0], time - past[2]
    if second <= 0:
        return
    if circular:
        value = past[3] + (value - past[3] + math.pi) % math.tau - math.pi
    if first > 0 and first + second < LONGEST_GAP:
        share = first / (first + second)
        miss = abs(past[1] + share * (value - past[1]) - past[3]) / math.sqrt(1 + share**2 + (1 - share) ** 2)
        # Equal steps up and down settle on the median, which outliers and kicks hardly move.
        # The steps are long at first, and again when they all go one way.
        side = 1.0 if miss > MEDIAN_OF_NORMAL * noise.deviation else -1.0
        noise.samples += 1
        noise.lean += 0.04 * (side - noise.lean)
        noise.deviation *= math.exp(side * (0.003 + 3 / (noise.samples + 5) + 0.1 * noise.lean**6))
        noise.deviation = max(noise.deviation, noise.least)
    past[0], past[1], past[2], past[3] = past[2], past[3], time, value
