"""Estimates the torso's rotation from the IMU, by Mahony's complementary filter."""

import math

import numpy as np

from humanoid_node.motion.kinematics import rotation
from humanoid_node.skeleton import CYCLE, Array, Senses, X, Y

GRAVITY = 9.81  # m/s²
GAIN = 0.4  # 1/s, with which the accelerometer corrects the tilt; low, since it also feels every step
BIAS_GAIN = 0.04  # 1/s², with which that correction changes the estimate of the gyro's bias


class Attitude:
    """Integrates the gyro, and turns the result slowly toward the accelerometer's vertical. The heading drifts."""

    def __init__(self, acceleration: Array) -> None:
        """Starts from the acceleration of a torso at rest, with a heading of 0."""
        x, y, z = acceleration.tolist()
        self.rotation = rotation(Y, math.atan2(-x, math.hypot(y, z))) @ rotation(X, math.atan2(y, z))
        self._bias = np.zeros(3)

    def update(self, senses: Senses) -> None:
        """Advances by one cycle."""
        (x, y, z), (up_x, up_y, up_z) = (senses.acceleration / GRAVITY).tolist(), self.rotation[2].tolist()
        error = np.array([y * up_z - z * up_y, z * up_x - x * up_z, x * up_y - y * up_x])  # their cross product
        self._bias -= BIAS_GAIN * CYCLE * error
        rate = senses.gyro - self._bias + GAIN * error
        if speed := math.hypot(*rate):
            self.rotation = self.rotation @ rotation((rate / speed).tolist(), speed * CYCLE)

    @property
    def tilt(self) -> float:
        """The angle between the torso's axis and the vertical."""
        return math.atan2(math.hypot(*self.rotation[2, :2]), self.rotation[2, 2])

    @property
    def pitch(self) -> float:
        """How far the torso leans forward."""
        return math.atan2(-self.rotation[2, 0], math.hypot(*self.rotation[2, 1:]))

    @property
    def roll(self) -> float:
        """How far it leans to the right."""
        return math.atan2(self.rotation[2, 1], self.rotation[2, 2])
