"""What one robot's skills carry from one cycle to the next."""

import math
from dataclasses import dataclass
from typing import Any

from soccer_core.geometry import Vec
from soccer_core.orders import Intent
from strategy_node.machine import Machine
from strategy_node.state import Expiring, FirstValue, Hysteresis, StickyChoice, Timer


@dataclass
class Ramp:
    """The velocity that a dribble last asked for, which may change only gently."""

    velocity: Vec | None = None
    time: float = 0.0


@dataclass
class ArmedTouch:
    """The intent that keeps a one-touch kick armed for a moment after the ball seems to have arrived."""

    intent: Intent | None = None
    until: float = 0.0


@dataclass
class Spiral:
    """How far a search has got."""

    point: int = 0  # the number of the spiral's point that the robot is making for
    since: float = math.inf  # when it set out for that


class SkillState:
    """The decisions of one robot's skills. A new skill adds its fields here, or uses `view.memory`."""

    def __init__(self) -> None:
        # get_ball, dynamic_kick, circle and circle_steps
        self.ball_is_slow = Hysteresis()
        self.ball_is_incoming = Hysteresis()
        self.overtakes_on_the_left = Hysteresis()
        self.near_ball = Hysteresis()
        self.runs_with_ball = Hysteresis()
        self.circles_anticlockwise = Hysteresis()
        self.lined_up = Hysteresis()
        self.on_circle = Hysteresis()
        self.time_aimed = Timer()
        # kick and receive
        self.kicks_on_the_run = Hysteresis()
        self.kicks_with_one_touch = Hysteresis()
        self.ball_is_contested = Hysteresis()
        self.touch = Expiring(ArmedTouch)
        self.time_at_kicker = Timer()
        # obstructed
        self.ball_is_obstructed = Hysteresis()
        self.fetch_heading: StickyChoice[float] = StickyChoice()
        self.is_behind_obstructed_ball = Hysteresis()
        # dribble and steal
        self.holds_ball = Hysteresis()
        self.ramp = Expiring(Ramp)
        self.foe_turned_away = Timer()
        # the rest
        self.keeper_is_out = Hysteresis()
        self.spiral = Expiring(Spiral)
        self.placement: Expiring[Machine[Any, Intent]] = Expiring(Machine)
        self.exit_side: FirstValue[int] = FirstValue()
