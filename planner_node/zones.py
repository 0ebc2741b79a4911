"""Keep-out zones: places where a robot's centre may not be.

Each is a box with a rounded border, which can stand for a disc, a lane, a defense area or a wall.
"""

import math
from collections.abc import Iterable
from enum import IntEnum, auto
from typing import Any, NamedTuple

import numpy as np

from planner_node.layout import layout
from soccer_core.geometry import Rect
from soccer_core.jit import kernel
from soccer_core.plane import norm, unit

FAR = 100.0  # m. A box that reaches this far has no other side

Zones = np.ndarray[Any, np.dtype[Any]]  # an array of records with the fields of `Zone`


class Rule(IntEnum):
    """The reason for a zone. The values follow on from the traffic's rows, so that one number names any obstacle."""

    WALL = 100
    REGION = auto()
    GOAL = auto()
    OUR_AREA = auto()
    THEIR_AREA = auto()
    THEIR_HALF = auto()
    CENTER_CIRCLE = auto()
    GOAL_LINE = auto()
    NO_TOUCH = auto()
    BALL_DISTANCE = auto()
    PLACEMENT_LANE = auto()
    PENALTY_DISTANCE = auto()


class Zone(NamedTuple):
    """All points within `radius` of a box."""

    center: complex
    axis: complex  # unit vector along the box
    half: complex  # half its length and half its width
    radius: float
    rule: int
    fixed: bool  # follows from the field alone, so that an occupancy grid need draw it only once


ZONE = layout(Zone)


def packed(zones: Iterable[Zone]) -> Zones:
    """Returns zones as an array that a kernel can read."""
    return np.array(list(zones), ZONE)


def box(rect: Rect, radius: float, rule: int = Rule.WALL, fixed: bool = True) -> Zone:
    """Returns the zone of all points within `radius` of a rectangle."""
    low, high = complex(rect.min_x, rect.min_y), complex(rect.max_x, rect.max_y)
    size = high - low
    return Zone((low + high) / 2, 1, complex(abs(size.real), abs(size.imag)) / 2, radius, rule, fixed)


def disc(center: complex, radius: float, rule: int = Rule.WALL, fixed: bool = False) -> Zone:
    """Returns the zone of all points within `radius` of a point."""
    return Zone(center, 1, 0, radius, rule, fixed)


@kernel
def stretch(zone: Any, start: complex, end: complex) -> None:
    """Makes a packed zone the lane of all points within its radius of a segment."""
    zone.center, zone.axis, zone.half = (start + end) * 0.5, unit(end - start), norm(end - start) / 2


@kernel
def clearance(zone: Zone, point: complex) -> tuple[float, complex]:
    """Returns the signed distance from a zone, which is negative inside it, and the direction in which that grows."""
    local = (point - zone.center) * zone.axis.conjugate()
    x, y = abs(local.real) - zone.half.real, abs(local.imag) - zone.half.imag
    if x > 0 and y > 0:
        distance = math.sqrt(x * x + y * y)
        x, y = x / distance, y / distance
    elif x > y:
        distance, x, y = x, 1.0, 0.0
    else:
        distance, x, y = y, 0.0, 1.0
    return distance - zone.radius, complex(math.copysign(x, local.real), math.copysign(y, local.imag)) * zone.axis


@kernel
def least_clearance(zone: Zone, center: complex, half: complex) -> float:
    """Returns a quick lower bound on the `clearance` of any point in a box along the axes."""
    local, cos, sin = (center - zone.center) * zone.axis.conjugate(), abs(zone.axis.real), abs(zone.axis.imag)
    x = abs(local.real) - zone.half.real - (cos * half.real + sin * half.imag)
    y = abs(local.imag) - zone.half.imag - (sin * half.real + cos * half.imag)
    return max(x, y) - zone.radius
