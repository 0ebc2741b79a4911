"""Getting the ball to a target, from wherever it is and however it moves."""

import math
from enum import Enum

from soccer_core.field import DRIBBLER_WIDTH
from soccer_core.geometry import clamp, polar, wrap
from soccer_core.orders import Intent, Kick
from soccer_core.world import Robot
from strategy_node.analysis.action import Aim
from strategy_node.analysis.deflection import kick_heading
from strategy_node.analysis.situation import CONTACT
from strategy_node.analysis.view import View
from strategy_node.skills.circle import RADIUS, ball_velocity
from strategy_node.skills.dribble import dodge, holds_ball, pivot
from strategy_node.skills.dynamic_kick import run_with_ball
from strategy_node.skills.get_ball import come_behind, get_ball, is_incoming, is_slow
from strategy_node.skills.receive import one_touch, touch_heading, touch_under_way

CHASE_BELOW, TOUCH_ABOVE, HYSTERESIS = math.radians(45), math.radians(120), math.radians(10)
BACKSPIN = 0.3  # m/s that the spin from the dribbler takes off a kick
CONTESTED = 0.6  # s: with less of a lead on the opponents, take the ball first and turn afterwards


class Way(Enum):
    CHASE = "chase"
    INTERCEPT = "intercept"
    TOUCH = "touch"


def way(view: View, robot: Robot, aim: Aim) -> Way:
    """ZJUNlict 2019, section 5.3, by the angle between the ball's way and the way that the kicker must face."""
    turn = abs(wrap(touch_heading(view, robot, aim) - view.flight.direction.angle))
    if view.memory.latch("chase", robot.id, on=turn < CHASE_BELOW, off=turn > CHASE_BELOW + HYSTERESIS):
        return Way.CHASE
    if view.memory.latch("touch", robot.id, on=turn > TOUCH_ABOVE, off=turn < TOUCH_ABOVE - HYSTERESIS):
        return Way.TOUCH
    return Way.INTERCEPT


def kick_to(view: View, robot: Robot, aim: Aim) -> Intent:
    holds, touch = holds_ball(view, robot), touch_under_way(view, robot)
    if touch and (holds or is_slow(view, robot)):
        return touch
    if holds:
        return _turn_and_kick(view, robot, aim)
    heading = _heading(view, robot, aim)
    if is_slow(view, robot):
        if _must_take_first(view, robot, heading):
            return get_ball(view, robot)
        return _armed(come_behind(view, robot, heading), robot, heading, aim)._replace(dribble=1.0)
    chosen, incoming = way(view, robot, aim), is_incoming(view, robot)
    if chosen is Way.TOUCH and incoming and aim.ready:
        return one_touch(view, robot, aim)
    if chosen is Way.CHASE and not incoming:
        return _armed(run_with_ball(view, robot, heading, aim.ready), robot, heading, aim)
    return get_ball(view, robot)


def circle_and_pass(view: View, robot: Robot, aim: Aim) -> Intent:
    """For restarts: with the dribbler off and one touch only, since a second would be an offence."""
    heading = (aim.target - view.ball.position).angle
    intent = come_behind(view, robot, heading, aim.ready, aim.tolerance)
    return _armed(intent, robot, heading, aim._replace(tolerance=0.3, ready=True))


def _heading(view: View, robot: Robot, aim: Aim) -> float:
    """A robot that moves with the ball takes none of its sideways speed off it."""
    near = robot.position.distance(view.ball.position) < 0.5
    ball = view.ball._replace(velocity=ball_velocity(view)) if near else view.flight.at(view.meeting(robot).time)
    return kick_heading((aim.target - ball.position).angle, aim.kick.speed, ball.velocity)


def _turn_and_kick(view: View, robot: Robot, aim: Aim) -> Intent:
    if not aim.kick.chip:
        aim = aim._replace(kick=Kick(aim.kick.speed + BACKSPIN))
    facing = polar(robot.heading)
    carried = robot.velocity + facing.left * (robot.spin * CONTACT)
    aside = clamp(facing.cross(view.ball.position - robot.position), -DRIBBLER_WIDTH / 2, DRIBBLER_WIDTH / 2)
    ball = robot.position + facing * CONTACT + facing.left * aside  # not every dribbler centres it
    heading = kick_heading((aim.target - ball).angle, aim.kick.speed, carried)
    return _armed((pivot if aim.ready else dodge)(view, robot, heading), robot, heading, aim)


def _armed(intent: Intent, robot: Robot, heading: float, aim: Aim) -> Intent:
    aimed = abs(wrap(robot.heading - heading)) < aim.tolerance
    return intent._replace(kick=aim.kick) if aim.ready and aimed else intent


def _must_take_first(view: View, robot: Robot, heading: float) -> bool:
    """When there is no time to go round the ball, or no room behind it."""
    ball, field = view.ball.position, view.field
    stance = ball - polar(heading, RADIUS)
    closed = (field.their_area,) if robot.id == view.game.us.keeper else (field.their_area, field.our_area)
    if any(area.distance(stance) < 0.12 for area in closed) or abs(stance.x) > field.length / 2 + 0.1:
        return True
    lead = view.rival.time - view.meeting(robot).time if view.rival else math.inf
    far_round = abs(wrap(heading - (ball - robot.position).angle)) > 0.7
    return far_round and view.memory.latch("contested", robot.id, on=lead < CONTESTED, off=lead > 2 * CONTESTED)
