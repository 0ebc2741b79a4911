"""A moving ball keeps some of its sideways speed when it is kicked. How much depends on the kicker, so we learn it."""

import math

from soccer_core.geometry import Vec, clamp, polar
from strategy_node.analysis.situation import Situation

SETTLED = 0.15  # s after the kick, when the tracker knows the new direction
PRIOR_WEIGHT = 2.0  # the setting counts as one kick with this sideways speed squared
RECALL = 0.9  # each kick leaves this share of the weight of those before it


def kick_heading(direction: float, speed: float, carried: Vec) -> float:
    """The heading that sends the ball along `direction`, if it keeps the sideways part of `carried`."""
    heading = direction
    for _ in range(6):
        heading = direction - math.atan2(polar(heading).cross(carried), speed)
    return heading


class Deflection:
    def __init__(self) -> None:
        self._squares = self._products = 0.0  # sums for a least-squares slope
        self._touch: tuple[float, Vec, Vec, float] | None = None

    def glance(self, situation: Situation) -> float:
        return (situation.settings.glance * PRIOR_WEIGHT + self._products) / (PRIOR_WEIGHT + self._squares)

    def expect(self, time: float, heading: float, incoming: Vec, kick_speed: float) -> None:
        """A one-touch kick is about to happen."""
        self._touch = time, polar(heading), incoming, kick_speed

    def observe(self, situation: Situation) -> None:
        if not self._touch or situation.time < self._touch[0] + SETTLED:
            return
        (_, facing, incoming, speed), self._touch = self._touch, None
        outgoing = situation.ball.velocity
        before = facing.cross(incoming)
        if facing.dot(outgoing) > speed / 2 and abs(before) > 0.5:
            kept = speed * facing.cross(outgoing) / facing.dot(outgoing) / before
            if -0.5 < kept < 1.5:  # anything else was a miskick
                self._squares = RECALL * self._squares + before**2
                self._products = RECALL * self._products + before**2 * clamp(kept, -0.2, 1.2)
