"""Keeping goal."""

import cmath
import math

from soccer_core.field import BALL_RADIUS, ROBOT_HEIGHT, ROBOT_RADIUS
from soccer_core.geometry import Vec, clamp, polar
from soccer_core.jit import kernel
from soccer_core.orders import Intent
from soccer_core.plane import cross, dot, unit
from soccer_core.rules import TOP_KICK_SPEED
from soccer_core.world import BallState, Robot
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.view import View
from strategy_node.skills.move import cross_in_time
from strategy_node.skills.skill import skill

MIN_APPROACH = 0.02  # cosine: a ball that runs more nearly along our goal line is not coming
MIN_FACING = 0.5  # cosine: a penalty taker that faces further aside is read as facing this far
BALANCING_STEPS = 2


def keep_goal(view: View, robot: Robot) -> Intent:
    """Saves a ball that is heading for our goal, and otherwise stands where the next shot is hardest."""
    return save(view, robot) if ball_threatens_goal(view) else cover_angle(view, robot)


def ball_threatens_goal(view: View) -> bool:
    """Whether the ball would reach our goal, or nearly, if nobody touched it."""
    (x, y), (dx, dy), settings = view.ball.position, view.flight.direction, view.settings.keeper
    if dx > -MIN_APPROACH or view.ball_speed <= settings.min_shot_speed:
        return False
    distance = (-view.field.length / 2 - x) / dx
    on_target = abs(y + dy * distance) < view.field.goal_width / 2 + settings.wide_margin
    return on_target and -settings.past_line_margin < distance < view.flight.length + settings.short_margin


@skill
def save(view: View, robot: Robot) -> Intent:
    """Takes the shortest way onto the ball's line, and crosses it in time if it cannot stop there."""
    ball, flight, goal_x = view.ball.position, view.flight, view.field.our_goal.x
    last = (goal_x + BALL_RADIUS - ball.x) / flight.direction.x
    along = (robot.position - ball).dot(flight.direction)
    if view.ball.state is BallState.FLYING and flight.at(flight.time_to(along)).height > ROBOT_HEIGHT / 2:
        along = last  # it would fly over us here
    elif view.arrival(robot, flight.point(along)) > flight.time_to(along):
        # Giving ground buys time: most of all for a slow ball.
        miss = abs(flight.direction.cross(robot.position - ball))
        along += miss * min(1.0, math.sqrt(2 * view.limits.acceleration * miss) / (2 * view.ball_speed))
    along = max(0.0, min(along, last))
    point, due = flight.point(along), flight.time_to(max(0.0, along - ROBOT_RADIUS))
    target = cross_in_time(view, robot, point, due) if due < view.settings.keeper.dive_time else point
    return Intent(robot.id, target, heading=(-flight.direction).angle, dribble=1.0, plays_ball=True)


@skill
def cover_angle(view: View, robot: Robot) -> Intent:
    """Stands on the line, which gives time to react, or far out, which closes the angle. Between is worse."""
    field, settings, delay = view.field, view.settings.keeper, float(view.world.delay)
    nearest_x = -field.length / 2 + ROBOT_RADIUS + settings.line_gap + settings.min_shooter_depth
    shooter = complex(max(view.danger.x, nearest_x), view.danger.y)
    place, gap = _balanced_place(shooter, 0.0, delay, view.constants)
    if gap > 0:
        # Being far out opens the goal to a pass.
        near = settings.receiver_range * field.length
        guarded = view.threats and view.threats[0].position.distance(field.our_goal) < near
        depth = field.defense_depth * (settings.guarded_depth if guarded else settings.max_depth)
        depth = min(depth, abs(shooter + field.length / 2) - settings.shooter_distance)
        out, gap_out = _balanced_place(shooter, depth, delay, view.constants)
        gain = gap - max(0.0, gap_out)
        pays, fails = gain > settings.come_out_gain, gain < settings.come_out_gain - settings.come_out_hysteresis
        place = out if view.state.skills[robot.id].keeper_is_out.update(view, on=pays, off=fails) else place
    return Intent(robot.id, Vec(place.real, place.imag), heading=cmath.phase(shooter - place))


@skill
def rush_out(view: View, robot: Robot) -> Intent:
    """Meets a penalty's taker far from goal, where the keeper's hull hides all of it, and saves a shot on the way."""
    ball, settings = view.danger, view.settings.keeper
    if view.ball_speed > settings.penalty_shot_speed and ball_threatens_goal(view):
        return save(view, robot)
    gap = max(robot.position.distance(ball) - settings.rush_step, settings.rush_gap)
    place = ball.toward(view.field.our_goal, gap)
    return Intent(robot.id, place, heading=(ball - place).angle, plays_ball=True)


@skill
def stay_on_line(view: View, robot: Robot) -> Intent:
    """Waits on the goal line for a penalty, a little toward where the taker faces."""
    goal, shooter = view.field.our_goal, view.nearest_foe(view.ball.position)
    facing = polar(shooter.heading) if shooter else Vec(-1.0, 0.0)
    aimed_y = view.ball.position.y + facing.y / min(facing.x, -MIN_FACING) * (goal.x - view.ball.position.x)
    span = view.field.goal_width * view.settings.keeper.penalty_span
    return Intent(robot.id, goal + Vec(ROBOT_RADIUS / 2, clamp(aimed_y, -span, span)), heading=0.0)


@kernel
def _balanced_place(shooter: complex, depth: float, delay: float, constants: Constants) -> tuple[complex, float]:
    """Returns the place at that depth from which both corners are equally hard to save, and the gap left open.

    It starts on the bisector of the shooter's angle, and shifts sideways until the gaps on both sides are equal.
    """
    field, least_depth = constants[0].field, ROBOT_RADIUS + constants[0].keeper.line_gap
    goal_x, post_y = -field.length / 2, field.goal_width / 2 - BALL_RADIUS
    left, right = unit(complex(goal_x, post_y) - shooter), unit(complex(goal_x, -post_y) - shooter)
    span = min(field.defense_width / 2 - ROBOT_RADIUS, max(post_y + ROBOT_RADIUS / 2, depth))
    low, high = complex(goal_x + least_depth, -span), complex(goal_x + field.defense_depth - ROBOT_RADIUS, span)
    bisector = unit(left + right)
    on_line = shooter + bisector * ((low.real - shooter.real) / bisector.real)
    place, gap = _clamped(on_line - bisector * max(0.0, depth - least_depth), low, high), 0.0
    for _ in range(BALANCING_STEPS):
        offset = place - shooter
        left_gap = cross(left, offset) - _reach(dot(offset, left), delay, constants)
        right_gap = cross(offset, right) - _reach(dot(offset, right), delay, constants)
        place, gap = _clamped(place - bisector * 1j * ((left_gap - right_gap) / 2), low, high), max(left_gap, right_gap)
    return place, gap


@kernel
def _clamped(point: complex, low: complex, high: complex) -> complex:
    """Returns the nearest point of the rectangle with the corners `low` and `high`."""
    return complex(min(max(point.real, low.real), high.real), min(max(point.imag, low.imag), high.imag))


@kernel
def _reach(distance: float, delay: float, constants: Constants) -> float:
    """Returns how far to each side the keeper stops a full shot from that distance: its hull, plus a t² / 2."""
    settings = constants[0].keeper
    time = max(0.0, distance / (settings.shot_speed * TOP_KICK_SPEED) - delay - settings.reaction_time)
    hull = constants[0].robot.radius + BALL_RADIUS
    return settings.hull_share * hull + constants[0].limits.acceleration * time**2 / 2
