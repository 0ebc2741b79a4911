"""Standing in the ball's way: to stop it, or to kick it on with one touch."""

from soccer_core.geometry import Vec, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.action import Aim
from strategy_node.analysis.deflection import kick_heading
from strategy_node.analysis.situation import CONTACT
from strategy_node.analysis.view import View
from strategy_node.skills.move import closing_speed, cross_in_time

CUSHION = 0.15  # share of the ball's speed at which the robot gives way
TOUCH_TIME = 0.12  # s
LAST_MOMENT = 0.25  # s before contact, from when only the ball's line matters


def receive(view: View, robot: Robot) -> Intent:
    """Gives way as the ball arrives, so that it stays on the dribbler."""
    cushion = min(0.5, CUSHION * view.ball_speed)
    return _stand_in_line(view, robot, (-view.flight.direction).angle, cushion)._replace(dribble=1.0)


def touch_heading(view: View, robot: Robot, aim: Aim) -> float:
    """Allows for the sideways speed that the ball will keep."""
    meeting = view.meeting(robot)
    kept = view.flight.at(meeting.time).velocity * view.deflection.glance(view)
    return kick_heading((aim.target - meeting.point).angle, aim.kick.speed, kept)


def one_touch(view: View, robot: Robot, aim: Aim) -> Intent:
    meeting, heading = view.meeting(robot), touch_heading(view, robot, aim)
    intent = _stand_in_line(view, robot, heading, 0.0)
    if abs(wrap(robot.heading - heading)) > max(0.15, 2 * aim.tolerance):
        return intent._replace(dribble=1.0)
    if meeting.time < 0.1 and not aim.kick.chip:
        view.deflection.expect(view.time + meeting.time, robot.heading, view.ball.velocity, aim.kick.speed)
    touch = view.memory.keep(_Touch, robot.id)
    touch.intent, touch.until = (
        Intent(robot.id, heading=heading, kick=aim.kick, plays_ball=True),
        view.time + TOUCH_TIME,
    )
    return intent._replace(kick=aim.kick)


class _Touch:
    intent: Intent | None = None
    until = 0.0


def touch_under_way(view: View, robot: Robot) -> Intent | None:
    """The world runs ahead of the field: it shows the ball on the dribbler when the kicker has yet to fire."""
    touch = view.memory.keep(_Touch, robot.id)
    return touch.intent if view.time < touch.until else None


def _stand_in_line(view: View, robot: Robot, heading: float, cushion: float) -> Intent:
    """Puts the middle of the dribbler on the ball's line."""
    direction, mouth = view.flight.direction, polar(heading, CONTACT)
    offset: Vec = robot.position + mouth - view.ball.position
    due, miss = view.flight.time_to(max(0.0, offset.dot(direction))), direction.cross(offset)
    if due < LAST_MOMENT and abs(miss) < 0.06 and robot.velocity.length < 1.0:
        giving_way = cushion if due < cushion / view.limits.acceleration + 0.03 else 0.0
        velocity = direction * giving_way - direction.left * closing_speed(miss, view.limits.acceleration)
        return Intent(robot.id, velocity=velocity, heading=heading, plays_ball=True)
    meeting = view.meeting(robot)
    place = meeting.point - direction.left * direction.cross(mouth)
    target = cross_in_time(view, robot, place, meeting.time) if meeting.time < 1 else place
    return Intent(robot.id, target, heading=heading, plays_ball=True)
