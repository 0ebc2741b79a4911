"""The walls round the field and those of the goals."""

import math

from simulator_node.records import Record
from soccer_core.field import GOAL_WALL
from soccer_core.jit import kernel

WALL_HEIGHT = 0.1
GOAL_HEIGHT = 0.16
RUN_OFF = 0.4  # carpet beyond the walls


@kernel
def capped(x: float, y: float, limit: float) -> tuple[float, float]:
    length = math.sqrt(x * x + y * y)
    return (x * limit / length, y * limit / length) if length > limit else (x, y)


@kernel
def shove(robot: Record, depth: float, nx: float, ny: float) -> None:
    """Out of something that does not give."""
    if depth > 0.0:
        into = min(0.0, robot.vx * nx + robot.vy * ny)
        robot.x, robot.y = robot.x + nx * depth, robot.y + ny * depth
        robot.vx, robot.vy = robot.vx - nx * into, robot.vy - ny * into


@kernel
def in_wall(x: float, y: float, radius: float, spec: Record) -> tuple[float, float, float]:
    """How deep a disc is in the outer walls, and the way out."""
    deep_x, deep_y = abs(x) + radius - spec.wall_x, abs(y) + radius - spec.wall_y
    return (deep_x, -math.copysign(1.0, x), 0.0) if deep_x > deep_y else (deep_y, 0.0, -math.copysign(1.0, y))


@kernel
def in_goal_wall(x: float, y: float, radius: float, spec: Record) -> tuple[float, float, float]:
    """Likewise for a goal's back, and for its sides, which run on to the outer wall."""
    half = GOAL_WALL / 2
    if abs(x) < spec.goal_line - radius:
        return 0.0, 0.0, 0.0
    dx, dy = min(0.0, abs(x) - spec.goal_line - half), abs(y) - spec.goal_post - half
    if dy < 0.0 and abs(abs(x) - spec.goal_back - half) < -dy:
        dx, dy = abs(x) - spec.goal_back - half, 0.0
    distance = max(math.sqrt(dx * dx + dy * dy), 1e-9)
    return radius + half - distance, math.copysign(1.0, x) * dx / distance, math.copysign(1.0, y) * dy / distance
