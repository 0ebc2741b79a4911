"""The cameras' noise, measured from how far the middle one of three detections lies off the line between the others.

The error across the direction of travel gives the noise in position. What is left along it, over the speed, is the
noise in timing. No filter is involved, so a filter that has gone wrong cannot talk itself into another noise.
"""

import math

import numpy as np

from soccer_core.jit import kernel
from soccer_core.plane import Points, dot, norm, unit
from tracker_node.cameras import SLOTS, Record, Records

MEDIAN_OF_NORMAL = 0.6745  # the median of |x|, for a standard normal x
MAX_SPAN = 0.08  # s, of the three detections; over a longer time, acceleration would pass for noise
HISTORY = 4  # numbers kept for each object and camera: the time and value of the last two detections
MIN_TIMING_SPEED = 0.7  # m/s: what is slower tells too little about timing
MIN_STEP_SHARE = 0.15  # of the way over three detections: a shorter step means a jump, a kick or a rebound among them

# The estimate's logarithm moves by a step that is the sum of three parts.
STEADY_STEP = 0.003
FIRST_STEPS = 3.0  # over the number of samples; this finds the level at the start
TREND_STEP, TREND_POWER, TREND_RATE = 0.1, 6, 0.04  # and this finds a new level, when most steps go one way

NOISE = np.dtype([("deviation", float), ("minimum", float), ("samples", float), ("trend", float)])
OF_POSITION, OF_HEADING, OF_TIMING = range(3)  # indices of the estimates; each camera has one of timing, by slot

# The first guess, the least that is believed, and how many samples the guess counts for. Timing is taken to be bad
# until it proves good, since it only shows once something moves fast.
_POSITION, _HEADING, _TIMING = (0.01, 0.0005, 5.0), (0.05, 0.002, 5.0), (0.003, 0.0003, 50.0)


def new_noises() -> Records:
    """Returns the NOISE records, each a standard deviation: in metres, in radians, and in seconds for each camera."""
    return np.array([(*start, 0.0) for start in (_POSITION, _HEADING, *[_TIMING] * SLOTS)], NOISE)


@kernel
def measure_position_noise(noises: Records, slot: int, history: Points, time: float, place: complex) -> None:
    """Takes one more position of one object, from one camera, into the estimates and into that `history`."""
    first, middle = history[1], history[3]
    usable, error, velocity = _interpolation_error(history, time, place)
    if usable:
        noise, timing, error = noises[OF_POSITION], noises[OF_TIMING + slot], error * unit(velocity).conjugate()
        _step(noise, error.imag / noise.deviation)
        along = error.real / math.sqrt(noise.deviation**2 + (timing.deviation * norm(velocity)) ** 2)
        steady = MIN_STEP_SHARE < dot(middle - first, unit(velocity)) / norm(place - first) < 1 - MIN_STEP_SHARE
        if steady and norm(velocity) > MIN_TIMING_SPEED + noise.deviation / MAX_SPAN:
            _step(timing, along)


@kernel
def measure_heading_noise(noises: Records, history: Points, time: float, heading: float) -> None:
    """Takes one more heading of one robot, from one camera, into the estimate and into that `history`."""
    last = history[-1].real
    usable, error, _ = _interpolation_error(history, time, last + (heading - last + math.pi) % math.tau - math.pi + 0j)
    if usable:
        _step(noises[OF_HEADING], error.real / noises[OF_HEADING].deviation)


@kernel
def _interpolation_error(history: Points, time: float, value: complex) -> tuple[bool, complex, complex]:
    """Adds a value to the history. Returns whether the three are usable, the middle one's error, and their rate.

    The error is scaled to have the variance of one value.
    """
    first_time, first, middle_time, middle = history[0].real, history[1], history[2].real, history[3]
    if time <= middle_time:
        return False, 0j, 0j
    history[0], history[1], history[2], history[3] = middle_time, middle, time, value
    share = (middle_time - first_time) / (time - first_time)
    error = (first + share * (value - first) - middle) * (1 / math.sqrt(1 + share**2 + (1 - share) ** 2))
    return share > 0 and time - first_time < MAX_SPAN, error, (value - first) * (1 / (time - first_time))


@kernel
def _step(noise: Record, deviations: float) -> None:
    """Steps the estimate up or down, by an error of so many deviations.

    Equal steps settle on the median, which outliers and kicks hardly move.
    """
    side = 1.0 if abs(deviations) > MEDIAN_OF_NORMAL else -1.0
    noise.samples += 1
    noise.trend += TREND_RATE * (side - noise.trend)
    step = STEADY_STEP + FIRST_STEPS / noise.samples + TREND_STEP * noise.trend**TREND_POWER
    noise.deviation = max(noise.deviation * math.exp(side * step), noise.minimum)
