"""Places for the attackers without the ball: the gap map, weighted by what a pass there would be worth."""

import numpy as np

from soccer_core.geometry import Vec
from strategy_node.analysis.gap_map import draw_gaps, gap_terms
from strategy_node.analysis.grid import grid
from strategy_node.analysis.pass_map import score_passes
from strategy_node.analysis.situation import Array, Situation

REFRESH = 3  # beats
SPACING = 0.25  # of the field's length, between two attackers
LOYALTY = 0.6  # a place far from the present one must be this much better


class Openings:
    def __init__(self) -> None:
        self._places: list[Vec] = []
        self._previous: list[Vec] = []
        self._round = np.nan
        self._terms = self._scores = np.empty(0)

    def place(self, situation: Situation, ball: Vec, rank: int, by_gaps_alone: bool = False) -> Vec:
        """Rank 0 is the best place; each further one keeps away from those before it."""
        cells = grid(situation.field)
        if self._round != situation.beat // REFRESH or len(self._scores) != len(cells.x):
            self._round, self._previous, self._places = situation.beat // REFRESH, self._places, []
            self._terms = gap_terms(situation, ball)
            self._scores = self._terms.prod(axis=0) if by_gaps_alone else self._promise(situation, ball)
        if rank == 0:
            draw_gaps(situation, self._terms)
        while len(self._places) <= rank:
            scores = self._scores
            if len(self._places) < len(self._previous):
                scores = scores * (1 + LOYALTY / (1 + cells.distances(self._previous[len(self._places)]) ** 2))
            place = cells.point(scores.argmax())
            self._places.append(place)
            spacing = SPACING * situation.field.length
            self._scores = self._scores * np.minimum(1.0, cells.distances(place) / spacing) ** 2
        return self._places[rank]

    def _promise(self, situation: Situation, ball: Vec) -> Array:
        field, cells = situation.field, grid(situation.field)
        near_lines, room, lane, front = self._terms
        goal = score_passes(situation, ball, [], cells.x, cells.y).goal
        to_goal = (field.their_goal - ball).unit
        along = (cells.x - ball.x) * to_goal.x + (cells.y - ball.y) * to_goal.y
        across = np.abs((cells.x - ball.x) * to_goal.y - (cells.y - ball.y) * to_goal.x)
        out_of_the_shot = np.where(along > 0, np.minimum(1.0, across / 0.8), 1.0)
        distance = cells.distances(ball)
        in_range = np.clip(distance - 1.0, 0.0, 1.0) / (1 + np.maximum(0.0, distance - field.length / 2))
        promise: Array = near_lines * (0.3 + room) * (0.2 + lane) * (0.06 * front + goal) * out_of_the_shot * in_range
        return promise
