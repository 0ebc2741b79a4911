"""Getting the ball to a target, from wherever it is and however it moves."""

import math
from enum import Enum

from soccer_core.geometry import clamp, polar, wrap
from soccer_core.orders import Intent, Kick
from soccer_core.world import Robot
from strategy_node.analysis.action import Aim
from strategy_node.analysis.deflection import kick_heading
from strategy_node.analysis.view import View
from strategy_node.skills.circle import ball_velocity
from strategy_node.skills.circle_steps import circle_by_steps
from strategy_node.skills.dribble import dodge, holds_ball, pivot
from strategy_node.skills.dynamic_kick import run_with_ball
from strategy_node.skills.get_ball import come_behind, get_ball, is_incoming, is_slow
from strategy_node.skills.obstructed import fetch, is_obstructed, pull_back
from strategy_node.skills.receive import one_touch, touch_heading, touch_under_way
from strategy_node.skills.skill import skill


class Way(Enum):
    """The ways to kick a moving ball."""

    CHASE = "chase"  # run with it, and kick it on
    INTERCEPT = "intercept"  # stop it first
    TOUCH = "touch"  # stand in its way, and kick it as it arrives


def way(view: View, robot: Robot, aim: Aim) -> Way:
    """Chooses by the angle between the ball's direction and the way that the kicker must face (ZJUNlict 2019, 5.3)."""
    settings, state = view.settings.kick, view.state.skills[robot.id]
    turn = abs(wrap(touch_heading(view, robot, aim) - view.flight.direction.angle))
    chase, touch, hysteresis = settings.chase_angle, settings.touch_angle, settings.angle_hysteresis
    if state.kicks_on_the_run.update(view, on=turn < chase, off=turn > chase + hysteresis):
        return Way.CHASE
    if state.kicks_with_one_touch.update(view, on=turn > touch, off=turn < touch - hysteresis):
        return Way.TOUCH
    return Way.INTERCEPT


@skill
def kick_to(view: View, robot: Robot, aim: Aim) -> Intent:
    """Kicks the ball as `aim` says, whether it is held, lying still or moving."""
    holds, touch = holds_ball(view, robot), touch_under_way(view, robot)
    if touch and (holds or is_slow(view, robot)):
        return touch
    health = view.health(robot)
    if holds and health.dribbles:
        return _turn_and_kick(view, robot, aim)
    if is_slow(view, robot):
        return _kick_slow_ball(view, robot, aim)
    chosen, incoming = way(view, robot, aim), is_incoming(view, robot)
    if chosen is Way.TOUCH and incoming and aim.ready and health.senses_ball:
        return one_touch(view, robot, aim)
    if chosen is Way.CHASE and not incoming:
        heading = _heading(view, robot, aim)
        return _armed(run_with_ball(view, robot, heading, aim.ready), robot, heading, aim)
    return get_ball(view, robot)


@skill
def circle_and_pass(view: View, robot: Robot, aim: Aim) -> Intent:
    """Takes a restart, with the dribbler off and one touch only, since a second would be an offence."""
    heading = (aim.target - view.ball.position).angle
    go_round = circle_by_steps if view.settings.circle_and_pass == "steps" else come_behind
    intent = go_round(view, robot, heading, aim.ready, aim.tolerance)
    return _armed(intent, robot, heading, Aim(aim.target, aim.kick, view.settings.kick.restart_tolerance))


def force_kick(view: View, robot: Robot, intent: Intent) -> Intent:
    """Returns the intent for a robot with no ball sensor to trust: it fires by sight, once the ball is at the kicker.

    Until then the kicker stays unarmed, since a sensor that is stuck on would fire it at nothing.
    """
    timer = view.state.skills[robot.id].time_at_kicker
    due = robot.has_ball and timer.elapsed(view) >= view.settings.ability.forced_kick_delay
    return intent._replace(kick=intent.kick._replace(forced=True) if intent.kick and due else None)


def _kick_slow_ball(view: View, robot: Robot, aim: Aim) -> Intent:
    """Kicks from behind the ball, or first takes it on the dribbler if it cannot get there."""
    heading = _heading(view, robot, aim)
    if view.health(robot).dribbles:
        if is_obstructed(view, robot) or view.state.progress.failures.get(robot.id):
            return fetch(view, robot)
        if _must_take_first(view, robot, heading):
            return get_ball(view, robot)
    return _armed(come_behind(view, robot, heading), robot, heading, aim)._replace(dribble=1.0)


def _heading(view: View, robot: Robot, aim: Aim) -> float:
    """Returns the heading for a robot that moves with the ball, which therefore keeps all its sideways speed."""
    if robot.position.distance(view.ball.position) < view.settings.kick.near_distance:
        position, velocity = view.ball.position, ball_velocity(view)
    else:
        position, velocity = view.flight.at(view.meeting(robot).time)[:2]
    return kick_heading((aim.target - position).angle, aim.kick.speed, velocity)


def _turn_and_kick(view: View, robot: Robot, aim: Aim) -> Intent:
    """Turns round a held ball, and kicks once the robot faces the target."""
    if not aim.kick.chip:
        aim = aim._replace(kick=Kick(aim.kick.speed + view.settings.kick.backspin_loss))
    facing = polar(robot.heading)
    carried = robot.velocity + facing.left * (robot.spin * view.contact)
    half_width = view.settings.robot.dribbler_width / 2
    aside = clamp(facing.cross(view.ball.position - robot.position), -half_width, half_width)
    ball = robot.position + facing * view.contact + facing.left * aside  # not every dribbler centres it
    heading = kick_heading((aim.target - ball).angle, aim.kick.speed, carried)
    if is_obstructed(view, robot) and abs(wrap(heading - robot.heading)) > view.settings.obstructed.aimed_angle:
        return pull_back(view, robot)
    if not aim.ready:
        return dodge(view, robot, heading)
    # A ball sensor sees the ball before the kicker touches it, so the robot steps in as it comes round.
    nearly_aimed = abs(wrap(heading - robot.heading)) < view.settings.kick.step_in_angle
    step = facing * (view.settings.circle.touch_speed * nearly_aimed)
    if not robot.has_ball and view.ball.velocity.dot(facing) > 0:  # else it would trail a ball that is rolling away
        step += view.ball.velocity.capped(view.settings.chase.slow_ball)
    return _armed(pivot(view, robot, heading, step, sweeps=True), robot, heading, aim)


def _armed(intent: Intent, robot: Robot, heading: float, aim: Aim) -> Intent:
    """Adds the kick to an intent, if the aim is ready and the robot faces along `heading`."""
    aimed = abs(wrap(robot.heading - heading)) < aim.tolerance
    return intent._replace(kick=aim.kick) if aim.ready and aimed else intent


def _must_take_first(view: View, robot: Robot, heading: float) -> bool:
    """Whether to get the ball on the dribbler before turning: there is no room behind it, or no time to go round."""
    ball, field, settings = view.ball.position, view.field, view.settings.kick
    stance = ball - polar(heading, view.hull_contact + view.settings.circle.gap)
    area = field.their_area if stance.x > 0 or robot.id == view.game.us.keeper else field.our_area
    if area.distance(stance) < settings.area_room or abs(stance.x) > field.length / 2 + settings.goal_line_room:
        return True
    if abs(wrap(heading - (ball - robot.position).angle)) <= settings.contested_angle:
        return False
    lead, least = (
        view.their_interception.time - view.meeting(robot).time if view.their_interception else math.inf,
        settings.contested_lead,
    )
    contested = view.state.skills[robot.id].ball_is_contested
    return contested.update(view, on=lead < least, off=lead > least + settings.contested_hysteresis)
