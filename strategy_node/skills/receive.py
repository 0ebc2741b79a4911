"""Standing in the ball's way: to stop it, or to kick it on with one touch."""

import math

from soccer_core.flight import Flight
from soccer_core.geometry import ZERO, Vec, clamp, polar, wrap
from soccer_core.orders import Intent, Kick
from soccer_core.rules import TOP_KICK_SPEED
from soccer_core.world import Ball, BallState, Robot
from strategy_node.analysis.action import Aim
from strategy_node.analysis.deflection import ExpectedTouch, kick_heading
from strategy_node.analysis.view import View
from strategy_node.skills.move import closing_speed, cross_in_time
from strategy_node.skills.skill import skill

MEASURING_TIME = 0.1  # s before contact, from when the ball's velocity is the one that the kicker will meet


@skill
def receive(view: View, robot: Robot) -> Intent:
    """Stops an incoming ball, giving way as it arrives so that it stays on the dribbler."""
    cushion = min(view.settings.kick.max_cushion, view.settings.kick.cushion * view.ball_speed)
    return _stand_in_line(view, robot, (-view.flight.direction).angle, cushion)._replace(dribble=1.0)


def touch_heading(view: View, robot: Robot, aim: Aim) -> float:
    """Returns the heading for a one-touch kick, allowing for the sideways speed that the ball will keep.

    That speed lasts while the forward one falls, so the ball curves, and the more the further it goes.
    """
    meeting = view.meeting(robot)
    incoming = view.flight.at(meeting.time).velocity
    kept = incoming * view.state.deflection.glance(view)
    heading = kick_heading((aim.target - meeting.point).angle, aim.kick.speed, kept)
    if aim.kick.chip:
        return heading
    way, local = aim.target - _touch_point(view, robot, heading), incoming.rotated(-heading)
    forward = _forward_flight(view, _touch_kick(view, aim.kick, local), local)
    distance = clamp(way.length, view.contact, forward.length / 2)
    return kick_heading(way.angle, distance / forward.time_to(distance), kept)


def _mouth(view: View, heading: float) -> Vec:
    """Returns the way from a robot's centre to where the ball meets its kicker."""
    return polar(heading, view.contact - view.settings.kick.mouth_depth)


def _touch_point(view: View, robot: Robot, heading: float) -> Vec:
    """Returns where the ball meets the kicker, which is a little before the meeting point."""
    direction = view.flight.direction
    return view.meeting(robot).point + direction * direction.dot(_mouth(view, heading))


def _forward_flight(view: View, kick: Kick, incoming: Vec) -> Flight:
    """Returns a one-touch kick's motion along the robot's heading. `incoming` is in the robot's frame."""
    model, settings = view.world.ball_model, view.settings.kick
    speed = max(kick.speed - settings.restitution * incoming.x, settings.least_roll_speed)
    roll_speed = max(speed * model.roll_share - _backspin(view, incoming), settings.least_roll_speed)
    return Flight(Ball(ZERO, Vec(speed, 0.0), BallState.SLIDING, roll_speed), model)


def _backspin(view: View, incoming: Vec) -> float:
    """Returns what the spin of a ball that rolls into the kicker takes off the speed at which it will roll away."""
    return max(0.0, -incoming.x) * view.settings.kick.spin_kept * (1 - view.world.ball_model.roll_share)


@skill
def one_touch(view: View, robot: Robot, aim: Aim) -> Intent:
    """Kicks an incoming ball on as it arrives, or stops it if the robot has not turned in time."""
    meeting, heading, settings = view.meeting(robot), touch_heading(view, robot, aim), view.settings.kick
    intent = _stand_in_line(view, robot, heading, 0.0)
    tolerance = max(settings.touch_tolerance, settings.touch_tolerance_factor * aim.tolerance)
    if abs(wrap(robot.heading - heading)) > tolerance:
        return intent._replace(dribble=1.0)
    incoming = view.ball.velocity.rotated(-robot.heading)
    kick = _touch_kick(view, aim.kick, incoming)
    armed = touch_under_way(view, robot) if meeting.time < MEASURING_TIME else None
    if armed and armed.kick:  # by now the world may show the ball slowed by a touch that is yet to come
        kick = kick._replace(speed=min(kick.speed, armed.kick.speed))
    if meeting.time < MEASURING_TIME and not kick.chip:
        point, forward = robot.position + _mouth(view, robot.heading), _forward_flight(view, kick, incoming)
        view.state.deflection.touch = ExpectedTouch(view.time + meeting.time, point, robot.heading, incoming.y, forward)
    touch = view.state.skills[robot.id].touch.get(view)
    touch.intent = Intent(robot.id, heading=heading, kick=kick, plays_ball=True)
    touch.until = view.time + settings.touch_time
    return intent._replace(kick=kick)


def _touch_kick(view: View, kick: Kick, incoming: Vec) -> Kick:
    """Returns the kick, made up for the ball's backspin, but legal with its rebound and the sideways speed it keeps.

    `incoming` is the ball's velocity in the robot's frame. The rebound is allowed for generously, because a referee's
    tracker overshoots when a ball is turned round: ER-Force's has read such a kick of 6.3 m/s as 7.0.
    """
    kept, rebound = incoming.y * view.state.deflection.glance(view), -incoming.x * view.settings.kick.rebound
    wanted = kick.speed + (0.0 if kick.chip else _backspin(view, incoming))
    return kick._replace(speed=min(wanted, math.sqrt(max(0.0, TOP_KICK_SPEED**2 - kept**2)) - rebound))


def touch_under_way(view: View, robot: Robot) -> Intent | None:
    """Returns the intent that keeps a one-touch kick armed, if one began just now.

    The world is a prediction, so it shows the ball on the dribbler when the real kicker has yet to fire.
    """
    touch = view.state.skills[robot.id].touch.get(view)
    return touch.intent if view.time < touch.until else None


def _stand_in_line(view: View, robot: Robot, heading: float, cushion: float) -> Intent:
    """Puts the middle of the dribbler on the ball's line, and backs away at `cushion` m/s as the ball arrives."""
    direction, settings = view.flight.direction, view.settings.kick
    mouth = _mouth(view, heading)
    offset, acceleration = robot.position + mouth - view.ball.position, view.limits.acceleration
    due, miss = view.flight.time_to(max(0.0, offset.dot(direction))), direction.cross(offset)
    gives_way = cushion > 0 and due < cushion / acceleration + view.settings.circle.response_time
    if gives_way and abs(miss) < settings.final_offset and robot.velocity.length < settings.final_speed:
        velocity = direction * cushion - direction.left * closing_speed(view, miss, acceleration)
        return Intent(robot.id, velocity=velocity, heading=heading, plays_ball=True)
    meeting = view.meeting(robot)
    place = meeting.point - direction.left * direction.cross(mouth)
    target = cross_in_time(view, robot, place, meeting.time) if meeting.time < settings.dive_time else place
    return Intent(robot.id, target, heading=heading, plays_ball=True)
