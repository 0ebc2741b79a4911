"""Works out where, when and by whom the ball's course was changed."""

import cmath
from typing import NamedTuple

from tracker_node import contact
from tracker_node.cameras import Records
from tracker_node.contact import HULL_DISTANCE, Body

KICKER_MARGIN = 0.07  # m: a robot whose dribbler is this near the ball may have kicked it
MAX_KICK_ANGLE = 1.1  # rad off the robot's heading, as the ball appears to leave; a chip's parallax adds to that
MAX_HIDDEN_TRAVEL = 0.6  # m: a kicked ball may come so far before it is first seen
MIN_SPEED, MAX_AGE = 2.0, 0.15  # m/s and s, for reckoning back from the first detection
HIDDEN_TIME = 0.03  # s before it appears, at which a ball with no kicker in sight is taken to have been launched
AT_REST = 0.3  # m/s


class Launch(NamedTuple):
    """A sudden change of the ball's course."""

    time: float
    origin: complex
    velocity: complex  # as first estimated
    incoming: complex = 0j  # the ball's velocity before
    kicker: Body | None = None  # the robot that could have kicked it, as it stood then
    unobserved: bool = False  # a robot that the cameras do not report could have kicked it
    touched: bool = False  # a robot or a wall was near enough to cause it


def launch_from(
    origin: complex, incoming: complex, first: tuple[float, complex], velocity: complex, robots: Records, now: float
) -> Launch:
    """Returns the launch of a ball that was at `origin`. `first` is the time and place of its next detection."""
    first_time, first_place = first
    robot = contact.nearest(robots, origin, HULL_DISTANCE + KICKER_MARGIN + MAX_AGE * abs(incoming))
    speed = max(MIN_SPEED, abs(velocity))
    if robot and (launch := _kicked_by(robot, first, velocity, now)):
        return launch._replace(incoming=incoming)
    time = first_time - min(MAX_AGE, abs(first_place - origin) / speed)
    return Launch(time, origin, velocity, incoming, unobserved=not len(robots) and abs(incoming) < AT_REST)


def launch_from_hiding(first: tuple[float, complex], velocity: complex, robots: Records, now: float) -> Launch:
    """Returns the launch of a ball that is already moving when it appears, at the time and place `first`."""
    behind = first[1] - velocity / abs(velocity) * MAX_HIDDEN_TRAVEL / 2
    robot = contact.nearest(robots, behind, MAX_HIDDEN_TRAVEL / 2 + HULL_DISTANCE)
    unobserved = Launch(first[0] - HIDDEN_TIME, first[1] - velocity * HIDDEN_TIME, velocity, unobserved=True)
    return (robot and _kicked_by(robot, first, velocity, now)) or unobserved


def _kicked_by(robot: Body, first: tuple[float, complex], velocity: complex, now: float) -> Launch | None:
    """Returns the launch from a robot's dribbler, if the ball is ahead of the robot and leaves it forward."""
    (first_time, first_place), facing = first, cmath.rect(1.0, robot.heading)
    ahead, leaving = robot.to_local(first_place), (velocity - robot.velocity) / facing
    if abs(cmath.phase(ahead)) > MAX_KICK_ANGLE or abs(cmath.phase(leaving)) > MAX_KICK_ANGLE:
        return None
    time = first_time - min(MAX_AGE, max(0.0, abs(ahead) - HULL_DISTANCE) / max(MIN_SPEED, abs(leaving)))
    age = now - time
    kicker = robot._replace(position=robot.position - robot.velocity * age, heading=robot.heading - robot.spin * age)
    return Launch(time, kicker.to_field(contact.DRIBBLER_DISTANCE), velocity, kicker=kicker)
