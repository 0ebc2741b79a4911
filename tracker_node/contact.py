"""Where the ball meets a robot. Robots come as a table of `robots.ESTIMATE` records."""

import cmath
import math
from typing import NamedTuple

from soccer_core.field import BALL_RADIUS, DRIBBLER_REACH, DRIBBLER_WIDTH, HULL_CONTACT, ROBOT_HEIGHT
from soccer_core.geometry import clamp
from soccer_core.jit import kernel
from soccer_core.plane import dot, norm
from soccer_core.world import BallState
from tracker_node.ball_filter import BallEstimate
from tracker_node.cameras import Records

DRIBBLER_DISTANCE = DRIBBLER_REACH + BALL_RADIUS  # from a robot's centre to that of a ball on its dribbler
PENETRATION = 0.004  # m: a ball must come this much nearer to count as a hit
CATCH_MARGIN = 0.01  # m: a ball that hits this near the dribbler is caught
HULL_RESTITUTION = 0.4  # of a ball on a robot's hull, its round body
FRONT_BONUS = 0.02  # m: of two robots at the ball, one that faces it counts as this much nearer
MAX_PATH = 5.0  # m: a longer way is not searched for hits


class Body(NamedTuple):
    """A robot as the ball meets it."""

    index: int  # type: ignore[assignment]
    position: complex
    heading: float
    velocity: complex
    spin: float

    def to_local(self, point: complex) -> complex:
        """Returns a point in the robot's frame: forward is real, and left is imaginary."""
        return (point - self.position) * cmath.rect(1.0, -self.heading)

    def to_field(self, offset: complex) -> complex:
        """Returns the point that lies at `offset` in the robot's frame."""
        return self.position + offset * cmath.rect(1.0, self.heading)

    def velocity_at(self, point: complex) -> complex:
        """Returns the velocity of a point that moves and turns with the robot."""
        return self.velocity + (point - self.position) * 1j * self.spin

    def is_at_dribbler(self, point: complex, margin: float) -> bool:
        """Returns whether a ball at `point` is within `margin` of the dribbler."""
        local = self.to_local(point)
        return 0 < local.real < DRIBBLER_DISTANCE + margin and abs(local.imag) < DRIBBLER_WIDTH / 2 + margin

    def dribbler_offset(self, point: complex) -> complex:
        """Returns the nearest place for a ball on the dribbler, in the robot's frame."""
        return complex(DRIBBLER_DISTANCE, clamp(self.to_local(point).imag, -DRIBBLER_WIDTH / 2, DRIBBLER_WIDTH / 2))

    def held_ball(self, offset: complex) -> BallEstimate:
        """Returns a ball that the robot holds at `offset`."""
        place = self.to_field(offset)
        return BallEstimate(place, self.velocity_at(place), BallState.HELD)


def _body(robots: Records, row: int) -> Body | None:
    """Returns the robot in that row of the table, or None for the row -1."""
    return tuple.__new__(Body, robots.item(row)[: len(Body._fields)]) if row >= 0 else None


def find(robots: Records, index: int) -> Body | None:
    """Returns the robot with that index, if it is in the table."""
    return _body(robots, _row_of(robots, index))


def nearest(robots: Records, point: complex, within: float) -> Body | None:
    """Returns the nearest robot whose centre is `within` that distance."""
    return _body(robots, _nearest_row(robots, point, within))


def stopped_by_robots(start: complex, ball: BallEstimate, duration: float, robots: Records) -> BallEstimate:
    """Returns `ball`, which has come from `start`, or what became of it if a robot was in the way.

    The robots are given at the end of the `duration`. One catches a ball that meets its dribbler.
    """
    if ball.height > ROBOT_HEIGHT:
        return ball
    row, share = _first_hit(robots, start, ball.position, duration)
    if (robot := _body(robots, row)) is None:
        return ball
    remaining = duration * (1 - share)
    point = start + (ball.position - start) * share + robot.velocity * remaining
    if robot.is_at_dribbler(point, CATCH_MARGIN) and ball.state is not BallState.FLYING:
        return robot.held_ball(robot.dribbler_offset(point))
    normal = cmath.rect(1.0, cmath.phase(point - robot.position))
    relative = ball.velocity - robot.velocity
    relative -= normal * ((1 + HULL_RESTITUTION) * min(0.0, (relative / normal).real))
    return ball._replace(position=point + relative * remaining, velocity=robot.velocity + relative)


@kernel
def _row_of(robots: Records, index: int) -> int:
    """Returns the row of the robot with that index, or -1."""
    for row in range(len(robots)):
        if robots[row].index == index:
            return row
    return -1


@kernel
def _nearest_row(robots: Records, point: complex, within: float) -> int:
    """Returns the row of the robot that `nearest` describes, or -1."""
    best, least = -1, math.inf
    for row in range(len(robots)):
        offset = point - robots[row].position
        if norm(offset) < within:
            distance = norm(offset - cmath.rect(FRONT_BONUS, robots[row].heading))
            if distance < least:
                best, least = row, distance
    return best


@kernel
def _first_hit(robots: Records, start: complex, end: complex, duration: float) -> tuple[int, float]:
    """Returns the row of the first robot that the ball hits, or -1, and the share of its way at which it does."""
    best, earliest = -1, math.inf
    for row in range(len(robots)):
        robot = robots[row]
        origin = start - robot.position + robot.velocity * duration  # the ball's way, as seen from the robot
        way = end - robot.position - origin
        if not norm(origin) < norm(way) + HULL_CONTACT < MAX_PATH:
            continue
        steps, facing = 1 + int(norm(way) / PENETRATION), cmath.rect(1.0, robot.heading)
        for step in range(steps + 1):
            point = origin + way * (step / steps)
            if norm(point) < HULL_CONTACT - PENETRATION and dot(point, facing) < DRIBBLER_DISTANCE - PENETRATION:
                if dot(point, way) < 0 and step / steps < earliest:
                    best, earliest = row, step / steps
                break
    return best, earliest
