"""What every part of the referee works from: the latest look at the field, the present call, and the report."""

import math
from collections.abc import Callable, Generator
from random import Random

from simulator_node.autoref.clock import Clock
from simulator_node.autoref.events import FOULS, PLAY_ON_FOULS, Event, Restart
from simulator_node.autoref.fouls import FoulWatch
from simulator_node.autoref.pitch import Pitch
from simulator_node.autoref.play import Play
from simulator_node.autoref.roster import Roster
from simulator_node.simulator import Simulator
from simulator_node.truth import Touch
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color

BREATH = 1.0  # the least that a stoppage lasts, so that every team hears of it

# The course of a match is written as generators, in which each `yield` waits for the next look.
Wait = Generator[None, None, bool]
Spell = Generator[None, None, Restart]  # ends with the restart that is due next


class Desk:
    """The state of one match."""

    def __init__(self, simulator: Simulator, blue_defends_positive: bool, restarts: bool) -> None:
        self.simulator = simulator
        self.restarts = restarts
        self.events: list[Event] = []
        self.pitch = Pitch(simulator.geometry.field, blue_defends_positive)
        self.roster = Roster(simulator, self.pitch, self.events.append)
        self.clock = Clock(simulator.settings.duration)
        self.fouls = FoulWatch(self.pitch)
        self.lots = Random(simulator.seed)
        self.play_on_foul = dict.fromkeys(Color, -math.inf)  # the time of each team's last

        self.call, self.calls, self.call_time = Call.HALT, 0, 0.0
        self.due: Restart | None = None
        self.deadline: float | None = None  # for a kick or a placement
        self.play: Play | None = None  # while the match clock runs
        self.last_play: Play | None = None  # until a person has handled the ball

        self.truth, self.dt = simulator.truth, 0.0
        self.touches: tuple[Touch, ...] = ()  # since the last look
        self.verdicts: list[Event] = []  # likewise

    def look(self) -> None:
        before, self.truth = self.truth.time, self.simulator.truth
        self.dt, self.touches, self.verdicts = self.truth.time - before, self.truth.touches_after(before), []
        self.note(*self.fouls.crashes(self.truth, before))

    def announce(self, call: Call, due: Restart | None = None) -> None:
        self.call, self.calls, self.call_time = call, self.calls + 1, self.truth.time
        self.due, self.deadline, self.play = due, None, None

    def note(self, *events: Event) -> None:
        for event in events:
            self.events.append(event)
            self.verdicts.append(event)
            if event.team and event.kind in FOULS:
                self.roster.count_foul(event.team, self.clock.played)
            if event.team and event.kind in PLAY_ON_FOULS:
                self.play_on_foul[event.team] = event.time

    def wait(self, longest: float, until: Callable[[], bool] = lambda: False) -> Wait:
        """False if the time ran out."""
        end = self.truth.time + longest
        while not until():
            if self.truth.time >= end:
                return False
            yield
        return True

    def put_ball(self, spot: Vec) -> None:
        self.simulator.place_ball(spot)
        self.last_play = None
