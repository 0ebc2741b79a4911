"""The cells on which maps of the field are worked out."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.drawing import Canvas
from soccer_core.field import Field
from soccer_core.geometry import Rect, Vec
from strategy_node.analysis.situation import Array

COLUMNS = 40


class Grid(NamedTuple):
    """Square cells that cover the field."""

    area: Rect
    x: Array  # of each cell's centre, row by row
    y: Array

    def point(self, cell: int | np.intp) -> Vec:
        """Returns a cell's centre."""
        return Vec(float(self.x[cell]), float(self.y[cell]))

    def distances(self, point: Vec) -> Array:
        """Returns each cell's distance from a point."""
        return np.sqrt((self.x - point.x) ** 2 + (self.y - point.y) ** 2)

    def inside(self, rect: Rect) -> NDArray[np.bool_]:
        """Returns whether each cell's centre lies in a rectangle."""
        return (rect.min_x < self.x) & (self.x < rect.max_x) & (rect.min_y < self.y) & (self.y < rect.max_y)

    def draw(self, canvas: Canvas, layer: str, scores: Array) -> None:
        """Draws a score from 0 to 1 for each cell as a heat map."""
        canvas.heat(layer, self.area, scores.reshape(-1, COLUMNS))


@lru_cache(maxsize=2)
def grid(field: Field) -> Grid:
    """Returns the grid for a field."""
    size = field.length / COLUMNS
    count = max(1, int(field.width / size))
    area = Rect(-field.length / 2, -count * size / 2, field.length / 2, count * size / 2)
    x, y = np.meshgrid(area.min_x + (np.arange(COLUMNS) + 0.5) * size, area.min_y + (np.arange(count) + 0.5) * size)
    return Grid(area, x.ravel(), y.ravel())
