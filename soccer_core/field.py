"""The field, and the sizes of what moves on it."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeVar

from soccer_core.geometry import Rect, Vec

BALL_RADIUS = 0.0215
ROBOT_RADIUS = 0.09
ROBOT_HEIGHT = 0.15
DRIBBLER_REACH = 0.075  # from a robot's centre to its flat front; league robots lie between 0.07 and 0.08
DRIBBLER_WIDTH = 0.07
GOAL_WALL = 0.02  # thickness
MAX_ROBOT_ID = 15

T = TypeVar("T")


def _kept(method: Callable[["Field"], T]) -> Callable[["Field"], T]:
    """These are asked for a hundred times in a cycle, and a tuple has no room for a `cached_property`."""
    return lru_cache(maxsize=4)(method)


class Field(NamedTuple):
    """Sizes between line centres. "Our" and "their" hold in the team frame, where we attack +x."""

    length: float
    width: float
    goal_width: float
    goal_depth: float
    defense_depth: float
    defense_width: float
    side_margin: float  # touch line to wall
    end_margin: float  # goal line to wall
    circle_radius: float = 0.5

    @property
    def is_division_a(self) -> bool:
        """Judged by length, since a venue may be 10% off the rule book's 12 m or 9 m."""
        return self.length > 10.5

    @property
    @_kept
    def lines(self) -> Rect:
        return Rect(-self.length / 2, -self.width / 2, self.length / 2, self.width / 2)

    @property
    @_kept
    def walls(self) -> Rect:
        x, y = self.length / 2 + self.end_margin, self.width / 2 + self.side_margin
        return Rect(-x, -y, x, y)

    @property
    @_kept
    def our_goal(self) -> Vec:
        return Vec(-self.length / 2, 0.0)

    @property
    @_kept
    def their_goal(self) -> Vec:
        return Vec(self.length / 2, 0.0)

    @property
    @_kept
    def our_area(self) -> Rect:
        x, y = self.length / 2, self.defense_width / 2
        return Rect(-x, -y, self.defense_depth - x, y)

    @property
    @_kept
    def their_area(self) -> Rect:
        x, y = self.length / 2, self.defense_width / 2
        return Rect(x - self.defense_depth, -y, x, y)


DIVISION_A = Field(12.0, 9.0, 1.8, 0.18, 1.8, 3.6, 0.3, 0.6)
DIVISION_B = Field(9.0, 6.0, 1.0, 0.18, 1.0, 2.0, 0.3, 0.3)
DIVISIONS = {"A": DIVISION_A, "B": DIVISION_B}
