"""MRL's action layer (2020, section 2.2.1): the robot on the ball shoots, passes, dribbles, screens or clears."""

import math
from enum import Enum
from typing import NamedTuple

import numpy as np

from soccer_core import rules
from soccer_core.flight import chip_speed
from soccer_core.game import Phase
from soccer_core.geometry import Vec, angle_between, clamp, distance_to_segment, polar
from soccer_core.orders import Kick
from soccer_core.world import Robot
from strategy_node.analysis.interception import Interception
from strategy_node.analysis.meeting import SLOW_BALL
from strategy_node.analysis.pass_map import PassScores
from strategy_node.analysis.passes import Pass, PassFinder
from strategy_node.analysis.shots import Shot, best_shot
from strategy_node.analysis.situation import CONTACT, Array, Situation

PATIENCE = 2.0  # s on the ball, over which the bar for a pass falls
HIGH_BAR, LOW_BAR = 0.75, 0.2  # the chance of arriving that a pass needs
CARRY = 0.7 * rules.DRIBBLE_DISTANCE  # leaves room to turn and kick
PRESSED = 0.5  # an opponent this near can get at the ball
COMMITMENT = 0.35  # s for which a kick that is under way is not thought about again
STEP = 0.45  # of a dribble
LOYALTY = 0.25  # a new move must be this much better than the chosen one


class Aim(NamedTuple):
    target: Vec
    kick: Kick
    tolerance: float = 0.04  # rad
    ready: bool = True  # False lines up and waits


class Move(str, Enum):
    SHOOT = "shoot"
    PASS = "pass"
    DRIBBLE = "dribble"
    SCREEN = "screen"
    CLEAR = "clear"


class Action(NamedTuple):
    move: Move
    aim: Aim
    intended: Pass | None = None
    spot: Vec | None = None  # to dribble to


def shoot(shot: Shot) -> Action:
    return Action(Move.SHOOT, Aim(shot.target, Kick(rules.TOP_KICK_SPEED), clamp(shot.leeway * 0.6, 0.02, 0.1)))


def pass_to(intended: Pass, now: bool = False) -> Action:
    return Action(Move.PASS, Aim(intended.target, intended.kick, 0.045, now or intended.wait < -0.1), intended)


def clear(situation: Situation, origin: Vec) -> Action:
    """Up the field, along whichever line is freest close by. Short, since a ball over their goal line comes back."""
    field = situation.field
    targets = [Vec(max(origin.x + 2, field.length / 6), side * field.width * 0.45) for side in (-1, -0.5, 0.5, 1)]
    crowding = {
        index: -min(
            (distance_to_segment(foe.position, origin, origin.toward(target, 1.0)) for foe in situation.foes),
            default=0.0,
        )
        for index, target in enumerate(targets)
    }
    target = targets[situation.memory.best(crowding, "clear", bonus=0.15)]
    kick = Kick(chip_speed(field.length / 4.5), chip=True) if situation.settings.chips else Kick(3.5)
    return Action(Move.CLEAR, Aim(target, kick, 0.15))


def carried(situation: Situation, robot: Robot) -> float:
    """How far the robot has taken the ball since it first touched it."""
    ball = situation.ball.position
    apart = robot.position.distance(ball) > CONTACT + 0.05
    if situation.memory.latch("touching", robot.id, on=robot.has_ball, off=apart):
        return ball.distance(situation.memory.first(ball, "first touch", robot.id))
    return 0.0


class ActionLayer:
    """Chooses for one robot, as if it were at the point where it will meet the ball."""

    def __init__(self) -> None:
        self._passes = PassFinder()
        self._aim_y = math.nan
        self._last: Action | None = None

    def choose(self, situation: Situation, robot: Robot, meeting: Interception) -> Action:
        committed = (
            self._last
            and _about_to_kick(situation, robot, meeting, self._last)
            and situation.since("committed", robot.id) < COMMITMENT
        )
        action = self._weigh(situation, robot, meeting)
        if not committed or not self._last:
            self._last = action
        return self._last

    def _weigh(self, situation: Situation, robot: Robot, meeting: Interception) -> Action:
        origin, restart = meeting.point, situation.game.phase is not Phase.RUNNING
        urgency = _urgency(situation, robot, restart)
        pressure = 0.0 if restart else clamp(2 - situation.room(origin) / PRESSED, 0.0, 1.0)
        facing = _facing(situation, robot, origin)
        hurry = 0.0 if restart else 1.0 + 2.0 * pressure

        def value(scores: PassScores, x: Array, y: Array) -> Array:
            dx, dy = x - origin.x, y - origin.y
            turn = 0.5 - 0.5 * (dx * facing.x + dy * facing.y) / (np.sqrt(dx * dx + dy * dy) + 1e-9)
            lateness = np.maximum(0.0, scores.wait - meeting.time - 0.6 * turn - 0.6 * restart * (1 - urgency))
            gain: Array = possession_worth(x / situation.field.length) + 0.6 * scores.goal
            return (
                gain
                * scores.reception**2
                / (1 + hurry * turn)
                * np.exp(-(1.0 + 2.5 * max(pressure, urgency)) * lateness)
            )

        shot = best_shot(situation, origin, self._aim_y)
        self._aim_y = shot.target.y
        turn = (1 - math.cos(angle_between(facing, shot.target - origin))) / 2
        options = [(shot.chance / (1 + hurry * turn), shoot(shot))]
        best = self._passes.find(situation, robot, origin, value)
        bar = HIGH_BAR + (LOW_BAR - HIGH_BAR) * min(1.0, urgency + 0.4 * pressure)
        good = best and situation.memory.latch("pass", robot.id, on=best.chance > bar, off=best.chance < bar - 0.15)
        if best and good:
            options.append((best.worth, pass_to(best, now=urgency >= 1 or best.wait < 0.15 * pressure - 0.1)))
        keeping = 0.5 * float(possession_worth(origin.x / situation.field.length))
        if urgency >= 1 or (pressure > 0.5 and origin.x < -situation.field.length / 6):
            options.append((keeping if origin.x < 0 else 0.0, clear(situation, origin)))
        elif restart or robot.id == situation.game.us.keeper or not robot.has_ball:
            # Lines up for the best pass, in the hope that it will get better.
            hope = pass_to(best) if best else clear(situation, origin) if origin.x < 0 else shoot(shot)
            if not good:
                options.append((keeping, hope._replace(aim=hope.aim._replace(ready=not best))))
        else:
            worth, action = _keep_ball(situation, robot, shot, pressure, keeping)
            options.append((worth / (1 + pressure), action._replace(intended=best)))
        costs = {action.move: -math.log(max(worth, 1e-6)) for worth, action in options}
        move = situation.memory.best(costs, "move", robot.id, bonus=LOYALTY)
        return next(action for _, action in options if action.move is move)


def possession_worth(share_of_length: Array | float) -> Array | float:
    """Roughly the chance of a goal from having the ball there."""
    return 0.08 + 0.12 * share_of_length


def _about_to_kick(situation: Situation, robot: Robot, meeting: Interception, action: Action) -> bool:
    """A change of mind now would only spoil the kick."""
    ball = situation.ball.position
    arriving = situation.ball_speed > SLOW_BALL and meeting.time < COMMITMENT
    facing = angle_between(polar(robot.heading), action.aim.target - robot.position) < 0.35
    return action.aim.ready and facing and (arriving or robot.position.distance(ball) < CONTACT + 0.035)


def _urgency(situation: Situation, robot: Robot, restart: bool) -> float:
    """From 0 to 1, by which the robot must commit."""
    at_ball = situation.memory.latch(
        "at ball",
        robot.id,
        on=robot.position.distance(situation.ball.position) < 0.2,
        off=robot.position.distance(situation.ball.position) > 0.45,
    )
    waited = situation.since("at ball", robot.id) / PATIENCE if at_ball else 0.0
    if restart:
        left = situation.game.action_time_left
        left = rules.action_time(situation.field) - situation.since("restart") if left is None else left
        return clamp(max(waited, 2 - left / 2), 0.0, 1.0)
    return min(1.0, max(waited, carried(situation, robot) / CARRY))


def _facing(situation: Situation, robot: Robot, origin: Vec) -> Vec:
    """The direction in which the robot could kick soonest."""
    if robot.has_ball:
        return polar(robot.heading)
    if situation.ball_speed > SLOW_BALL and situation.ball.velocity.dot(robot.position - situation.ball.position) > 0:
        return -situation.flight.direction
    return (origin - robot.position).unit


def _keep_ball(situation: Situation, robot: Robot, shot: Shot, pressure: float, keeping: float) -> tuple[float, Action]:
    """Dribbles to where the shot is better, or screens the ball from an opponent who is too near for that."""
    aim = shoot(shot).aim._replace(ready=False)
    if situation.memory.latch(
        "screen", robot.id, on=pressure > 0.99 and situation.room(situation.ball.position) < 0.3, off=pressure < 0.99
    ):
        return keeping, Action(Move.SCREEN, aim)
    field, start = situation.field, situation.memory.first(situation.ball.position, "dribble", robot.id)
    ahead = (field.their_goal - start).angle
    worths = {}
    for index in range(-2, 3):
        spot = start + polar(ahead + index * math.pi / 4, STEP)
        if (
            field.lines.grown(-0.2).contains(spot)
            and min(field.their_area.distance(spot), field.our_area.distance(spot)) > 0.2
        ):
            freedom = min(1.0, situation.room(spot) / PRESSED)
            worths[index] = -freedom * (keeping + 0.4 * best_shot(situation, spot).chance - 0.002 * abs(index))
    if not worths:
        return keeping, Action(Move.SCREEN, aim)
    index = situation.memory.best(worths, "dribble spot", robot.id, bonus=0.03)
    return -worths[index], Action(Move.DRIBBLE, aim, spot=start + polar(ahead + index * math.pi / 4, STEP))
