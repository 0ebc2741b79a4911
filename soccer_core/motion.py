"""How a robot gets somewhere soonest: full acceleration, top speed, full braking."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from soccer_core.jit import kernel
from soccer_core.models import Limits
from soccer_core.world import Robot


class Profile(NamedTuple):
    """The fastest way to a standstill along one axis. `rise`, `cruise` and `fall` are times."""

    start: float  # velocity
    push: float  # acceleration while rising
    rise: float
    peak: float  # velocity
    cruise: float
    brake: float  # deceleration while falling
    fall: float


@kernel
def profile(distance: float, velocity: float, speed: float, acceleration: float) -> Profile:
    """Returns the trapezoidal velocity profile that stops after a signed distance, overshooting if it must."""
    side = 1.0 if 2 * acceleration * distance >= velocity * abs(velocity) else -1.0
    peak = side * min(speed, math.sqrt(abs(acceleration * distance * side + velocity * velocity / 2)))
    rise, fall = abs(peak - velocity) / acceleration, abs(peak) / acceleration
    cruise = (distance - ((velocity + peak) * rise + peak * fall) / 2) / peak if abs(peak) == speed else 0.0
    return Profile(
        velocity, math.copysign(acceleration, peak - velocity), rise, peak, cruise, side * acceleration, fall
    )


@kernel
def duration(axis: Profile) -> float:
    """Returns how long a profile takes."""
    return axis.rise + axis.cruise + axis.fall


@kernel
def progress(axis: Profile, time: float) -> tuple[float, float]:
    """Returns the distance gone and the velocity, `time` into a profile."""
    rising = min(time, axis.rise)
    cruising = min(time - rising, axis.cruise)
    falling = min(time - rising - cruising, axis.fall)
    gone = (axis.start + axis.push * rising / 2) * rising + axis.peak * cruising
    gone += (axis.peak - axis.brake * falling / 2) * falling
    return gone, axis.start + axis.push * rising - axis.brake * falling


@kernel
def arrival_time(
    x: float, y: float, vx: float, vy: float, to_x: float, to_y: float, speed: float, acceleration: float
) -> float:
    """Returns how soon a robot can stand at a point, with nothing in its way.

    As in ZJUNlict 2019, 5.1, one profile runs toward the point and one across. They draw on the same acceleration,
    so their times add as the sides of a right triangle; the drift across is partly undone for free, hence under 1 + √2.
    """
    dx, dy = to_x - x, to_y - y
    distance = math.sqrt(dx * dx + dy * dy)
    ux, uy = (dx / distance, dy / distance) if distance > 0 else (1.0, 0.0)
    along = duration(profile(distance, vx * ux + vy * uy, speed, acceleration))
    across = 2.0 * (vy * ux - vx * uy) / acceleration
    return math.sqrt(along * along + across * across)


def arrival_times(robots: Sequence[Robot], points: ArrayLike, limits: Limits) -> NDArray[np.float64]:
    """Returns the `arrival_time` of each robot at each point (rows of x and y), indexed [robot, point]."""
    states = np.array([(*robot.position, *robot.velocity) for robot in robots], np.float64).reshape(-1, 4)
    places = np.array(points, np.float64, order="C").reshape(-1, 2)
    times = np.empty((len(states), len(places)))
    _fill_times(times, states, places, float(limits.speed), float(limits.acceleration))
    return times


@kernel
def _fill_times(
    times: NDArray[np.float64],
    states: NDArray[np.float64],
    places: NDArray[np.float64],
    speed: float,
    acceleration: float,
) -> None:
    for i in range(len(states)):
        x, y, vx, vy = states[i, 0], states[i, 1], states[i, 2], states[i, 3]
        for j in range(len(places)):
            times[i, j] = arrival_time(x, y, vx, vy, places[j, 0], places[j, 1], speed, acceleration)
