"""Driving along a parabola (MRL 2020, 2.1.3): its arc length, and the next velocity on its tangent."""

import math
from typing import NamedTuple

import numpy as np

from planner_node.routes.parabola import PIECES
from soccer_core.geometry import Vec, clamp
from soccer_core.plane import Points

LEAST_BULGE = 1e-6  # m; an arc with less is straight
SHARES = np.linspace(0.0, 1.0, PIECES + 1)  # of the way, at which an arc is sampled


class ParabolicArc(NamedTuple):
    """The piece of a parabola between two points. Its axis and focal length hold as the start moves on."""

    start: Vec
    end: Vec
    axis: Vec  # the unit vector from the vertex to the focus
    focal_length: float

    @classmethod
    def through(cls, points: Points) -> "ParabolicArc":
        """Returns the arc with the ends and the shape of a route from the `parabola` router."""
        start, _, before, middle, after, *_, end = (Vec(each.real, each.imag) for each in points.tolist())
        bend = before - middle * 2 + after  # the second difference, which is the same all along a parabola
        return cls(start, end, bend.unit, bend.unit.cross(after - middle) ** 2 / (2 * bend.length))

    @property
    def bulge(self) -> Vec:
        """The b for which the arc is start + u (end − start) + u (1 − u) b, as u runs from 0 to 1."""
        return self.axis * -(self.axis.cross(self.end - self.start) ** 2 / (4 * self.focal_length))

    @property
    def tangent(self) -> Vec:
        """The unit vector along the arc at its start."""
        return (self.end - self.start + self.bulge).unit

    @property
    def points(self) -> Points:
        """Samples of the arc, from its start to its end."""
        start, span, bulge = complex(*self.start), complex(*(self.end - self.start)), complex(*self.bulge)
        return np.asarray(start + SHARES * span + SHARES * (1 - SHARES) * bulge, complex)

    @property
    def length(self) -> float:
        """The arc length |(h₁ q₁ − h₂ q₂) / f + f ln((h₁ + q₁) / (h₂ + q₂))|, by eq. 6 to 8.

        h is half an end's signed distance from the axis, and q = √(f² + h²). ln((h + q) / f) is asinh(h / f).
        """
        span, f = self.end - self.start, self.focal_length
        if self.bulge.length < LEAST_BULGE:
            return span.length
        width = self.axis.cross(span)
        middle = 2 * f * self.axis.dot(span) / width  # the ends' mean distance from the axis, since y = x² / 4f
        first, last = (middle - width / 2) / 2, (middle + width / 2) / 2
        at_start, at_end = (h * math.hypot(f, h) / f + f * math.asinh(h / f) for h in (first, last))
        return abs(at_start - at_end)


def velocity_along(arc: ParabolicArc, last: Vec, speed: float, acceleration: float, period: float) -> Vec:
    """Returns the fastest velocity on the tangent that is within a · dt of the `last`, or when braking the slowest.

    These are eq. 9 and 10. If no velocity on the tangent is within reach, it returns the one nearest in direction.
    """
    tangent, change = arc.tangent, acceleration * period
    along, across = tangent.dot(last), tangent.cross(last)
    if abs(across) > change:
        turn = math.asin(change / last.length)
        return last.rotated(-math.copysign(turn, across)) * math.cos(turn)
    spare = math.sqrt(change**2 - across**2)
    must_brake = along * abs(along) >= 2 * acceleration * arc.length
    return tangent * clamp(along - spare if must_brake else along + spare, min(0.0, along + spare), speed)
