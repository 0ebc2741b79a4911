"""Runs today's strategy and planner on recorded worlds."""

import math

from planner_node.planner import Planner
from planner_node.settings import PlannerSettings
from soccer_core.parameter_files import configured
from soccer_match.bags.recording import Choices, Recording
from soccer_match.team import Parameters
from soccer_ros import topics
from strategy_node.settings import StrategySettings
from strategy_node.strategy import Strategy
from strategy_node.watcher import PlaybookWatcher

RUN_UP = 3.0  # s of worlds that are decided before the one asked for, since decisions have hysteresis and timers


class Rerun:
    """Says what today's code would have chosen, with the playbook as it was last saved."""

    def __init__(self, recording: Recording, playbook: str, parameters: Parameters) -> None:
        self._recording, self._parameters = recording, parameters
        self._watcher = PlaybookWatcher(playbook)
        self._plays = self._watcher.load()
        self._choices: Choices | None = None
        self._reached = -math.inf  # the time of the last world that was decided
        self._start_afresh()

    @property
    def problem(self) -> str:
        """Why the playbook does not load, or else the exception that a play has raised, if any."""
        return self._watcher.problem or self._strategy.trouble

    def choices(self, at: float) -> Choices | None:
        """Returns the choices for the world recorded at `at` seconds, or None while no playbook has loaded.

        Playing forward carries on from the last call. After a jump or a saved playbook it starts `RUN_UP` earlier.
        """
        plays = self._watcher.poll()
        if plays or not self._reached <= at <= self._reached + RUN_UP:
            self._plays = plays or self._plays
            self._start_afresh()
        if self._plays and at > self._reached:
            self._decide(max(math.nextafter(self._reached, math.inf), at - RUN_UP), at)
        self._reached = at
        return self._choices

    def _decide(self, start: float, end: float) -> None:
        intents = None
        for time, world in self._recording.read(topics.WORLD, start, end):
            game = self._recording.game(time)
            intents = self._strategy.decide(world, game)
            self._planner.plan(world, game, intents)
        self._choices = intents and Choices(intents, self._strategy.explain(), self._planner.explain())

    def _start_afresh(self) -> None:
        settings = configured(StrategySettings, self._parameters.get("strategy", {}))
        self._strategy = Strategy(settings, playbook=self._plays or ())
        self._planner = Planner(configured(PlannerSettings, self._parameters.get("planner", {})))
        self._reached = -math.inf
