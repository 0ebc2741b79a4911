"""Tells our spare robots, which stand beside the field, from those in play. All in the team frame.

Where a robot stands does not tell, since players run over the lines and fetch balls there. How it got there does.
"""

import math
from dataclasses import dataclass

from soccer_core.field import ROBOT_RADIUS, Field
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.world import Ball, Robot
from tracker_node.teams import RobotTuple

PARKED_DISTANCE = 0.12  # m from the lines to a spare's centre, at least. It joins once its body reaches them
JUMP = 1.0  # m between two sightings: it was carried
BRAKING_TIME = 2.0  # s after a halt; what moves later is being carried
MOVING_SPEED = 0.3  # m/s
BALL_DISTANCE = 0.6  # m: a robot this near the ball may be fetching it
START_TIME = 1.0  # s: for so long after a start, nothing is known of how a robot got where it is
SUBSTITUTION_DEPTH, SUBSTITUTION_TIME = 0.3, 3.0  # Division A: m behind our goal line, and s at rest there

_HALTS = (Phase.HALT, Phase.TIMEOUT)


@dataclass
class Outsider:
    """One of our robots that was last seen beyond the lines."""

    position: Vec  # in the vision frame, which stays when the teams change ends
    at_rest_since: float
    parked: bool = False
    found_there: bool = False  # it stood there, like a spare, when the tracker started


class Parking:
    """Parks a robot that is put down beyond the lines, or that comes to rest in Division A's substitution area."""

    def __init__(self) -> None:
        self._outsiders: dict[int, Outsider] = {}
        self._last: RobotTuple = ()
        self._started = math.inf
        self._last_running = -math.inf  # when robots were last allowed to move

    def split(
        self, robots: RobotTuple, ball: Ball | None, field: Field, game: GameState, now: float
    ) -> tuple[RobotTuple, RobotTuple]:
        """Returns those of our robots that are in play, and those that are parked."""
        if game.phase not in _HALTS or self._started > now:
            self._last_running, self._started = now, min(now, self._started)
        max_x, max_y = field.length / 2 + ROBOT_RADIUS, field.width / 2 + ROBOT_RADIUS
        parked = []
        for robot in robots:
            x, y = robot.position
            if not (-max_x < x < max_x and -max_y < y < max_y):
                parked += [robot] * self._is_parked(robot, robots, ball, field, game, now)
            elif self._outsiders:
                self._outsiders.pop(robot.id, None)
        self._last = robots
        return (tuple(each for each in robots if each not in parked), tuple(parked)) if parked else (robots, ())

    def _is_parked(
        self, robot: Robot, team: RobotTuple, ball: Ball | None, field: Field, game: GameState, now: float
    ) -> bool:
        """Follows a robot that is beyond the lines, and returns whether it is parked."""
        (x, y), place = robot.position, -robot.position if game.flipped else robot.position
        in_substitution_area = field.is_division_a and x < -field.length / 2 - SUBSTITUTION_DEPTH
        at_goal = abs(y) < field.defense_width / 2 and not in_substitution_area
        aside = field.lines.distance(robot.position) > PARKED_DISTANCE and not at_goal
        if outsider := self._outsiders.get(robot.id):
            jumped = place.distance(outsider.position) > JUMP
        else:
            before = [each.position for each in self._last if each.id == robot.id]
            jumped = not before or before[0].distance(robot.position) > JUMP
            outsider = self._outsiders[robot.id] = Outsider(place, now, found_there=aside and not before)
        moving = robot.velocity.length > MOVING_SPEED
        at_ball = ball is not None and ball.position.distance(robot.position) < BALL_DISTANCE
        outsider.position = place
        if moving or at_ball or game.phase in (*_HALTS, Phase.OUR_PLACEMENT):
            outsider.at_rest_since = now
        if not field.walls.contains(robot.position):
            outsider.parked = True
        elif outsider.found_there and now - self._started < START_TIME:
            has_players = in_substitution_area or any(field.lines.contains(each.position) for each in team)
            outsider.parked = aside and has_players and not at_ball
        elif aside:
            carried = jumped or (moving and now - self._last_running > BRAKING_TIME)
            outsider.parked |= carried or (in_substitution_area and now - outsider.at_rest_since > SUBSTITUTION_TIME)
        elif at_goal:
            outsider.parked = False
        return outsider.parked
