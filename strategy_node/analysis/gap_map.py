"""Triton's gap map (2021, section 5.2): where a robot without the ball is of use, as the product of four terms.

Each term runs from 0 to 1. F1 is for keeping off the lines and the defense areas, F2 for room from opponents, F3 for a
free lane from the ball, and F4 for lying midway between the ball and their goal line.
"""

import math

import numpy as np

from soccer_core.geometry import Vec, as_vec
from soccer_core.jit import kernel
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.grid import grid
from strategy_node.analysis.pass_map import EPSILON, edge_distance
from strategy_node.analysis.situation import Array, Situation

LAYERS = {"gap map": slice(4), **{f"gap map F{k + 1}": slice(k, k + 1) for k in range(4)}}


def gap_terms(situation: Situation, ball: Vec) -> Array:
    """Returns F1 to F4 for each cell of the grid, indexed [term, cell]."""
    cells = grid(situation.field)
    return _gap_terms(cells.x, cells.y, *as_vec(ball), situation.blocker_rows, situation.constants)


def draw_gaps(situation: Situation, terms: Array) -> None:
    """Draws the map, and each of its terms, on whichever of their layers is watched."""
    for layer, shown in LAYERS.items():
        if situation.canvas.wants(layer):
            grid(situation.field).draw(situation.canvas, layer, terms[shown].prod(axis=0))


@kernel
def _gap_terms(x: Array, y: Array, ball_x: float, ball_y: float, foes: Array, constants: Constants) -> Array:
    """Returns the terms. F4 is min(b, f) / mean(b, f), for distances b to the ball and f to their goal line."""
    field, settings, edge_margin = constants[0].field, constants[0].opening, constants[0].pass_map.edge_margin
    terms = np.empty((4, len(x)))
    cone_cosine = math.cos(settings.cone)
    for k in range(len(x)):
        to_ball = math.sqrt((x[k] - ball_x) ** 2 + (y[k] - ball_y) ** 2) + EPSILON
        to_front = field.length / 2 - x[k]
        ux, uy = (x[k] - ball_x) / to_ball, (y[k] - ball_y) / to_ball
        room_squared, lane = settings.room**2, settings.lane
        for i in range(len(foes)):
            dx, dy = foes[i, 0] - ball_x, foes[i, 1] - ball_y
            along, across = dx * ux + dy * uy, abs(dx * uy - dy * ux)
            room_squared = min(room_squared, (along - to_ball) ** 2 + across**2)
            if 0 < along < to_ball and along**2 > cone_cosine**2 * (dx**2 + dy**2):
                lane = min(lane, across)
        terms[0, k] = min(max(edge_distance(x[k], y[k], field) / edge_margin, 0.0), 1.0)
        terms[1, k] = math.sqrt(room_squared) / settings.room
        terms[2, k] = lane / settings.lane
        terms[3, k] = min(to_ball, to_front) / ((to_ball + to_front) / 2)
    return terms
