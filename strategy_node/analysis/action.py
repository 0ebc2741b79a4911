"""What the robot on the ball can set out to do."""

from enum import Enum
from typing import NamedTuple

from soccer_core import rules
from soccer_core.flight import chip_speed
from soccer_core.geometry import Vec, clamp, distance_to_segment
from soccer_core.orders import Kick
from soccer_core.world import Robot
from strategy_node.analysis.passes import Pass
from strategy_node.analysis.shots import Shot
from strategy_node.analysis.situation import CONTACT, Situation

CARRY = 0.7 * rules.DRIBBLE_DISTANCE  # leaves room to turn and kick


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
