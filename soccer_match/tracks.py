"""Where the ball and the robots have been, kept for a plot."""

import math
from array import array
from collections import defaultdict

from simulator_node.truth import Truth
from soccer_core.geometry import Vec
from soccer_core.league import Color

LEAST_STEP = 0.02  # m; a shorter step adds no point
JUMP = 0.5  # m; a longer step was made in somebody's hand, and is not drawn


class Track:
    """The path of one object, as a line that NaN interrupts where the object was carried."""

    def __init__(self) -> None:
        self.x, self.y = array("f"), array("f")
        self.place, self.heading = Vec(math.nan, math.nan), 0.0  # the latest

    def add(self, place: Vec, heading: float = 0.0) -> None:
        """Extends the path to `place`."""
        self.place, self.heading = place, heading
        step = math.hypot(place[0] - self.x[-1], place[1] - self.y[-1]) if self.x else JUMP
        if step > JUMP:
            self.x.append(math.nan)
            self.y.append(math.nan)
        if step >= LEAST_STEP:
            self.x.append(place[0])
            self.y.append(place[1])


class Tracks:
    """The paths of the ball and all robots.

    Use it as `tracks.ball.add(place)` and `tracks.robots[color, id].add(place, heading)`.
    """

    def __init__(self) -> None:
        self.ball = Track()
        self.robots: defaultdict[tuple[Color, int], Track] = defaultdict(Track)

    def add_truth(self, truth: Truth) -> None:
        """Extends every path by the simulator's true state."""
        self.ball.add(truth.ball.position)
        for player, robot in truth.robots.items():
            self.robots[player].add(robot.position, robot.heading)
