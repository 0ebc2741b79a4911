"""One robot's drive among standing robots: how long it took, and how long strategy thought that it would."""

import math
from random import Random
from typing import NamedTuple

from planner_node.settings import PlannerSettings
from rigs.planner.driving import NEAR, SLOW
from rigs.planner.practice import RUNNING, Practice
from rigs.strategy.trials import somewhere
from soccer_core.drawing import Canvas
from soccer_core.geometry import Vec, polar, wrap
from soccer_core.league import Color
from soccer_core.orders import Intent
from soccer_core.world import World
from strategy_node.analysis.arrival import drive_times
from strategy_node.analysis.situation import Situation
from strategy_node.settings import StrategySettings

ROOM = 0.5  # m between any two of the start, the target and the standing robots
AIMED = 0.1  # rad within which a robot faces the ball


class TimedDrive(NamedTuple):
    """A drive that ends at a standstill, facing the ball."""

    world: World  # as the target was given
    target: Vec
    time: float  # infinite if it never got there
    contacts: int

    def estimate(self, settings: StrategySettings) -> float:
        """Returns the time that strategy expected."""
        situation = Situation(self.world, RUNNING, settings, Canvas())
        return float(drive_times(situation, self.world.friends, [self.target]).item())


def drive(seed: int, others: int, in_the_way: int = 0, follower: str = PlannerSettings.follower) -> TimedDrive:
    """Sends a robot, which may be moving already, to a random place. Some of the `others` stand `in_the_way`."""
    random, practice = Random(seed), Practice(seed=seed)
    practice.blue.planner.settings.follower = follower
    start = target = somewhere(random, practice.field, margin=0.25)
    while start.distance(target) < ROOM + 1.5 * in_the_way:
        target = somewhere(random, practice.field, margin=0.25)
    places = [start, target]
    while len(places) < 2 + others:
        place = somewhere(random, practice.field, margin=0.1)
        if len(places) < 2 + in_the_way:
            place = start + (target - start) * random.random() + (target - start).unit.left * random.uniform(-0.2, 0.2)
        if min(map(place.distance, places)) > ROOM:
            places.append(place)
    practice.place(Color.BLUE, {0: start})
    practice.place(Color.YELLOW, dict(enumerate(places[2:])))

    worlds: list[World] = []
    heading = (practice.simulator.truth.ball.position - target).angle
    intent = Intent(0, start, heading=random.uniform(-math.pi, math.pi))

    def coach(world: World) -> list[Intent]:
        worlds.append(world)
        return [intent]

    def stands() -> bool:
        robot = worlds[-1].friends[0]
        is_there = robot.position.distance(target) < NEAR and robot.velocity.length < SLOW
        return is_there and abs(wrap(robot.heading - heading)) < AIMED

    practice.blue.coach = coach
    practice.run(0.8)
    intent = intent._replace(target=start + polar(random.uniform(-math.pi, math.pi), 2.0))
    practice.run(random.uniform(0.0, 0.5))
    world, intent = worlds[-1], Intent(0, target, heading=heading)
    return TimedDrive(world, target, practice.run(10.0, stands), len(practice.crashes))
