"""What the robot on the ball can set out to do."""

import math
from enum import Enum
from typing import NamedTuple

from soccer_core import rules
from soccer_core.flight import Flight, chip_speed, kicked
from soccer_core.geometry import Vec, distance_to_segment
from soccer_core.orders import Kick
from soccer_core.world import Robot
from strategy_node.analysis.passes import Pass
from strategy_node.analysis.shots import Shot
from strategy_node.analysis.situation import Situation
from strategy_node.state import StickyChoice

CLEARING_LANES = (-1.0, -0.5, 0.5, 1.0)  # the targets' y, as shares of the widest
FULL_KICK = Kick(rules.TOP_KICK_SPEED)


class Aim(NamedTuple):
    """Where to kick the ball, and how."""

    target: Vec
    kick: Kick
    tolerance: float = 0.04  # the kicker is armed once the heading is off by less than this, in rad
    ready: bool = True  # False lines up and waits


class Move(str, Enum):
    """The kinds of action."""

    SHOOT = "shoot"
    PASS = "pass"
    DRIBBLE = "dribble"
    SCREEN = "screen"  # keep the ball, with the robot's body between it and an opponent
    CLEAR = "clear"


class Action(NamedTuple):
    """One thing to do with the ball."""

    move: Move
    aim: Aim
    intended: Pass | None = None  # the pass that a receiver should prepare for
    spot: Vec | None = None  # where a dribble ends


def shoot(shot: Shot) -> Action:
    """Returns the action for a shot."""
    return Action(Move.SHOOT, Aim(shot.target, FULL_KICK, shot.tolerance))


def pass_to(situation: Situation, intended: Pass, now: bool = False) -> Action:
    """Returns the action for a pass, which is kicked `now` or else once the receiver would be there in time."""
    settings = situation.settings.pass_
    ready = now or intended.wait < -settings.receiver_lead
    return Action(Move.PASS, Aim(intended.target, intended.kick, settings.tolerance, ready), intended)


def push_on(situation: Situation, origin: Vec) -> Action:
    """Returns what a robot that cannot kick does: dribble out of our area by the nearest way, or toward their goal."""
    field, area = situation.field, situation.field.our_area.grown(situation.settings.ability.exit_distance)
    exits = (
        Vec(area.max_x, origin.y),
        Vec(origin.x + situation.settings.dribble.step, math.copysign(area.max_y, origin.y)),
    )
    ahead = origin.toward(field.their_goal, situation.settings.dribble.step)
    spot = min(exits, key=origin.distance) if area.contains(origin) else ahead
    return Action(Move.DRIBBLE, Aim(origin.toward(spot, field.length), FULL_KICK, ready=False), spot=spot)


def clear(situation: Situation, robot: Robot, origin: Vec, lane: StickyChoice[int]) -> Action:
    """Returns a kick up the field, along whichever lane is freest near the ball.

    It is no harder than lets the ball stop on the field, since one that goes out gives them a free kick.
    """
    field, settings = situation.field, situation.settings.clear
    x = max(origin.x + settings.min_length, field.length * settings.target_x)
    targets = [Vec(x, side * field.width * settings.target_y) for side in CLEARING_LANES]
    crowding = {}
    for index, target in enumerate(targets):
        end = origin.toward(target, settings.lane_length)
        crowding[index] = -min((distance_to_segment(foe.position, origin, end) for foe in situation.foes), default=0.0)
    target = targets[lane.cheapest(situation, crowding, settings.hysteresis)]
    chip = Kick(chip_speed(field.length * settings.chip_length), chip=True)
    kick = chip if situation.can_chip(robot) else Kick(settings.flat_speed)
    return Action(Move.CLEAR, Aim(target, _kept_in_play(situation, origin, target, kick), settings.tolerance))


def _kept_in_play(situation: Situation, origin: Vec, target: Vec, kick: Kick) -> Kick:
    """Returns the kick, slowed so that the ball stops before a line. Its range goes with the square of its speed."""
    model, lines, (dx, dy) = situation.world.ball_model, situation.field.lines, (target - origin).unit
    to_goal_line = (math.copysign(lines.max_x, dx) - origin.x) / dx if dx else math.inf
    to_touch_line = (math.copysign(lines.max_y, dy) - origin.y) / dy if dy else math.inf
    room = max(min(to_goal_line, to_touch_line), situation.settings.clear.min_length)
    length = Flight(kicked(origin, Vec(dx, dy), kick, model), model).length
    return kick._replace(speed=kick.speed * math.sqrt(min(1.0, room / length)))
