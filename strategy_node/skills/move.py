"""Going places."""

import math

from soccer_core import rules
from soccer_core.field import ROBOT_RADIUS
from soccer_core.geometry import Vec, polar
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.skill import skill

# Robots that leave the field park in a row along the touch line, from the halfway line back. All in m.
PARKING_DEPTH, PARKING_WALL_GAP, PARKING_SPACING, PARKING_BALL_GAP = 0.15, 0.03, 0.3, 0.2


@skill
def go_to(view: View, robot: Robot, place: Vec, avoid_ball: float = 0.0) -> Intent:
    """Drives to a place facing the ball, unless that is wedged in the dribbler: turning toward it would never end."""
    (x, y), (ball_x, ball_y) = robot.position, view.ball.position
    heading = None if robot.has_ball else math.atan2(ball_y - y, ball_x - x)
    return Intent(robot.id, place, heading=heading, avoid_ball=avoid_ball)


@skill
def leave_field(view: View, robot: Robot) -> Intent:
    """Drives a surplus robot to the substitution zone, at the nearer end of the halfway line."""
    side = view.state.skills[robot.id].exit_side.get(view, 1 if robot.position.y > 0 else -1)
    y = view.field.width / 2 + min(view.field.side_margin - ROBOT_RADIUS - PARKING_WALL_GAP, PARKING_DEPTH)
    place = Vec(-PARKING_SPACING * view.surplus.index(robot), side * y)
    return Intent(robot.id, place, avoid_ball=PARKING_BALL_GAP, role="leave")


@skill
def try_wheels(view: View, robot: Robot) -> Intent:
    """Tells a robot that cannot drive to go gently to and fro, so that the tracker sees when it can again."""
    settings = view.settings.ability
    speed = settings.test_speed if view.time // settings.test_time % 2 else -settings.test_speed
    return Intent(
        robot.id, velocity=polar(robot.heading, speed), avoid_ball=view.settings.line_up.ball_gap, role="broken"
    )


def closing_speed(view: View, distance: float, braking: float) -> float:
    """Returns the speed from which `braking` still stops within a signed distance.

    That is √(2 a d + k²) − k, which is a proportional controller near the end, where full braking would chatter.
    """
    knee = braking / view.settings.approach.gain
    return math.copysign(math.sqrt(2 * braking * abs(distance) + knee**2) - knee, distance)


def cross_in_time(view: View, robot: Robot, point: Vec, time: float) -> Vec:
    """Returns a target that has the robot pass `point` after `time`: beyond it, if there is no time to stop there."""
    offset = point - robot.position
    distance, direction = offset.length, offset.unit
    if distance < view.settings.kick.dive_offset or view.arrival(robot, point) <= time:
        return point
    speed, acceleration = robot.velocity.dot(direction), view.limits.acceleration
    surplus = speed * time + acceleration * time**2 / 2 - distance  # by which full acceleration would overshoot
    braking_time = math.sqrt(max(0.0, surplus) / acceleration)
    crossing_speed = max(0.0, speed + acceleration * (time - 2 * min(braking_time, time)))
    return point + direction * (crossing_speed**2 / (2 * acceleration))


def stoppage_distance(view: View) -> float:
    """Returns how far from the ball a robot's centre waits in a stoppage."""
    return rules.BALL_DISTANCE + ROBOT_RADIUS + view.settings.line_up.stoppage_gap
