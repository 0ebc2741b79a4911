"""Where a ball will be if no robot touches it."""

import math

from soccer_core.flight import Flight
from soccer_core.jit import kernel
from soccer_core.models import BallModel
from soccer_core.world import BallState
from tracker_node.ball_filter import BallEstimate
from tracker_node.cameras import Records
from tracker_node.rebounds import first_hit, roll_on

WALL_HEIGHT = 0.1  # m, by the rules


def forecast_ball(ball: BallEstimate, duration: float, model: BallModel, physics: Records) -> BallEstimate:
    """Returns the ball after `duration`. `physics` holds the same model, and the walls."""
    position, velocity, state, roll_speed = ball[:4]
    if not velocity:
        return ball
    if state is BallState.FLYING:
        return _fly_on(ball, duration, model, physics)
    rolls_from = roll_speed if state is BallState.SLIDING else math.inf
    position, velocity, rolls_from = roll_on(physics, position, velocity, rolls_from, duration)
    if abs(velocity) > rolls_from:
        return BallEstimate(position, velocity, BallState.SLIDING, rolls_from)
    return BallEstimate(position, velocity)


def _fly_on(ball: BallEstimate, duration: float, model: BallModel, physics: Records) -> BallEstimate:
    """Returns a chip after `duration`. It clears a wall, or goes on from there as a ball on the ground."""
    flight = Flight(ball.published(False, 1.0, 0.0), model)
    later = flight.at(duration)
    end = complex(*later.position)
    if (share := _share_to_wall(physics, ball.position, end)) < math.inf:
        time = min(duration, flight.time_to(share * abs(end - ball.position)))
        if (at_wall := flight.at(time)).height < WALL_HEIGHT:
            grounded = BallEstimate(complex(*at_wall.position), complex(*at_wall.velocity))
            return forecast_ball(grounded, duration - time, model, physics)
    return BallEstimate(end, complex(*later.velocity), later.state, 0.0, later.height, later.climb, later.bounces)


@kernel
def _share_to_wall(physics: Records, start: complex, end: complex) -> float:
    """Returns the share of the way at which the ball meets a wall, or infinity."""
    return first_hit(physics[0], start, end)[0]
