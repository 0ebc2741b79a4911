"""Where a free ball goes: it flies and bounces, slides, rolls, and stops."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from soccer_core.geometry import Vec
from soccer_core.models import BallModel
from soccer_core.orders import CHIP_ANGLE, Kick
from soccer_core.world import Ball, BallState

GRAVITY = 9.81
LEAST_HOP = 0.3  # m/s upward; a weaker bounce rises under 5 mm, and counts as rolling


class Leg(NamedTuple):
    """A stretch of constant acceleration, and the ball's state at its start."""

    state: BallState
    start: float
    duration: float
    distance: float
    speed: float
    deceleration: float = 0.0
    height: float = 0.0
    climb: float = 0.0

    def distance_after(self, elapsed: float) -> float:
        """Returns how far the ball has gone in all, `elapsed` seconds into this leg."""
        return self.distance + (self.speed - self.deceleration * elapsed / 2) * elapsed


class Flight:
    """The future of a ball that nobody touches. Times count from the ball's own."""

    def __init__(self, ball: Ball, model: BallModel) -> None:
        self.ball = ball
        self.direction = ball.velocity.unit
        self.legs = list(_legs(ball, model))
        last = self.legs[-1]
        self.duration = last.start + last.duration
        self.length = last.distance_after(last.duration)

    @property
    def end(self) -> Vec:
        """Where the ball comes to rest."""
        return self.point(self.length)

    @property
    def landings(self) -> list[Vec]:
        """Where a flying ball touches the ground, bounce after bounce."""
        hops = (leg for leg in self.legs if leg.state is BallState.FLYING)
        return [self.point(hop.distance_after(hop.duration)) for hop in hops]

    def point(self, distance: float) -> Vec:
        """Returns the point that far along the ball's line."""
        return self.ball.position + self.direction * distance

    def at(self, time: float) -> Ball:
        """Returns the ball as it will be after `time` seconds."""
        passed = [leg for leg in self.legs if leg.start <= time] or self.legs[:1]
        leg = passed[-1]
        elapsed = min(time - leg.start, leg.duration)
        flying = leg.state is BallState.FLYING
        return self.ball._replace(
            position=self.point(leg.distance_after(elapsed)),
            velocity=self.direction * (leg.speed - leg.deceleration * elapsed),
            state=leg.state,
            height=max(0.0, leg.height + (leg.climb - GRAVITY * elapsed / 2) * elapsed) if flying else 0.0,
            climb=leg.climb - GRAVITY * elapsed if flying else 0.0,
            bounces=self.ball.bounces + sum(each.state is BallState.FLYING for each in passed[:-1]),
        )

    def time_to(self, distance: float) -> float:
        """Returns when the ball has gone that far, or infinity if it stops short."""
        for leg in self.legs:
            if distance <= leg.distance_after(leg.duration):
                left = distance - leg.distance
                final = math.sqrt(max(0.0, leg.speed**2 - 2 * leg.deceleration * left))
                return leg.start + (2 * left / (leg.speed + final) if left > 0 else 0.0)
        return math.inf


def _legs(ball: Ball, model: BallModel) -> Iterator[Leg]:
    """Yields the legs of a flight: any hops or a slide, and then the roll to a stop."""
    time, distance, speed = 0.0, 0.0, ball.velocity.length
    if ball.state is BallState.FLYING:
        height, climb, bounces = max(0.0, ball.height), ball.climb, ball.bounces
        while height > 0 or climb > LEAST_HOP:
            impact = math.sqrt(climb**2 + 2 * GRAVITY * height)
            duration = (climb + impact) / GRAVITY
            yield Leg(BallState.FLYING, time, duration, distance, speed, 0.0, height, climb)
            time, distance = time + duration, distance + speed * duration
            speed *= model.later_bounce if bounces else model.first_bounce
            height, climb, bounces = 0.0, impact * model.rebound, bounces + 1
    elif ball.state is BallState.SLIDING and speed > ball.roll_speed:
        time = (speed - ball.roll_speed) / model.slide
        yield Leg(BallState.SLIDING, 0.0, time, 0.0, speed, model.slide)
        distance, speed = (speed + ball.roll_speed) / 2 * time, ball.roll_speed
    yield Leg(BallState.ROLLING, time, speed / model.roll, distance, speed, model.roll)


def kicked(position: Vec, direction: Vec, kick: Kick, model: BallModel) -> Ball:
    """Returns the ball just after a kick along the unit vector `direction`."""
    if kick.chip:
        forward, climb = kick.speed * math.cos(CHIP_ANGLE), kick.speed * math.sin(CHIP_ANGLE)
        return Ball(position, direction * forward, BallState.FLYING, climb=climb)
    return Ball(position, direction * kick.speed, BallState.SLIDING, kick.speed * model.roll_share)


def kick_speed(distance: float, arrival_speed: float, model: BallModel) -> float:
    """Returns the speed of the flat kick that has `arrival_speed` left after `distance`."""
    still_sliding = math.sqrt(arrival_speed**2 + 2 * model.slide * distance)
    if arrival_speed >= still_sliding * model.roll_share:
        return still_sliding
    reach_per_speed_squared = (1 - model.roll_share**2) / model.slide + model.roll_share**2 / model.roll
    return math.sqrt((2 * distance + arrival_speed**2 / model.roll) / reach_per_speed_squared)


def chip_speed(distance: float) -> float:
    """Returns the speed of the chip that first lands after `distance`."""
    return math.sqrt(GRAVITY * distance / math.sin(2 * CHIP_ANGLE))


def chip_distance(speed: float) -> float:
    """Returns how far a chip flies before it first lands: v² sin(2θ) / g."""
    return speed**2 * math.sin(2 * CHIP_ANGLE) / GRAVITY
