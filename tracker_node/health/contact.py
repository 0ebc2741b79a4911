"""Tells from a world where the ball lies at a robot, and what else touches them."""

from soccer_core.field import BALL_RADIUS, DRIBBLER_REACH, DRIBBLER_WIDTH, ROBOT_HEIGHT, ROBOT_RADIUS
from soccer_core.geometry import Vec
from soccer_core.world import Ball, Robot, World

BALL_AT_DRIBBLER = DRIBBLER_REACH + BALL_RADIUS  # m from a robot's centre
DRIBBLER_MARGIN = 0.012  # m, for the cameras' errors
TOUCH_MARGIN = 0.08  # m, for those errors and for a ball that is wedged in between
FRESH = 0.15  # s: what has been unseen for longer is only where the tracker supposes


def is_at_dribbler(robot: Robot, ball: Ball) -> bool:
    """Returns whether the ball is seen, or supposed, to lie against the robot's dribbler."""
    ahead, left = (ball.position - robot.position).rotated(-robot.heading)
    in_line = abs(left) < DRIBBLER_WIDTH / 2 and ball.height < ROBOT_HEIGHT
    return in_line and 0 < ahead < BALL_AT_DRIBBLER + DRIBBLER_MARGIN


def obstacles_near(world: World, robot: Robot, place: Vec, radius: float) -> list[Vec]:
    """Returns the direction from `place` to each wall, goal and robot but this one that a disc there may touch."""
    field, reach = world.field, radius + TOUCH_MARGIN
    others = (other for other in (*world.friends, *world.foes) if other is not robot)
    found = [other.position - place for other in others if other.position.distance(place) < reach + ROBOT_RADIUS]
    outward = Vec(place.x, 0.0), Vec(0.0, place.y)
    if abs(place.y) > field.walls.max_y - reach:
        found.append(outward[1])
    if abs(place.x) > field.walls.max_x - reach:
        found.append(outward[0])
    if abs(place.x) > field.length / 2 - reach and abs(place.y) < field.goal_width / 2 + reach:
        found += [outward[0], outward[1], -outward[1]]  # the goal's back and posts: only the way back is surely free
    return [direction.unit for direction in found]
