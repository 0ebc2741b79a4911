"""All that the monitor has last heard, for the browser and rviz to show."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeVar

from monitor_node import overlay
from soccer_core.drawing import Canvas, Drawing, Figure, HeatMap, Shape
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState
from soccer_core.orders import Feedback, Feedbacks, Intents
from soccer_core.world import World

K = TypeVar("K")
V = TypeVar("V")

FRESH = 1.0  # a stream that is quiet for longer has stopped
REPORTS_FRESH = 3.0  # nodes report, and offer their layers, once a second
FORGET = 60.0  # a part that nobody reports on for this long is gone for good
MAX_SHAPES = 2000  # from one stage in one cycle
MAX_EXTENT = 1e4  # metres; nothing beyond can be meant


class Report(NamedTuple):
    """One entry of /diagnostics: a node, or a part such as "tracker: camera 0"."""

    name: str
    problem: str
    values: Mapping[str, str]


class Layer(NamedTuple):
    """What all stages have drawn on one layer."""

    shapes: tuple[Shape, ...] = ()
    heat_maps: tuple[HeatMap, ...] = ()


class Picture:
    """Drawings and intents age against the world and not the clock, so that a paused game keeps them."""

    def __init__(self) -> None:
        self.world = World(0.0, DIVISION_B)  # an empty field, until there is a real one
        self.game = GameState()
        self.canvas = Canvas()  # for the monitor's own layers; `canvas.watched` is all that anyone watches
        self._world_at = -math.inf
        self._intents = (-math.inf, Intents(0.0))
        self._drawings: dict[str, tuple[float, Drawing]] = {}
        self._feedback: dict[int, tuple[float, Feedback]] = {}
        self._reports: dict[str, tuple[float, Report]] = {}

    def hear_world(self, world: World, now: float) -> None:
        self.world, self._world_at = world, now
        overlay.draw(self.canvas, world, self.intents)
        self.hear_drawing(self.canvas.take("monitor"), now)

    def hear_game(self, game: GameState) -> None:
        self.game = game

    def hear_intents(self, intents: Intents, now: float) -> None:
        self._intents = (now, intents)

    def hear_drawing(self, drawing: Drawing, now: float) -> None:
        """Leaves out what no viewer could show, so that a slip in one play spoils no more than its own shape."""
        shapes = tuple(filter(_can_draw, drawing.shapes[:MAX_SHAPES]))
        heat_maps = tuple(filter(_can_spread, drawing.heat_maps))
        self._drawings[drawing.stage] = (now, drawing._replace(shapes=shapes, heat_maps=heat_maps))

    def hear_feedback(self, feedbacks: Feedbacks, now: float) -> None:
        self._feedback |= {robot.id: (now, robot) for robot in feedbacks.robots}

    def hear_reports(self, reports: Iterable[Report], now: float) -> None:
        self._reports = {name: heard for name, heard in self._reports.items() if now - heard[0] < FORGET}
        self._reports |= {report.name: (now, report) for report in reports}

    def forget_reports(self) -> None:
        """Call it on ceasing to listen: a node is not silent just because nobody listened."""
        self._reports.clear()

    def is_seeing(self, now: float) -> bool:
        return now - self._world_at < FRESH

    @property
    def intents(self) -> Intents:
        heard_at, intents = self._intents
        return intents if self._world_at - heard_at < FRESH else Intents(0.0)

    @property
    def offered(self) -> list[str]:
        return sorted({name for _, drawing in self._drawings.values() for name in drawing.layers})

    def layer(self, name: str) -> Layer:
        drawings = _since(self._drawings, self._world_at - FRESH).values()
        return Layer(
            tuple(shape for drawing in drawings for shape in drawing.shapes if shape.layer == name),
            tuple(heat for drawing in drawings for heat in drawing.heat_maps if heat.layer == name),
        )

    def feedback(self, now: float) -> dict[int, Feedback]:
        return _since(self._feedback, now - FRESH)

    def reports(self, now: float) -> list[Report]:
        """A node that has fallen silent is itself a problem. Its parts are then left out."""
        fresh = _since(self._reports, now - REPORTS_FRESH)
        silent = [
            Report(name, f"no report for {now - heard_at:.0f} s", {})
            for name, (heard_at, _) in self._reports.items()
            if name not in fresh and ":" not in name
        ]
        return sorted([*fresh.values(), *silent], key=lambda report: report.name)


def _since(heard: Mapping[K, tuple[float, V]], time: float) -> dict[K, V]:
    return {key: value for key, (heard_at, value) in heard.items() if heard_at > time}


def _can_draw(shape: Shape) -> bool:
    enough_points = len(shape.points) >= (2 if shape.figure is Figure.LINE else 1)
    in_reach = all(abs(x) < MAX_EXTENT and abs(y) < MAX_EXTENT for x, y in shape.points)
    return enough_points and in_reach and 0 <= shape.radius < MAX_EXTENT


def _can_spread(heat: HeatMap) -> bool:
    left, bottom, right, top = heat.area
    has_area = -MAX_EXTENT < left < right < MAX_EXTENT and -MAX_EXTENT < bottom < top < MAX_EXTENT
    return has_area and 0 < heat.columns <= len(heat.cells) and len(heat.cells) % heat.columns == 0
