"""Draws the planner's routes, trajectories and zones on the canvas."""

import cmath
import math
from collections.abc import Iterable

from planner_node.driver import Driver
from planner_node.rulebook import Permit
from planner_node.trajectory import HORIZON
from planner_node.zones import Zone
from soccer_core.drawing import CYAN, ORANGE, RED, Canvas
from soccer_core.field import Field
from soccer_core.geometry import Vec

DESTINATION_RADIUS = 0.03  # m
ARC_PIECES = 5  # in each rounded corner of a zone


def draw(canvas: Canvas, field: Field, drivers: Iterable[Driver], permits: Iterable[Permit]) -> None:
    """Draws those of the layers `routes`, `trajectories` and `zones` that somebody watches."""
    if canvas.wants("routes"):
        for driver in drivers:
            if len(driver.route):
                canvas.line("routes", _vectors(driver.route.tolist()), ORANGE)
    if canvas.wants("trajectories"):
        for driver in drivers:
            state = driver.state
            canvas.line("trajectories", _vectors(state.trajectory.positions[: HORIZON + 1 : 2].tolist()), CYAN)
            canvas.circle("trajectories", _vectors([complex(state.destination)])[0], DESTINATION_RADIUS, CYAN)
    if canvas.wants("zones"):
        rows = (row for permit in permits for row in permit.zones.tolist())
        for row in dict.fromkeys(rows):
            canvas.line("zones", map(field.walls.nearest, _vectors(_outline(Zone(*row)))), RED)


def _outline(zone: Zone) -> list[complex]:
    """Returns a closed line round a zone."""
    points = []
    for quarter, (x, y) in enumerate(((1, 1), (-1, 1), (-1, -1), (1, -1))):
        corner = complex(x * zone.half.real, y * zone.half.imag)
        angles = [(quarter + part / ARC_PIECES) * math.pi / 2 for part in range(ARC_PIECES + 1)]
        points += [corner + cmath.rect(zone.radius, angle) for angle in angles]
    return [zone.center + point * zone.axis for point in (*points, points[0])]


def _vectors(points: Iterable[complex]) -> list[Vec]:
    return [Vec(point.real, point.imag) for point in points]
