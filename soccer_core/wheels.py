"""Omni-wheel kinematics: from the body's velocity to each wheel's speed, and back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from soccer_core.geometry import Vec
from soccer_core.settings import BadInput, setting

MIN_WHEELS = 3  # one for each of x, y and rotation
MAX_CONDITION_NUMBER = 20  # of the Jacobian; above it, the robot can hardly move in some direction


@dataclass(frozen=True)
class Wheels:
    """Describes the wheels' layout. A wheel turns positively when it drives the robot anticlockwise."""

    angles: tuple[float, ...] = setting(
        (55.0, 125.0, -125.0, -55.0), "Where each axle points, anticlockwise from forward", "°", (-360, 360), fixed=True
    )
    distances: tuple[float, ...] = setting(
        (0.09,), "From the centre to a wheel, along its axle: one for all, or one each", "m", (0.01, 0.3), fixed=True
    )
    radius: float = setting(0.025, "Radius of a wheel", "m", (0.01, 0.1), fixed=True)
    top_speed: float = setting(145.0, "Fastest that a wheel may be asked to turn", "rad/s", (1.0, 325.0), fixed=True)


class Kinematics:
    """Converts between body velocity and wheel speeds, for any layout. Raises BadInput for one that cannot work.

    A wheel of radius r, at angle a and distance d, turns at (−vx sin a + vy cos a + d ω) / r.
    """

    def __init__(self, wheels: Wheels) -> None:
        self.count = len(wheels.angles)
        if len(wheels.distances) not in (1, self.count):
            raise BadInput(f"wheels.distances needs 1 value or {self.count}, not {len(wheels.distances)}")
        angles = np.radians(wheels.angles)
        distances = np.resize(wheels.distances, self.count)
        jacobian = np.column_stack([-np.sin(angles), np.cos(angles), distances])
        if self.count < MIN_WHEELS or np.linalg.cond(jacobian / (1.0, 1.0, distances.mean())) > MAX_CONDITION_NUMBER:
            raise BadInput("wheels.angles must be 3 or more, in degrees, and spread so that the robot can go any way")
        self._top_speed = wheels.top_speed
        self._to_wheels = (jacobian / wheels.radius).tolist()
        self._to_body = (np.linalg.pinv(jacobian) * wheels.radius).tolist()

    def to_wheels(self, velocity: Vec, spin: float) -> tuple[float, ...]:
        """Returns each wheel's speed, in rad/s, for a velocity in the robot's frame.

        If one wheel would be too fast, all slow down in proportion, so that the robot keeps its path.
        """
        speeds = [x * velocity.x + y * velocity.y + arm * spin for x, y, arm in self._to_wheels]
        excess = max(1.0, max(map(abs, speeds)) / self._top_speed)
        return tuple(speed / excess for speed in speeds)

    def to_body(self, speeds: Sequence[float]) -> tuple[Vec, float]:
        """Returns the velocity and angular velocity that best explain the wheel speeds, by least squares."""
        x, y, spin = (math.fsum(map(float.__mul__, row, speeds)) for row in self._to_body)
        return Vec(x, y), spin
