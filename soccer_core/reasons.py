"""Why the team did what it did in one cycle: what strategy weighed, and what the planner had to avoid."""

from typing import NamedTuple

from soccer_core.geometry import Vec


class Option(NamedTuple):
    """One thing that a robot could have done with the ball, such as a shot or a pass."""

    name: str
    score: float  # higher is better
    target: Vec  # where the ball would have gone, in the team frame
    chosen: bool


class Reasoning(NamedTuple):
    """The skill that one robot runs, and the options that it weighed. Most robots weigh none."""

    id: int
    skill: str
    options: tuple[Option, ...] = ()


class Decision(NamedTuple):
    """Strategy's reasons for the intents of one cycle."""

    time: float  # of the world that they answer
    robots: tuple[Reasoning, ...] = ()


class RobotPlan(NamedTuple):
    """The way that one robot is to go, and what keeps it from going straight to its target."""

    id: int
    route: tuple[Vec, ...]  # in the team frame
    held_back_by: str  # a rule or an obstacle, in words; empty if there is none


class Plans(NamedTuple):
    """The planner's reasons for the commands of one cycle."""

    time: float  # of the world that they answer
    robots: tuple[RobotPlan, ...] = ()
