"""Moving with the ball on the dribbler."""

import math

from soccer_core.geometry import ZERO, Vec, clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.situation import CONTACT, Situation
from strategy_node.skills.move import closing_speed

PRESS = 0.04  # m/s into the ball, to keep it on the roller
TURN_BRAKING = 0.6  # share of the robot's turning acceleration
LENGTHWISE = 1.7  # a roller holds the ball this much better against braking than against a swerve
BACKWARD_SPEED = 0.7  # a roller pulls no faster than its own surface
RESPONSE = 0.03  # s: the planner reaches a velocity that is this much acceleration away in about one cycle


def holds_ball(situation: Situation, robot: Robot) -> bool:
    """The ball sensor flickers, so the ball counts as held until it is plainly off the dribbler."""
    offset = (situation.ball.position - robot.position).rotated(-robot.heading)
    off = not (0 < offset.x < CONTACT + 0.02 and abs(offset.y) < 0.045)
    return situation.memory.latch("holds", robot.id, on=robot.has_ball, off=off)


def pivot(situation: Situation, robot: Robot, heading: float, ball_velocity: Vec = ZERO) -> Intent:
    """Turns round the ball rather than on the spot, so that nothing flings it off the dribbler."""
    limits, fastest = situation.limits, situation.settings.dribble_spin
    braking = TURN_BRAKING * min(limits.spin_acceleration, limits.acceleration / CONTACT)
    error = wrap(heading - robot.heading)
    spin = clamp(closing_speed(error, braking), -fastest, fastest)
    facing = polar(robot.heading + spin * RESPONSE)
    velocity = ball_velocity + facing * PRESS - facing.left * (spin * CONTACT)
    if abs(error) < 0.1:
        return Intent(robot.id, velocity=velocity, heading=heading, dribble=1.0, plays_ball=True)
    return Intent(robot.id, velocity=velocity, heading=robot.heading, spin=spin, dribble=1.0, plays_ball=True)


class _Ramp:
    velocity: Vec | None = None
    time = 0.0


def dribble(situation: Situation, robot: Robot, spot: Vec, heading: float, speed: float = 1.0) -> Intent:
    """Takes the ball to `spot`, gently."""
    sideways, facing = situation.settings.dribble_acceleration, polar(robot.heading)
    offset = spot - (robot.position + facing * CONTACT)
    fastest = speed if offset.dot(facing) > 0 else min(speed, BACKWARD_SPEED)
    wanted = offset.unit * min(fastest, closing_speed(offset.length, sideways))
    ramp = situation.memory.keep(_Ramp, robot.id)
    moving = robot.velocity + facing.left * (robot.spin * CONTACT)
    present = moving if ramp.velocity is None else moving + (ramp.velocity - moving).capped(0.5)
    along, across = (wanted - present).rotated(-robot.heading)
    step = sideways * clamp(situation.time - ramp.time, 0.0, 0.04)
    change = Vec(along / LENGTHWISE, across).capped(step)
    ramp.velocity, ramp.time = present + Vec(change.x * LENGTHWISE, change.y).rotated(robot.heading), situation.time
    return pivot(situation, robot, heading, ramp.velocity - facing * PRESS)


def let_go(robot: Robot) -> Intent:
    """A visible gap starts the dribbling distance afresh."""
    return Intent(robot.id, velocity=polar(robot.heading, -BACKWARD_SPEED), plays_ball=True)


def shield(situation: Situation, robot: Robot) -> Intent:
    """Draws the ball away from the nearest opponent, and turns its own body in between."""
    ball = situation.ball.position
    foe = situation.nearest_foe(ball)
    away = (robot.position - foe.position).unit if foe else polar(robot.heading)
    return dribble(situation, robot, situation.field.lines.grown(-0.15).nearest(ball + away * 0.3), away.angle, 0.6)


def dodge(situation: Situation, robot: Robot, heading: float) -> Intent:
    """Triton 2021, section 5.3: while waiting to pass, edge away from an opponent who comes near."""
    ball, foe = situation.ball.position, situation.nearest_foe(situation.ball.position)
    if not foe or foe.position.distance(ball) > 0.45:
        return pivot(situation, robot, heading)
    away = (ball - foe.position).angle
    sideways = heading + math.copysign(math.pi / 2, wrap(away - heading))
    spot = situation.field.lines.grown(-0.1).nearest(ball + (polar(away) + polar(sideways)) * 0.1)
    return dribble(situation, robot, spot, heading, 0.6)
