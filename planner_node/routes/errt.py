"""ERRT, the execution-extended rapidly-exploring random tree of Bruce and Veloso."""

import math

import numpy as np
from numpy.typing import NDArray

from planner_node.routes.grid import OccupancyGrid, in_sight, straighten
from planner_node.routes.router import Trip
from soccer_core.jit import kernel
from soccer_core.plane import Points, capped, dot

TRIES = 1000
REACH = 8.0  # cells that the tree grows at a time
GOAL_SHARE = 0.1  # of the tries, which aim at the goal
CACHE_SHARE = 0.5  # which aim at a corner of the robot's last route


class Errt:
    """Grows a random tree toward the goal, toward the corners of the robot's last route, or anywhere."""

    def __init__(self) -> None:
        self._random = np.random.default_rng(0)
        self._waypoints: dict[int, Points] = {}
        self._tree = np.empty(TRIES + 2, complex)
        self._parents = np.empty(TRIES + 2, np.int64)

    def route(self, grid: OccupancyGrid, trip: Trip) -> Points:
        """Returns the straightened branch that reaches the goal, or no corners if none does."""
        cache = self._waypoints.get(trip.robot_id, self._tree[:0])
        node = _grow(grid, self._tree, self._parents, trip.start, trip.goal, cache, self._random.random((TRIES, 3)))
        branch = []
        while node >= 0:
            branch.append(node)
            node = self._parents.item(node)
        corners = self._tree[branch[::-1]]
        corners = corners[: straighten(grid, corners)]
        if len(corners):
            self._waypoints[trip.robot_id] = corners[1:].copy()
        return corners


@kernel
def _grow(
    grid: OccupancyGrid,
    tree: Points,
    parents: NDArray[np.int64],
    start: complex,
    goal: complex,
    cache: Points,
    draws: NDArray[np.float64],
) -> int:
    """Grows the tree, with three uniform `draws` for each try. Returns the goal's node, or -1, the root's parent."""
    tree[0], parents[0], size, grew = start, -1, 1, True
    right, top = len(grid.columns) - 1.0, len(grid.rows) - 1.0
    for n in range(len(draws)):
        if grew and in_sight(grid, tree[size - 1], goal):
            tree[size], parents[size] = goal, size - 1
            return size
        aim = complex(draws[n, 1] * right, draws[n, 2] * top)
        if draws[n, 0] < GOAL_SHARE:
            aim = goal
        elif draws[n, 0] < GOAL_SHARE + CACHE_SHARE and len(cache):
            aim = cache[int(draws[n, 1] * len(cache))]
        nearest, least = 0, math.inf
        for node in range(size):
            distance = dot(tree[node] - aim, tree[node] - aim)
            if distance < least:
                nearest, least = node, distance
        leaf = tree[nearest] + capped(aim - tree[nearest], REACH)
        grew = least > 0 and leaf.real < right and leaf.imag < top and in_sight(grid, tree[nearest], leaf)
        if grew:
            tree[size], parents[size], size = leaf, nearest, size + 1
    return -1
