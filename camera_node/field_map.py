"""The map against which landmarks are matched. Positions and directions are complex numbers, x + yj."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from camera_node.projection import Array
from soccer_core.field import GOAL_WALL, Field
from soccer_core.geometry import Rect


class MapLines(NamedTuple):
    """Holds straight lines of the map, with one array element for each."""

    middles: Array
    directions: Array  # of length 1
    half_lengths: Array


class FieldMap:
    """Holds the field's lines, the bases of its walls, and the four corners of each goal.

    The map looks the same when rotated by 180°, so landmarks cannot tell a pose from that "mirror image" of it.
    """

    def __init__(self, field: Field, long_line: bool = False) -> None:
        self.field = field
        x, y = field.length / 2, field.width / 2
        ours = _sides(field.our_area)[:3]  # the fourth lies on the goal line
        lines = [*_sides(field.lines), (-y * 1j, y * 1j), *ours, *((-a, -b) for a, b in ours)]
        self.lines = _map_lines(lines + [(-x, x)] * long_line)
        post, back = field.goal_width / 2 + GOAL_WALL, x + field.goal_depth
        inside_goal = np.array([complex(back, -post), complex(back, post)])
        self.walls = _map_lines([*_sides(field.walls), tuple(inside_goal), tuple(-inside_goal)])
        corners = np.array([complex(depth, side) for depth in (x, field.walls.max_x) for side in (-post, post)])
        self.goals = np.array([corners, -corners])  # the side walls run back to the outer wall


def _sides(rect: Rect) -> list[tuple[complex, complex]]:
    return list(pairwise(complex(*corner) for corner in rect.outline))


def _map_lines(ends: list[tuple[complex, complex]]) -> MapLines:
    starts, stops = np.array(ends, complex).T
    return MapLines((starts + stops) / 2, (stops - starts) / abs(stops - starts), abs(stops - starts) / 2)
