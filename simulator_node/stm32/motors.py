"""The virtual robot's motors: four under speed control, and the dribbler's under a plain voltage."""

import math

from soccer_core.geometry import clamp

STEP = 0.001  # of the speed loop

FREE_SPEED = 190.0  # rad/s of a wheel at full duty
INERTIA_LAG = 0.06  # of a motor that carries its share of the robot
CURRENT_LAG = 0.002
FRICTION = 0.02  # duty that it takes to keep turning
PROPORTIONAL, INTEGRAL, DERIVATIVE = 0.035, 0.6, 1e-5  # duty for each rad/s, rad and rad/s² of error

# The dribbler's motor is the one that the bridge's default settings describe.
TORQUE_CONSTANT, RESISTANCE, DRIBBLER_LAG = 0.008, 1.2, 0.03
FULL_GRIP = 0.012  # N·m
BALL_DRAG = 2e-5  # N·m for each rad/s


class WheelMotor:
    """A DC motor under a PID speed loop."""

    def __init__(self) -> None:
        self.angle = self.speed = self.duty = 0.0
        self._integral = self._acceleration = 0.0

    def run(self, wanted: float, duration: float) -> None:
        steps = max(1, round(duration / STEP))
        dt = duration / steps
        for _ in range(steps):
            error = wanted - self.speed
            asked = PROPORTIONAL * error + self._integral - DERIVATIVE * self._acceleration
            if abs(asked) < 1:  # no wind-up
                self._integral += INTEGRAL * error * dt
            self.duty += (clamp(asked, -1.0, 1.0) - self.duty) * dt / (dt + CURRENT_LAG)
            self._acceleration = (
                (self.duty - FRICTION * math.tanh(self.speed)) * FREE_SPEED - self.speed
            ) / INERTIA_LAG
            self.speed += self._acceleration * dt
            self.angle += self.speed * dt


class DribblerMotor:
    """It runs free until the ball drags on it."""

    def __init__(self) -> None:
        self.speed = 0.0

    def run(self, voltage: float, has_ball: bool, dt: float) -> float:
        """Returns its pull on a ball, as a share of the greatest: its torque, or what it would give on meeting one."""
        torque = TORQUE_CONSTANT * (voltage - TORQUE_CONSTANT * self.speed) / RESISTANCE
        settled = voltage / (TORQUE_CONSTANT + has_ball * BALL_DRAG * RESISTANCE / TORQUE_CONSTANT)
        self.speed += (settled - self.speed) * dt / (dt + DRIBBLER_LAG)
        return clamp(max(torque, BALL_DRAG * self.speed) / FULL_GRIP, 0.0, 1.0) if voltage > 0 else 0.0
