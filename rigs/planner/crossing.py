"""Sends crowds of robots across one another, and counts crashes, deadlocks and zones entered."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from rigs.planner.practice import Practice
from simulator_node.settings import SimulatorSettings
from simulator_node.truth import Crash
from soccer_core import rules
from soccer_core.field import ROBOT_RADIUS, Field
from soccer_core.geometry import Vec, polar
from soccer_core.league import Color
from soccer_core.orders import Command, Commands, Intent
from soccer_core.world import World

ARRIVED = 0.05
DEADLOCK = 12.0  # s on one errand; the longest takes under 6 with nothing in the way
EQUAL_FAULT = 0.3  # m/s between two speeds, below which both robots are blamed


class Errands:
    """Sends each robot to one random place after another. Some lie inside a defense area, to tempt it."""

    def __init__(self, field: Field, seed: int) -> None:
        self.durations: list[float] = []
        self.deadlocks = 0
        self._field, self._random = field, Random(seed)
        self._errands: dict[int, tuple[Vec, float]] = {}

    def __call__(self, world: World) -> list[Intent]:
        for robot in world.friends:
            target, began = self._errands.get(robot.id, (robot.position, math.nan))
            overdue = world.time - began > DEADLOCK
            if overdue or self._has_arrived(robot.position, target):
                self.deadlocks += overdue
                self.durations += [] if math.isnan(began) else [world.time - began]
                lines, uniform = self._field.lines, self._random.uniform
                target = Vec(uniform(lines.min_x, lines.max_x), uniform(lines.min_y, lines.max_y))
                self._errands[robot.id] = target, world.time
        return [Intent(id, target, heading=target.angle) for id, (target, _) in self._errands.items()]

    def _has_arrived(self, position: Vec, target: Vec) -> bool:
        for area in (self._field.our_area, self._field.their_area):
            if area.distance(target) < 0.15:
                return area.distance(position) < 0.15 + ARRIVED
        return position.distance(target) < ARRIVED


class Tally(NamedTuple):
    """The faults of a run."""

    fouls: int  # crashes that the rules blame on a robot of a planner
    contacts: int
    hardest: float  # closing speed
    nearest: float  # between a hull and a defense area; below zero it was entered


def tally(practice: Practice) -> Tally:
    """Returns the faults of the robots that a planner drove."""
    planned = {side.color for side in practice.sides}
    crashes = [crash for crash in practice.crashes if any(player.color in planned for player in crash.players)]
    fouls = sum(_is_foul(crash, planned) for crash in crashes)
    hardest = max((crash.closing_speed for crash in crashes), default=0.0)
    places = np.concatenate([practice.trail(*player) for player in practice.trails if player.color in planned])
    area = practice.field.their_area
    outside = np.maximum(np.stack([area.min_x - np.abs(places[:, 0]), np.abs(places[:, 1]) - area.max_y]), 0.0)
    return Tally(fouls, len(crashes), hardest, float(np.hypot(*outside).min()) - ROBOT_RADIUS)


def _is_foul(crash: Crash, planned: set[Color]) -> bool:
    """Returns whether a planner's robot is to blame. Unlike in the rules, a crash between team-mates counts."""
    speeds = zip(crash.players, crash.speeds, strict=True)
    blamed = [player for player, speed in speeds if speed > max(crash.speeds) - EQUAL_FAULT]
    return crash.closing_speed > rules.CRASH_SPEED and any(player.color in planned for player in blamed)


def line_up(division: str, robots: int, seed: int) -> Practice:
    """Returns a practice with both teams in rows that face each other."""
    practice = Practice(SimulatorSettings(division=division), seed)
    for color, x in ((Color.BLUE, -2.0), (Color.YELLOW, 2.0)):
        practice.place(color, {id: Vec(x, 0.5 * (id - robots / 2)) for id in range(robots)})
    return practice


def crossing(seconds: float, seed: int = 0, division: str = "A", robots: int = 11) -> tuple[Practice, list[Errands]]:
    """Runs two teams on errands, each with its own tracker and planner."""
    practice = line_up(division, robots, seed)
    practice.add_yellow()
    errands = [Errands(practice.field, 2 * seed + n) for n in range(2)]
    for side, coach in zip(practice.sides, errands, strict=True):
        side.coach = coach
    practice.run(seconds)
    return practice, errands


def blind_crossing(
    seconds: float, seed: int = 0, division: str = "A", robots: int = 11
) -> tuple[Practice, list[Errands]]:
    """Runs our team on errands, among opponents that cross at 3 m/s and avoid nothing."""
    practice = line_up(division, robots, seed)
    practice.blue.coach = errands = Errands(practice.field, 2 * seed)
    random, lines = Random(seed), practice.field.lines
    targets: dict[int, Vec] = {}
    while practice.simulator.time < seconds:
        commands = []
        for id, robot in practice.simulator.truth.team(Color.YELLOW).items():
            if robot.position.distance(targets.get(id, robot.position)) < 0.2:
                targets[id] = Vec(random.uniform(lines.min_x, lines.max_x), random.uniform(lines.min_y, lines.max_y))
            way = targets[id] - robot.position
            commands.append(Command(id, (way.unit * min(3.0, math.sqrt(6 * way.length))).rotated(-robot.heading)))
        practice.simulator.command(Color.YELLOW, Commands(0, 0, tuple(commands)))
        practice.run(0.03)
    return practice, [errands]


def swap(seed: int = 0, robots: int = 11, radius: float = 2.5) -> tuple[Practice, float]:
    """Sends each robot on a circle to the far side. Also returns when the last one arrived."""
    practice = Practice(SimulatorSettings(division="A"), seed)
    starts = {id: polar(id * math.tau / robots + seed, radius) for id in range(robots)}
    practice.place(Color.BLUE, starts)
    practice.run(0.5)
    practice.order(*(Intent(id, -start) for id, start in starts.items()))

    def arrived() -> bool:
        return all(practice.robot(id).position.distance(-start) < ARRIVED for id, start in starts.items())

    return practice, practice.run(DEADLOCK, arrived)
