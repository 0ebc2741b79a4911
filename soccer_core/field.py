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
HULL_CONTACT = ROBOT_RADIUS + BALL_RADIUS  # between the centres of a robot and a ball that touches its round body
GOAL_WALL = 0.02  # thickness
GOAL_HEIGHT = 0.16
WALL_HEIGHT = 0.1  # of those round the field
MAX_ROBOT_ID = 15

T = TypeVar("T")


def _kept(method: Callable[["Field"], T]) -> Callable[["Field"], T]:
    """Caches a property that is read often, since a tuple cannot have a `cached_property`."""
    return lru_cache(maxsize=4)(method)


class Field(NamedTuple):
    """The field's sizes, between line centres. "Our" and "their" hold in the team frame, where we attack +x."""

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
        """Whether this is Division A's field. It goes by length, since a venue may be 10% off 12 m or 9 m."""
        return self.length > 10.5

    @property
    @_kept
    def lines(self) -> Rect:
        """The rectangle within the touch lines and goal lines."""
        return Rect(-self.length / 2, -self.width / 2, self.length / 2, self.width / 2)

    @property
    @_kept
    def walls(self) -> Rect:
        """The rectangle within the walls."""
        x, y = self.length / 2 + self.end_margin, self.width / 2 + self.side_margin
        return Rect(-x, -y, x, y)

    @property
    @_kept
    def our_goal(self) -> Vec:
        """The middle of our goal's mouth."""
        return Vec(-self.length / 2, 0.0)

    @property
    @_kept
    def their_goal(self) -> Vec:
        """The middle of their goal's mouth."""
        return Vec(self.length / 2, 0.0)

    @property
    @_kept
    def our_area(self) -> Rect:
        """Our defense area."""
        x, y = self.length / 2, self.defense_width / 2
        return Rect(-x, -y, self.defense_depth - x, y)

    @property
    @_kept
    def their_area(self) -> Rect:
        """Their defense area."""
        x, y = self.length / 2, self.defense_width / 2
        return Rect(x - self.defense_depth, -y, x, y)


DIVISION_A = Field(12.0, 9.0, 1.8, 0.18, 1.8, 3.6, 0.3, 0.6)
DIVISION_B = Field(9.0, 6.0, 1.0, 0.18, 1.0, 2.0, 0.3, 0.3)
DIVISIONS = {"A": DIVISION_A, "B": DIVISION_B}
