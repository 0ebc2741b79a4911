"""The tracker on the built-in field, with the truth on record. Its benchmark and its tests both use this."""

import math
from collections.abc import Callable, Iterable
from random import Random
from typing import NamedTuple

from rigs.tracker.transcript import Transcript
from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from soccer_core.geometry import ZERO, Vec, clamp, polar, wrap
from soccer_core.league import Color
from soccer_core.orders import Command, Commands, Kick
from soccer_core.vision import Detections
from soccer_core.world import Robot, World
from tracker_node.settings import TrackerSettings
from tracker_node.tracker import Snapshot, Tracker

FRAME = 1 / 60
KICKER = 15
KICK_TIMEOUT = 2.0  # s


class Sample(NamedTuple):
    """One cycle's output. The snapshot's time is on the field's clock."""

    world: World
    snapshot: Snapshot


class TrackerRig:
    """Runs a tracker on the built-in field. We are blue.

    Robots with a goal drive there, ours by the tracker's world and theirs by the truth.
    """

    def __init__(
        self, field: SimulatorSettings | None = None, seed: int = 0, own: TrackerSettings | None = None
    ) -> None:
        self.simulator, self.tracker = Simulator(field, seed), Tracker(own)
        self.tracker.set_geometry(self.simulator.geometry)
        self.random = Random(seed)
        self.tamper: Callable[[Detections], Iterable[Detections]] = lambda frame: [frame]
        self.orders: dict[int, Command] = {}  # for those of ours with no goal
        self.foe_orders: dict[int, Command] = {}
        self.transcript = Transcript(self.simulator)
        self.transcript.listen_to(self.tracker)
        self.truth = self.transcript.truth
        self.frames: list[Detections] = []
        self.answers: dict[float, Commands] = {}  # by the time of their world
        self._goals: dict[tuple[Color, int], tuple[Vec, float]] = {}
        self._lane = 0.0

    def add_wanderers(self, per_side: int, lane: float = 0.0) -> None:
        """Adds robots that dash about for ever, keeping out of the strip within `lane` of the x axis."""
        self._lane = lane
        for color in Color:
            for id in range(per_side):
                self._goals[color, id] = goal = self._draw_goal(id)
                self.simulator.place_robot(color, id, Vec(0.7 * id - 3.8 + 0.3 * (color is Color.BLUE), goal[0].y))

    def kick(self, origin: Vec, heading: float, kick: Kick) -> float:
        """Stands a robot behind the ball, and lets it kick. Returns the time of the kick."""
        simulator = self.simulator
        simulator.place_robot(Color.BLUE, KICKER, origin - polar(heading, 0.12), heading)
        simulator.place_ball(origin)
        self.orders[KICKER] = Command(KICKER)
        self.run(0.7)
        began = simulator.time
        self.orders[KICKER] = Command(KICKER, Vec(0.3, 0.0), kick=kick)
        while not (kicks := [each for each in simulator.truth.touches_after(began) if each.kick_speed]):
            if simulator.time > began + KICK_TIMEOUT:  # another robot has knocked the ball away
                return self.kick(origin, heading, kick)
            self.run(0.005)
        self.orders[KICKER] = Command(KICKER)
        return kicks[0].time

    def run(self, seconds: float) -> list[Sample]:
        """Lets time pass, and returns the tracker's output."""
        simulator, samples = self.simulator, []
        end = simulator.time + seconds
        while simulator.time < end - 1e-9:
            until = min(end, simulator.next_frame, *(camera.due for camera in simulator.cameras))
            arrived = simulator.advance(until - simulator.time)
            self.truth.add(simulator.truth)
            for frame in (changed for each in arrived for changed in self.tamper(each)):
                self.frames.append(frame)
                if (world := self.tracker.observe(frame)) and (snapshot := self.tracker.snapshot()):
                    samples.append(Sample(world, self.transcript.on_field_clock(snapshot, world.time)))
                    self._command(world)
        return samples

    def until_world(self) -> Sample:
        """Lets time pass until the next world."""
        while not (samples := self.run(0.002)):
            pass
        return samples[0]

    def _draw_goal(self, id: int) -> tuple[Vec, float]:
        uniform = self.random.uniform
        y = uniform(self._lane, 2.9) * (-1) ** id if self._lane else uniform(-2.9, 2.9)
        return Vec(uniform(-4.0, 4.0), y), uniform(-math.pi, math.pi)

    def _command(self, world: World) -> None:
        """Sends both teams' commands, and hands ours and their replies to the tracker."""
        simulator = self.simulator
        ours = [self._steer(Color.BLUE, robot) for robot in world.friends if (Color.BLUE, robot.id) in self._goals]
        commands = self.answers[world.time] = Commands(0, 0, (*ours, *self.orders.values()))
        self.tracker.note_commands(commands, simulator.time)
        if feedbacks := simulator.command(Color.BLUE, commands):
            self.tracker.note_feedback(feedbacks, simulator.time)
        foes = [Robot(id, *true[:4]) for id, true in simulator.truth.team(Color.YELLOW).items()]
        theirs = [self._steer(Color.YELLOW, foe) for foe in foes if (Color.YELLOW, foe.id) in self._goals]
        simulator.command(Color.YELLOW, Commands(0, 0, (*theirs, *self.foe_orders.values())))

    def _steer(self, color: Color, robot: Robot) -> Command:
        """Returns the command for one frame of a bang-bang approach to the robot's goal."""
        goal, heading = self._goals[color, robot.id]
        way, turn = goal - robot.position, wrap(heading - robot.heading)
        if self.random.random() < 0.008:
            self._goals[color, robot.id] = self._draw_goal(robot.id)
        wanted = way.unit * min(3.0, math.sqrt(5 * way.length), 6 * way.length) if way.length else ZERO
        velocity = robot.velocity + (wanted - robot.velocity).capped(3.5 * FRAME)
        spin = robot.spin + clamp(clamp(5 * turn, -8, 8) - robot.spin, -35 * FRAME, 35 * FRAME)
        return Command(robot.id, velocity.rotated(-robot.heading), spin)
