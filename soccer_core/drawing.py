"""Named layers that any stage can draw on in one line, in the team frame: `canvas.circle("zones", ball, 0.5)`."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from soccer_core.geometry import Rect, Vec, as_vec

WHITE, RED, ORANGE, CYAN, VIOLET = "#ffffff", "#ff5c5c", "#ffa53d", "#5ce1ff", "#c9a0ff"


class Figure(str, Enum):
    LINE = "line"
    CIRCLE = "circle"
    TEXT = "text"


class Shape(NamedTuple):
    layer: str
    figure: Figure
    color: str
    points: tuple[Vec, ...]
    radius: float = 0.0
    text: str = ""


class HeatMap(NamedTuple):
    layer: str
    area: Rect
    columns: int
    cells: bytes  # 0 to 100, row by row from the lowest y


class Drawing(NamedTuple):
    """All that one stage drew in one cycle."""

    stage: str
    layers: tuple[str, ...] = ()  # every layer that it has offered, watched or not
    shapes: tuple[Shape, ...] = ()
    heat_maps: tuple[HeatMap, ...] = ()


class Layers(NamedTuple):
    """The layers that someone is watching."""

    names: tuple[str, ...] = ()


class Canvas:
    """Keeps only what is drawn on a watched layer. Ask `wants` before working out something costly to draw."""

    def __init__(self, watched: Iterable[str] = ()) -> None:
        self.watched = frozenset(watched)
        self._offered: set[str] = set()
        self._shapes: list[Shape] = []
        self._heat_maps: list[HeatMap] = []

    def wants(self, layer: str) -> bool:
        self._offered.add(str(layer))
        return layer in self.watched

    def line(self, layer: str, points: Iterable[Vec], color: str = WHITE) -> None:
        if self.wants(layer):
            self._shapes.append(Shape(layer, Figure.LINE, str(color), tuple(map(as_vec, points))))

    def circle(self, layer: str, center: Vec, radius: float, color: str = WHITE) -> None:
        if self.wants(layer):
            self._shapes.append(Shape(layer, Figure.CIRCLE, str(color), (as_vec(center),), float(radius)))

    def text(self, layer: str, place: Vec, text: str, color: str = WHITE) -> None:
        if self.wants(layer):
            self._shapes.append(Shape(layer, Figure.TEXT, str(color), (as_vec(place),), text=str(text)))

    def heat(self, layer: str, area: Rect, scores: ArrayLike) -> None:
        """`scores` lie between 0 and 1, indexed [y, x], in square cells that fill `area`."""
        if self.wants(layer):
            cells = np.rint(np.clip(np.nan_to_num(scores), 0.0, 1.0) * 100).astype(np.uint8)
            self._heat_maps.append(HeatMap(layer, Rect(*map(float, area)), cells.shape[1], cells.tobytes()))

    def take(self, stage: str) -> Drawing:
        """Hands over the drawing, and starts a new one."""
        drawing = Drawing(stage, tuple(sorted(self._offered)), tuple(self._shapes), tuple(self._heat_maps))
        self._shapes, self._heat_maps = [], []
        return drawing
