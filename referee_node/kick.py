"""Follows a kick-off or a free kick: when the ball is in play, and when the kicker may touch it again."""

import math
from collections.abc import Iterable

from soccer_core import rules
from soccer_core.field import BALL_RADIUS, ROBOT_HEIGHT, ROBOT_RADIUS
from soccer_core.geometry import ZERO, Vec, distance_to_segment
from soccer_core.world import Ball, Robot, World

_MAX_UNSEEN = 0.1  # a ball unseen for longer is only where the tracker supposes
_SETTLING = 0.5  # the command may reach us before the frames of the ball being put down
_REACH = 0.4  # a robot this near the spot may be the kicker
_THEIR_MARGIN = 0.01  # going early at their kick is a foul, and cameras disagree
_LEAVING_SPEED = 0.2
_NUDGE = 0.3  # a ball that lies farther off, and did not roll there, is more likely a ghost

# How long the ball must be seen off its spot, by how likely it is to be a false detection.
_CONFIRM_KICK, _CONFIRM_NUDGE, _CONFIRM_JUMP = 0.03, 0.25, 1.0

_CONTACT = ROBOT_RADIUS + BALL_RADIUS
_NEAR_MISS = _CONTACT + 0.06  # passing this near a robot may be a touch
_REBOUND_DELAY = 0.2  # the time that the tracker may take to show a rebound
_SLOW = 0.5  # m/s
# A rebound leaves more speed across the ball's path, or less along it, than these m/s plus this share of its speed.
_TURNED, _SLOWED = (0.3, 0.15), (-0.7, 0.6)


class BallInPlay:
    """Waits for the ball to leave its spot."""

    def __init__(self, ours: bool, began: float, kicker: int | None = None, spot: Vec | None = None) -> None:
        self.kicker = kicker  # the last of our robots to stand by the ball, at a kick of ours
        self.spot = spot  # where the ball lay
        self._ours, self._began = ours, began
        self._robot_was_near = False
        self._off_since: float | None = None

    def see(self, world: World, ball: Ball, now: float) -> bool:
        """Takes a world, and returns whether the ball is in play."""
        if ball.unseen > _MAX_UNSEEN:
            self._off_since = None
            return False
        settling = now - self._began < _SETTLING
        if self.spot is None or (settling and not self._robot_was_near):
            self.spot = ball.position
        spot = self.spot
        self._robot_was_near |= _nearest((*world.friends, *world.foes), spot) is not None
        away = ball.position - spot
        off = away.length >= rules.IN_PLAY_DISTANCE + (0.0 if self._ours else _THEIR_MARGIN)
        if self._ours and (not off or self.kicker is None) and (nearest := _nearest(world.friends, spot)):
            self.kicker = nearest.id
        if not off:
            self._off_since = None
            return False
        if self._off_since is None:
            self._off_since = world.time
        return world.time - self._off_since >= self._confirmation_time(away, ball.velocity)

    def _confirmation_time(self, away: Vec, velocity: Vec) -> float:
        """Returns how long a ball that is `away` from its spot must be seen there to be believed."""
        leaving = velocity.dot(away.unit) > _LEAVING_SPEED
        if leaving and self._robot_was_near:
            return _CONFIRM_KICK
        return _CONFIRM_NUDGE if leaving or away.length < _NUDGE else _CONFIRM_JUMP


class SecondTouch:
    """Waits for another robot than the kicker to touch the ball. A near miss must not count."""

    def __init__(self, kicker: int) -> None:
        self.kicker = kicker
        self._last: Ball | None = None
        self._near_robot_at = -math.inf
        self._approach = ZERO  # the ball's velocity before it came near a robot

    def see(self, world: World, ball: Ball) -> bool:
        """Takes a world, and returns whether another robot has touched the ball."""
        last, self._last = self._last or ball, ball
        others = [*world.foes, *(robot for robot in world.friends if robot.id != self.kicker)]
        if any(_holds(robot, ball) for robot in others):
            return True
        if ball.height < ROBOT_HEIGHT and any(
            distance_to_segment(robot.position, last.position, ball.position) < _NEAR_MISS for robot in others
        ):
            if world.time - self._near_robot_at > _REBOUND_DELAY:
                self._approach = last.velocity
            self._near_robot_at = world.time
        return world.time - self._near_robot_at <= _REBOUND_DELAY and _rebounded(self._approach, ball.velocity)


def _nearest(robots: Iterable[Robot], spot: Vec) -> Robot | None:
    """Returns the robot nearest to the spot, if one is within reach of it."""
    near = (robot for robot in robots if robot.position.distance(spot) < _REACH)
    return min(near, key=lambda robot: robot.position.distance(spot), default=None)


def _holds(robot: Robot, ball: Ball) -> bool:
    """Whether the ball is at the robot and moves with it."""
    at_hull = robot.position.distance(ball.position) < _CONTACT and ball.height < ROBOT_HEIGHT
    return (robot.has_ball or at_hull) and robot.velocity.distance(ball.velocity) < _SLOW


def _rebounded(before: Vec, after: Vec) -> bool:
    """Whether the ball's velocity has turned or slowed by more than the carpet and the tracker's errors explain."""
    speed, along = before.length, before.unit
    if speed < _SLOW:
        return after.length > 2 * _SLOW
    turned = abs(along.cross(after)) > _TURNED[0] + _TURNED[1] * speed
    return turned or along.dot(after) < _SLOWED[0] + _SLOWED[1] * speed
