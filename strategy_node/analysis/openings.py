"""Places for the attackers without the ball: the gap map, weighted by what a pass there would be worth."""

import math

import numpy as np

from soccer_core.field import Field
from soccer_core.geometry import Vec
from soccer_core.jit import kernel
from soccer_core.plane import cross, dot, norm, unit
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.gap_map import draw_gaps, gap_terms
from strategy_node.analysis.grid import grid
from strategy_node.analysis.pass_map import PassMap
from strategy_node.analysis.situation import Array, Situation


class Openings:
    """Hands out the best places one after another, each away from those before it."""

    def __init__(self) -> None:
        self.places: list[Vec] = []  # by rank
        self.previous: list[Vec] = []  # the places before the map was last renewed
        self._terms = self._scores = np.empty(0)
        self._renewal: tuple[float, Field] | None = None
        self._drawn_in = -1  # the cycle

    def place(self, situation: Situation, ball: Vec, rank: int, by_gaps_alone: bool = False) -> Vec:
        """Returns the place of that rank, where 0 is the best. `by_gaps_alone` uses Triton's own score."""
        settings = situation.settings.opening
        if self._renewal != (renewal := (situation.period_number // settings.periods, situation.field)):
            self._renewal, self.previous, self.places = renewal, self.places, []
            self._terms = gap_terms(situation, ball)
            self._scores = self._terms.prod(axis=0) if by_gaps_alone else self._weighted(situation, ball)
            if region := situation.world.region:
                self._scores *= grid(situation.field).inside(region.grown(-situation.settings.pass_map.edge_margin))
        if self._drawn_in != situation.cycle:
            self._drawn_in = situation.cycle
            draw_gaps(situation, self._terms)
        while len(self.places) <= rank:
            cells, scores = grid(situation.field), self._scores
            if len(self.places) < len(self.previous):
                moves = cells.distances(self.previous[len(self.places)])
                scores = scores * (1 + settings.hysteresis / (1 + moves**2))
            self.places.append(place := cells.point(scores.argmax()))
            spacing = settings.spacing * situation.field.length
            self._scores = self._scores * np.minimum(1.0, cells.distances(place) / spacing) ** 2
        return self.places[rank]

    def _weighted(self, situation: Situation, ball: Vec) -> Array:
        cells = grid(situation.field)
        goal = PassMap(situation, ball, cells.x, cells.y).goal
        return _opening_scores(cells.x, cells.y, complex(*ball), self._terms, goal, situation.constants)


@kernel
def _opening_scores(x: Array, y: Array, ball: complex, terms: Array, goal: Array, constants: Constants) -> Array:
    """Returns each cell's score: its gap terms, times its chance of a goal, if it is in range and blocks no shot."""
    field, settings = constants[0].field, constants[0].opening
    scores = np.empty(len(x))
    to_goal = unit(field.length / 2 - ball)
    for k in range(len(x)):
        offset = complex(x[k], y[k]) - ball
        aside = abs(cross(offset, to_goal)) if dot(offset, to_goal) > 0 else math.inf
        distance = norm(offset)
        in_range = min(max(distance - settings.min_distance, 0.0), 1.0) / (1 + max(0.0, distance - field.length / 2))
        free = terms[0, k] * (settings.room_floor + terms[1, k]) * (settings.lane_floor + terms[2, k])
        value = settings.midway_weight * terms[3, k] + goal[k]
        scores[k] = free * value * min(1.0, aside / settings.shot_clearance) * in_range
    return scores
