"""What the game controller says, in its own terms. Enum values are the league's numbers."""

from enum import Enum, IntEnum
from typing import NamedTuple

from soccer_core.geometry import Vec


class Color(str, Enum):
    BLUE = "blue"
    YELLOW = "yellow"

    @property
    def other(self) -> "Color":
        return Color.YELLOW if self is Color.BLUE else Color.BLUE


class Stage(IntEnum):
    NORMAL_FIRST_HALF_PRE = 0
    NORMAL_FIRST_HALF = 1
    NORMAL_HALF_TIME = 2
    NORMAL_SECOND_HALF_PRE = 3
    NORMAL_SECOND_HALF = 4
    EXTRA_TIME_BREAK = 5
    EXTRA_FIRST_HALF_PRE = 6
    EXTRA_FIRST_HALF = 7
    EXTRA_HALF_TIME = 8
    EXTRA_SECOND_HALF_PRE = 9
    EXTRA_SECOND_HALF = 10
    PENALTY_SHOOTOUT_BREAK = 11
    PENALTY_SHOOTOUT = 12
    POST_GAME = 13


class Call(IntEnum):
    """A referee's command. "Command" alone always means a command to a robot."""

    HALT = 0
    STOP = 1
    NORMAL_START = 2
    FORCE_START = 3
    PREPARE_KICKOFF_YELLOW = 4
    PREPARE_KICKOFF_BLUE = 5
    PREPARE_PENALTY_YELLOW = 6
    PREPARE_PENALTY_BLUE = 7
    DIRECT_FREE_YELLOW = 8
    DIRECT_FREE_BLUE = 9
    INDIRECT_FREE_YELLOW = 10
    INDIRECT_FREE_BLUE = 11
    TIMEOUT_YELLOW = 12
    TIMEOUT_BLUE = 13
    GOAL_YELLOW = 14
    GOAL_BLUE = 15
    BALL_PLACEMENT_YELLOW = 16
    BALL_PLACEMENT_BLUE = 17


class TeamInfo(NamedTuple):
    name: str = ""
    score: int = 0
    keeper: int = 0
    max_robots: int = 11
    fouls: int = 0
    yellow_cards: int = 0
    red_cards: int = 0


class RefereePacket(NamedTuple):
    time: float  # on the game controller's clock
    stage: Stage
    call: Call
    call_counter: int
    call_time: float  # on the game controller's clock
    blue: TeamInfo = TeamInfo()
    yellow: TeamInfo = TeamInfo()
    blue_defends_positive: bool | None = None
    stage_time_left: float | None = None
    action_time_left: float | None = None
    next_call: Call | None = None
    placement: Vec | None = None  # in the vision frame
    source: str = ""

    def color_of(self, team_name: str, preferred: Color) -> Color | None:
        """The colour listed with this name, in any letter case. Where both teams have it, that is `preferred`."""
        name = team_name.strip().casefold()
        teams = {Color.BLUE: self.blue, Color.YELLOW: self.yellow}
        listed = (color for color in (preferred, preferred.other) if teams[color].name.strip().casefold() == name)
        return next(listed, None) if name else None
