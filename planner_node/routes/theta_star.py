"""Theta*, Triton's baseline: A* in which a cell takes its parent's parent whenever that is in sight."""

import math

from planner_node.routes.frontier import MASK, SHIFT, Frontier, FrontierPool, pop, push, retrace
from planner_node.routes.grid import OccupancyGrid, in_sight, is_blocked
from planner_node.routes.router import Trip
from soccer_core.jit import kernel
from soccer_core.plane import Points, norm


class ThetaStar:
    """Finds any-angle routes with Theta*."""

    def __init__(self) -> None:
        self._pool = FrontierPool()

    def route(self, grid: OccupancyGrid, trip: Trip) -> Points:
        """Returns the corners from start to goal, or none if there is no way."""
        frontier, stamp = self._pool.fresh(grid)
        return frontier.corners[: _search(grid, frontier, stamp, trip.start, trip.goal)][::-1].copy()


@kernel
def _search(grid: OccupancyGrid, frontier: Frontier, stamp: int, start: complex, goal: complex) -> int:
    """Leaves the route in the frontier's corners, from the goal back. Returns their number, or 0 if there is no way."""
    rows = grid.rows
    stamps, costs, parents, keys, nodes, corners = frontier
    x, y = int(start.real), int(start.imag)
    stamps[y, x], costs[y, x], parents[y, x] = stamp, 0.0, y << SHIFT | x
    keys[0], nodes[0], size = 0.0, y << SHIFT | x, 1
    while size:
        node = pop(keys, nodes, size)
        x, y, size = node & MASK, node >> SHIFT, size - 1
        if complex(x, y) == goal:
            return retrace(parents, corners, x, y)
        if stamps[y, x] > stamp:
            continue
        stamps[y, x] = stamp + 1
        grandparent = parents[y, x]
        grandparent_place = complex(grandparent & MASK, grandparent >> SHIFT)
        grandparent_cost = costs[grandparent >> SHIFT, grandparent & MASK]
        for direction in range(9):
            to_x, to_y = x + direction % 3 - 1, y + direction // 3 - 1
            shut = is_blocked(rows, to_x, to_y) or is_blocked(rows, to_x, y) or is_blocked(rows, x, to_y)
            if shut or stamps[to_y, to_x] > stamp:
                continue
            place = complex(to_x, to_y)
            known = costs[to_y, to_x] if stamps[to_y, to_x] == stamp else math.inf
            cost, parent = grandparent_cost + norm(place - grandparent_place), grandparent
            if cost < known and not in_sight(grid, grandparent_place, place):  # look only where it matters
                cost, parent = costs[y, x] + norm(place - complex(x, y)), node
            if cost < known:
                stamps[to_y, to_x], costs[to_y, to_x], parents[to_y, to_x] = stamp, cost, parent
                size = push(keys, nodes, size, cost + norm(goal - place), to_y << SHIFT | to_x)
    return 0
