"""One object's track in the plane: its Kalman filter, and how each camera sees it.

No two cameras agree exactly, so a track holds an offset for each. Where they disagree, the position moves to their
weighted mean and the velocity is left alone. Points and vectors are complex numbers, as in `soccer_core.plane`.
"""

import math

import numpy as np

from soccer_core.jit import kernel
from soccer_core.plane import dot, norm
from tracker_node import kalman
from tracker_node.cameras import NEVER, ONBOARD, SLOTS, Record, Records, weight
from tracker_node.kalman import AX, AY, VX, VY, X, Y

SEAM_ERROR = 0.025  # m: the standard deviation of a camera's offset as it first sees an object
OFFSET_DRIFT = 0.01  # m per √m travelled: the offset's random walk
VIEW_TIMEOUT = 0.2  # s: a camera's weight fades to zero over this time after it last saw the object
START_ACCELERATION_ERROR = 2.0  # m/s²

TREND_RATE = 0.3  # the weight of the newest innovation in their running mean
TREND_THRESHOLD = 5.0  # chi-squared; below it the trend is taken for noise
MAX_MANEUVER = 100.0

FIRST_BIAS_RATE, LAST_BIAS_RATE = 0.5, 0.005  # the share of two cameras' disagreement that goes into their biases
BIAS_RATE_DECAY = 0.1  # per comparison

TRACK = np.dtype(
    [
        ("time", float),
        ("state", float, 6),
        ("covariance", float, (6, 6)),
        ("trend", complex),  # the running mean of the innovations, in standard deviations
        ("last_seen", float, SLOTS),  # this and the rest are by camera
        ("offset", complex, SLOTS),  # what the camera adds to this object's position
        ("offset_variance", float, SLOTS),
        ("weight", float, SLOTS),
    ]
)


@kernel
def position(track: Record) -> complex:
    """Returns the position at the track's own time."""
    return complex(track.state[X], track.state[Y])


@kernel
def velocity(track: Record) -> complex:
    """Returns the velocity at the track's own time."""
    return complex(track.state[VX], track.state[VY])


@kernel
def acceleration(track: Record) -> complex:
    """Returns the acceleration that the motion model does not explain."""
    return complex(track.state[AX], track.state[AY])


@kernel
def put(track: Record, place: complex, motion: complex, unexplained: complex) -> None:
    """Sets the state's position, velocity and unexplained acceleration."""
    state = track.state
    state[X], state[VX], state[AX] = place.real, motion.real, unexplained.real
    state[Y], state[VY], state[AY] = place.imag, motion.imag, unexplained.imag


@kernel
def start(track: Record, time: float, place: complex, position_error: float, speed_error: float) -> None:
    """Starts the track anew, at rest at `place`, with these standard deviations."""
    track.time, track.trend = time, 0j
    put(track, place, 0j, 0j)
    kalman.reset(track.covariance, position_error, speed_error, START_ACCELERATION_ERROR)
    for slot in range(SLOTS):
        track.last_seen[slot] = NEVER


@kernel
def maneuver(trend: float) -> float:
    """Returns 0 while the innovations look like noise, and more the longer they keep one sign.

    That is the mark of a maneuver, and the callers raise the process noise by it. The running mean of white noise
    has the variance r / (2 − r) at the rate r, so trend² (2 − r) / r is chi-squared.
    """
    return min(MAX_MANEUVER, max(0.0, trend**2 * (2 - TREND_RATE) / TREND_RATE - TREND_THRESHOLD))


@kernel
def innovation(track: Record, cameras: Records, slot: int, time: float, seen: complex) -> tuple[complex, float]:
    """Returns the detection minus where this camera should see the track, and the variance of the camera's offset.

    A camera that has just come into view starts from its bias. One that is alone defines the position, so its
    offset has no variance.
    """
    shared = False
    for other in range(SLOTS):
        shared |= other != slot and time - track.last_seen[other] < VIEW_TIMEOUT
    unseen = abs(time - track.last_seen[slot])
    if unseen > VIEW_TIMEOUT:
        track.offset[slot], offset_variance = cameras[slot].bias, SEAM_ERROR**2
    else:
        offset_variance = track.offset_variance[slot] + OFFSET_DRIFT**2 * norm(velocity(track)) * unseen
    dt = time - track.time
    expected = complex(kalman.measure(track.state, 1 + 0j, dt), kalman.measure(track.state, 1j, dt))
    return seen - track.offset[slot] - expected, offset_variance if shared else 0.0


@kernel
def mahalanobis(track: Record, cameras: Records, slot: int, time: float, seen: complex, noise: float) -> float:
    """Returns a detection's distance from the track, in standard deviations of the innovation."""
    residual, offset_variance = innovation(track, cameras, slot, time, seen)
    squares = 0.0
    for direction in (1 + 0j, 1j):
        predicted = kalman.variance(track.covariance, direction, time - track.time)
        squares += dot(residual, direction) ** 2 / (predicted + noise**2 + offset_variance)
    return math.sqrt(squares)


@kernel
def update(track: Record, cameras: Records, slot: int, time: float, seen: complex, noise: float) -> None:
    """Applies the Kalman update for one detection, as two scalar measurements at right angles.

    The innovation variance is S = H P Hᵀ + noise² + the variance of the camera's offset. The offset takes its own
    share of the innovation, as if it were one more state.
    """
    residual, offset_variance = innovation(track, cameras, slot, time, seen)
    dt, offset_gain, normalized = time - track.time, 0.0, 0j
    for direction in (1 + 0j, 1j):
        residual_along = dot(residual, direction)
        variance = kalman.variance(track.covariance, direction, dt) + noise**2 + offset_variance
        kalman.update(track.state, track.covariance, direction, dt, residual_along, variance)
        normalized += direction * (residual_along / math.sqrt(variance))
        offset_gain = offset_variance / variance
    track.trend += TREND_RATE * (normalized - track.trend)
    track.offset[slot] += offset_gain * residual
    track.offset_variance[slot] = offset_variance * (1 - offset_gain)
    track.weight[slot] = weight(cameras[slot], seen)
    track.last_seen[slot] = max(time, track.last_seen[slot])
    _center(track, cameras, time)


@kernel
def _center(track: Record, cameras: Records, time: float) -> None:
    """Moves the track to the weighted mean of what its cameras see, each less its bias (ZJUNlict eq. 5)."""
    total, shift = 0.0, 0j
    for slot in range(SLOTS):
        unseen = time - track.last_seen[slot]
        if unseen < VIEW_TIMEOUT:
            share = track.weight[slot] * (1 - max(0.0, unseen) / VIEW_TIMEOUT)
            total += share
            shift += share * (track.offset[slot] - cameras[slot].bias)
    shift *= 1 / total
    track.state[X] += shift.real
    track.state[Y] += shift.imag
    for slot in range(SLOTS):
        track.offset[slot] -= shift


@kernel
def learn_biases(track: Record, cameras: Records, slot: int, time: float) -> None:
    """Moves the biases of the cameras that see this track toward their disagreement about it."""
    own = cameras[slot]
    for index in range(ONBOARD):
        if index == slot or time - track.last_seen[index] >= VIEW_TIMEOUT / 4:
            continue
        if track.offset_variance[slot] + track.offset_variance[index] < (SEAM_ERROR / 2) ** 2:  # both have converged
            other = cameras[index]
            comparisons = min(own.comparisons, other.comparisons)
            rate = max(LAST_BIAS_RATE, FIRST_BIAS_RATE / (1 + BIAS_RATE_DECAY * comparisons))
            disagreement = (track.offset[slot] - own.bias) - (track.offset[index] - other.bias)
            own.bias += rate / 2 * disagreement
            other.bias -= rate / 2 * disagreement
            own.comparisons += 1
