"""Finds a robot's route with whichever router the settings name."""

from collections.abc import Callable

import numpy as np

from planner_node.risk import TOUCH, Situation
from planner_node.routes.chart import Chart
from planner_node.routes.errt import Errt
from planner_node.routes.jps import JumpPointSearch
from planner_node.routes.parabola import Parabola
from planner_node.routes.router import Router
from planner_node.routes.theta_star import ThetaStar
from planner_node.settings import PlannerSettings
from planner_node.traffic import ABSENT, BALL
from planner_node.zones import Zone, packed
from soccer_core.field import DIVISION_B
from soccer_core.plane import Points

ROUTERS: dict[str, Callable[[], Router]] = {
    "jps": JumpPointSearch,
    "theta_star": ThetaStar,
    "parabola": Parabola,
    "errt": Errt,
}

SOON = 6  # the sample of their tracks at which moving things are drawn


class Navigator:
    def __init__(self, settings: PlannerSettings) -> None:
        self.field = DIVISION_B
        self._settings = settings
        self._chart = Chart(self.field.walls)
        self._routers = {name: make() for name, make in ROUTERS.items()}
        self._chart.draw(packed([]), np.zeros(1, complex))
        for router in self._routers.values():  # any may be chosen during play, and must not compile then
            self._chart.route(router, -1 + 0j, 1 + 0j)

    def route(self, situation: Situation, goal: complex) -> Points:
        """Corners from the robot to `goal`; the straight line if the router finds no way."""
        if self._chart.walls != self.field.walls:
            self._chart = Chart(self.field.walls)
        kinds, tracks, _ = situation.traffic
        present = kinds != ABSENT
        zones = situation.zones
        if situation.avoid_ball > 0 and present[BALL]:
            zones = packed([*zones.tolist(), Zone(tracks.item(BALL, SOON), 1, 0, TOUCH + situation.avoid_ball, False)])
        present[situation.row] = present[BALL] = False
        self._chart.draw(zones, tracks[present, SOON])
        start, velocity, _, _ = situation.mover
        route = self._chart.route(self._routers[self._settings.router], start, goal, velocity, situation.row)
        return route if len(route) else np.array([start, goal])
