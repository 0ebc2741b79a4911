"""Triton's gap map (2021, section 5.2): where a robot without the ball is of use, as the product of F1 to F4."""

import math

import numpy as np

from soccer_core.geometry import Vec, as_vec
from soccer_core.jit import kernel
from strategy_node.analysis.grid import grid
from strategy_node.analysis.pass_map import EDGE_MARGIN, edge_distance
from strategy_node.analysis.situation import Array, Situation

LAYERS = {"gap map": slice(4), **{f"gap map F{k + 1}": slice(k, k + 1) for k in range(4)}}
ROOM = 1.0  # from the nearest opponent, for full marks
LANE = 0.5  # between the nearest opponent and the ball's way there, for full marks
CONE_COSINE = math.cos(math.radians(60))


def gap_terms(situation: Situation, ball: Vec) -> Array:
    """Indexed [term, cell]."""
    field, cells = situation.field, grid(situation.field)
    area = field.their_area
    return _gap_terms(
        cells.x, cells.y, *as_vec(ball), situation.foe_rows, field.length / 2, field.width / 2, area.min_x, area.max_y
    )


def draw_gaps(situation: Situation, terms: Array) -> None:
    cells = grid(situation.field)
    for layer, shown in LAYERS.items():
        if situation.canvas.wants(layer):
            cells.draw(situation.canvas, layer, terms[shown].prod(axis=0))


@kernel
def _gap_terms(
    x: Array,
    y: Array,
    ball_x: float,
    ball_y: float,
    foes: Array,
    half_length: float,
    half_width: float,
    area_x: float,
    area_y: float,
) -> Array:
    """F4 is min(b, f) over the mean of b and f, which is what the paper's formula means."""
    terms = np.empty((4, len(x)))
    for k in range(len(x)):
        to_ball = math.sqrt((x[k] - ball_x) ** 2 + (y[k] - ball_y) ** 2) + 1e-9
        to_front = half_length - x[k]
        ux, uy = (x[k] - ball_x) / to_ball, (y[k] - ball_y) / to_ball
        room_squared, lane = ROOM**2, LANE
        for i in range(len(foes)):
            dx, dy = foes[i, 0] - ball_x, foes[i, 1] - ball_y
            along, across = dx * ux + dy * uy, abs(dx * uy - dy * ux)
            room_squared = min(room_squared, (along - to_ball) ** 2 + across**2)
            if 0 < along < to_ball and along**2 > CONE_COSINE**2 * (dx**2 + dy**2):
                lane = min(lane, across)
        edge = edge_distance(x[k], y[k], half_length, half_width, area_x, area_y)
        terms[0, k] = min(max(edge / EDGE_MARGIN, 0.0), 1.0)
        terms[1, k] = math.sqrt(room_squared) / ROOM
        terms[2, k] = lane / LANE
        terms[3, k] = min(to_ball, to_front) / ((to_ball + to_front) / 2)
    return terms
