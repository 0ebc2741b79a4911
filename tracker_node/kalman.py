"""The Kalman filter's two steps, predict and update, which robots and the ball share (ZJUNlict eq. 2).

The state x holds position, velocity and acceleration along each axis: (x, vx, ax, y, vy, ay) in the plane, and three
numbers for a heading. The acceleration is only the part that the motion model does not explain. P is the covariance.

A measurement is one number: the position along a `direction`, `dt` seconds after the state's time. A frame that
arrives late has a negative `dt`. So H = (1, dt, dt²/2) on each axis, times the direction's component on that axis.
"""

import numpy as np
from numpy.typing import NDArray

from soccer_core.jit import kernel

Array = NDArray[np.float64]

X, VX, AX, Y, VY, AY = range(6)  # indices of a state in the plane
POSITION, VELOCITY, ACCELERATION = range(3)  # and within any one axis
ORDERS = 3  # numbers on each axis
ONLY_AXIS = 1 + 0j  # the direction of a heading's measurement


@kernel
def reset(covariance: Array, position: float, velocity: float, acceleration: float) -> None:
    """Makes P diagonal, with these standard deviations on each axis."""
    deviations = position, velocity, acceleration
    for row in range(len(covariance)):
        for column in range(len(covariance)):
            covariance[row, column] = deviations[row % ORDERS] ** 2 if row == column else 0.0


@kernel
def predict(state: Array, covariance: Array, dt: float, decay: float, acceleration: float, jerk: float) -> None:
    """Applies the predict step x ← F x and P ← F P Fᵀ + Q, in place.

    On each axis F = [[1, dt, dt²/2], [0, 1, dt], [0, 0, decay]]. The process noise Q comes from white acceleration
    and white jerk, whose spectral densities are `acceleration` (m²/s³) and `jerk` (m²/s⁵).
    """
    size = len(state)
    for p in range(0, size, ORDERS):
        v, a = p + VELOCITY, p + ACCELERATION
        state[p], state[v], state[a] = _transition(state[p], state[v], state[a], dt, decay)
        for i in range(size):
            moved = _transition(covariance[p, i], covariance[v, i], covariance[a, i], dt, decay)
            covariance[p, i], covariance[v, i], covariance[a, i] = moved
    for p in range(0, size, ORDERS):
        v, a = p + VELOCITY, p + ACCELERATION
        for i in range(size):
            moved = _transition(covariance[i, p], covariance[i, v], covariance[i, a], dt, decay)
            covariance[i, p], covariance[i, v], covariance[i, a] = moved
        covariance[p, p] += acceleration * dt**3 / 3 + jerk * dt**5 / 20
        covariance[p, v] += acceleration * dt**2 / 2 + jerk * dt**4 / 8
        covariance[p, a] += jerk * dt**3 / 6
        covariance[v, v] += acceleration * dt + jerk * dt**3 / 3
        covariance[v, a] += jerk * dt**2 / 2
        covariance[a, a] += jerk * dt
    for row in range(size):  # P is symmetric, and Q was added above the diagonal
        for column in range(row):
            covariance[row, column] = covariance[column, row]


@kernel
def _transition(position: float, velocity: float, acceleration: float, dt: float, decay: float) -> tuple[float, ...]:
    """Returns F times one axis's three numbers."""
    return position + (velocity + acceleration * dt / 2) * dt, velocity + acceleration * dt, acceleration * decay


@kernel
def measure(state: Array, direction: complex, dt: float) -> float:
    """Returns H x, the measurement that the state predicts. The innovation y is the real measurement minus this."""
    expected = direction.real * (state[X] + (state[VX] + state[AX] * dt / 2) * dt)
    if len(state) > ORDERS:
        expected += direction.imag * (state[Y] + (state[VY] + state[AY] * dt / 2) * dt)
    return expected


@kernel
def variance(covariance: Array, direction: complex, dt: float) -> float:
    """Returns H P Hᵀ, the variance of the predicted measurement. The innovation variance is S = H P Hᵀ + R."""
    total = 0.0
    for p in range(0, len(covariance), ORDERS):
        position = measure(covariance[p], direction, dt)
        velocity = measure(covariance[p + VELOCITY], direction, dt)
        acceleration = measure(covariance[p + ACCELERATION], direction, dt)
        total += (direction.imag if p else direction.real) * (position + (velocity + acceleration * dt / 2) * dt)
    return total


@kernel
def update(
    state: Array, covariance: Array, direction: complex, dt: float, innovation: float, innovation_variance: float
) -> None:
    """Applies the Kalman update x ← x + K y and P ← (I − K H) P = P − K S Kᵀ, with the gain K = P Hᵀ / S.

    y is the `innovation`, and S the `innovation_variance`.
    """
    gain = np.empty(len(state))
    for row in range(len(state)):
        gain[row] = measure(covariance[row], direction, dt) / innovation_variance
    for row in range(len(state)):
        state[row] += gain[row] * innovation
        for column in range(len(state)):
            covariance[row, column] -= gain[row] * innovation_variance * gain[column]
