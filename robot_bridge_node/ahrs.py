"""The attitude and heading reference system (AHRS): Mahony, Hamel and Pflimlin's explicit complementary filter."""

import math

from soccer_core.flight import GRAVITY
from soccer_core.geometry import Vec
from soccer_wire.serial import Triple

PROPORTIONAL = 3.0  # 1/s
INTEGRAL = 2.0  # 1/s²


class Ahrs:
    """Estimates the gyro's bias and the IMU's attitude, as a quaternion from its frame to a level one."""

    def __init__(self) -> None:
        """Starts level, as a robot on the field is."""
        self._quaternion = (1.0, 0.0, 0.0, 0.0)
        self._bias: Triple = (0.0, 0.0, 0.0)
        self._north: float | None = None

    @property
    def up(self) -> Triple:
        """The vertical, in the IMU's frame."""
        w, x, y, z = self._quaternion
        return 2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)

    @property
    def heading(self) -> float:
        """The turn about the vertical since the start, anticlockwise."""
        return self._level((1.0, 0.0, 0.0)).angle

    def update(self, gyro: Triple, gravity: Triple, compass: Triple | None, dt: float) -> None:
        """Turns the attitude by (gyro − bias + Kp e) dt, and moves the bias by −Ki e dt.

        The error e is the cross product of the measured and the estimated vertical. `gravity` is the accelerometer's
        reading, less what is known of the robot's own acceleration.
        """
        ux, uy, uz = self.up
        ax, ay, az = gravity
        # Dividing by g, not by the reading's length, keeps this linear, so that vibration averages out.
        ex, ey, ez = (ay * uz - az * uy) / GRAVITY, (az * ux - ax * uz) / GRAVITY, (ax * uy - ay * ux) / GRAVITY
        if compass:  # it corrects only the heading, so that a disturbed field cannot tilt the estimate
            bearing = self._level(compass).angle
            self._north = bearing if self._north is None else self._north
            off = math.sin(self._north - bearing)
            ex, ey, ez = ex + off * ux, ey + off * uy, ez + off * uz
        bx, by, bz = self._bias
        step = INTEGRAL * dt / (1 + gyro[2] ** 2)  # in a fast turn the error comes round late, and would mislead
        self._bias = bx, by, bz = bx - ex * step, by - ey * step, bz - ez * step
        gx, gy, gz = gyro[0] - bx, gyro[1] - by, gyro[2] - bz
        self._turn(gx + PROPORTIONAL * ex, gy + PROPORTIONAL * ey, gz + PROPORTIONAL * ez, dt)

    def spin(self, gyro: Triple) -> float:
        """Returns the turning rate about the vertical."""
        return sum((rate - bias) * up for rate, bias, up in zip(gyro, self._bias, self.up, strict=True))

    def without_gravity(self, acceleration: Triple) -> Vec:
        """Returns the robot's own acceleration, forward and left."""
        ux, uy, _ = self.up
        return Vec(acceleration[0] - GRAVITY * ux, acceleration[1] - GRAVITY * uy)

    def _turn(self, gx: float, gy: float, gz: float, dt: float) -> None:
        """Integrates q' = q ⊗ (0, ω) / 2 over `dt`."""
        w, x, y, z = self._quaternion
        a, b, c = gx * dt / 2, gy * dt / 2, gz * dt / 2
        w, x, y, z = (
            w - x * a - y * b - z * c,
            x + w * a + y * c - z * b,
            y + w * b - x * c + z * a,
            z + w * c + x * b - y * a,
        )
        length = math.hypot(w, x, y, z)
        self._quaternion = (w / length, x / length, y / length, z / length)

    def _level(self, vector: Triple) -> Vec:
        """Returns the horizontal part of a vector from the IMU's frame."""
        w, x, y, z = self._quaternion
        a, b, c = vector
        return Vec(
            a * (1 - 2 * (y * y + z * z)) + 2 * b * (x * y - w * z) + 2 * c * (x * z + w * y),
            2 * a * (x * y + w * z) + b * (1 - 2 * (x * x + z * z)) + 2 * c * (y * z - w * x),
        )
