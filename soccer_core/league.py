"""What the game controller says, in its own terms. Enum values are the league's numbers."""

from enum import Enum, IntEnum
from typing import NamedTuple

from soccer_core.geometry import Vec

BUILT_IN_SOURCE = "builtin"  # the `source` in the packets of our own auto-referee


class Color(str, Enum):
    """Names a team by the colour of its robots' centre markers."""

    BLUE = "blue"
    YELLOW = "yellow"

    @property
    def other(self) -> "Color":
        """Returns the opposing team's colour."""
        return Color.YELLOW if self is Color.BLUE else Color.BLUE


class Stage(IntEnum):
    """Names a period of the match, such as a half or a break. `_PRE` is the wait for that half's first kick-off."""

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
    """Names a referee's command. In this project, "command" alone always means a command to a robot."""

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
    """Holds what the game controller publishes about one team."""

    name: str = ""
    score: int = 0
    keeper: int = 0  # the goalkeeper's robot id
    max_robots: int = 11  # how many may be on the field, after cards
    fouls: int = 0
    yellow_cards: int = 0
    red_cards: int = 0


class RefereePacket(NamedTuple):
    """Holds one decoded packet from the game controller."""

    time: float  # on the game controller's clock
    stage: Stage
    call: Call
    call_counter: int  # rises with each new call
    call_time: float  # when the call was given, on the game controller's clock
    blue: TeamInfo = TeamInfo()
    yellow: TeamInfo = TeamInfo()
    blue_defends_positive: bool | None = None
    stage_time_left: float | None = None
    action_time_left: float | None = None
    next_call: Call | None = None
    placement: Vec | None = None  # where the ball is to be placed, in the vision frame
    source: str = ""  # identifies the game controller that sent it

    def color_of(self, team_name: str, preferred: Color) -> Color | None:
        """Returns the colour of the team with this name, in any letter case, or None if neither has it.

        If both teams have the name, it returns `preferred`.
        """
        name = team_name.strip().casefold()
        teams = {Color.BLUE: self.blue, Color.YELLOW: self.yellow}
        listed = (color for color in (preferred, preferred.other) if teams[color].name.strip().casefold() == name)
        return next(listed, None) if name else None
