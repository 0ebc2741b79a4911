"""Tells from a world where the ball lies at a robot, and what else touches them."""

import math

from soccer_core.field import BALL_RADIUS, DRIBBLER_REACH, DRIBBLER_WIDTH, ROBOT_HEIGHT, ROBOT_RADIUS
from soccer_core.geometry import Vec
from soccer_core.world import Ball, Robot, World

BALL_AT_DRIBBLER = DRIBBLER_REACH + BALL_RADIUS  # m from a robot's centre
DRIBBLER_MARGIN, WIDE_MARGIN = 0.012, 0.03  # m, for the cameras' errors; wider for a ball that was there (hysteresis)
TOUCH_MARGIN = 0.08  # m, for those errors and for a ball that is wedged in between
HIDDEN_TIMEOUT = 1.0  # s: a robot may hide the ball that it has, but after so long nobody knows
FRESH = 0.15  # s: what has been unseen for longer is only where the tracker supposes


def is_at_dribbler(robot: Robot, ball: Ball, was_there: bool) -> bool:
    """Returns whether the ball is seen, or supposed, to lie against the robot's dribbler."""
    ahead, left = (ball.position - robot.position).rotated(-robot.heading)
    in_line = abs(left) < DRIBBLER_WIDTH / 2 and ball.height < ROBOT_HEIGHT and ball.unseen < HIDDEN_TIMEOUT
    return in_line and 0 < ahead < BALL_AT_DRIBBLER + (WIDE_MARGIN if was_there else DRIBBLER_MARGIN)


def robots_near(world: World, robot: Robot, place: Vec, radius: float) -> list[Vec]:
    """Returns the direction from `place` to each robot but this one that a disc there may touch."""
    others = (other.position for other in (*world.friends, *world.foes) if other is not robot)
    return [(other - place).unit for other in others if other.distance(place) < radius + TOUCH_MARGIN + ROBOT_RADIUS]


def obstacles_near(world: World, robot: Robot, place: Vec, radius: float) -> list[Vec]:
    """Returns the directions of `robots_near`, and those to each wall and goal that the disc may touch."""
    field, reach, found = world.field, radius + TOUCH_MARGIN, robots_near(world, robot, place, radius)
    endward, sideward = Vec(math.copysign(1.0, place.x), 0.0), Vec(0.0, math.copysign(1.0, place.y))
    if abs(place.y) > field.walls.max_y - reach:
        found.append(sideward)
    if abs(place.x) > field.walls.max_x - reach:
        found.append(endward)
    if abs(place.x) > field.length / 2 - reach and abs(place.y) < field.goal_width / 2 + reach:
        found += [endward, sideward, -sideward]  # the goal's back and posts: only the way back is surely free
    return found
