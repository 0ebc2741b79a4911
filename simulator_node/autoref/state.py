"""What all parts of the auto-referee share: the field as last observed, the present call, and the match report."""

import math
from collections.abc import Callable, Generator
from random import Random

from simulator_node.autoref.clock import Clock
from simulator_node.autoref.events import FOULS, PLAY_ON_FOULS, Event, Restart
from simulator_node.autoref.fouls import FoulDetector
from simulator_node.autoref.pitch import Pitch
from simulator_node.autoref.play import PlayPeriod
from simulator_node.autoref.roster import MatchRoster
from simulator_node.simulator import Simulator
from simulator_node.truth import Touch
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color

SHORTEST_STOPPAGE = 1.0  # s, so that every team hears of it

# The course of a match is written as generators, in which each `yield` waits for the next observation.
Wait = Generator[None, None, bool]
Procedure = Generator[None, None, Restart]  # a stoppage or a period of play; it returns the next restart


class MatchState:
    """The state of one match."""

    def __init__(self, simulator: Simulator, blue_defends_positive: bool, restarts: bool) -> None:
        self.simulator = simulator
        self.restarts = restarts
        self.events: list[Event] = []
        self.pitch = Pitch(simulator.geometry.field, blue_defends_positive)
        self.roster = MatchRoster(simulator, self.pitch, self.events.append)
        self.clock = Clock(simulator.settings.duration)
        self.fouls = FoulDetector(self.pitch)
        self.coin = Random(simulator.seed)  # decides who places the ball before a force start
        self.play_on_foul = dict.fromkeys(Color, -math.inf)  # the time of each team's last

        self.call, self.calls, self.call_time = Call.HALT, 0, 0.0
        self.due: Restart | None = None  # the restart that will end this stoppage
        self.deadline: float | None = None  # for a kick or a placement
        self.play: PlayPeriod | None = None  # while the match clock runs
        self.last_play: PlayPeriod | None = None  # until a person has handled the ball

        self.truth, self.dt = simulator.truth, 0.0
        self.touches: tuple[Touch, ...] = ()  # since the last observation
        self.new_events: list[Event] = []  # likewise

    def observe(self) -> None:
        """Takes the simulator's latest truth, and judges the crashes since the last."""
        before, self.truth = self.truth.time, (truth := self.simulator.truth)
        self.dt, self.touches, self.new_events = truth.time - before, truth.touches_after(before), []
        if truth.crashes and truth.crashes[-1].time > before:
            self.note(*self.fouls.crashes(truth, before))

    def announce(self, call: Call, due: Restart | None = None) -> None:
        """Makes a call. `due` is the restart that it leads to."""
        self.call, self.calls, self.call_time = call, self.calls + 1, self.truth.time
        self.due, self.deadline, self.play = due, None, None

    def note(self, *events: Event) -> None:
        """Adds events to the match report, and counts the fouls among them."""
        for event in events:
            self.events.append(event)
            self.new_events.append(event)
            if event.team and event.kind in FOULS:
                self.roster.count_foul(event.team, self.clock.played)
            if event.team and event.kind in PLAY_ON_FOULS:
                self.play_on_foul[event.team] = event.time

    def wait(self, longest: float, until: Callable[[], bool] = lambda: False) -> Wait:
        """Waits until a condition holds, for `longest` seconds at most. Returns False if the time ran out."""
        end = self.truth.time + longest
        while not until():
            if self.truth.time >= end:
                return False
            yield
        return True

    def put_ball(self, spot: Vec) -> None:
        """Puts the ball down, as a person would."""
        self.simulator.place_ball(spot)
        self.last_play = None
