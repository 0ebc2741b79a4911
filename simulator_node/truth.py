"""What really is on the field, in the vision frame. For referees, tests and benchmarks: never for the team."""

from collections.abc import ItemsView, Iterator, Mapping, ValuesView
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.geometry import Vec
from soccer_core.league import Color

_new = tuple.__new__  # much faster than a NamedTuple's own constructor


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


class TrueRobots(Mapping[Player, TrueRobot]):
    """Every robot at one moment. The values are made on first use, since most frames of a match need none."""

    def __init__(self, players: list[Player], states: NDArray[np.float64]) -> None:
        """`states` has a row for each player, with the first eight columns of `records.ROBOT`."""
        self._players, self._states = players, states

    @cached_property
    def _robots(self) -> dict[Player, TrueRobot]:
        robots = [
            _new(TrueRobot, (_new(Vec, (x, y)), heading, _new(Vec, (vx, vy)), spin, senses > 0, recharge <= 0))
            for x, y, heading, vx, vy, spin, senses, recharge in self._states.tolist()
        ]
        return dict(zip(self._players, robots, strict=True))

    def __getitem__(self, player: Player) -> TrueRobot:
        return self._robots[player]

    def __iter__(self) -> Iterator[Player]:
        return iter(self._players)

    def __len__(self) -> int:
        return len(self._players)

    def __repr__(self) -> str:
        return repr(self._robots)

    def items(self) -> ItemsView[Player, TrueRobot]:
        return self._robots.items()

    def values(self) -> ValuesView[TrueRobot]:
        return self._robots.values()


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
    robots: Mapping[Player, TrueRobot]  # a plain pair will do as the key: `robots[Color.BLUE, 3]`
    touches: tuple[Touch, ...] = ()  # the latest few dozen, oldest first
    crashes: tuple[Crash, ...] = ()  # likewise

    def team(self, color: Color) -> dict[int, TrueRobot]:
        """Returns that team's robots, by id."""
        return {player.id: robot for player, robot in self.robots.items() if player.color is color}

    def touches_after(self, time: float) -> tuple[Touch, ...]:
        """Returns the touches since that time, oldest first."""
        return self.touches[_first_after(self.touches, time) :]

    def crashes_after(self, time: float) -> tuple[Crash, ...]:
        """Returns the crashes since that time, oldest first."""
        return self.crashes[_first_after(self.crashes, time) :]


def _first_after(contacts: tuple[Touch, ...] | tuple[Crash, ...], time: float) -> int:
    index = len(contacts)
    while index and contacts[index - 1].time > time:
        index -= 1
    return index
