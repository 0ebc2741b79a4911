"""A moving ball keeps some of its sideways speed when it is kicked. How much depends on the kicker, so we learn it."""

import math
from typing import NamedTuple

from soccer_core.geometry import Vec, clamp, polar
from strategy_node.analysis.situation import Situation

ITERATIONS = 6
SETTLING_TIME = 0.15  # s after the kick, when the tracker knows the new direction
PRIOR_WEIGHT = 2.0  # (m/s)²: the setting counts as much as one kick with this sideways speed squared
FORGETTING = 0.9  # each kick leaves this share of the weight of those before it
MIN_SIDEWAYS_SPEED = 0.5  # m/s; a straighter ball tells us nothing
MIN_FORWARD_SHARE = 0.5  # of the kick's speed; a slower ball was not kicked
PLAUSIBLE_SHARES, TRUSTED_SHARES = (-0.5, 1.5), (-0.2, 1.2)  # beyond the first it was a miskick; the second clips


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
    """Learns the glance, the share of its sideways speed that the ball keeps, by recursive least squares."""

    def __init__(self) -> None:
        self.total_weight = self.weighted_shares = 0.0  # each kick weighs its sideways speed squared
        self.touch: ExpectedTouch | None = None

    def glance(self, situation: Situation) -> float:
        """Returns the weighted mean of the setting and of the kicks seen."""
        return (situation.settings.glance * PRIOR_WEIGHT + self.weighted_shares) / (PRIOR_WEIGHT + self.total_weight)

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
                self.total_weight = FORGETTING * self.total_weight + before**2
                self.weighted_shares = FORGETTING * self.weighted_shares + before**2 * clamp(kept, *TRUSTED_SHARES)
