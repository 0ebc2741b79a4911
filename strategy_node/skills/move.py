"""Going places."""

import math

from soccer_core.geometry import Vec
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.situation import Situation

GAIN = 14.0  # 1/s: near the end, a speed in proportion to what is left, since full braking would chatter


def go_to(situation: Situation, robot: Robot, place: Vec, avoid_ball: float = 0.0) -> Intent:
    """Facing the ball, unless it is wedged in the dribbler: then turning toward it would never end."""
    heading = None if robot.has_ball else (situation.ball.position - robot.position).angle
    return Intent(robot.id, place, heading=heading, avoid_ball=avoid_ball)


def closing_speed(distance: float, braking: float) -> float:
    """The speed from which one can still stop within a signed distance."""
    knee = braking / GAIN
    return math.copysign(math.sqrt(2 * braking * abs(distance) + knee**2) - knee, distance)


def cross_in_time(situation: Situation, robot: Robot, point: Vec, time: float) -> Vec:
    """A target that has the robot pass `point` after `time`: beyond it, if there is no time to stop there."""
    offset = point - robot.position
    distance, direction = offset.length, offset.unit
    if distance < 0.02 or situation.arrival(robot, point) <= time:
        return point
    speed, acceleration = robot.velocity.dot(direction), situation.limits.acceleration
    surplus = speed * time + acceleration * time**2 / 2 - distance
    braking_time = math.sqrt(max(0.0, surplus) / acceleration)
    crossing_speed = max(0.0, speed + acceleration * (time - 2 * min(braking_time, time)))
    return point + direction * (crossing_speed**2 / (2 * acceleration))
