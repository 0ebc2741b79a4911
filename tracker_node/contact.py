"""Where the ball meets a robot."""

import math
from typing import NamedTuple

from soccer_core.field import BALL_RADIUS, DRIBBLER_REACH, DRIBBLER_WIDTH, ROBOT_HEIGHT, ROBOT_RADIUS
from soccer_core.geometry import Vec, clamp
from soccer_core.jit import kernel
from soccer_core.world import Ball, BallState
from tracker_node.kalman import Array

HULL = ROBOT_RADIUS + BALL_RADIUS  # from a robot's centre to a ball that touches it
MOUTH = DRIBBLER_REACH + BALL_RADIUS
GIVE = 0.004  # a ball must come this much nearer to count as a hit
REBOUND = 0.4


class Body(NamedTuple):
    """A robot as the ball meets it."""

    index: int  # type: ignore[assignment]
    position: Vec
    heading: float
    velocity: Vec
    spin: float

    def local(self, point: Vec) -> Vec:
        return (point - self.position).rotated(-self.heading)

    def at(self, offset: Vec) -> Vec:
        return self.position + offset.rotated(self.heading)

    def velocity_at(self, point: Vec) -> Vec:
        return self.velocity + (point - self.position).left * self.spin

    def has_in_mouth(self, point: Vec, slack: float) -> bool:
        forward, left = self.local(point)
        return 0 < forward < MOUTH + slack and abs(left) < DRIBBLER_WIDTH / 2 + slack

    def grip(self, point: Vec) -> Vec:
        """The place on the dribbler, in the robot's frame, for a ball near that point."""
        return Vec(MOUTH, clamp(self.local(point).y, -DRIBBLER_WIDTH / 2, DRIBBLER_WIDTH / 2))

    def holding(self, ball: Ball, grip: Vec) -> Ball:
        place = self.at(grip)
        return Ball(place, self.velocity_at(place), BallState.HELD, confidence=ball.confidence, unseen=ball.unseen)


def body(robots: Array, row: int) -> Body:
    index, x, y, heading, vx, vy, spin = robots[row, :7].tolist()
    return Body(int(index), Vec(x, y), heading, Vec(vx, vy), spin)


def find(robots: Array, index: int) -> Body | None:
    indices = robots[:, 0].tolist()
    return body(robots, indices.index(index)) if index in indices else None


def nearest(robots: Array, point: Vec, within: float) -> Body | None:
    """The robot whose hull or, by a little, whose mouth is nearest."""
    row = _nearest(robots, point.x, point.y, within)
    return body(robots, row) if row >= 0 else None


def stopped_by_robots(before: Ball, after: Ball, span: float, robots: Array) -> Ball:
    """`after`, unless a robot is in the way. The robots are given at the end of the time `span`."""
    if after.height > ROBOT_HEIGHT or before.height > ROBOT_HEIGHT:
        return after
    row, share = _first_hit(robots, *before.position, *after.position, span)
    if row < 0:
        return after
    robot, left = body(robots, row), span * (1 - share)
    point = before.position + (after.position - before.position) * share + robot.velocity * left
    if robot.has_in_mouth(point, 0.01) and after.state is not BallState.FLYING:
        return robot.holding(after, robot.grip(point))
    normal = (point - robot.position).unit
    relative = after.velocity - robot.velocity
    relative -= normal * ((1 + REBOUND) * min(0.0, relative.dot(normal)))
    return after._replace(position=point + relative * left, velocity=robot.velocity + relative)


@kernel
def _nearest(robots: Array, x: float, y: float, within: float) -> int:
    best, least = -1, math.inf
    for row in range(len(robots)):
        dx, dy, heading = x - robots[row, 1], y - robots[row, 2], robots[row, 3]
        if math.hypot(dx, dy) < within:
            distance = math.hypot(dx - 0.02 * math.cos(heading), dy - 0.02 * math.sin(heading))
            if distance < least:
                best, least = row, distance
    return best


@kernel
def _first_hit(robots: Array, x: float, y: float, to_x: float, to_y: float, span: float) -> tuple[int, float]:
    """The row of the first robot hit, or -1, and the share of the way at which it is hit."""
    best, earliest = -1, 2.0
    for row in range(len(robots)):
        robot = robots[row]
        from_x, from_y = x - robot[1] + robot[4] * span, y - robot[2] + robot[5] * span
        way_x, way_y = to_x - robot[1] - from_x, to_y - robot[2] - from_y
        length = math.hypot(way_x, way_y)
        if not math.hypot(from_x, from_y) < length + HULL < 5.0:
            continue
        steps = 1 + int(length / GIVE)
        for step in range(steps + 1):
            dx, dy = from_x + way_x * step / steps, from_y + way_y * step / steps
            forward = dx * math.cos(robot[3]) + dy * math.sin(robot[3])
            if math.hypot(dx, dy) < HULL - GIVE and forward < MOUTH - GIVE:
                if dx * way_x + dy * way_y < 0 and step / steps < earliest:
                    best, earliest = row, step / steps
                break
    return best, earliest
