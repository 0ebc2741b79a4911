"""The walls round the field and those of the goals."""

import math

from simulator_node.records import Record
from soccer_core.field import GOAL_WALL
from soccer_core.jit import kernel

RUN_OFF = 0.4  # m of carpet beyond the walls, after which a ball that flew over them stops


@kernel
def capped(x: float, y: float, limit: float) -> tuple[float, float]:
    """Returns the vector (x, y), shortened to the length `limit` if it is longer."""
    length = math.sqrt(x * x + y * y)
    return (x * limit / length, y * limit / length) if length > limit else (x, y)


@kernel
def push_out(robot: Record, depth: float, nx: float, ny: float) -> None:
    """Moves a robot `depth` along the normal (nx, ny), out of a fixed obstacle, and ends its motion into it."""
    if depth > 0.0:
        into = min(0.0, robot.vx * nx + robot.vy * ny)
        robot.x, robot.y = robot.x + nx * depth, robot.y + ny * depth
        robot.vx, robot.vy = robot.vx - nx * into, robot.vy - ny * into


@kernel
def wall_overlap(x: float, y: float, radius: float, spec: Record) -> tuple[float, float, float]:
    """Returns how deep a disc is in the outer walls (negative when clear of them), and their normal there."""
    deep_x, deep_y = abs(x) + radius - spec.wall_x, abs(y) + radius - spec.wall_y
    return (deep_x, -math.copysign(1.0, x), 0.0) if deep_x > deep_y else (deep_y, 0.0, -math.copysign(1.0, y))


@kernel
def goal_overlap(x: float, y: float, radius: float, spec: Record) -> tuple[float, float, float]:
    """Returns how deep a disc is in a goal's walls, and their normal there. The sides run on to the outer wall."""
    half = GOAL_WALL / 2
    if abs(x) < spec.goal_line - radius:
        return 0.0, 0.0, 0.0
    dx, dy = min(0.0, abs(x) - spec.goal_line - half), abs(y) - spec.goal_post - half
    if dy < 0.0 and abs(abs(x) - spec.goal_back - half) < -dy:
        dx, dy = abs(x) - spec.goal_back - half, 0.0
    distance = max(math.sqrt(dx * dx + dy * dy), 1e-9)
    return radius + half - distance, math.copysign(1.0, x) * dx / distance, math.copysign(1.0, y) * dy / distance
