"""Draws what the planner has in mind."""

import cmath
import math
from collections.abc import Iterable, Mapping

from planner_node.driver import Driver
from planner_node.rulebook import Permit
from planner_node.trajectory import HORIZON
from planner_node.zones import Zone
from soccer_core.drawing import CYAN, ORANGE, RED, Canvas
from soccer_core.field import Field
from soccer_core.geometry import Vec


def draw(canvas: Canvas, field: Field, drivers: Mapping[int, Driver], permits: Mapping[int, Permit]) -> None:
    if canvas.wants("routes"):
        for driver in drivers.values():
            if len(driver.route):
                canvas.line("routes", _vectors(driver.route.tolist()), ORANGE)
    if canvas.wants("trajectories"):
        for driver in drivers.values():
            canvas.line("trajectories", _vectors(driver.path[: HORIZON + 1 : 2, 0].tolist()), CYAN)
            canvas.circle("trajectories", Vec(driver.destination.real, driver.destination.imag), 0.03, CYAN)
    if canvas.wants("zones"):
        for zone in dict.fromkeys(Zone(*row) for permit in permits.values() for row in permit.zones.tolist()):
            canvas.line("zones", map(field.walls.nearest, _vectors(_outline(zone))), RED)


def _outline(zone: Zone) -> list[complex]:
    points = []
    for quarter, (x, y) in enumerate(((1, 1), (-1, 1), (-1, -1), (1, -1))):
        corner = complex(x * zone.half.real, y * zone.half.imag)
        points += [corner + cmath.rect(zone.radius, (quarter + part / 5) * math.pi / 2) for part in range(6)]
    return [zone.center + point * zone.axis for point in (*points, points[0])]


def _vectors(points: Iterable[complex]) -> list[Vec]:
    return [Vec(point.real, point.imag) for point in points]
