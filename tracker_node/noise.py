"""The cameras' noise, measured from how far the middle one of three detections lies off the line between the others.

No filter is involved, so a filter that has gone wrong cannot talk itself into a larger or smaller noise.
"""

import math

import numpy as np

from soccer_core.jit import kernel
from tracker_node.cameras import Record, Records
from tracker_node.kalman import Array

MEDIAN_OF_NORMAL = 0.6745  # the median of |x|, for a standard normal x
MAX_SPAN = 0.08  # s, of the three detections; over a longer time, acceleration would pass for noise
HISTORY = 4  # numbers kept for each coordinate: the time and value of the last two detections

# The estimate's logarithm moves by a step that is the sum of three parts.
STEADY_STEP = 0.003
FIRST_STEPS, STEP_DELAY = 3.0, 5.0  # FIRST_STEPS / (samples + STEP_DELAY) finds the level at the start
TREND_STEP, TREND_POWER, TREND_RATE = 0.1, 6, 0.04  # and this finds a new level, when most steps go one way

NOISE = np.dtype([("deviation", float), ("minimum", float), ("samples", float), ("trend", float)])


def new_estimate(guess: float, minimum: float) -> Records:
    """Returns an array of one NOISE record, whose standard deviation starts at `guess`."""
    return np.array([(guess, minimum, 0.0, 0.0)], NOISE)


@kernel
def measure_noise(noise: Record, history: Array, time: float, value: float, is_angle: bool) -> None:
    """Takes one more value of one coordinate, from one camera, into the estimate and into that `history`."""
    first_time, first, middle_time, middle = history[0], history[1], history[2], history[3]
    if time <= middle_time:
        return
    if is_angle:
        value = middle + (value - middle + math.pi) % math.tau - math.pi
    if middle_time > first_time and time - first_time < MAX_SPAN:
        share = (middle_time - first_time) / (time - first_time)
        _step(noise, abs(first + share * (value - first) - middle) / math.sqrt(1 + share**2 + (1 - share) ** 2))
    history[0], history[1], history[2], history[3] = middle_time, middle, time, value


@kernel
def _step(noise: Record, error: float) -> None:
    """Steps the estimate up or down. Equal steps settle on the median, which outliers and kicks hardly move."""
    side = 1.0 if error > MEDIAN_OF_NORMAL * noise.deviation else -1.0
    noise.samples += 1
    noise.trend += TREND_RATE * (side - noise.trend)
    step = STEADY_STEP + FIRST_STEPS / (noise.samples + STEP_DELAY) + TREND_STEP * noise.trend**TREND_POWER
    noise.deviation = max(noise.deviation * math.exp(side * step), noise.minimum)
