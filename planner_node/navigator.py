"""Finds a robot's route with whichever router the settings name."""

from collections.abc import Callable

import numpy as np

from planner_node.layout import Box
from planner_node.routes.errt import Errt
from planner_node.routes.jps import JumpPointSearch
from planner_node.routes.parabola import Parabola, ParabolaOnly
from planner_node.routes.route_map import RouteMap
from planner_node.routes.router import Router
from planner_node.routes.theta_star import ThetaStar
from planner_node.settings import PlannerSettings
from planner_node.surroundings import MOST_ZONES, TOUCH, Surroundings
from planner_node.traffic import ABSENT, BALL
from planner_node.trajectory import HORIZON, STEP
from planner_node.zones import ZONE, Zones, stretch
from soccer_core.field import DIVISION_B
from soccer_core.jit import kernel
from soccer_core.plane import Points

ROUTERS: dict[str, Callable[[], Router]] = {
    "jps": JumpPointSearch,
    "theta_star": ThetaStar,
    "parabola": Parabola,
    "errt": Errt,
}


class Navigator:
    """Draws the surroundings on an occupancy grid, and asks a router for the way through them."""

    def __init__(self, settings: PlannerSettings, surroundings: Box[Surroundings]) -> None:
        self.field = DIVISION_B
        self._settings, self._surroundings = settings, surroundings
        self._map = RouteMap(self.field.walls, settings)
        self._routers = {name: make() for name, make in ROUTERS.items()}
        self._zones, self._robots = np.zeros(MOST_ZONES + 1, ZONE), np.zeros(BALL, complex)
        self._map.draw(self._zones[:0], self._robots[:1])
        for router in self._routers.values():  # any may be chosen during play, and must not compile then
            self._map.route(router, -1 + 0j, 1 + 0j)
        self._map.is_free(self._robots[:1])

    def route(self, id: int, start: complex, velocity: complex, goal: complex) -> Points:
        """Returns the corners of a route for the robot that is being planned. It is empty if there is no way."""
        self._draw()
        return self._map.route(self._routers[self._settings.router], start, goal, velocity, id)

    def parabola(self, start: complex, velocity: complex, goal: complex) -> Points:
        """Returns the straight line or the best parabola for the robot that is being planned, if either is free."""
        self._draw()
        return self._map.route(ParabolaOnly(), start, goal, velocity)

    def still_needs(self, route: Points) -> bool:
        """Whether a route is free for the robot that is being planned, and the straight line is not."""
        self._draw()
        return self._map.is_free(route) and not self._map.is_free(route[[0, -1]])

    def _draw(self) -> None:
        if self._map.walls != self.field.walls:
            self._map = RouteMap(self.field.walls, self._settings)
        zones, robots = _list_obstacles(self._surroundings, self._zones, self._robots)
        self._map.draw(self._zones[:zones], self._robots[:robots])


@kernel
def _list_obstacles(box: Box[Surroundings], zones: Zones, robots: Points) -> tuple[int, int]:
    """Fills `zones` and `robots` with the obstacles as they will soon be, and returns how many there are of each."""
    surroundings = box[0]
    tracks, soon = surroundings.traffic.tracks, min(HORIZON, round(surroundings.weights.detour.route_lookahead / STEP))
    zone_count, robot_count = surroundings.zone_count, 0
    for n in range(zone_count):
        zones[n] = surroundings.zones[n]
    if surroundings.avoid_ball > 0:
        stretch(zones[zone_count], tracks[BALL, soon], tracks[BALL, soon])
        zones[zone_count].radius, zones[zone_count].fixed = TOUCH + surroundings.avoid_ball, False
        zone_count += 1
    for row in range(BALL):
        if surroundings.kinds[row] != ABSENT and row != surroundings.row:
            robots[robot_count] = tracks[row, soon]
            robot_count += 1
    return zone_count, robot_count
