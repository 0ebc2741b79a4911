"""Moving with the ball on the dribbler."""

import math

from soccer_core.geometry import ZERO, Vec, clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import BallState, Robot
from strategy_node.analysis.view import View
from strategy_node.skills.move import closing_speed
from strategy_node.skills.skill import skill

MAX_PERIOD = 0.04  # s; a later cycle allows no greater change of velocity than this would


def holds_ball(view: View, robot: Robot) -> bool:
    """Whether the robot has the ball. Its sensor flickers, so the ball counts as held until it is plainly off.

    So does a ball that the tracker has on this dribbler: a pass can stop there without ever tripping the sensor.
    """
    settings, (x, y) = view.settings.dribble, (view.ball.position - robot.position).rotated(-robot.heading)
    off = not (0 < x < view.contact + settings.hold_depth and abs(y) < settings.hold_width)
    is_held = view.ball.state is BallState.HELD and not view.foe_carrier
    return view.state.skills[robot.id].holds_ball.update(view, on=robot.has_ball or (is_held and not off), off=off)


@skill
def pivot(view: View, robot: Robot, heading: float, ball_velocity: Vec = ZERO, sweeps: bool = False) -> Intent:
    """Turns round the ball rather than on the spot, so that nothing flings it off the dribbler.

    A turn that `sweeps` does not ease in at the end: it is for a kick, which can fire as the heading passes.
    """
    limits, settings, fastest = view.limits, view.settings.dribble, view.settings.dribble_spin
    braking = settings.turn_braking * min(limits.spin_acceleration, limits.acceleration / view.contact)
    error = wrap(heading - robot.heading)
    if sweeps:
        spin = math.copysign(min(fastest, math.sqrt(2 * braking * abs(error))), error)
    else:
        spin = clamp(closing_speed(view, error, braking), -fastest, fastest)
    facing = polar(robot.heading + spin * view.settings.circle.response_time)
    slipped = view.ball.position - robot.position - polar(robot.heading, view.contact)  # as after a hard pass
    velocity = (
        ball_velocity
        + slipped * settings.follow_gain
        + facing * settings.press_speed
        - facing.left * (spin * view.contact)
    )
    if abs(error) < (settings.swept_angle if sweeps else settings.settle_angle):
        return Intent(robot.id, velocity=velocity, heading=heading, dribble=1.0, plays_ball=True)
    return Intent(robot.id, velocity=velocity, heading=robot.heading, spin=spin, dribble=1.0, plays_ball=True)


@skill
def dribble(situation: View, robot: Robot, spot: Vec, heading: float, speed: float = 1.0) -> Intent:
    """Takes the ball to `spot` and turns to `heading`, accelerating no harder than the dribbler bears."""
    settings, grip, facing = situation.settings.dribble, situation.settings.dribble_acceleration, polar(robot.heading)
    offset = spot - (robot.position + facing * situation.contact)
    fastest = speed if offset.dot(facing) > 0 else min(speed, settings.backward_speed)
    wanted = offset.unit * min(fastest, closing_speed(situation, offset.length, grip))

    ramp = situation.state.skills[robot.id].ramp.get(situation)
    moving = robot.velocity + facing.left * (robot.spin * situation.contact)  # the dribbler's own velocity
    present = moving if ramp.velocity is None else moving + (ramp.velocity - moving).capped(settings.max_lag)
    # The changes of velocity that the dribbler bears form an ellipse, which is longer along the robot's heading.
    along, across = (wanted - present).rotated(-robot.heading)
    step = grip * clamp(situation.time - ramp.time, 0.0, MAX_PERIOD)
    along, across = Vec(along / settings.lengthwise_grip, across).capped(step)
    ramp.velocity, ramp.time = (
        present + Vec(along * settings.lengthwise_grip, across).rotated(robot.heading),
        situation.time,
    )
    return pivot(situation, robot, heading, ramp.velocity - facing * settings.press_speed)


@skill
def let_go(view: View, robot: Robot) -> Intent:
    """Backs off with the dribbler stopped, since a visible gap starts the rule's dribbling distance afresh."""
    return Intent(robot.id, velocity=polar(robot.heading, -view.settings.dribble.backward_speed), plays_ball=True)


@skill
def shield(situation: View, robot: Robot) -> Intent:
    """Draws the ball away from the nearest opponent, and turns the robot's own body in between."""
    ball, settings = situation.ball.position, situation.settings.dribble
    foe = situation.nearest_foe(ball)
    away = (robot.position - foe.position).unit if foe else polar(robot.heading)
    spot = situation.field.lines.grown(-settings.screen_line_margin).nearest(ball + away * settings.screen_step)
    return dribble(situation, robot, spot, away.angle, settings.evasion_speed)


@skill
def dodge(situation: View, robot: Robot, heading: float) -> Intent:
    """Turns to `heading` while waiting to pass, and edges away from an opponent who comes near (Triton 2021, 5.3)."""
    ball, foe, settings = (
        situation.ball.position,
        situation.nearest_foe(situation.ball.position),
        situation.settings.dribble,
    )
    if not foe or foe.position.distance(ball) > settings.dodge_room:
        return pivot(situation, robot, heading)
    away = (ball - foe.position).angle
    sideways = heading + math.copysign(math.pi / 2, wrap(away - heading))
    spot = ball + (polar(away) + polar(sideways)) * settings.dodge_step
    inside = situation.field.lines.grown(-settings.dodge_line_margin)
    return dribble(situation, robot, inside.nearest(spot), heading, settings.evasion_speed)
