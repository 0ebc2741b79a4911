"""The Kalman filter of every robot and ball (ZJUNlict eq. 2): position, velocity and unexplained acceleration.

A track also holds an offset for each camera that sees it. Cameras that disagree thus move the position, to their
weighted mean, and leave the velocity alone.
"""

import math

import numpy as np
from numpy.typing import NDArray

from soccer_core.jit import kernel
from tracker_node.cameras import ONBOARD, SLOTS, Record, Records, weight

Array = NDArray[np.float64]

X, Y, HEADING = 0, 1, 2
NEVER = -1e9
SEAM = 0.025  # how far a camera that comes into view may be off from the others
SEAM_SLOPE = 0.01  # and how that changes, per root metre travelled
IN_VIEW = 0.2  # a camera's say fades over this time after it last saw the object
TREND_RATE = 0.3

TRACK = np.dtype(
    [
        ("time", float),
        ("state", float, (3, 3)),  # [axis, derivative]
        ("spread", float, (3, 3)),  # covariance, the same along x and y
        ("turn_spread", float, (3, 3)),
        ("trend", float, 3),  # running mean of each axis's innovations, in standard deviations
        ("offset", float, (SLOTS, 2)),
        ("doubt", float, SLOTS),  # variance of the offset
        ("weight", float, SLOTS),
        ("viewed", float, SLOTS),
    ]
)


@kernel
def start(track: Record, time: float, x: float, y: float, noise: float, speed: float) -> None:
    """Begins anew at a detection, with a velocity unknown to within `speed`."""
    track.time = time
    for axis in range(3):
        track.trend[axis] = 0.0
        for order in range(3):
            track.state[axis, order] = 0.0
    track.state[X, 0], track.state[Y, 0] = x, y
    loosen(track.spread, noise, speed, 2.0)
    for slot in range(SLOTS):
        track.viewed[slot] = NEVER


@kernel
def loosen(spread: Array, position: float, velocity: float, acceleration: float) -> None:
    for row in range(3):
        for column in range(3):
            spread[row, column] = 0.0
    spread[0, 0], spread[1, 1], spread[2, 2] = position**2, velocity**2, acceleration**2


@kernel
def coast(state: Array, dt: float, fade: float) -> None:
    """Moves one axis on. The unexplained acceleration keeps the share `fade`."""
    state[0] += (state[1] + state[2] * dt / 2) * dt
    state[1] += state[2] * dt
    state[2] *= fade


@kernel
def widen(spread: Array, dt: float, fade: float, shove: float, jerk: float) -> None:
    """P = F P Fᵀ + Q, for white acceleration of density `shove` and white jerk of density `jerk`."""
    for column in range(3):
        coast(spread[:, column], dt, fade)
    for row in range(3):
        coast(spread[row, :], dt, fade)
    spread[0, 0] += shove * dt**3 / 3 + jerk * dt**5 / 20
    spread[1, 1] += shove * dt + jerk * dt**3 / 3
    spread[2, 2] += jerk * dt
    spread[0, 1] = spread[1, 0] = spread[0, 1] + shove * dt**2 / 2 + jerk * dt**4 / 8
    spread[0, 2] = spread[2, 0] = spread[0, 2] + jerk * dt**3 / 6
    spread[1, 2] = spread[2, 1] = spread[1, 2] + jerk * dt**2 / 2


@kernel
def alarm(trend_squared: float) -> float:
    """Zero while the innovations look like noise; large when they lean one way, as in a manoeuvre."""
    return min(100.0, max(0.0, trend_squared * (2 - TREND_RATE) / TREND_RATE - 5.0))


@kernel
def ahead(state: Array, dt: float) -> float:
    """H x, for a picture taken `dt` after the state. A late picture has a negative `dt`."""
    return state[0] + (state[1] + state[2] * dt / 2) * dt


@kernel
def variance_ahead(spread: Array, dt: float) -> float:
    return ahead(spread[0], dt) + (ahead(spread[1], dt) + ahead(spread[2], dt) * dt / 2) * dt


@kernel
def pull(track: Record, axis: int, spread: Array, dt: float, innovation: float, variance: float) -> None:
    for order in range(3):
        track.state[axis, order] += ahead(spread[order], dt) / variance * innovation
    track.trend[axis] += TREND_RATE * (innovation / math.sqrt(variance) - track.trend[axis])


@kernel
def narrow(spread: Array, dt: float, variance: float) -> None:
    gains = (ahead(spread[0], dt), ahead(spread[1], dt), ahead(spread[2], dt))
    for row in range(3):
        for column in range(3):
            spread[row, column] -= gains[row] * gains[column] / variance


@kernel
def innovation(track: Record, cameras: Records, slot: int, time: float, x: float, y: float) -> tuple[float, ...]:
    """How far a detection lies from where this camera should see the track, and the variance of its offset."""
    shared = False
    for other in range(SLOTS):
        shared |= other != slot and time - track.viewed[other] < IN_VIEW
    since = abs(time - track.viewed[slot])
    if since > IN_VIEW:
        track.offset[slot, X], track.offset[slot, Y] = cameras[slot].bias[X], cameras[slot].bias[Y]
        doubt = SEAM**2
    else:
        doubt = track.doubt[slot] + SEAM_SLOPE**2 * math.hypot(track.state[X, 1], track.state[Y, 1]) * since
    dx = x - track.offset[slot, X] - ahead(track.state[X], time - track.time)
    dy = y - track.offset[slot, Y] - ahead(track.state[Y], time - track.time)
    return dx, dy, doubt if shared else 0.0


@kernel
def surprise(track: Record, cameras: Records, slot: int, time: float, x: float, y: float, noise: float) -> float:
    """A detection's distance from the track, in standard deviations."""
    dx, dy, doubt = innovation(track, cameras, slot, time, x, y)
    return math.sqrt((dx * dx + dy * dy) / (variance_ahead(track.spread, time - track.time) + noise**2 + doubt))


@kernel
def correct(track: Record, cameras: Records, slot: int, time: float, x: float, y: float, noise: float) -> None:
    dx, dy, doubt = innovation(track, cameras, slot, time, x, y)
    dt = time - track.time
    variance = variance_ahead(track.spread, dt) + noise**2 + doubt
    pull(track, X, track.spread, dt, dx, variance)
    pull(track, Y, track.spread, dt, dy, variance)
    narrow(track.spread, dt, variance)
    share = doubt / variance
    track.offset[slot, X] += share * dx
    track.offset[slot, Y] += share * dy
    track.doubt[slot] = doubt * (1 - share)
    track.weight[slot] = weight(cameras[slot], x, y)
    track.viewed[slot] = max(time, track.viewed[slot])
    _centre(track, cameras, time)


@kernel
def _centre(track: Record, cameras: Records, time: float) -> None:
    """Puts the track at the weighted mean of what its cameras see (ZJUNlict eq. 5), each less its bias."""
    for axis in range(2):
        total = shift = 0.0
        for slot in range(SLOTS):
            say = track.weight[slot] * (1 - max(0.0, time - track.viewed[slot]) / IN_VIEW)
            if say > 0:
                total += say
                shift += say * (track.offset[slot, axis] - cameras[slot].bias[axis])
        track.state[axis, 0] += shift / total
        for slot in range(SLOTS):
            track.offset[slot, axis] -= shift / total


@kernel
def compare_cameras(track: Record, cameras: Records, slot: int, time: float) -> None:
    """Moves the biases of the cameras that see this track toward their disagreement about it."""
    own = cameras[slot]
    for index in range(ONBOARD):
        settled = track.doubt[slot] + track.doubt[index] < (SEAM / 2) ** 2
        if index != slot and time - track.viewed[index] < IN_VIEW / 4 and settled:
            other = cameras[index]
            rate = max(0.005, 0.5 / (1 + 0.1 * min(own.lessons, other.lessons)))
            own.lessons += 1
            for axis in range(2):
                gap = track.offset[slot, axis] - own.bias[axis] - track.offset[index, axis] + other.bias[axis]
                own.bias[axis] += rate * gap / 2
                other.bias[axis] -= rate * gap / 2
