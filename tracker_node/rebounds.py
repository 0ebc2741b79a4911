"""Where a ball on the ground goes: it slides, rolls, and rebounds from the walls and from the frames of the goals."""

import math

import numpy as np

from soccer_core.field import BALL_RADIUS, GOAL_WALL, Field
from soccer_core.jit import kernel
from soccer_core.models import BallModel
from soccer_core.plane import dot, norm, unit
from tracker_node.cameras import Record, Records

WALL_TOLERANCE = 0.04  # m: a ball that seems to be this far into a wall still rebounds from it
MIN_IMPACT = 0.1  # m/s into a wall; a slower ball is taken to roll along it
MAX_REBOUNDS = 4  # in one forecast
LOOK_AHEAD, LOOK_AHEAD_TIME = 0.1, 0.04  # m and s: a wall within both together is about to be hit

Hit = tuple[float, complex, bool]  # the share of the way or infinity, the wall's normal, and whether it is a goal's

_MODEL = "slide", "roll", "roll_share", "wall_restitution", "goal_restitution"
PHYSICS = np.dtype([(name, float) for name in (*_MODEL, "wall_x", "wall_y", "goal_line", "goal_back", "post_y")])


def new_physics(model: BallModel, field: Field) -> Records:
    """Returns an array of one PHYSICS record: all that the kernels need to know of ball and field."""
    walls = field.walls.max_x, field.walls.max_y, field.length / 2, field.length / 2 + field.goal_depth
    return np.array([(*(getattr(model, name) for name in _MODEL), *walls, field.goal_width / 2)], PHYSICS)


@kernel
def coast(speed: float, roll_speed: float, slide: float, roll: float, dt: float) -> tuple[float, float, float]:
    """Returns a ball's distance and speed after `dt`, and how long it slid. It rolls from `roll_speed` down."""
    sliding = min(dt, max(0.0, (speed - roll_speed) / slide))
    slid_to = speed - slide * sliding
    rolling = min(dt - sliding, slid_to / roll)
    distance = (speed - slide * sliding / 2) * sliding + (slid_to - roll * rolling / 2) * rolling
    return distance, slid_to - roll * rolling, sliding


@kernel
def first_hit(physics: Record, start: complex, end: complex) -> Hit:
    """Returns where a ball on the straight way from `start` to `end` first meets a wall or a goal's frame."""
    best, way = (math.inf, 0j, False), end - start
    for outward, wall in (
        (math.copysign(1.0, way.real) + 0j, physics.wall_x),
        (math.copysign(1.0, way.imag) * 1j, physics.wall_y),
    ):
        gap, approach = wall - BALL_RADIUS - dot(start, outward), dot(way, outward)
        if -WALL_TOLERANCE < gap < approach and approach > 0 and gap / approach < best[0]:
            best = max(0.0, gap / approach), -outward, False
    if max(abs(start.real), abs(end.real)) > physics.goal_line - BALL_RADIUS:
        side = math.copysign(1.0, start.real if abs(start.real) > abs(end.real) else end.real)
        # The goal's two sides, which run on to the wall, and its back: each a box with a centre and half sizes.
        sides_x, post_y = side * (physics.goal_line + physics.wall_x) / 2, physics.post_y + GOAL_WALL / 2
        sides = complex(physics.wall_x - physics.goal_line, GOAL_WALL) * 0.5
        back = complex(side * (physics.goal_back + GOAL_WALL / 2), 0.0), complex(GOAL_WALL / 2, physics.post_y)
        for center, half in ((complex(sides_x, post_y), sides), (complex(sides_x, -post_y), sides), back):
            hit = _enter_box(start - center, way, half + complex(BALL_RADIUS, BALL_RADIUS))
            best = hit if hit[0] < best[0] else best
    return best


@kernel
def _enter_box(start: complex, way: complex, half: complex) -> Hit:
    """Returns where a way enters a box about the origin, by the slab method."""
    enter, leave, normal = -math.inf, math.inf, 0j
    for axis in (1 + 0j, 1j):
        forward = axis * math.copysign(1.0, dot(way, axis))
        offset, length, size = dot(start, forward), abs(dot(way, axis)), dot(half, axis)
        if (-size - offset) / length > enter:
            enter, normal = (-size - offset) / length, -forward
        leave = min(leave, (size - offset) / length)
    return enter if 0 <= enter < min(1.0, leave) else math.inf, normal, True


@kernel
def wall_ahead(physics: Records, position: complex, velocity: complex) -> tuple[complex, bool]:
    """Returns the normal of the wall that a ball is about to hit, or zero, and whether that is a goal's."""
    share, normal, is_goal = first_hit(
        physics[0], position, position + unit(velocity) * LOOK_AHEAD + velocity * LOOK_AHEAD_TIME
    )
    return normal if share < math.inf and -dot(velocity, normal) > MIN_IMPACT else 0j, is_goal


@kernel
def wall_within(physics: Records, start: complex, way: complex) -> float:
    """Returns the distance from `start` to the first wall on that straight way, or infinity if there is none."""
    return first_hit(physics[0], start, start + way)[0] * norm(way)


@kernel
def rebound(physics: Records, velocity: complex, normal: complex, is_goal: bool) -> tuple[complex, float]:
    """Returns the velocity after a wall, and the speed at which the ball will roll again.

    The ball keeps its speed and its spin along the wall. Across it, it leaves as if kicked, at restitution × its speed.
    The short curve while it slides is left out: the velocity has the final direction at once.
    """
    into = -dot(velocity, normal)
    along = velocity + normal * into
    away = normal * (into * (physics[0].goal_restitution if is_goal else physics[0].wall_restitution))
    rolling = along + away * physics[0].roll_share
    return unit(rolling) * norm(along + away), norm(rolling)


@kernel
def roll_on(
    physics: Records, position: complex, velocity: complex, roll_speed: float, duration: float
) -> tuple[complex, complex, float]:
    """Returns a ball's position, velocity and roll speed after `duration`. It slides while faster than the last."""
    slide, roll = physics[0].slide, physics[0].roll
    for _ in range(MAX_REBOUNDS):
        speed, direction = norm(velocity), unit(velocity)
        distance, last_speed, _ = coast(speed, roll_speed, slide, roll, duration)
        share, normal, is_goal = first_hit(physics[0], position, position + direction * distance)
        if share == math.inf:
            return position + direction * distance, direction * last_speed, roll_speed
        slid = min(share * distance, max(0.0, speed**2 - roll_speed**2) / (2 * slide))
        slid_to = math.sqrt(max(0.0, speed**2 - 2 * slide * slid))
        impact = math.sqrt(max(0.0, slid_to**2 - 2 * roll * (share * distance - slid)))
        duration = max(0.0, duration - (speed - slid_to) / slide - (slid_to - impact) / roll)
        position += direction * (share * distance)
        velocity, roll_speed = rebound(physics, direction * impact, normal, is_goal)
    return position, velocity, roll_speed
