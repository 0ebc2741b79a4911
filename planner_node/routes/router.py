"""What every router offers."""

from typing import NamedTuple, Protocol

import numpy as np

from planner_node.routes.grid import Grid
from soccer_core.plane import Points


class Trip(NamedTuple):
    """In cell units. Start and goal are the centres of free cells."""

    start: complex
    goal: complex
    velocity: complex = 0j
    robots: Points = np.zeros(0, complex)  # those that are drawn on the grid
    traveller: int = 0  # lets a router remember a robot's last route


class Router(Protocol):
    def route(self, grid: Grid, trip: Trip) -> Points:
        """Corners from start to goal, each in sight of the next. Empty if it finds no way."""
