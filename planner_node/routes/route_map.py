"""A field's occupancy grid, and the conversion between its cells and metres."""

import cmath
import math
from functools import lru_cache

import numpy as np

from planner_node.routes.grid import OccupancyGrid, draw_discs, draw_zones, nearest_free, new_grid
from planner_node.routes.parabola import is_free
from planner_node.routes.router import Router, Trip
from planner_node.settings import PlannerSettings
from planner_node.zones import ZONE, Zones
from soccer_core.field import ROBOT_RADIUS
from soccer_core.geometry import Rect, Vec
from soccer_core.plane import Points

CELL = 0.05  # m
MOST_CELLS = 1e6  # a larger field gets larger cells
BACKGROUNDS = 32  # grids of fixed zones that are kept for reuse


class RouteMap:
    """Finds routes in metres, on an occupancy grid. First `draw` the obstacles, then ask for a `route`."""

    def __init__(self, walls: Rect, settings: PlannerSettings | None = None, cell: float = CELL) -> None:
        self._settings = settings or PlannerSettings()
        length, width = walls.max_x - walls.min_x, walls.max_y - walls.min_y
        self.walls, self.cell = walls, max(cell, math.sqrt(length * width / MOST_CELLS))
        self.origin = complex(walls.min_x, walls.min_y) - (0.5 + 0.5j) * self.cell
        self._blank = np.zeros((max(1, round(width / self.cell)), max(1, round(length / self.cell))), bool)
        self.grid = new_grid(self._blank)
        self._robots: Points = np.zeros(0, complex)
        self._background = lru_cache(maxsize=BACKGROUNDS)(self._draw_background)

    def draw(self, zones: Zones, robots: Points) -> None:
        """Makes these zones and robots the only obstacles. The fixed zones must come first."""
        weights = self._settings.detour
        fixed = np.count_nonzero(zones["fixed"])
        self.grid.copy_from(self._background(zones[:fixed].tobytes(), weights.zone_clearance))
        if fixed < len(zones):
            draw_zones(self.grid, zones[fixed:], self.origin, self.cell, float(weights.zone_clearance))
        self._robots = (robots - self.origin) / self.cell
        draw_discs(*self.grid, self._robots, (2 * ROBOT_RADIUS + weights.robot_clearance) / self.cell)

    def route(self, router: Router, start: complex, goal: complex, velocity: complex = 0j, robot_id: int = 0) -> Points:
        """Returns the corners from `start` to `goal`, or none if there is no way. Either end may be in an obstacle."""
        first, last = (nearest_free(self.grid, (point - self.origin) / self.cell) for point in (start, goal))
        if cmath.isnan(first):
            return np.zeros(0, complex)
        trip = Trip(first, last, velocity / self.cell, self._robots, robot_id, self._settings.parabola)
        corners = (router.route(self.grid, trip) * self.cell + self.origin).tolist()
        if corners:
            # An end that is free stands in for its own cell; one that is not keeps its way out.
            leaves, enters = abs(corners[0] - start) > self.cell, abs(corners[-1] - goal) > self.cell
            corners = [start, *corners[not leaves : len(corners) - (not enters)], goal]
        return np.array(corners, complex)

    def is_free(self, corners: Points) -> bool:
        """Whether a route lies within the walls and touches no obstacle."""
        inside = all(self.walls.contains(Vec(corner.real, corner.imag)) for corner in corners.tolist())
        return inside and is_free(self.grid, (corners - self.origin) / self.cell)

    def _draw_background(self, zones: bytes, margin: float) -> OccupancyGrid:
        """Returns a grid with the fixed zones, which come as bytes so that they can be a cache's key."""
        grid = new_grid(self._blank)
        draw_zones(grid, np.frombuffer(zones, ZONE).copy(), self.origin, self.cell, float(margin))
        return grid
