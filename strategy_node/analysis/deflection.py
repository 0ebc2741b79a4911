"""A moving ball keeps some of its sideways speed when it is kicked. How much depends on the kicker, so we learn it."""

import math
from collections import deque
from statistics import median
from typing import NamedTuple

from soccer_core.geometry import Vec, polar
from strategy_node.analysis.situation import Situation

ITERATIONS = 6
SETTLING_TIME = 0.15  # s after the kick, when the tracker knows the new direction
KEPT_KICKS = 8
MIN_SIDEWAYS_SPEED = 0.5  # m/s; a straighter ball tells us nothing
MIN_FORWARD_SHARE = 0.5  # of the kick's speed; a slower ball was not kicked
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
    facing: Vec
    incoming: Vec  # the ball's velocity before it
    kick_speed: float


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

    def expect(self, time: float, heading: float, incoming: Vec, kick_speed: float) -> None:
        """Notes a one-touch kick that is about to happen, for `observe` to measure."""
        self.touch = ExpectedTouch(time, polar(heading), incoming, kick_speed)

    def observe(self, situation: Situation) -> None:
        """Measures the expected kick, once the ball's new direction is known."""
        if not self.touch or situation.time < self.touch.time + SETTLING_TIME:
            return
        (_, facing, incoming, speed), self.touch = self.touch, None
        outgoing, before = situation.ball.velocity, facing.cross(incoming)
        if facing.dot(outgoing) > MIN_FORWARD_SHARE * speed and abs(before) > MIN_SIDEWAYS_SPEED:
            kept = speed * facing.cross(outgoing) / facing.dot(outgoing) / before
            if PLAUSIBLE_SHARES[0] < kept < PLAUSIBLE_SHARES[1]:
                self.shares.append(kept)
