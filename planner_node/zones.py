"""Places where a robot's centre may not be. Each is a box with a rounded border: a disc, a lane, an area, a wall."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.geometry import Rect, Vec
from soccer_core.jit import kernel
from soccer_core.plane import dot, norm

FAR = 100.0  # a box that reaches this far has no other side
REST_GAP = 0.025  # a robot is sent no nearer to a zone than this
REACTION = 0.15  # s, allowed for before braking

Zones = NDArray[np.void]


class Zone(NamedTuple):
    center: complex
    axis: complex  # unit vector along the box
    half: complex  # half its length and half its width
    radius: float  # of the border
    fixed: bool  # follows from the field alone, so that a grid need draw it only once


ZONE = np.dtype(list(Zone.__annotations__.items()))


def packed(zones: Iterable[Zone]) -> Zones:
    return np.array(list(zones), ZONE)


def box(rect: Rect, radius: float, fixed: bool = True) -> Zone:
    low, high = complex(rect.min_x, rect.min_y), complex(rect.max_x, rect.max_y)
    size = high - low
    return Zone((low + high) / 2, 1, complex(abs(size.real), abs(size.imag)) / 2, radius, fixed)


def lane(start: Vec, end: Vec, radius: float, fixed: bool = False) -> Zone:
    """All within `radius` of a segment, which may be a point."""
    along = end - start
    return Zone(complex(*(start + along / 2)), complex(*along.unit), along.length / 2, radius, fixed)


@kernel
def clearance(zone: Any, point: complex) -> tuple[float, complex]:
    """The distance from a zone, negative inside it, and the direction in which that grows."""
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
def catches(zones: Zones, point: complex, depth: float, caught: NDArray[np.bool_]) -> bool:
    """Marks the zones that `point` lies more than `depth` inside. True if there is one."""
    found = False
    for i in range(len(zones)):
        caught[i] = clearance(zones[i], point)[0] < -depth
        found |= caught[i]
    return found


@kernel
def slide(zones: Zones, point: complex, velocity: complex, acceleration: float) -> complex:
    """`velocity`, less that part toward each zone which could not be braked in time. It slides along the edges."""
    for i in range(len(zones)):
        distance, away = clearance(zones[i], point)
        toward = -dot(velocity, away)
        if toward > 0 and not _misses(zones[i], point, velocity, acceleration):
            # Braking is along the whole velocity, so the speed along the edge delays it.
            delay = REACTION * acceleration + norm(velocity + away * toward) / 2
            allowed = math.sqrt(delay * delay + 2 * acceleration * max(0.0, distance - REST_GAP)) - delay
            velocity += away * max(0.0, toward - allowed)
    return velocity


@kernel
def _misses(zone: Any, point: complex, velocity: complex, acceleration: float) -> bool:
    """Whether the braking path passes a zone by."""
    speed = norm(velocity)
    time, stopped = 0.0, REACTION + speed / (2 * acceleration)
    while True:
        room = clearance(zone, point + velocity * time)[0] - REST_GAP
        if room <= 0 or time >= stopped:
            return room > 0
        time = min(stopped, time + max(room, 0.02) / speed)
