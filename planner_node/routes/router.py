"""The interface of a router."""

from typing import NamedTuple, Protocol

import numpy as np

from planner_node.routes.grid import OccupancyGrid
from planner_node.settings import ParabolaSettings
from soccer_core.plane import Points


class Trip(NamedTuple):
    """A request for a route, in cell units. Start and goal are the centres of free cells."""

    start: complex
    goal: complex
    velocity: complex = 0j
    robots: Points = np.zeros(0, complex)  # those that are drawn on the grid
    robot_id: int = 0  # lets a router remember a robot's last route
    parabola: ParabolaSettings = ParabolaSettings()


class Router(Protocol):
    """Finds a way through an occupancy grid."""

    def route(self, grid: OccupancyGrid, trip: Trip) -> Points:
        """Returns the corners from start to goal, each in sight of the next, or none if it finds no way."""
