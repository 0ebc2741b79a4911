"""Looking for a ball that the cameras have lost."""

import math

from soccer_core.geometry import Vec, polar
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.situation import Situation

SPEED = 0.8
TURN = 0.9  # rad between one look and the next
GROWTH = 0.07  # the spiral widens by this much with each look


class _Spiral:
    looks = 0
    since = math.inf


def search(situation: Situation, robot: Robot) -> Intent:
    """Spirals out from where the ball was last, facing inward with the dribbler on.

    That moves our own shadow off it, stirs whoever else hides it, and shows the place to the robot's own camera.
    """
    spiral, centre = situation.memory.keep(_Spiral, robot.id), situation.ball.position
    inside = situation.field.lines.grown(-0.2)
    place: Vec = inside.nearest(centre + polar(spiral.looks * TURN, GROWTH * (spiral.looks % 40)))
    spiral.since = min(spiral.since, situation.time)
    if robot.position.distance(place) < 0.12 or situation.time - spiral.since > 1.5 + situation.arrival(robot, place):
        spiral.looks, spiral.since = spiral.looks + 1, situation.time
    far = robot.position.distance(place) > 1.0
    heading = (centre - robot.position).angle
    return Intent(robot.id, place, heading=heading, max_speed=None if far else SPEED, dribble=1.0, plays_ball=True)
