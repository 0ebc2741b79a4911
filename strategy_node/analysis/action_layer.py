"""MRL's action layer (2020, section 2.2.1): the robot on the ball shoots, passes, dribbles, screens or clears.

Each option has a worth, which is roughly the chance that it leads to a goal, and the best one is taken.
"""

import math
from collections.abc import Iterator

import numpy as np

from soccer_core import rules
from soccer_core.game import Phase
from soccer_core.geometry import Vec, angle_between, clamp, polar
from soccer_core.world import Robot
from strategy_node.analysis.action import CARRY, Action, Aim, Move, carried, clear, pass_to, shoot
from strategy_node.analysis.interception import Interception
from strategy_node.analysis.meeting import SLOW_BALL
from strategy_node.analysis.pass_map import PassScores
from strategy_node.analysis.passes import PassFinder
from strategy_node.analysis.shots import Shot, best_shot
from strategy_node.analysis.situation import CONTACT, Array, Situation

PATIENCE = 2.0  # s on the ball, over which the bar for a pass falls
HIGH_BAR, LOW_BAR, KEEPERS_BAR = 0.75, 0.2, 0.6  # the chance of arriving that a pass needs
PRESSED = 0.5  # an opponent this near can get at the ball
HALF_TURN = 0.6  # s
COMMITMENT = 0.35  # s for which a kick that is under way is not thought about again
STEP = 0.45  # of a dribble
LOYALTY = 0.25  # a new move must be this much better than the chosen one

Option = tuple[float, Action]


def possession_worth(share_of_length: Array | float) -> Array | float:
    return 0.08 + 0.13 * share_of_length


class Moment:
    """How things will stand for a robot at the point where it meets the ball."""

    def __init__(self, situation: Situation, robot: Robot, meeting: Interception) -> None:
        self.situation, self.robot = situation, robot
        self.time, self.origin = meeting.time, meeting.point
        self.restart = situation.game.phase is not Phase.RUNNING
        self.pressure = 0.0 if self.restart else clamp(2 - situation.room(self.origin) / PRESSED, 0.0, 1.0)
        self.urgency = self._urgency()
        self.facing = self._facing()
        self.keeping = 0.5 * float(possession_worth(self.origin.x / situation.field.length))
        self._hurry = 0.0 if self.restart else 1.0 + 2.0 * self.pressure

    def shot_worth(self, shot: Shot) -> float:
        return shot.chance / (1 + self._hurry * (1 - self.facing.dot((shot.target - self.origin).unit)) / 2)

    def pass_worth(self, scores: PassScores, x: Array, y: Array) -> Array:
        """Less for each moment spent turning, or waiting for the receiver."""
        dx, dy = x - self.origin.x, y - self.origin.y
        turn = 0.5 - 0.5 * (dx * self.facing.x + dy * self.facing.y) / (np.sqrt(dx * dx + dy * dy) + 1e-9)
        in_hand = self.time + HALF_TURN * (turn + self.restart * (1 - self.urgency))
        timely = np.exp(-(1.0 + 2.5 * max(self.pressure, self.urgency)) * np.maximum(0.0, scores.wait - in_hand))
        gain = possession_worth(x / self.situation.field.length) + 0.6 * scores.goal
        gain = np.where(dx < 0, gain * (0.7 + 0.3 * scores.goal), gain)  # lest two robots pass to and fro
        worth: Array = gain * scores.reception**2 * timely / (1 + self._hurry * turn)
        return worth

    def _urgency(self) -> float:
        """From 0 to 1, by which the robot must commit."""
        situation, id = self.situation, self.robot.id
        distance = self.robot.position.distance(situation.ball.position)
        at_ball = situation.memory.latch("at ball", id, on=distance < 0.2, off=distance > 0.45)
        waited = situation.since("at ball", id) / PATIENCE if at_ball else 0.0
        if not self.restart:
            return min(1.0, max(waited, carried(situation, self.robot) / CARRY))
        left = situation.game.action_time_left
        left = rules.action_time(situation.field) - situation.since("restart") if left is None else left
        return clamp(max(waited, 2 - left / 2), 0.0, 1.0)

    def _facing(self) -> Vec:
        """The direction in which the robot could kick soonest."""
        robot, ball = self.robot, self.situation.ball
        if robot.has_ball:
            return polar(robot.heading)
        if self.situation.ball_speed > SLOW_BALL and ball.velocity.dot(robot.position - ball.position) > 0:
            return -ball.velocity.unit
        return (self.origin - robot.position).unit


class ActionLayer:
    """Chooses for one robot."""

    def __init__(self) -> None:
        self._passes = PassFinder()
        self._aim_y = math.nan
        self._action: Action | None = None

    def choose(self, situation: Situation, robot: Robot, meeting: Interception) -> Action:
        moment = Moment(situation, robot, meeting)
        options = {action.move: (worth, action) for worth, action in self._options(moment)}
        costs = {move: -math.log(max(worth, 1e-6)) for move, (worth, _) in options.items()}
        move = situation.memory.best(costs, "move", robot.id, bonus=LOYALTY)
        if self._action is None or not _is_committed(moment, self._action):
            self._action = options[move][1]
        return self._action

    def _options(self, moment: Moment) -> Iterator[Option]:
        situation, robot, origin = moment.situation, moment.robot, moment.origin
        is_keeper, overdue = robot.id == situation.game.us.keeper, moment.urgency >= 1
        shot = best_shot(situation, origin, self._aim_y)
        self._aim_y = shot.target.y
        yield moment.shot_worth(shot), shoot(shot)

        best = self._passes.find(situation, robot, origin, moment.pass_worth)
        lowest = KEEPERS_BAR if is_keeper else LOW_BAR
        bar = HIGH_BAR + (lowest - HIGH_BAR) * min(1.0, moment.urgency + 0.4 * moment.pressure)
        good = best and situation.memory.latch("pass", robot.id, on=best.chance > bar, off=best.chance < bar - 0.15)
        if best and good:
            yield best.worth, pass_to(best, now=overdue or best.wait < 0.15 * moment.pressure - 0.1)

        at_leisure = situation.ball_speed < 0.1 and situation.room(origin) > 3 * PRESSED
        in_trouble = moment.pressure > 0.5 and origin.x < -situation.field.length / 6
        if overdue or in_trouble or (is_keeper and not best and origin.x < situation.field.our_area.max_x):
            yield moment.keeping * (origin.x < 0), clear(situation, origin)
        elif (robot.has_ball or at_leisure) and not (moment.restart or is_keeper):
            aim = shoot(shot).aim._replace(ready=False)
            worth, action = _dribble(moment, aim) or (moment.keeping, Action(Move.SCREEN, aim))
            yield worth / (1 + moment.pressure), action._replace(intended=best)
        elif best and not good:  # lines up for it, in the hope that it will get better
            hope = pass_to(best)
            yield moment.keeping, hope._replace(aim=hope.aim._replace(ready=False))


def _is_committed(moment: Moment, action: Action) -> bool:
    """A change of mind now would only spoil the kick."""
    situation, robot = moment.situation, moment.robot
    arriving = situation.ball_speed > SLOW_BALL and moment.time < COMMITMENT
    touching = robot.position.distance(situation.ball.position) < CONTACT + 0.035
    aimed = angle_between(polar(robot.heading), action.aim.target - robot.position) < 0.35
    return action.aim.ready and aimed and (arriving or touching) and situation.since("committed", robot.id) < COMMITMENT


def _dribble(moment: Moment, aim: Aim) -> Option | None:
    """A step to where the shot is better, unless an opponent is too near for that or there is no room."""
    situation, id = moment.situation, moment.robot.id
    field, room = situation.field, situation.room(situation.ball.position)
    if situation.memory.latch("screen", id, on=room < 0.3, off=room > PRESSED):
        return None
    start = situation.memory.first(situation.ball.position, "dribble", id)
    ahead = (field.their_goal - start).angle
    lasts = clamp(room / 2.5, 0.4, 0.7)  # the chance that an opening is still there after the step
    costs = {}
    for eighth in range(-2, 3):
        spot = start + polar(ahead + eighth * math.pi / 4, STEP)
        if (
            field.lines.grown(-0.2).contains(spot)
            and min(field.their_area.distance(spot), field.our_area.distance(spot)) > 0.2
        ):
            freedom = min(1.0, situation.room(spot) / PRESSED)
            shot = moment.shot_worth(best_shot(situation, spot))
            costs[spot] = -freedom * (max(moment.keeping, lasts * shot) + 0.1 * shot - 0.002 * abs(eighth))
    if not costs:
        return None
    spot = situation.memory.best(costs, "dribble spot", id, bonus=0.03)
    return -costs[spot], Action(Move.DRIBBLE, aim, spot=spot)
