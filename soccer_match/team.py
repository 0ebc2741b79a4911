"""The whole team in one object, with no ROS: the same classes that the live graph runs as nodes."""

from collections.abc import Callable, Iterable, Mapping

from planner_node.planner import Planner
from planner_node.settings import PlannerSettings
from referee_node.referee import Referee
from referee_node.settings import RefereeSettings
from soccer_core.drawing import Canvas
from soccer_core.game import GameState
from soccer_core.league import Color
from soccer_core.orders import Commands, Intents
from soccer_core.parameter_files import configured
from soccer_core.vision import Detections, Fix
from soccer_core.world import World
from strategy_node.playbook import Play
from strategy_node.settings import StrategySettings
from strategy_node.strategy import Strategy
from tracker_node.settings import TrackerSettings
from tracker_node.tracker import Tracker

Playbook = str | Iterable[Play]  # a built-in one's name, the path of a file, or the plays themselves
Parameters = Mapping[str, Mapping[str, object]]  # by node, then by dotted name: {"tracker": {"limits.speed": 2.0}}


class Team:
    """Give the referee's packets to `referee`, geometry and feedback to `tracker`, and each picture to `answer`."""

    def __init__(
        self,
        color: Color,
        playbook: Playbook = "default",
        parameters: Parameters | None = None,
        canvas: Canvas | None = None,
    ) -> None:
        given = parameters or {}
        strategy = configured(StrategySettings, given.get("strategy", {}))
        if isinstance(playbook, str):
            strategy.playbook = playbook
        self.color = color
        self.referee = Referee(RefereeSettings(color=color.value))
        self.tracker = Tracker(configured(TrackerSettings, given.get("tracker", {})), canvas)
        self.strategy = Strategy(strategy, canvas, None if isinstance(playbook, str) else playbook)
        self.planner = Planner(configured(PlannerSettings, given.get("planner", {})), canvas)
        self.world: World | None = None
        self.game = GameState(color=color)
        self.intents = Intents(0.0)

    def answer(self, detections: Detections) -> Commands | None:
        """Commands, if this picture ends a camera cycle."""
        return self._cycle(detections.received, lambda: self.tracker.observe(detections))

    def answer_fix(self, fix: Fix, now: float) -> Commands | None:
        """Commands, in a blackout."""
        return self._cycle(now, lambda: self.tracker.note_fix(fix, now))

    def _cycle(self, now: float, track: Callable[[], World | None]) -> Commands | None:
        self.game = game = self.referee.state(now)
        self.tracker.set_game(game)
        if (world := track()) is None:
            return None
        self.world = world
        self.referee.see(world)  # as on the live graph, what it learns reaches the others with the next world
        self.intents = self.strategy.decide(world, game)
        commands = self.planner.plan(world, game, self.intents)
        self.tracker.note_commands(commands, now)
        return commands
