"""Points, directions and shapes in the plane."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

_new = tuple.__new__  # twice as fast as Vec(...), and these operators run thousands of times a frame


class Vec(NamedTuple):
    """A point or a vector."""

    x: float
    y: float

    def __add__(self, other: Vec) -> Vec:  # type: ignore[override]
        return _new(Vec, (self[0] + other[0], self[1] + other[1]))

    def __sub__(self, other: Vec) -> Vec:
        return _new(Vec, (self[0] - other[0], self[1] - other[1]))

    def __mul__(self, factor: float) -> Vec:  # type: ignore[override]
        return _new(Vec, (self[0] * factor, self[1] * factor))

    def __rmul__(self, factor: float) -> Vec:  # type: ignore[override]
        return _new(Vec, (self[0] * factor, self[1] * factor))

    def __truediv__(self, divisor: float) -> Vec:
        return _new(Vec, (self[0] / divisor, self[1] / divisor))

    def __neg__(self) -> Vec:
        return _new(Vec, (-self[0], -self[1]))

    @property
    def length(self) -> float:
        """The vector's length."""
        return math.hypot(self[0], self[1])

    @property
    def angle(self) -> float:
        """The vector's direction, anticlockwise from +x."""
        return math.atan2(self[1], self[0])

    @property
    def unit(self) -> Vec:
        """The same direction at length 1. The zero vector gives +x, so that callers need no special case."""
        length = math.hypot(self[0], self[1])
        return _new(Vec, (self[0] / length, self[1] / length) if length else (1.0, 0.0))

    @property
    def left(self) -> Vec:
        """The vector turned a quarter anticlockwise."""
        return _new(Vec, (-self[1], self[0]))

    @property
    def is_finite(self) -> bool:
        """Whether neither part is infinite or NaN."""
        return math.isfinite(self[0]) and math.isfinite(self[1])

    def dot(self, other: Vec) -> float:
        """Returns the dot product."""
        return self[0] * other[0] + self[1] * other[1]

    def cross(self, other: Vec) -> float:
        """Returns the cross product, which is positive when `other` points to the left of this vector."""
        return self[0] * other[1] - self[1] * other[0]

    def distance(self, other: Vec) -> float:
        """Returns the distance to a point."""
        return math.dist(self, other)

    def rotated(self, angle: float) -> Vec:
        """Returns the vector turned anticlockwise by `angle`."""
        cos, sin = math.cos(angle), math.sin(angle)
        return _new(Vec, (cos * self[0] - sin * self[1], sin * self[0] + cos * self[1]))

    def capped(self, length: float) -> Vec:
        """Returns the same direction, no longer than `length`."""
        own = math.hypot(self[0], self[1])
        return self * (length / own) if own > length else self

    def toward(self, target: Vec, distance: float) -> Vec:
        """Returns the point `distance` from here on the way to `target`."""
        x, y = target[0] - self[0], target[1] - self[1]
        length = math.hypot(x, y)
        x, y = (x / length, y / length) if length else (1.0, 0.0)
        return _new(Vec, (self[0] + x * distance, self[1] + y * distance))


ZERO = Vec(0.0, 0.0)


class Pose(NamedTuple):
    """A robot's position and heading."""

    x: float = 0.0
    y: float = 0.0
    heading: float = 0.0


class Rect(NamedTuple):
    """A rectangle whose sides run along the axes."""

    min_x: float
    min_y: float
    max_x: float
    max_y: float

    @property
    def outline(self) -> tuple[Vec, ...]:
        """The corners, anticlockwise from the lowest, and that one again."""
        left, bottom, right, top = self
        return Vec(left, bottom), Vec(right, bottom), Vec(right, top), Vec(left, top), Vec(left, bottom)

    def grown(self, margin: float) -> Rect:
        """Returns the rectangle with `margin` added on every side. A negative margin shrinks it."""
        return _new(Rect, (self[0] - margin, self[1] - margin, self[2] + margin, self[3] + margin))

    def contains(self, point: Vec) -> bool:
        """Whether a point lies inside or on the edge."""
        return self.min_x <= point[0] <= self.max_x and self.min_y <= point[1] <= self.max_y

    def nearest(self, point: Vec) -> Vec:
        """Returns the rectangle's point nearest to `point`, which is the point itself when that is inside."""
        return _new(Vec, (clamp(point[0], self[0], self[2]), clamp(point[1], self[1], self[3])))

    def distance(self, point: Vec) -> float:
        """Returns the distance to a point."""
        return math.dist(point, self.nearest(point))


def as_vec(pair: Iterable[float]) -> Vec:
    """Returns any two numbers as a Vec of floats. A whole number would have a kernel compiled anew, in mid-play."""
    x, y = pair
    return _new(Vec, (float(x), float(y)))


def polar(angle: float, length: float = 1.0) -> Vec:
    """Returns the vector with that direction and length."""
    return _new(Vec, (length * math.cos(angle), length * math.sin(angle)))


def wrap(angle: float) -> float:
    """Returns the same direction as an angle between -pi and pi."""
    return (angle + math.pi) % math.tau - math.pi


def angle_between(a: Vec, b: Vec) -> float:
    """Returns the angle between two vectors, from 0 to pi."""
    return abs(math.atan2(a.cross(b), a.dot(b)))


def clamp(value: float, low: float, high: float) -> float:
    """Returns `value`, limited to lie between `low` and `high`."""
    return low if value < low else high if value > high else value


def nearest_on_segment(point: Vec, start: Vec, end: Vec) -> Vec:
    """Returns the point of a line segment that is nearest to `point`."""
    along = end - start
    span = along.dot(along)
    return start + along * clamp((point - start).dot(along) / span, 0.0, 1.0) if span else start


def distance_to_segment(point: Vec, start: Vec, end: Vec) -> float:
    """Returns the distance from a point to a line segment."""
    return point.distance(nearest_on_segment(point, start, end))
