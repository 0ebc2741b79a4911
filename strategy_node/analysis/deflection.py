"""A moving ball keeps some of its sideways speed when it is kicked. How much depends on the kicker, so we learn it."""

import math
from collections import deque
from statistics import median
from typing import NamedTuple

from soccer_core.flight import Flight
from soccer_core.geometry import Vec, polar
from strategy_node.analysis.situation import Situation

ITERATIONS = 6
SETTLING_TIME = 0.25  # s after the kick, when the ball has gone far enough to show its course
KEPT_KICKS = 8
MIN_SIDEWAYS_SPEED = 0.5  # m/s; a straighter ball tells us nothing
MIN_FORWARD_SHARE = 0.5  # of the expected speed and distance; a slower ball was not kicked, or was blocked
PLAUSIBLE_SHARES = (-0.2, 1.2)  # beyond these it was a miskick


def kick_heading(direction: float, speed: float, carried: Vec) -> float:
    """Returns the heading that sends the ball along `direction`, if it keeps the sideways part of `carried`.

    It solves heading = direction − atan(sideways(heading) / speed) by fixed-point iteration.
    """
    heading, (x, y) = direction, carried
    for _ in range(ITERATIONS):
        heading = direction - math.atan2(math.cos(heading) * y - math.sin(heading) * x, speed)
    return heading


class ExpectedTouch(NamedTuple):
    """A one-touch kick that is about to happen."""

    time: float
    point: Vec
    heading: float
    sideways: float  # the ball's speed to the robot's left, before it
    forward: Flight  # its motion along the heading, after it


class Deflection:
    """Learns the glance, the share of its sideways speed that the ball keeps, from our one-touch kicks.

    It takes the median, because a ball that strikes a corner of the dribbler leaves in quite another direction.
    """

    def __init__(self) -> None:
        self.shares: deque[float] = deque(maxlen=KEPT_KICKS)
        self.touch: ExpectedTouch | None = None

    def glance(self, situation: Situation) -> float:
        """Returns the median of the setting and of the latest kicks."""
        return median((situation.settings.glance, *self.shares))

    def observe(self, situation: Situation) -> None:
        """Measures the expected kick by where the ball has got to, unless something has stopped it."""
        if not self.touch or situation.time < self.touch.time + SETTLING_TIME:
            return
        (_, point, heading, sideways, forward), self.touch = self.touch, None
        ahead, aside = (situation.ball.position - point).rotated(-heading)
        speed, expected = situation.ball.velocity.dot(polar(heading)), forward.at(SETTLING_TIME)
        is_fast = speed > MIN_FORWARD_SHARE * expected.velocity.x
        is_far = ahead > MIN_FORWARD_SHARE * expected.position.x
        if is_fast and is_far and abs(sideways) > MIN_SIDEWAYS_SPEED:
            kept = aside / forward.time_to(ahead) / sideways
            if PLAUSIBLE_SHARES[0] < kept < PLAUSIBLE_SHARES[1]:
                self.shares.append(kept)
