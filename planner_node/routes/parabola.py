"""MRL 2020, 2.1: the best parabola from start to goal through two points in the gaps between robots, or else ERRT.

The paper's eq. 3 takes only robots on one side of the straight line; both sides are meant.
"""

import math
from itertools import pairwise

import numpy as np

from planner_node.routes.errt import Errt
from planner_node.routes.grid import OccupancyGrid, in_sight
from planner_node.routes.router import Trip
from soccer_core.jit import kernel
from soccer_core.plane import Points, dot, norm, unit

MOST_POINTS = 24  # that parabolas are drawn through
PIECES = 12  # in a sampled parabola

Ends = tuple[complex, complex, complex]  # start, goal and the velocity at the start
Prices = tuple[float, float]  # of curvature and of turning, as in ParabolaSettings


class ParabolaOnly:
    """Finds smooth routes that suit the robot's velocity."""

    def route(self, grid: OccupancyGrid, trip: Trip) -> Points:
        """Returns the straight line if that is free, or else the best free parabola, or else no corners."""
        if in_sight(grid, trip.start, trip.goal):
            return np.array([trip.start, trip.goal])
        arc = np.empty(PIECES + 1, complex)
        prices = float(trip.parabola.curvature_price), float(trip.parabola.turn_price)
        return (
            arc
            if _best_arc(grid, (trip.start, trip.goal, trip.velocity), prices, _middle_points(trip), arc)
            else arc[:0]
        )


class Parabola(ParabolaOnly):
    """Falls back on ERRT where no parabola is free."""

    def __init__(self) -> None:
        self._fallback = Errt()

    def route(self, grid: OccupancyGrid, trip: Trip) -> Points:
        """Returns the straight line or the best parabola, or else ERRT's route."""
        corners = super().route(grid, trip)
        return corners if len(corners) else self._fallback.route(grid, trip)


def _middle_points(trip: Trip) -> Points:
    """Returns the middles of the gaps between robots (eq. 2 to 5), those nearest to the straight line first.

    They are in the frame where the start is 0 and the goal is 1.
    """
    span = trip.goal - trip.start
    gap = trip.parabola.gap / abs(span)  # the paper's C
    between = [each for each in ((trip.robots - trip.start) / span).tolist() if 0 <= each.real <= 1]

    def middles(lines: list[float]) -> list[float]:
        return [(low + high) / 2 for low, high in pairwise(sorted(lines)) if high - low >= gap]

    across = [each.imag for each in between] or [0.0]
    xs = middles([0.0, 1.0, *(each.real for each in between)])
    ys = middles([min(across) - 2 * gap, max(across) + 2 * gap, *across])
    return np.array([complex(x, y) for y in sorted(ys, key=abs) for x in xs][:MOST_POINTS], complex)


@kernel
def _best_arc(grid: OccupancyGrid, ends: Ends, prices: Prices, middles: Points, arc: Points) -> bool:
    """Tries both parabolas through each pair of middle points, and leaves the best in `arc` if any is free.

    A parabola through 0 and 1 whose axis leans by tan θ = k is y = c·u·(1 - u), where u = x - k·y.
    That two more points share one c is the paper's eq. 1, a quadratic in k.
    """
    least, best = math.inf, (0.0, 0.0)
    for pair in range(len(middles) ** 2):
        p, q = middles[pair // len(middles)], middles[pair % len(middles)]
        if p.real >= q.real or p.imag * q.imag <= 0:
            continue
        a, b = p.imag * q.imag * (p.imag - q.imag), 2 * p.imag * q.imag * (q.real - p.real)
        c = p.imag * q.real * (1 - q.real) - q.imag * p.real * (1 - p.real)
        stable = -(b + math.copysign(math.sqrt(b * b - 4 * a * c), b)) / 2  # NaN where there is no such parabola
        for lean in (c / stable, stable / a):
            u, v = p.real - lean * p.imag, q.real - lean * q.imag
            if 0 < u < 1 and 0 < v < 1:
                height = p.imag / (u * (1 - u))
                penalty = _penalty(ends, prices, lean, height, arc)
                if penalty < least and is_free(grid, arc):
                    least, best = penalty, (lean, height)
    _penalty(ends, prices, best[0], best[1], arc)
    return least < math.inf


@kernel
def _penalty(ends: Ends, prices: Prices, lean: float, height: float, arc: Points) -> float:
    """Samples a parabola into `arc`. Returns its length, plus prices on its curvature and on the turn into it."""
    (start, goal, velocity), (curvature_price, turn_price) = ends, prices
    span, bulge = goal - start, complex(lean, 1.0) * height
    length = curvature = 0.0
    for i in range(PIECES + 1):
        u = i / PIECES
        arc[i] = start + span * (u + bulge * (u * (1 - u)))
        length += norm(arc[i] - arc[max(0, i - 1)])
        curvature = max(curvature, 2 * abs(height) / (norm(1 + bulge * (1 - 2 * u)) ** 3 * norm(span)))
    turn = math.acos(min(1.0, max(-1.0, dot(unit(velocity), unit(span * (1 + bulge))))))
    return length + curvature_price * curvature + turn_price * turn * norm(velocity)


@kernel
def is_free(grid: OccupancyGrid, arc: Points) -> bool:
    """Returns whether an arc stays on the grid and touches no blocked cell."""
    for i in range(1, len(arc)):
        inside = 0 < arc[i].real < len(grid.columns) - 1 and 0 < arc[i].imag < len(grid.rows) - 1
        if not (inside and in_sight(grid, arc[i - 1], arc[i])):
            return False
    return True
