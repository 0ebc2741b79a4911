"""Simulator, tracker and planner in lock-step, with intents given by hand. For benchmarks and tests of motion."""

import math
import time
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from planner_node.planner import Planner
from rigs.planner.busy_link import BusyLink
from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from simulator_node.truth import Crash, Player, TrueRobot, Truth
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Color, TeamInfo
from soccer_core.orders import Commands, Intent, Intents
from soccer_core.world import World
from tracker_node.tracker import Tracker

Coach = Callable[[World], Iterable[Intent]]

KEEPER = 15
RUNNING = GameState(Phase.RUNNING, us=TeamInfo(keeper=KEEPER))


class Side:
    """One team without a strategy. Both sides attack +x, so that the team frame is the simulator's."""

    def __init__(self, color: Color, simulator: Simulator) -> None:
        self.color, self.game = color, RUNNING
        self.coach: Coach = lambda world: ()
        self.amend: Callable[[World], World] = lambda world: world  # changes what the planner is told
        self.tracker, self.planner = Tracker(), Planner()
        self.tracker.set_geometry(simulator.geometry)
        self.commands = Commands(0, 0)
        self.planning_times: list[float] = []

    def answer(self, world: World) -> Commands:
        """Returns the planner's commands for the coach's intents."""
        world = self.amend(world)
        intents = Intents(world.time, robots=tuple(self.coach(world)))
        began = time.thread_time()
        self.commands = self.planner.plan(world, self.game, intents)
        self.planning_times.append(time.thread_time() - began)
        return self.commands


class Practice:
    """Notes where each robot really goes. The ball starts out of the way, in a corner."""

    def __init__(self, settings: SimulatorSettings | None = None, seed: int = 0) -> None:
        self.simulator = Simulator(settings, seed)
        self.field = self.simulator.geometry.field
        self.simulator.place_ball(Vec(self.field.length / 2, self.field.width / 2))
        self.blue = Side(Color.BLUE, self.simulator)
        self.sides = [self.blue]
        self.trails: dict[Player, array[float]] = defaultdict(lambda: array("d"))
        self.vision_link, self.command_link = BusyLink(), BusyLink()
        self.crashes: list[Crash] = []

    def add_yellow(self) -> Side:
        """Gives the yellow robots a tracker and a planner too."""
        self.sides.append(Side(Color.YELLOW, self.simulator))
        return self.sides[-1]

    def place(self, color: Color, places: dict[int, Vec], velocity: Vec = ZERO) -> None:
        """Puts robots on the field, by id."""
        for id, position in places.items():
            self.simulator.place_robot(color, id, position, velocity=velocity)

    def robot(self, id: int = 0, color: Color = Color.BLUE) -> TrueRobot:
        """Returns the true state of a robot."""
        return self.simulator.truth.robots[Player(color, id)]

    def order(self, *intents: Intent) -> None:
        """Makes these blue's intents from now on."""
        self.blue.coach = lambda world: intents

    def run(self, seconds: float, until: Callable[[], bool] = lambda: False) -> float:
        """Returns the time that it took to meet `until`, which is infinite if that never happened."""
        simulator, began = self.simulator, self.simulator.time
        while simulator.time < began + seconds:
            before = simulator.time
            frames = simulator.advance(max(simulator.next_frame - simulator.time, 1e-4))
            for sent in self.vision_link.carry(frames, simulator.time):
                frame = sent._replace(received=simulator.time) if self.vision_link.is_faulty else sent
                for side in self.sides:
                    side.tracker.set_game(side.game._replace(color=side.color))
                    if world := side.tracker.observe(frame):
                        side.tracker.note_commands(side.answer(world), frame.received)
                        self._send([(side.color, side.commands)])
            self._send([])
            self._note(simulator.truth, before)
            if until():
                return simulator.time - began
        return math.inf

    def trail(self, color: Color = Color.BLUE, id: int = 0) -> NDArray[np.float64]:
        """Returns one robot's true motion, as rows of x, y, speed and time."""
        return np.array(self.trails[Player(color, id)]).reshape(-1, 4)

    def _send(self, commands: list[tuple[Color, Commands]]) -> None:
        for color, arrived in self.command_link.carry(commands, self.simulator.time):
            self.simulator.command(color, arrived)

    def _note(self, truth: Truth, since: float) -> None:
        self.crashes += truth.crashes_after(since)
        for player, robot in truth.robots.items():
            self.trails[player].extend((*robot.position, robot.velocity.length, truth.time))
