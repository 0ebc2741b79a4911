"""One object's track in the plane: its Kalman filter, and how each camera sees it.

No two cameras agree exactly, so a track holds an offset for each. Where they disagree, the position moves to their
weighted mean and the velocity is left alone. Points and vectors are complex numbers, as in `soccer_core.plane`.
"""

import math

import numpy as np

from soccer_core.jit import kernel
from soccer_core.plane import dot, norm, unit
from tracker_node import kalman
from tracker_node.cameras import NEVER, ONBOARD, SLOTS, Record, Records, weight
from tracker_node.kalman import AX, AY, VX, VY, X, Y

SEAM_ERROR = 0.025  # m: the standard deviation of a camera's offset as it first sees an object
OFFSET_DRIFT = 0.01  # m per √m travelled: the offset's random walk
VIEW_TIMEOUT = 0.2  # s: a camera's weight fades to zero over this time after it last saw the object
START_ACCELERATION_ERROR = 2.0  # m/s²
HUBER = 2.0  # standard deviations: a larger innovation is given less weight, as real noise has heavy tails

TREND_RATE = 0.3  # the weight of the newest innovation in their running mean
TREND_THRESHOLD = 5.0  # chi-squared; below it the trend is taken for noise
MAX_MANEUVER = 100.0

FIRST_BIAS_RATE, LAST_BIAS_RATE = 0.5, 0.005  # the share of two cameras' disagreement that goes into their biases
BIAS_RATE_DECAY = 0.1  # per comparison

Noise = tuple[float, float]  # the standard deviations of a detection's position and of its time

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
    in_overlap = False
    for other in range(len(cameras)):
        in_overlap |= other != slot and time - track.last_seen[other] < VIEW_TIMEOUT
    unseen = abs(time - track.last_seen[slot])
    if unseen > VIEW_TIMEOUT:
        track.offset[slot], offset_variance = cameras[slot].bias, SEAM_ERROR**2
    else:
        offset_variance = track.offset_variance[slot] + OFFSET_DRIFT**2 * norm(velocity(track)) * unseen
    dt = time - track.time
    expected = complex(kalman.measure(track.state, 1 + 0j, dt), kalman.measure(track.state, 1j, dt))
    return seen - track.offset[slot] - expected, offset_variance if in_overlap else 0.0


@kernel
def _travel(track: Record, residual: complex, noise: float) -> complex:
    """Returns the velocity as it will roughly be after the update. A new track has no other."""
    covariance = track.covariance
    gain = (covariance[X, VX] + covariance[Y, VY]) / (covariance[X, X] + covariance[Y, Y] + 2 * noise**2)
    return velocity(track) + gain * residual


@kernel
def _isotropic_variance(track: Record, noise: Noise) -> float:
    """Returns the part of R that is the same in every direction: position noise² + (timing noise × speed error)².

    The second term matters to a new track, which may be fast in any direction.
    """
    return noise[0] ** 2 + noise[1] ** 2 * max(track.covariance[VX, VX], track.covariance[VY, VY])


@kernel
def standardized(track: Record, time: float, residual: complex, offset_variance: float, noise: Noise) -> complex:
    """Returns an innovation in standard deviations: the real part along the direction of travel, the other across.

    Its length is the Mahalanobis distance.
    """
    travel, dt = _travel(track, residual, noise[0]), time - track.time
    isotropic = _isotropic_variance(track, noise) + offset_variance
    along = kalman.variance(track.covariance, unit(travel), dt) + isotropic + (noise[1] * norm(travel)) ** 2
    across = kalman.variance(track.covariance, unit(travel) * 1j, dt) + isotropic
    turned = residual * unit(travel).conjugate()
    return complex(turned.real / math.sqrt(along), turned.imag / math.sqrt(across))


@kernel
def update(track: Record, cameras: Records, slot: int, time: float, seen: complex, noise: Noise) -> None:
    """Applies the Kalman update for one detection, as two measurements: along the direction of travel, and across it.

    Across, the measurement variance R is the position's noise squared. Along, an error in time is one in position too,
    which adds (timing noise × speed)². The innovation variance is S = H P Hᵀ + R + the variance of the camera's offset,
    and the offset takes its own share of the innovation, as if it were one more state.
    """
    residual, offset_variance = innovation(track, cameras, slot, time, seen)
    travel, place, dt = _travel(track, residual, noise[0]), seen - track.offset[slot], time - track.time
    normalized, offset_gain, isotropic = 0j, 1.0, _isotropic_variance(track, noise)
    for direction, timing_error in ((unit(travel), noise[1] * norm(travel)), (unit(travel) * 1j, 0.0)):
        error = dot(place, direction) - kalman.measure(track.state, direction, dt)
        variance = kalman.variance(track.covariance, direction, dt) + isotropic + timing_error**2 + offset_variance
        variance *= max(1.0, abs(error) / (HUBER * math.sqrt(variance)))
        kalman.update(track.state, track.covariance, direction, dt, error, variance)
        track.offset[slot] += direction * (offset_variance / variance * error)
        normalized += direction * (error / math.sqrt(variance))
        offset_gain = min(offset_gain, offset_variance / variance)
    track.trend += TREND_RATE * (normalized - track.trend)
    # One variance serves both directions, so it shrinks by the smaller of their Kalman gains for the offset.
    track.offset_variance[slot] = offset_variance * (1 - offset_gain)
    track.weight[slot] = weight(cameras[slot], seen)
    track.last_seen[slot] = max(time, track.last_seen[slot])
    _center(track, cameras, time)


@kernel
def shift(track: Record, slot: int, time: float, step: complex) -> None:
    """Puts a step in one camera's detections down to that camera's offset, so that the velocity does not feel it."""
    track.offset[slot] += step
    track.last_seen[slot] = max(time, track.last_seen[slot])


@kernel
def add_impulse(track: Record, position_error: float, speed_error: float, age: float) -> None:
    """Raises the covariance for a sudden change of velocity by about `speed_error`, that happened `age` ago."""
    for p, v in ((X, VX), (Y, VY)):
        track.covariance[p, p] += position_error**2 + (speed_error * age) ** 2
        track.covariance[p, v] += speed_error**2 * age
        track.covariance[v, p] += speed_error**2 * age
        track.covariance[v, v] += speed_error**2


@kernel
def _center(track: Record, cameras: Records, time: float) -> None:
    """Moves the track to the weighted mean of what its cameras see, each less its bias (ZJUNlict eq. 5)."""
    total, mean = 0.0, 0j
    for slot in range(len(cameras)):
        unseen = time - track.last_seen[slot]
        if unseen < VIEW_TIMEOUT:
            share = track.weight[slot] * (1 - max(0.0, unseen) / VIEW_TIMEOUT)
            total += share
            mean += share * (track.offset[slot] - cameras[slot].bias)
    mean *= 1 / total
    track.state[X] += mean.real
    track.state[Y] += mean.imag
    for slot in range(len(cameras)):
        track.offset[slot] -= mean


@kernel
def learn_biases(track: Record, cameras: Records, slot: int, time: float) -> None:
    """Moves the biases of the cameras that see this track toward their disagreement about it."""
    own = cameras[slot]
    for index in range(ONBOARD + 1, len(cameras)):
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
