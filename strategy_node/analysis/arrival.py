"""How soon a robot can stand at a point, facing the ball, by the model that the setting `robot_time` names."""

import math
from collections.abc import Sequence

import numpy as np

from soccer_core.field import ROBOT_RADIUS, Field
from soccer_core.four_stages import run_time
from soccer_core.geometry import Vec
from soccer_core.jit import kernel
from soccer_core.models import Limits
from soccer_core.motion import arrival_time, duration, profile
from soccer_core.plane import NO_LENGTH, cross, dot, norm, unit
from soccer_core.world import Robot
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.situation import Array, Situation, rows
from strategy_node.settings import ROBOT_TIMES

STRAIGHT, FOUR_STAGES = ROBOT_TIMES.index("straight"), ROBOT_TIMES.index("four_stages")
MOST_LEGS = 8  # of a route; its last runs straight to the target
TOLERANCE = 1e-6  # m, so that a corner on an obstacle's edge does not count as inside it

Body = tuple[complex, complex, float, float]  # a robot's position, velocity, heading and spin


def drive_times(situation: Situation, robots: Sequence[Robot], points: Sequence[Vec]) -> Array:
    """Returns the `drive_time` of each robot to each point, indexed [robot, point]."""
    targets, ball = np.array([complex(*point) for point in points], complex), complex(*situation.ball.position)
    return _drive_times(rows(robots), targets, ball, situation.robot_rows, situation.constants)


@kernel
def _drive_times(robots: Array, targets: np.ndarray, ball: complex, obstacles: Array, constants: Constants) -> Array:
    times = np.empty((len(robots), len(targets)))
    for i in range(len(robots)):
        for j in range(len(targets)):
            times[i, j] = drive_time(body(robots, i), targets[j], ball, obstacles, constants)
    return times


@kernel
def body(robots: Array, i: int) -> Body:
    """Returns the robot in one row of a table from `rows`."""
    return complex(robots[i, 0], robots[i, 1]), complex(robots[i, 2], robots[i, 3]), robots[i, 4], robots[i, 5]


@kernel
def drive_time(robot: Body, target: complex, ball: complex, obstacles: Array, constants: Constants) -> float:
    """Returns the seconds until a robot stands at `target`. `obstacles` are the rows of all robots."""
    (position, velocity, heading, spin), limits = robot, constants[0].limits
    if constants[0].robot_time == STRAIGHT:
        return _straight_time(position, velocity, target, limits)
    facing = complex(math.cos(heading), math.sin(heading))
    turn = _angle(facing, ball - target)
    if constants[0].robot_time == FOUR_STAGES:
        way = target - position
        return run_time(constants[0].four_stages, norm(way), _angle(facing, way), turn, dot(velocity, unit(way)))
    # ZJUNlict 2019, 5.1: profiles along the route, across its first leg, and for the heading.
    direction, length = _route(position, target, obstacles, constants[0].field, constants[0].route.clearance)
    turning = duration(profile(turn, spin, limits.spin, limits.spin_acceleration))
    return max(_straight_time(position, velocity, position + direction * length, limits), turning)


@kernel
def _straight_time(position: complex, velocity: complex, target: complex, limits: Limits) -> float:
    x, y, vx, vy = position.real, position.imag, velocity.real, velocity.imag
    return arrival_time(x, y, vx, vy, target.real, target.imag, limits.speed, limits.acceleration)


@kernel
def _angle(direction: complex, other: complex) -> float:
    """Returns the signed angle from one direction to another, or zero if the other has no length."""
    return math.atan2(cross(direction, other), dot(direction, other)) if norm(other) > NO_LENGTH else 0.0


@kernel
def _route(start: complex, target: complex, robots: Array, field: Field, clearance: float) -> tuple[complex, float]:
    """Returns the first direction and the length of a route that passes each obstacle in its way on the nearer side."""
    point, direction, length = start, unit(target - start), 0.0
    for leg in range(MOST_LEGS - 1):
        corner = _beside_robot(point, _beside_area(point, target, field), robots, 2 * ROBOT_RADIUS + clearance)
        if corner == target:
            break
        direction = direction if leg else unit(corner - start)
        point, length = corner, length + norm(corner - point)
    return direction, length + norm(target - point)


@kernel
def _beside_robot(start: complex, end: complex, robots: Array, radius: float) -> complex:
    """Returns the point at `radius` beside the first robot in the way, or else `end`. One at either end is ignored."""
    direction, first, corner = unit(end - start), norm(end - start), end
    for i in range(len(robots)):
        center = complex(robots[i, 0], robots[i, 1])
        along, across = dot(direction, center - start), cross(direction, center - start)
        in_way = 0 < along < first and abs(across) < radius
        if in_way and min(norm(center - start), norm(center - end)) > radius + TOLERANCE:
            first, corner = along, center - direction * 1j * math.copysign(radius, across)
    return corner


@kernel
def _beside_area(start: complex, end: complex, field: Field) -> complex:
    """Returns the next corner of a defense area that is in the way, or else `end`. One at either end is ignored."""
    front, side = field.length / 2 - field.defense_depth - ROBOT_RADIUS, field.defense_width / 2 + ROBOT_RADIUS
    for point in (start, end):
        if abs(point.real) > front + TOLERANCE and abs(point.imag) < side - TOLERANCE:
            return end
    for point, other in ((start, end), (end, start)):
        # From beside an area, the way leads through it if it crosses the area's side behind the front.
        corner = complex(math.copysign(front, point.real), math.copysign(side, point.imag))
        if abs(point.real) > front + TOLERANCE and other.imag / corner.imag < 1 - TOLERANCE:
            crossing = point + (other - point) * ((corner.imag - point.imag) / (other.imag - point.imag))
            if crossing.real / corner.real > 1 + TOLERANCE:
                return corner
    return end
