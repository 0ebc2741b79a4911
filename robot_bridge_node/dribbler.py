"""Torque control of the dribbler's motor, with no current sensor (ZJUNlict 2019, section 3.2)."""

import math

from robot_bridge_node.settings import DribblerMotor
from soccer_core.geometry import clamp

SMOOTHING = 0.02  # s: the time constant of the low-pass filter on the Hall sensor's speed


class Dribbler:
    """Solves their equation 1, τ = (km / R) u − km ω / (R kn), for the voltage u."""

    def __init__(self) -> None:
        self._speed = 0.0
        self._time = -math.inf

    def measure(self, speed: float, time: float) -> None:
        """Feeds a measured speed, in rad/s, to the low-pass filter."""
        self._speed += (speed - self._speed) * -math.expm1(min(0.0, self._time - time) / SMOOTHING)
        self._time = time

    def voltage(self, torque: float, motor: DribblerMotor, battery: float) -> float:
        """Returns the voltage u = τ R / km + ω / kn that gives `torque` at the present speed.

        A steady torque would run an empty dribbler ever faster, so the voltage stops rising at the top speed.
        """
        if torque <= 0:
            return 0.0
        wanted = torque * motor.resistance / motor.torque_constant + self._speed / motor.speed_constant
        return clamp(wanted, 0.0, min(motor.top_speed / motor.speed_constant, battery or math.inf))
