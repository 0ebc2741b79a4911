"""The newest value of every topic that the monitor follows, for the browser and rviz to show."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeVar

from monitor_node import overlay
from soccer_core.drawing import Canvas, Drawing, Figure, HeatMap, Shape
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState
from soccer_core.orders import Commands, Feedback, Feedbacks, Intents
from soccer_core.playback import Playback
from soccer_core.reasons import Decision, Plans
from soccer_core.timeline import Timeline
from soccer_core.world import World

K = TypeVar("K")
V = TypeVar("V")

STREAM_TIMEOUT = 1.0  # s; a stream that is quiet for longer has stopped
DIAGNOSTIC_TIMEOUT = 3.0  # s; nodes report once a second
FORGET_TIMEOUT = 60.0  # s; a part that nobody reports on for this long is gone for good
CYCLE_TIME = 0.15  # s after a world within which every stage has answered it
MAX_SHAPES = 2000  # from one stage in one cycle
MAX_EXTENT = 1e4  # metres; nothing beyond can be meant


class Diagnostic(NamedTuple):
    """One entry of /diagnostics: a node, or a part such as "tracker: camera 0"."""

    name: str
    problem: str
    values: Mapping[str, str]


class Layer(NamedTuple):
    """What all stages have drawn on one layer."""

    shapes: tuple[Shape, ...] = ()
    heat_maps: tuple[HeatMap, ...] = ()


class Answers:
    """The newest intents, decision and plans from one source. Each carries the time of the world that it answers."""

    def __init__(self) -> None:
        self.intents, self.decision, self.plans = Intents(-math.inf), Decision(-math.inf), Plans(-math.inf)

    def hear(self, answer: Intents | Decision | Plans) -> None:
        """Keeps an answer in the place of the last one of its kind."""
        match answer:
            case Intents():
                self.intents = answer
            case Decision():
                self.decision = answer
            case Plans():
                self.plans = answer


class MonitorState:
    """Holds what was last heard. Drawings and intents age against the world and not the clock, so a pause keeps them.

    Each `hear_` method takes one message, and `now` is the time of its arrival.
    """

    def __init__(self) -> None:
        self.world = World(0.0, DIVISION_B)  # an empty field, until there is a real one
        self.game = GameState()
        self.commands = Commands(0, 0)
        self.answers = Answers()  # the team's, whether live or recorded
        self.todays_answers = Answers()  # of today's code, to the worlds of a bag
        self.playback: Playback | None = None  # None where time cannot be stopped
        self.timeline: Timeline | None = None  # None unless a recording is played
        self.canvas = Canvas()  # for the monitor's own layers; `canvas.watched` is all that anyone watches
        self._world_at = self._intents_at = -math.inf
        self._drawings: dict[str, tuple[float, Drawing]] = {}
        self._feedback: dict[int, tuple[float, Feedback]] = {}
        self._diagnostics: dict[str, tuple[float, Diagnostic]] = {}

    def hear_world(self, world: World, now: float) -> None:
        """Keeps a world, and draws the monitor's own layers for it."""
        self.world, self._world_at = world, now
        overlay.draw(self.canvas, world, self.intents)
        self.hear_drawing(self.canvas.take("monitor"), now)

    def hear_game(self, game: GameState) -> None:
        """Keeps a game state."""
        self.game = game

    def hear_intents(self, intents: Intents, now: float) -> None:
        """Keeps the team's intents."""
        self.answers.intents, self._intents_at = intents, now

    def hear_commands(self, commands: Commands, now: float) -> None:
        """Keeps the commands."""
        if not self._is_frozen(now):
            self.commands = commands

    def hear_drawing(self, drawing: Drawing, now: float) -> None:
        """Keeps a drawing without what no viewer could show, so that a slip in one play spoils only its own shape."""
        if not self._is_frozen(now):
            shapes = tuple(filter(_can_draw_shape, drawing.shapes[:MAX_SHAPES]))
            heat_maps = tuple(filter(_can_draw_heat_map, drawing.heat_maps))
            self._drawings[drawing.stage] = (now, drawing._replace(shapes=shapes, heat_maps=heat_maps))

    def hear_feedback(self, feedbacks: Feedbacks, now: float) -> None:
        """Keeps the feedback of each robot."""
        self._feedback |= {robot.id: (now, robot) for robot in feedbacks.robots}

    def hear_diagnostics(self, diagnostics: Iterable[Diagnostic], now: float) -> None:
        """Keeps the entries of one message."""
        self._diagnostics = {name: each for name, each in self._diagnostics.items() if now - each[0] < FORGET_TIMEOUT}
        self._diagnostics |= {each.name: (now, each) for each in diagnostics}

    def forget_diagnostics(self) -> None:
        """Drops all entries. Call it on ceasing to listen: a node is not silent just because nobody listened."""
        self._diagnostics.clear()

    @property
    def is_paused(self) -> bool:
        """Whether time stands still on the field, as it also does at the end of a recording."""
        speed, position, duration = self.playback or Playback()
        return not speed or (duration is not None and position == duration)

    @property
    def is_recorded(self) -> bool:
        """Whether the team's choices come from a bag."""
        return self.timeline is not None and self.timeline.holds_decisions

    def is_seeing(self, now: float) -> bool:
        """Returns whether the world that we hold is that of the present moment."""
        return now - self._world_at < STREAM_TIMEOUT or self._is_frozen(now)

    @property
    def intents(self) -> Intents:
        """The team's intents, which are empty once strategy has fallen silent."""
        return self.answers.intents if self._world_at - self._intents_at < STREAM_TIMEOUT else Intents(0.0)

    @property
    def offered(self) -> list[str]:
        """The names of all layers that can be watched."""
        return sorted({name for _, drawing in self._drawings.values() for name in drawing.layers})

    @property
    def numbers(self) -> dict[str, float]:
        """The numbers that the stages offer for plotting, by name."""
        return dict(number for drawing in self._recent_drawings() for number in drawing.numbers)

    def layer(self, name: str) -> Layer:
        """Returns what is drawn on a layer."""
        drawings = self._recent_drawings()
        return Layer(
            tuple(shape for drawing in drawings for shape in drawing.shapes if shape.layer == name),
            tuple(heat for drawing in drawings for heat in drawing.heat_maps if heat.layer == name),
        )

    def feedback(self, now: float) -> dict[int, Feedback]:
        """Returns the feedback of each robot that still answers, by id."""
        return _since(self._feedback, now - STREAM_TIMEOUT)

    def diagnostics(self, now: float) -> list[Diagnostic]:
        """Returns the entries by name. A node that has fallen silent is itself a problem; its parts are left out."""
        fresh = _since(self._diagnostics, now - DIAGNOSTIC_TIMEOUT)
        silent = [
            Diagnostic(name, f"no report for {now - heard_at:.0f} s", {})
            for name, (heard_at, _) in self._diagnostics.items()
            if name not in fresh and ":" not in name
        ]
        return sorted([*fresh.values(), *silent], key=lambda each: each.name)

    def _is_frozen(self, now: float) -> bool:
        """Returns whether a league log is paused, and its last cycle is over.

        The team then gets no worlds. The planner stops the robots and draws nothing, which is no part of the moment.
        """
        is_league_log = self.timeline is not None and not self.timeline.holds_decisions
        return is_league_log and self.is_paused and CYCLE_TIME < now - self._world_at < math.inf

    def _recent_drawings(self) -> list[Drawing]:
        return list(_since(self._drawings, self._world_at - STREAM_TIMEOUT).values())


def _since(heard: Mapping[K, tuple[float, V]], time: float) -> dict[K, V]:
    """Returns the values that were heard after `time`."""
    return {key: value for key, (heard_at, value) in heard.items() if heard_at > time}


def _can_draw_shape(shape: Shape) -> bool:
    enough_points = len(shape.points) >= (2 if shape.figure is Figure.LINE else 1)
    in_reach = all(abs(x) < MAX_EXTENT and abs(y) < MAX_EXTENT for x, y in shape.points)
    return enough_points and in_reach and 0 <= shape.radius < MAX_EXTENT


def _can_draw_heat_map(heat: HeatMap) -> bool:
    left, bottom, right, top = heat.area
    has_area = -MAX_EXTENT < left < right < MAX_EXTENT and -MAX_EXTENT < bottom < top < MAX_EXTENT
    return has_area and 0 < heat.columns <= len(heat.cells) and len(heat.cells) % heat.columns == 0
