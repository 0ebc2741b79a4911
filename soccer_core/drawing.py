"""Named layers that any stage can draw on in one line, in the team frame: `canvas.circle("zones", ball, 0.5)`."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from soccer_core.geometry import Rect, Vec, as_vec

WHITE, RED, ORANGE, CYAN, VIOLET = "#ffffff", "#ff5c5c", "#ffa53d", "#5ce1ff", "#c9a0ff"
NUMBERS = "numbers"  # the layer that is watched while plots are open


class Figure(str, Enum):
    """The kinds of shape."""

    LINE = "line"
    CIRCLE = "circle"
    TEXT = "text"


class Shape(NamedTuple):
    """A line through its points, or a circle or a text at its one point."""

    layer: str
    figure: Figure
    color: str
    points: tuple[Vec, ...]
    radius: float = 0.0
    text: str = ""


class HeatMap(NamedTuple):
    """A grid of scores that covers a rectangle of the field."""

    layer: str
    area: Rect
    columns: int
    cells: bytes  # 0 to 100, row by row from the lowest y


class Number(NamedTuple):
    """A value that a stage offers for plotting."""

    name: str
    value: float


class Drawing(NamedTuple):
    """All that one stage drew in one cycle."""

    stage: str
    layers: tuple[str, ...] = ()  # every layer that it has offered, watched or not
    shapes: tuple[Shape, ...] = ()
    heat_maps: tuple[HeatMap, ...] = ()
    numbers: tuple[Number, ...] = ()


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
        self._numbers: dict[str, float] = {}

    def wants(self, layer: str) -> bool:
        """Returns whether somebody watches the layer, and adds it to those that viewers can choose from."""
        self._offered.add(str(layer))
        return layer in self.watched

    def line(self, layer: str, points: Iterable[Vec], color: str = WHITE) -> None:
        """Draws straight lines from each point to the next."""
        if self.wants(layer):
            self._shapes.append(Shape(layer, Figure.LINE, str(color), tuple(map(as_vec, points))))

    def circle(self, layer: str, center: Vec, radius: float, color: str = WHITE) -> None:
        """Draws the outline of a circle."""
        if self.wants(layer):
            self._shapes.append(Shape(layer, Figure.CIRCLE, str(color), (as_vec(center),), float(radius)))

    def text(self, layer: str, place: Vec, text: str, color: str = WHITE) -> None:
        """Writes a text, centred on `place`."""
        if self.wants(layer):
            self._shapes.append(Shape(layer, Figure.TEXT, str(color), (as_vec(place),), text=str(text)))

    def heat(self, layer: str, area: Rect, scores: ArrayLike) -> None:
        """Draws a heat map. `scores` lie between 0 and 1, indexed [y, x], in square cells that fill `area`."""
        if self.wants(layer):
            cells = np.rint(np.clip(np.nan_to_num(scores), 0.0, 1.0) * 100).astype(np.uint8)
            self._heat_maps.append(HeatMap(layer, Rect(*map(float, area)), cells.shape[1], cells.tobytes()))

    def number(self, name: str, value: float) -> None:
        """Offers a value to the browser's plots. Of several with one name in a cycle, the last counts."""
        if NUMBERS in self.watched:
            self._numbers[str(name)] = float(value)

    def take(self, stage: str) -> Drawing:
        """Returns what has been drawn, and starts a new drawing."""
        numbers = tuple(map(Number._make, self._numbers.items()))
        drawing = Drawing(stage, tuple(sorted(self._offered)), tuple(self._shapes), tuple(self._heat_maps), numbers)
        self._shapes, self._heat_maps, self._numbers = [], [], {}
        return drawing
