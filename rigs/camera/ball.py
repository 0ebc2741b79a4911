"""Renders a robot's view of seeded scenes, and runs the ball detector on each."""

import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from camera_node.camera import Camera
from simulator_node.truth import Player, TrueBall, TrueRobot, Truth
from simulator_node.view.renderer import Renderer, View
from soccer_core.field import DIVISION_B, ROBOT_RADIUS
from soccer_core.geometry import ZERO, Vec, polar
from soccer_core.league import Color

VIEWER = Player(Color.BLUE, 0)
IN_VIEW = 0.9  # of the ball's disc


class Trial(NamedTuple):
    distance: float
    shown: float
    miss: float | None  # from the sighting to the ball

    @property
    def found(self) -> bool:
        return self.miss is not None and self.shown > 0 and self.miss < 0.1 + 0.2 * self.distance


def standing(position: Vec, heading: float = 0.0, spin: float = 0.0) -> TrueRobot:
    return TrueRobot(position, heading, ZERO, spin, False, True)


def scenes(seed: int, count: int) -> Iterator[tuple[View, Vec]]:
    """One venue, with twelve robots anywhere. The ball is ahead in two pictures of three, and else out of sight."""
    random, renderer, area = Random(seed), Renderer(DIVISION_B, seed), DIVISION_B.lines
    while count:
        places = [Vec(random.uniform(*area[::2]), random.uniform(*area[1::2])) for _ in range(12)]
        heading = random.uniform(-math.pi, math.pi)
        distance = random.choice([random.uniform(0.25, 3.0), random.uniform(0.25, 3.0), random.uniform(0.9, 1.1)])
        offset = polar(random.uniform(-0.5, 0.5) + math.pi * (count % 3 == 0), distance)
        ball = places[0] + offset.rotated(heading)
        crowded = any(each.distance(places[0]) < 2 * ROBOT_RADIUS or each.distance(ball) < 0.11 for each in places[1:])
        if area.contains(ball) and not crowded:
            robots = {Player(Color.YELLOW, id): standing(at, random.uniform(0, 7)) for id, at in enumerate(places[1:])}
            robots[VIEWER] = standing(places[0], heading, random.gauss(0.0, 1.5))
            yield renderer.render(Truth(0.0, TrueBall(ball, ZERO), robots), VIEWER), offset
            count -= 1


def trials(seeds: range, count: int) -> Iterator[Trial]:
    camera = Camera()
    for seed in seeds:
        for view, offset in scenes(seed, count):
            sighting = camera.see(view.picture, 0.0, 0.0).sighting
            yield Trial(offset.length, view.ball_shown, sighting.offset.distance(offset) if sighting else None)
