"""An attack on an open goal in which the robot nearest to the ball has a fault that nobody announces."""

import math
from random import Random

from soccer_core.faults import RobotFault
from soccer_core.geometry import Vec, polar
from soccer_match.checks import goal
from soccer_match.scene import Scene

NEAREST = 1  # its id
TIME_LIMIT = 12.0  # s
ALLOWED_DELAY = 2.0  # s that a fault may cost, beside playing without that robot


def open_goal(seed: int, fault: RobotFault | None) -> Scene:
    """Returns a seeded scene with four of ours and no opponent. With no fault, the nearest robot is left out."""
    random = Random(seed)
    ball = Vec(random.uniform(0.0, 2.5), random.uniform(-1.8, 1.8))
    bearing = random.uniform(-math.pi, math.pi)
    blue: dict[int, tuple[float, ...]] = {0: (-4.2, 0.0)}
    for id, distance in ((NEAREST, random.uniform(0.4, 0.9)), (2, random.uniform(1.5, 2.5)), (3, random.uniform(2, 3))):
        x, y = ball + polar(bearing if id == NEAREST else math.pi + (id - 2.5) * random.uniform(0.3, 2.5), distance)
        blue[id] = x, max(-2.8, min(y, 2.8)), random.uniform(-math.pi, math.pi)
    if fault is None:
        del blue[NEAREST]
    return Scene(ball, blue, seed=seed, faults={NEAREST: fault} if fault else None)


def time_to_goal(scene: Scene) -> float:
    """Plays the scene, and returns when we scored, or infinity."""
    for _ in scene.frames(TIME_LIMIT):
        if goal(scene):
            return scene.time
    return math.inf
