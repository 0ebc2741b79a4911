"""Finds a kick that did not happen, and a kicker that does not charge."""

import math
from typing import NamedTuple

from soccer_core.field import BALL_RADIUS
from soccer_core.geometry import polar
from soccer_core.orders import Kick
from soccer_core.world import Ball, Robot, World
from tracker_node.health.contact import FRESH, obstacles_near
from tracker_node.health.retry import Backoff
from tracker_node.health.settings import HealthSettings

LEAST_KICK = 1.5  # m/s: a softer kick looks too much like a push
ARMED_TIME = 0.1  # s for which a kick must be ordered with the ball there; a few commands may get lost
VERDICT_TIME = 0.2  # s beyond the delay, from then until the ball must have gone
STAYED = 0.25  # m from the robot's centre, for a ball that was not kicked
JUST_KICKED = 1.5  # m at most, for one that was
LEAVING_SPEED = 1.0  # m/s along the robot's heading, beyond its own; backing off from a ball does not count
TOP_UP_TIME = 0.25  # s for which a kicker that has not fired may report that it is not ready
FIRING_TIME = 0.6  # s from an order to kick, within which all that follows from it has been seen and reported


class KickAttempt(NamedTuple):
    """A kick that should have fired, and whose outcome is awaited."""

    time: float
    chip: bool
    charged: bool  # no earlier kick can have emptied the kicker


class KickerCheck:
    """Watches what becomes of the ball when one robot is told to kick it."""

    def __init__(self) -> None:
        self.flat, self.chip = Backoff(), Backoff()
        self.uncharged = False  # it has reported an empty kicker for longer than a kick explains
        self._last_order = self._last_discharge = -math.inf  # the latter is when it may last have fired
        self._charged_by = math.inf  # while it reports an empty kicker, when that should be full again
        self._armed = 0.0  # for how long it has been told to kick a ball that it has
        self._attempt: KickAttempt | None = None
        self._chip_ordered = False

    def note_charge(self, ready: bool, now: float, charge_time: float) -> None:
        """Takes the robot's own report of its kicker."""
        if ready:
            self._charged_by, self.uncharged = math.inf, False
        elif self._charged_by == math.inf:
            after_kick = now - self._last_order < FIRING_TIME
            self._charged_by = now + (charge_time if after_kick else TOP_UP_TIME)
            self._last_discharge, self._attempt = now, None
        else:
            self.uncharged = now > self._charged_by

    def update(
        self,
        world: World,
        robot: Robot,
        ball: Ball,
        kick: Kick | None,
        has_ball: bool,
        dt: float,
        settings: HealthSettings,
    ) -> None:
        """Follows the ball after an order to kick. `kick` is one that may have fired since the update before."""
        now = world.time
        if kick:
            self._last_order, self._chip_ordered = now, kick.chip
        if now - self._last_order > world.delay + FIRING_TIME:
            self._armed, self._attempt = 0.0, None
            return
        ahead = polar(robot.heading)
        leaving = ball.velocity.dot(ahead) - max(0.0, robot.velocity.dot(ahead)) > LEAVING_SPEED
        if leaving and robot.position.distance(ball.position) < JUST_KICKED:
            self._last_discharge, self._armed, self._attempt = now, 0.0, None
            if not obstacles_near(world, robot, robot.position, STAYED):  # else another may have kicked it
                (self.chip if self._chip_ordered else self.flat).succeed()
        elif attempt := self._attempt:
            if now - attempt.time > world.delay + VERDICT_TIME:
                self._judge(attempt, world, robot, ball, has_ball, settings)
        elif kick and has_ball and kick.speed >= LEAST_KICK:
            self._armed += dt
            if self._armed > ARMED_TIME:
                self._attempt = KickAttempt(now, kick.chip, now - self._last_discharge > settings.charge_time)
        elif kick and (kick.forced or has_ball):
            self._last_discharge = now

    def _judge(
        self, attempt: KickAttempt, world: World, robot: Robot, ball: Ball, has_ball: bool, settings: HealthSettings
    ) -> None:
        """Fails the kicker if the ball is still there, though nothing could have stopped it."""
        self._armed, self._attempt = 0.0, None
        stayed = has_ball or (ball.unseen < FRESH and robot.position.distance(ball.position) < STAYED)
        if not stayed or obstacles_near(world, robot, ball.position, BALL_RADIUS + STAYED):
            self._last_discharge = attempt.time
        elif attempt.charged:
            (self.chip if attempt.chip else self.flat).fail(world.time, settings.retry_time)
