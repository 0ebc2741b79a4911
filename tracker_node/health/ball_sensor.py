"""Finds a ball sensor that the cameras contradict."""

import math

from soccer_core.geometry import Vec, polar
from soccer_core.world import Ball, Robot
from tracker_node.health.contact import FRESH

FAR = 0.25  # m from a robot's centre: a ball seen further off is not in its sensor
STUCK_ON_TIME = 0.25  # s beyond the delay, for a sensor that came on with the ball far off
PUSH_DISTANCE = 0.05  # m: a robot that has advanced so far with the ball at its dribbler surely touches it
PUSH_SPEED = 0.1  # m/s
STUCK_OFF_TIME = 0.15  # s beyond the delay
TIME_AFTER_CONTACT = 1.0  # in place of both, for a sensor that has just had the ball, and may know better than sight


class BallSensorCheck:
    """Compares one robot's ball sensor with where the ball is seen. A sensor is believed again once it changes."""

    def __init__(self) -> None:
        self.stuck_at: bool | None = None  # the reading that it is stuck at
        self.at_dribbler = self.pushes_ball = False  # by sight alone
        self._push_began: Vec | None = None  # where the robot was when the ball came to its dribbler
        self._had_ball = False  # since the sensor came on
        self._sensed_this_contact = False
        self._contradicted = 0.0  # for how long

    def update(
        self, robot: Robot, ball: Ball, at_dribbler: bool, reading: bool | None, dt: float, delay: float
    ) -> None:
        """Takes the sensor's `reading`, which is None for a robot that has not reported lately."""
        self.at_dribbler, facing = at_dribbler, polar(robot.heading)
        self._push_began = (self._push_began or robot.position) if at_dribbler else None
        pushed = (robot.position - self._push_began).dot(facing) if self._push_began else 0.0
        self.pushes_ball = pushed > PUSH_DISTANCE or (self.pushes_ball and at_dribbler)
        self._sensed_this_contact = at_dribbler and (self._sensed_this_contact or bool(reading))
        if reading is None:
            return
        if reading is not self.stuck_at:
            self.stuck_at = None
        if reading:
            far = math.dist(robot.position, ball.position) > FAR
            self._had_ball |= not far
            contradicted = far and ball.unseen < FRESH
            timeout = TIME_AFTER_CONTACT if self._had_ball else STUCK_ON_TIME
        else:
            advancing = robot.velocity.dot(facing) > PUSH_SPEED  # when it stops, the ball rolls on a little
            self._had_ball, contradicted = False, self.pushes_ball and advancing
            timeout = TIME_AFTER_CONTACT if self._sensed_this_contact else STUCK_OFF_TIME
        self._contradicted = self._contradicted + dt if contradicted else 0.0
        if self._contradicted > delay + timeout:
            self.stuck_at = reading
