"""Follows a kick-off or a free kick: when the ball is in play, and when the kicker may touch it again."""

import math
from collections.abc import Iterable

from soccer_core import rules
from soccer_core.field import BALL_RADIUS, ROBOT_HEIGHT, ROBOT_RADIUS
from soccer_core.geometry import ZERO, Vec, distance_to_segment
from soccer_core.world import Ball, Robot, World

_FRESH = 0.1  # a ball unseen for longer is only where the tracker supposes
_SETTLING = 0.5  # the command may reach us before the pictures of the ball being put down
_REACH = 0.4  # a robot this near the spot may be the kicker
_THEIR_MARGIN = 0.01  # going early at their kick is a foul, and cameras disagree
_LEAVING_SPEED = 0.2
_NUDGE = 0.3  # a ball that lies farther off, and did not roll there, is more likely a ghost

# How long the ball must be seen off its spot, by how likely the sight is.
_PROOF_OF_KICK, _PROOF_OF_NUDGE, _PROOF_OF_JUMP = 0.03, 0.25, 1.0

_CONTACT = ROBOT_RADIUS + BALL_RADIUS
_BRUSH = _CONTACT + 0.06  # passing this near a robot may be a touch
_AFTERMATH = 0.2  # the time that the tracker may take to show a rebound
_SLOW = 0.5


class BallInPlay:
    """Waits for the ball to leave its spot."""

    def __init__(self, ours: bool, began: float) -> None:
        self.kicker: int | None = None  # the last of our robots to stand by the ball, at a kick of ours
        self._ours, self._began = ours, began
        self._spot: Vec | None = None
        self._attended = False
        self._off_since: float | None = None

    def see(self, world: World, ball: Ball, now: float) -> bool:
        """True once the ball is in play."""
        if ball.unseen > _FRESH:
            self._off_since = None
            return False
        settling = now - self._began < _SETTLING
        if self._spot is None or (settling and not self._attended):
            self._spot = ball.position
        spot = self._spot
        self._attended |= _nearest((*world.friends, *world.foes), spot) is not None
        away = ball.position - spot
        off = away.length >= rules.IN_PLAY_DISTANCE + (0.0 if self._ours else _THEIR_MARGIN)
        if self._ours and (not off or self.kicker is None) and (nearest := _nearest(world.friends, spot)):
            self.kicker = nearest.id
        if not off:
            self._off_since = None
            return False
        if self._off_since is None:
            self._off_since = world.time
        return world.time - self._off_since >= self._proof(away, ball.velocity)

    def _proof(self, away: Vec, velocity: Vec) -> float:
        leaving = velocity.dot(away.unit) > _LEAVING_SPEED
        if leaving and self._attended:
            return _PROOF_OF_KICK
        return _PROOF_OF_NUDGE if leaving or away.length < _NUDGE else _PROOF_OF_JUMP


class SecondTouch:
    """Waits for another robot than the kicker to touch the ball. A near miss must not count."""

    def __init__(self, kicker: int) -> None:
        self.kicker = kicker
        self._last: Ball | None = None
        self._brushed_at = -math.inf
        self._approach = ZERO  # the ball's velocity before it came near a robot

    def see(self, world: World, ball: Ball) -> bool:
        """True once that has happened."""
        last, self._last = self._last or ball, ball
        others = [*world.foes, *(robot for robot in world.friends if robot.id != self.kicker)]
        if any(_holds(robot, ball) for robot in others):
            return True
        if ball.height < ROBOT_HEIGHT and any(
            distance_to_segment(robot.position, last.position, ball.position) < _BRUSH for robot in others
        ):
            if world.time - self._brushed_at > _AFTERMATH:
                self._approach = last.velocity
            self._brushed_at = world.time
        return world.time - self._brushed_at <= _AFTERMATH and _rebounded(self._approach, ball.velocity)


def _nearest(robots: Iterable[Robot], spot: Vec) -> Robot | None:
    near = (robot for robot in robots if robot.position.distance(spot) < _REACH)
    return min(near, key=lambda robot: robot.position.distance(spot), default=None)


def _holds(robot: Robot, ball: Ball) -> bool:
    at_hull = robot.position.distance(ball.position) < _CONTACT and ball.height < ROBOT_HEIGHT
    return (robot.has_ball or at_hull) and robot.velocity.distance(ball.velocity) < _SLOW


def _rebounded(before: Vec, after: Vec) -> bool:
    """Turned or slowed by more than the carpet and the tracker's errors can explain."""
    speed, along = before.length, before.unit
    if speed < _SLOW:
        return after.length > 2 * _SLOW
    return abs(along.cross(after)) > 0.3 + 0.15 * speed or along.dot(after) < 0.6 * speed - 0.7
