"""Works out where, when and by whom the ball's course was changed."""

import cmath
from typing import NamedTuple

from soccer_core.field import HULL_CONTACT
from tracker_node import contact
from tracker_node.cameras import Records
from tracker_node.contact import Body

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


class Departure(NamedTuple):
    """The ball as it is first seen on its new course."""

    time: float
    place: complex
    velocity: complex
    speed_error: float  # one standard deviation


def launch_from(origin: complex, incoming: complex, first: Departure, robots: Records, now: float) -> Launch:
    """Returns the launch of a ball that was at `origin`, with the velocity `incoming`."""
    robot = contact.nearest(robots, origin, HULL_CONTACT + KICKER_MARGIN + MAX_AGE * abs(incoming))
    if robot and (launch := _kicked_by(robot, first, now)):
        return launch._replace(incoming=incoming)
    time = first.time - min(MAX_AGE, abs(first.place - origin) / max(MIN_SPEED, abs(first.velocity)))
    return Launch(time, origin, first.velocity, incoming, unobserved=not len(robots) and abs(incoming) < AT_REST)


def launch_from_hiding(first: Departure, robots: Records, now: float) -> Launch:
    """Returns the launch of a ball that is already moving when it appears."""
    time, place, velocity, _ = first
    behind = place - velocity / abs(velocity) * MAX_HIDDEN_TRAVEL / 2
    robot = contact.nearest(robots, behind, MAX_HIDDEN_TRAVEL / 2 + HULL_CONTACT)
    unobserved = Launch(time - HIDDEN_TIME, place - velocity * HIDDEN_TIME, velocity, unobserved=True)
    return (robot and _kicked_by(robot, first, now)) or unobserved


def _kicked_by(robot: Body, first: Departure, now: float) -> Launch | None:
    """Returns the launch from a robot's dribbler, if the ball is ahead of the robot and may be leaving it forward."""
    ahead, leaving = robot.to_local(first.place), (first.velocity - robot.velocity) / cmath.rect(1.0, robot.heading)
    if abs(cmath.phase(ahead)) > MAX_KICK_ANGLE or abs(cmath.phase(leaving + first.speed_error)) > MAX_KICK_ANGLE:
        return None
    time = first.time - min(MAX_AGE, max(0.0, abs(ahead) - HULL_CONTACT) / max(MIN_SPEED, abs(leaving)))
    age = now - time
    kicker = robot._replace(position=robot.position - robot.velocity * age, heading=robot.heading - robot.spin * age)
    return Launch(time, kicker.to_field(contact.DRIBBLER_DISTANCE), first.velocity, kicker=kicker)
