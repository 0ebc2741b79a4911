"""Jump Point Search with post-smoothing (Triton 2021, 5.2), scanning 64 cells at a time.

A diagonal step needs both cells beside it free. So, unlike in the first JPS paper, only straight moves have forced
neighbours: a jump point is where the wall beside a straight move ends.
"""

import math

import numpy as np

from planner_node.routes.frontier import MASK, SHIFT, Frontier, FrontierPool, pop, push, retrace
from planner_node.routes.grid import ALL, ONE, OccupancyGrid, Words, is_blocked, straighten
from planner_node.routes.router import Trip
from soccer_core.jit import kernel
from soccer_core.plane import Points

TOP_BIT = np.uint64(63)
MANTISSA_BITS, EXPONENT_BIAS = 52, 1023  # of a float64
TIE_BREAK = 1 + 1e-9  # of equally short ways, prefer the one that has come furthest


class JumpPointSearch:
    """Finds shortest routes on the grid, and straightens them."""

    def __init__(self) -> None:
        self._pool = FrontierPool()

    def route(self, grid: OccupancyGrid, trip: Trip) -> Points:
        """Returns the corners from start to goal, or none if there is no way."""
        corners = self.jump_points(grid, trip)
        return corners[: straighten(grid, corners)]

    def jump_points(self, grid: OccupancyGrid, trip: Trip) -> Points:
        """Returns a shortest way by straight and diagonal steps."""
        frontier, stamp = self._pool.fresh(grid)
        return frontier.corners[: _search(grid, frontier, stamp, trip.start, trip.goal)][::-1].copy()


@kernel
def _search(grid: OccupancyGrid, frontier: Frontier, stamp: int, start: complex, goal: complex) -> int:
    """Runs A* over jump points. Returns the number of corners that it leaves in the frontier, from the goal back."""
    rows, columns = grid
    stamps, costs, parents, keys, nodes, corners = frontier
    x, y, goal_x, goal_y = int(start.real), int(start.imag), int(goal.real), int(goal.imag)
    stamps[y, x], costs[y, x], parents[y, x] = stamp, 0.0, y << SHIFT | x
    keys[0], nodes[0], size = 0.0, y << SHIFT | x, 1
    while size:
        node = pop(keys, nodes, size)
        x, y, size = node & MASK, node >> SHIFT, size - 1
        if x == goal_x and y == goal_y:
            return retrace(parents, corners, x, y)
        if stamps[y, x] > stamp:
            continue
        stamps[y, x] = stamp + 1
        came_x, came_y = np.sign(x - (parents[y, x] & MASK)), np.sign(y - (parents[y, x] >> SHIFT))
        for direction in range(9):
            dx, dy = direction % 3 - 1, direction // 3 - 1
            steps = (
                _jump(rows, columns, x, y, dx, dy, goal_x, goal_y)
                if _is_needed(rows, x, y, came_x, came_y, dx, dy)
                else 0
            )
            to_x, to_y, cost = x + dx * steps, y + dy * steps, costs[y, x] + _octile(dx * steps, dy * steps)
            if steps and (stamps[to_y, to_x] < stamp or (stamps[to_y, to_x] == stamp and cost < costs[to_y, to_x])):
                stamps[to_y, to_x], costs[to_y, to_x], parents[to_y, to_x] = stamp, cost, node
                estimate = cost + TIE_BREAK * _octile(goal_x - to_x, goal_y - to_y)
                size = push(keys, nodes, size, estimate, to_y << SHIFT | to_x)
    return 0


@kernel
def _octile(dx: int, dy: int) -> float:
    """Returns the length of a shortest way by straight and diagonal steps on an empty grid."""
    return max(abs(dx), abs(dy)) + (math.sqrt(2) - 1) * min(abs(dx), abs(dy))


@kernel
def _is_needed(rows: Words, x: int, y: int, came_x: int, came_y: int, dx: int, dy: int) -> bool:
    """Returns whether a shortest way that came in one direction may have to go on in another (the pruning rules)."""
    if (dx == 0 and dy == 0) or dx * came_x < 0 or dy * came_y < 0:
        return False
    if came_x != 0 and came_y == 0 and dy != 0:
        return is_blocked(rows, x - came_x, y + dy)
    if came_y != 0 and came_x == 0 and dx != 0:
        return is_blocked(rows, x + dx, y - came_y)
    return True


@kernel
def _jump(rows: Words, columns: Words, x: int, y: int, dx: int, dy: int, goal_x: int, goal_y: int) -> int:
    """Returns the number of steps to the next jump point, or 0 at a dead end."""
    if dy == 0:
        return _scan(rows, x, y, dx, goal_x, goal_y)
    if dx == 0:
        return _scan(columns, y, x, dy, goal_y, goal_x)
    steps = 0
    while not (is_blocked(rows, x + dx, y) or is_blocked(rows, x, y + dy) or is_blocked(rows, x + dx, y + dy)):
        x, y, steps = x + dx, y + dy, steps + 1
        if (
            (x == goal_x and y == goal_y)
            or _scan(rows, x, y, dx, goal_x, goal_y)
            or _scan(columns, y, x, dy, goal_y, goal_x)
        ):
            return steps
    return 0


@kernel
def _scan(lines: Words, at: int, line: int, step: int, goal_at: int, goal_line: int) -> int:
    """Returns the number of steps to the next jump point along a row or a column, or 0 at a dead end."""
    word = (at >> 6) - step
    ahead = (ALL << np.uint64(at & 63)) << ONE if step > 0 else ~(ALL << np.uint64(at & 63))
    stops = walls = carry_left = carry_right = np.uint64(0)
    while not stops:
        word += step
        left, walls, right = lines[line - 1, word], lines[line, word], lines[line + 1, word]
        if step > 0:
            openings = (((left << ONE) | carry_left) & ~left) | (((right << ONE) | carry_right) & ~right)
            carry_left, carry_right = left >> TOP_BIT, right >> TOP_BIT
        else:
            openings = (((left >> ONE) | carry_left) & ~left) | (((right >> ONE) | carry_right) & ~right)
            carry_left, carry_right = left << TOP_BIT, right << TOP_BIT
        stops, ahead = (walls | openings) & ahead, ALL
    bit = _highest_bit(stops & (~stops + ONE) if step > 0 else stops)  # x & -x leaves only the lowest
    steps = int((64 * word + bit - at) * step)
    if line == goal_line and 0 < (goal_at - at) * step <= steps:
        return (goal_at - at) * step
    return 0 if (walls >> np.uint64(bit)) & ONE else steps


@kernel
def _highest_bit(word: np.uint64) -> int:
    """Returns the index of the highest set bit, which is the exponent of the word as a float."""
    sparse = word & ~(word >> ONE)  # with no two set bits side by side, it cannot round up
    return int(np.float64(sparse).view(np.int64) >> MANTISSA_BITS) - EXPONENT_BIAS
