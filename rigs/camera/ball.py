"""Renders a robot's view of seeded scenes, and runs the ball detector on each."""

import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from camera_node.camera import OnboardCamera
from camera_node.settings import CameraSettings
from simulator_node.truth import Player, TrueBall, TrueRobot, Truth
from simulator_node.view.renderer import RenderedFrame, Renderer
from soccer_core.field import DIVISION_B, ROBOT_RADIUS
from soccer_core.geometry import ZERO, Vec, polar
from soccer_core.league import Color

VIEWER = Player(Color.BLUE, 0)
IN_VIEW = 0.9  # the fraction of its disc that must be visible for a ball to count as in view
TOLERANCE, RELATIVE_TOLERANCE = (
    0.1,
    0.2,
)  # a sighting is right within so many metres, plus this fraction of the distance
ROBOTS = 12
DISTANCES = ((0.25, 3.0), (0.25, 3.0), (0.9, 1.1))  # m; each ball's is drawn from one of these ranges
MAX_BEARING = 0.5  # rad
BEHIND_EVERY = 3  # in one scene of so many, the ball is behind the robot
BALL_CLEARANCE = 0.11  # m from any robot's centre
MAX_HEADING = 7  # rad, of the other robots: a full turn and more
SPIN_STD = 1.5  # rad/s


class BallTrial(NamedTuple):
    """Holds the detector's result in one scene."""

    distance: float
    visible: float  # the fraction of the ball's disc
    miss: float | None  # the distance from the sighting to the ball; None with no sighting

    @property
    def found(self) -> bool:
        """Whether the ball was visible, and was sighted near its true position."""
        return self.miss is not None and self.visible > 0 and self.miss < TOLERANCE + RELATIVE_TOLERANCE * self.distance


def standing(position: Vec, heading: float = 0.0, spin: float = 0.0) -> TrueRobot:
    """Returns the true state of a robot that stays in one place."""
    return TrueRobot(position, heading, ZERO, spin, False, True)


def scenes(seed: int, count: int) -> Iterator[tuple[RenderedFrame, Vec]]:
    """Yields views of one venue with robots placed at random, each with the ball's offset from the viewer."""
    random, renderer, area = Random(seed), Renderer(DIVISION_B, seed), DIVISION_B.lines
    while count:
        places = [Vec(random.uniform(*area[::2]), random.uniform(*area[1::2])) for _ in range(ROBOTS)]
        heading = random.uniform(-math.pi, math.pi)
        distance = random.choice([random.uniform(*each) for each in DISTANCES])
        offset = polar(random.uniform(-MAX_BEARING, MAX_BEARING) + math.pi * (count % BEHIND_EVERY == 0), distance)
        ball = places[0] + offset.rotated(heading)
        crowded = any(
            each.distance(places[0]) < 2 * ROBOT_RADIUS or each.distance(ball) < BALL_CLEARANCE for each in places[1:]
        )
        if area.contains(ball) and not crowded:
            robots = {
                Player(Color.YELLOW, id): standing(at, random.uniform(0, MAX_HEADING))
                for id, at in enumerate(places[1:])
            }
            robots[VIEWER] = standing(places[0], heading, random.gauss(0.0, SPIN_STD))
            yield renderer.render(Truth(0.0, TrueBall(ball, ZERO), robots), VIEWER), offset
            count -= 1


def trials(seeds: range, count: int) -> Iterator[BallTrial]:
    """Yields the detector's results, for `count` scenes in each seed's venue."""
    camera = OnboardCamera(CameraSettings(full_sensor=True))
    for seed in seeds:
        for view, offset in scenes(seed, count):
            sighting = camera.see(view.image, 0.0, 0.0).sighting
            yield BallTrial(offset.length, view.ball_visible, sighting.offset.distance(offset) if sighting else None)
