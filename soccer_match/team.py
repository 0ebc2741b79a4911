"""The whole team in one object, with no ROS: the same classes that the live graph runs as nodes."""

from collections.abc import Iterable, Mapping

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
    """One team's referee, tracker, strategy and planner.

    Give the referee's packets to `referee`, geometry and feedback to `tracker`, and each camera frame to `answer`.
    """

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
        fixed = {"color": color.value, "team_name": "", "private_key": ""}  # a file for a real field may set these
        self.color = color
        self.referee = Referee(configured(RefereeSettings, {**given.get("referee", {}), **fixed}))
        self.tracker = Tracker(configured(TrackerSettings, given.get("tracker", {})), canvas)
        self.strategy = Strategy(strategy, canvas, None if isinstance(playbook, str) else playbook)
        self.planner = Planner(configured(PlannerSettings, given.get("planner", {})), canvas)
        self.world: World | None = None
        self.game = GameState(color=color)
        self.intents = Intents(0.0)

    def answer(self, detections: Detections) -> Commands | None:
        """Takes a camera frame. Returns commands if it ends a camera cycle."""
        self._follow_referee(detections.received)
        world = self.tracker.observe(detections)
        return self._cycle(world, detections.received) if world else None

    def answer_fix(self, fix: Fix, now: float) -> Commands | None:
        """Takes a robot's own estimate of its pose. Returns commands if the overhead cameras are out."""
        self._follow_referee(now)
        world = self.tracker.note_fix(fix, now)
        return self._cycle(world, now) if world else None

    def _follow_referee(self, now: float) -> None:
        self.game = self.referee.state(now)
        self.tracker.set_game(self.game)

    def _cycle(self, world: World, now: float) -> Commands:
        """Runs strategy and planner on a new world."""
        self.world, game = world, self.game
        self.referee.see(world)  # as on the live graph, what it learns reaches the others with the next world
        self.intents = self.strategy.decide(world, game)
        commands = self.planner.plan(world, game, self.intents)
        self.tracker.note_commands(commands, now)
        return commands
