"""What really is on the field, in the vision frame. For referees, tests and benchmarks: never for the team."""

from typing import NamedTuple

from soccer_core.geometry import Vec
from soccer_core.league import Color


class Player(NamedTuple):
    """Names one robot."""

    color: Color
    id: int


class TrueBall(NamedTuple):
    """The ball as it is."""

    position: Vec
    velocity: Vec  # over the ground
    height: float = 0.0  # of its underside
    climb: float = 0.0


class TrueRobot(NamedTuple):
    """A robot as it is."""

    position: Vec
    heading: float
    velocity: Vec
    spin: float
    has_ball: bool  # by its ball sensor
    kicker_ready: bool


class Touch(NamedTuple):
    """A robot meets the ball. One that stays in contact is reported again and again."""

    time: float
    player: Player
    position: Vec  # of the robot
    ball: Vec
    kick_speed: float = 0.0  # the ball's speed in three dimensions, if this touch is a kick


class Crash(NamedTuple):
    """Two robots meet, however gently. Speeds are from just before."""

    time: float
    players: tuple[Player, Player]
    speeds: tuple[float, float]
    closing_speed: float  # along the line between them
    position: Vec


class Truth(NamedTuple):
    """The whole field at one moment, and the contacts that led up to it."""

    time: float
    ball: TrueBall
    robots: dict[Player, TrueRobot]  # a plain pair will do as the key: `robots[Color.BLUE, 3]`
    touches: tuple[Touch, ...] = ()  # the latest few dozen, oldest first
    crashes: tuple[Crash, ...] = ()  # likewise

    def team(self, color: Color) -> dict[int, TrueRobot]:
        return {player.id: robot for player, robot in self.robots.items() if player.color is color}

    def touches_after(self, time: float) -> tuple[Touch, ...]:
        return self.touches[_first_after(self.touches, time) :]

    def crashes_after(self, time: float) -> tuple[Crash, ...]:
        return self.crashes[_first_after(self.crashes, time) :]


def _first_after(contacts: tuple[Touch, ...] | tuple[Crash, ...], time: float) -> int:
    index = len(contacts)
    while index and contacts[index - 1].time > time:
        index -= 1
    return index
