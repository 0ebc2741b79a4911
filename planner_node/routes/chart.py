"""A field's grid, and the way between its cells and metres."""

import cmath
import math
from functools import lru_cache

import numpy as np

from planner_node.routes.grid import Grid, draw_discs, draw_zones, nearest_free, new_grid
from planner_node.routes.router import Router, Trip
from planner_node.zones import ZONE, Zones
from soccer_core.field import ROBOT_RADIUS
from soccer_core.geometry import Rect
from soccer_core.plane import Points

CELL = 0.05
MOST_CELLS = 1e6  # a larger field gets larger cells
ZONE_MARGIN = 0.04
ROBOT_REACH = 2 * ROBOT_RADIUS + 0.07


class Chart:
    """`draw` the obstacles, then ask for a `route`. Both are in metres."""

    def __init__(self, walls: Rect, cell: float = CELL) -> None:
        length, width = walls.max_x - walls.min_x, walls.max_y - walls.min_y
        self.walls, self.cell = walls, max(cell, math.sqrt(length * width / MOST_CELLS))
        self.origin = complex(walls.min_x, walls.min_y) - (0.5 + 0.5j) * self.cell
        self._blank = np.zeros((max(1, round(width / self.cell)), max(1, round(length / self.cell))), bool)
        self.grid = new_grid(self._blank)
        self._robots: Points = np.zeros(0, complex)
        self._backdrop = lru_cache(maxsize=32)(self._draw_backdrop)

    def draw(self, zones: Zones, robots: Points) -> None:
        """The fixed zones must come first."""
        fixed = np.count_nonzero(zones["fixed"])
        self.grid.copy_from(self._backdrop(zones[:fixed].tobytes()))
        draw_zones(self.grid, zones[fixed:], self.origin, self.cell, ZONE_MARGIN)
        self._robots = (robots - self.origin) / self.cell
        draw_discs(self.grid, self._robots, ROBOT_REACH / self.cell)

    def route(
        self, router: Router, start: complex, goal: complex, velocity: complex = 0j, traveller: int = 0
    ) -> Points:
        """Corners from `start` to `goal`, either of which may lie inside an obstacle. Empty if there is no way."""
        first, last = (nearest_free(self.grid, (point - self.origin) / self.cell) for point in (start, goal))
        if cmath.isnan(first):
            return np.zeros(0, complex)
        trip = Trip(first, last, velocity / self.cell, self._robots, traveller)
        corners = (router.route(self.grid, trip) * self.cell + self.origin).tolist()
        if corners:
            # An end that is free stands in for its own cell; one that is not keeps its way out.
            leaves, enters = abs(corners[0] - start) > self.cell, abs(corners[-1] - goal) > self.cell
            corners = [start, *corners[not leaves : len(corners) - (not enters)], goal]
        return np.array(corners, complex)

    def _draw_backdrop(self, zones: bytes) -> Grid:
        grid = new_grid(self._blank)
        draw_zones(grid, np.frombuffer(zones, ZONE).copy(), self.origin, self.cell, ZONE_MARGIN)
        return grid
