"""The state of the game, from our team's point of view."""

from enum import Enum
from typing import NamedTuple

from soccer_core.geometry import Vec
from soccer_core.league import Color, Stage, TeamInfo


class Phase(str, Enum):
    """Names what the rules allow just now: a stoppage, a restart by us or by them, or open play."""

    HALT = "halt"
    TIMEOUT = "timeout"
    STOP = "stop"
    RUNNING = "running"
    PREPARE_OUR_KICKOFF = "prepare_our_kickoff"
    PREPARE_THEIR_KICKOFF = "prepare_their_kickoff"
    OUR_KICKOFF = "our_kickoff"
    THEIR_KICKOFF = "their_kickoff"
    OUR_FREE_KICK = "our_free_kick"
    THEIR_FREE_KICK = "their_free_kick"
    PREPARE_OUR_PENALTY = "prepare_our_penalty"
    PREPARE_THEIR_PENALTY = "prepare_their_penalty"
    OUR_PENALTY = "our_penalty"
    THEIR_PENALTY = "their_penalty"
    OUR_PLACEMENT = "our_placement"
    THEIR_PLACEMENT = "their_placement"


class GameState(NamedTuple):
    """Holds the referee's latest decision, with "us" and "them" in place of blue and yellow."""

    phase: Phase = Phase.HALT
    color: Color = Color.BLUE
    flipped: bool = False  # we defend the vision frame's +x, so the team frame is rotated by 180°
    stage: Stage = Stage.NORMAL_FIRST_HALF_PRE
    us: TeamInfo = TeamInfo()
    them: TeamInfo = TeamInfo()
    next_phase: Phase | None = None  # the restart that will end this stoppage
    placement: Vec | None = None  # where the ball is to go, in the team frame
    stage_time_left: float | None = None  # in this half or break
    action_time_left: float | None = None  # to take this kick, or to place the ball
    barred: int | None = None  # the robot that took our restart, which may not touch the ball until another one has
