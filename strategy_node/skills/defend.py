"""Where defenders stand: marking, blocking, and the wall."""

import math

from soccer_core.field import ROBOT_RADIUS
from soccer_core.geometry import Vec, distance_to_segment
from soccer_core.jit import kernel
from soccer_core.orders import Intent
from soccer_core.plane import norm, unit
from soccer_core.rules import TOP_KICK_SPEED
from soccer_core.world import Robot
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.threats import goal_angle
from strategy_node.analysis.view import View
from strategy_node.skills.keep_goal import ball_threatens_goal
from strategy_node.skills.marking_circle import place_in_circle
from strategy_node.skills.move import go_to

MIN_DEPTH = 0.1  # m in front of our goal line; a point further back counts as lying here


def marking_place(view: View, foe: Robot) -> Vec:
    """Returns a place from which we beat an opponent to a pass, on the side of our goal (ZJUNlict 2019, 5.4)."""
    if view.settings.marking == "circle":
        return outside_our_area(view, place_in_circle(view, foe))
    place = _marking_place(complex(*foe.position), complex(*foe.velocity), complex(*view.danger), view.constants)
    return outside_our_area(view, Vec(place.real, place.imag))


def blocking_place(view: View, distance: float) -> Vec:
    """Returns the place that far from their next shot, on its way to our goal."""
    return outside_our_area(view, view.danger.toward(view.field.our_goal, distance))


def wall_place(view: View, index: int, size: int) -> Vec:
    """Returns the place of one of `size` robots on the edge of our area.

    A wall stretches over the shooter's angle, and the keeper takes the gaps. A wall of one covers the near post.
    """
    left = False
    if size == 1:
        y, margin = view.danger.y, view.settings.defense.lone_wall_hysteresis
        left = view.state.lone_wall_on_the_left.update(view, on=y > margin, off=y < -margin)
    place = _wall_place(complex(*view.danger), int(index), int(size), left, view.constants)
    return Vec(place.real, place.imag)


def stand_guard(view: View, robot: Robot, place: Vec) -> Intent:
    """Goes to `place`, but steps into the way of a shot that passes close by."""
    settings = view.settings.defense
    if view.ball_speed > settings.block_speed and ball_threatens_goal(view):
        along = (robot.position - view.ball.position).dot(view.flight.direction)
        if (
            along > 0
            and distance_to_segment(robot.position, view.ball.position, view.flight.end) < settings.block_reach
        ):
            place = view.flight.point(along)
    return go_to(view, robot, place)


def outside_our_area(view: View, place: Vec) -> Vec:
    """Returns `place`, moved out to the edge of our area if it lies inside."""
    outside = _outside_area(complex(*place), view.constants)
    return Vec(outside.real, outside.imag)


@kernel
def _marking_place(position: complex, velocity: complex, ball: complex, constants: Constants) -> complex:
    """Returns the marker's place, as far from the opponent as that one can run before the pass is there.

    Pass and opponent meet when v t + a t² / 4 is the distance between them; a / 4, since the opponent must also stop.
    """
    settings, acceleration = constants[0].defense, constants[0].limits.acceleration
    receiver, speed = position + velocity * settings.foe_look_ahead, settings.their_pass_speed * TOP_KICK_SPEED
    time = 2 * (math.sqrt(speed**2 + acceleration * norm(receiver - ball)) - speed) / acceleration
    radius = min(max(acceleration * time**2 / 4, settings.min_mark_distance), settings.max_mark_distance)
    place = receiver + unit(ball - receiver) * radius
    return place + unit(-constants[0].field.length / 2 - place) * (settings.mark_goal_side * radius)


@kernel
def _wall_place(shooter: complex, index: int, size: int, left: bool, constants: Constants) -> complex:
    field, settings, radius = constants[0].field, constants[0].defense, constants[0].robot.radius
    middle = _on_area_edge(shooter, constants)
    # How far to each side of the middle a robot's centre can be, with its hull still within the shooter's angle.
    reach = norm(shooter - middle) * math.tan(goal_angle(shooter, field) / 2) - radius
    if size == 1:
        offset = (1 if left else -1) * max(0.0, reach) * settings.lone_wall_offset
    else:
        tightest = 2 * radius + settings.wall_gap
        offset = (index - (size - 1) / 2) * min(max(2 * reach / (size - 1), tightest), settings.wall_stretch * tightest)
    return _on_area_edge(middle + unit(middle + field.length / 2) * 1j * offset, constants)


@kernel
def _outside_area(point: complex, constants: Constants) -> complex:
    field, margin = constants[0].field, ROBOT_RADIUS + constants[0].defense.area_gap
    depth, aside = point.real + field.length / 2, abs(point.imag)
    inside = -margin <= depth <= field.defense_depth + margin and aside <= field.defense_width / 2 + margin
    return _on_area_edge(point, constants) if inside else point


@kernel
def _on_area_edge(point: complex, constants: Constants) -> complex:
    """Returns where the line from the middle of our goal through `point` leaves the area and its margin."""
    field, margin = constants[0].field, ROBOT_RADIUS + constants[0].defense.area_gap
    x, y = max(point.real + field.length / 2, MIN_DEPTH), point.imag
    scale = max(x / (field.defense_depth + margin), abs(y) / (field.defense_width / 2 + margin))
    return complex(x / scale - field.length / 2, y / scale)
