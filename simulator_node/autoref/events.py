"""What a referee notes, and how play goes on."""

from enum import Enum
from typing import NamedTuple

from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Call, Color


class Kind(str, Enum):
    """What happened. Unless a comment says otherwise, an event's team is the one that did it."""

    GOAL = "goal"  # the team credited
    DISALLOWED_GOAL = "disallowed_goal"
    BALL_OUT = "ball_out"
    AIMLESS_KICK = "aimless_kick"
    DOUBLE_TOUCH = "double_touch"
    NO_PROGRESS = "no_progress"
    RESTART_TIMEOUT = "restart_timeout"
    PENALTY_MISSED = "penalty_missed"
    PLACEMENT_DONE = "placement_done"
    PLACEMENT_FAILED = "placement_failed"
    CARRIED = "carried"  # a robot would not take a legal place, so a person put it in one
    YELLOW_CARD = "yellow_card"
    RED_CARD = "red_card"
    TOO_MANY_ROBOTS = "too_many_robots"
    ROBOT_OFF = "robot_off"
    ROBOT_ON = "robot_on"
    KICKOFF = "kickoff"
    FREE_KICK = "free_kick"
    PENALTY = "penalty"
    FORCE_START = "force_start"
    HALF_TIME = "half_time"
    FULL_TIME = "full_time"
    KEEPER_CHANGED = "keeper_changed"  # the robot is the new keeper
    SUBSTITUTED = "substituted"

    DEFENDER_IN_AREA = "defender_in_area"  # costs a penalty, and does not count toward a card
    TOO_CLOSE_TO_AREA = "too_close_to_area"
    OVER_THE_WALL = "over_the_wall"
    KEEPER_HELD_BALL = "keeper_held_ball"
    DRIBBLED_TOO_FAR = "dribbled_too_far"
    TOUCH_IN_THEIR_AREA = "touch_in_their_area"
    BALL_TOO_FAST = "ball_too_fast"
    CRASH = "crash"
    CRASH_DRAWN = "crash_drawn"
    TOO_CLOSE_TO_KICK = "too_close_to_kick"
    TOO_FAST_IN_STOP = "too_fast_in_stop"
    PLACEMENT_INTERFERENCE = "placement_interference"

    # Not the referee's: the match's statistics add these.
    SHOT = "shot"
    PASS = "pass"
    PASS_ARRIVED = "pass_arrived"  # the robot is the receiver
    CLEARANCE = "clearance"


PLAY_ON_FOULS = frozenset({Kind.TOUCH_IN_THEIR_AREA, Kind.BALL_TOO_FAST, Kind.CRASH, Kind.CRASH_DRAWN})
STOPPING_FOULS = frozenset({Kind.TOO_CLOSE_TO_AREA, Kind.KEEPER_HELD_BALL, Kind.DRIBBLED_TOO_FAR})
FOULS = (
    PLAY_ON_FOULS
    | STOPPING_FOULS
    | {Kind.OVER_THE_WALL, Kind.TOO_CLOSE_TO_KICK, Kind.TOO_FAST_IN_STOP, Kind.PLACEMENT_INTERFERENCE}
)
OFFENCES = FOULS | {Kind.DEFENDER_IN_AREA, Kind.DOUBLE_TOUCH}  # these two count toward no card


class Event(NamedTuple):
    """One line of the match report. The place is in the vision frame."""

    time: float
    kind: Kind
    team: Color | None = None
    robot: int | None = None
    place: Vec | None = None


class Restart(NamedTuple):
    """How play goes on after a stoppage."""

    kind: Kind  # KICKOFF, FREE_KICK, PENALTY or FORCE_START
    team: Color  # that takes it; before a force start, that places the ball
    spot: Vec = ZERO
    for_ball_out: bool = False

    @property
    def call(self) -> Call:
        """The call that announces this restart."""
        return Call.FORCE_START if self.kind is Kind.FORCE_START else Call[f"{_CALL_NAMES[self.kind]}_{self.team.name}"]


_CALL_NAMES = {Kind.KICKOFF: "PREPARE_KICKOFF", Kind.PENALTY: "PREPARE_PENALTY", Kind.FREE_KICK: "DIRECT_FREE"}
