"""Where defenders stand: marking, blocking, and the wall."""

import math

from soccer_core import rules
from soccer_core.field import ROBOT_RADIUS
from soccer_core.geometry import Vec, clamp, distance_to_segment
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.threats import LOOK_AHEAD, goal_angle
from strategy_node.analysis.view import View
from strategy_node.skills.keep_goal import ball_threatens_goal
from strategy_node.skills.move import go_to

AREA_GAP = ROBOT_RADIUS + 0.05  # from the defense area to a defender's centre
SHOULDER = 2 * ROBOT_RADIUS + 0.025  # between neighbours in a wall: too tight for the ball


def marking_place(view: View, foe: Robot) -> Vec:
    """ZJUNlict 2019, section 5.4: inside the circle from which we beat it to the pass, on the side of our goal."""
    ball, goal = view.danger, view.field.our_goal
    receiver = foe.position + foe.velocity * LOOK_AHEAD
    # It runs at a full-speed pass: distance = ball speed * t + acceleration * t² / 4, since it must stop again.
    speed, acceleration = 0.75 * rules.TOP_KICK_SPEED, view.limits.acceleration
    time = 2 * (math.sqrt(speed**2 + acceleration * ball.distance(receiver)) - speed) / acceleration
    radius = clamp(acceleration * time**2 / 4, 0.25, 0.5)
    place = receiver.toward(ball, radius).toward(goal, 0.8 * radius)
    return outside_our_area(view, place)


def blocking_place(view: View, distance: float) -> Vec:
    """Between the ball and our goal."""
    return outside_our_area(view, view.danger.toward(view.field.our_goal, distance))


def wall_place(view: View, index: int, size: int) -> Vec:
    """On the edge of our area. The wall spreads over the shooter's angle, and the keeper takes the gaps."""
    field, shooter = view.field, view.danger
    middle = _on_area_edge(view, shooter)
    half_width = shooter.distance(middle) * math.tan(goal_angle(field, shooter) / 2)
    if size == 1:
        left = view.memory.latch("wall side", on=shooter.y > 0.3, off=shooter.y < -0.3)
        offset = (1 if left else -1) * max(0.0, half_width - ROBOT_RADIUS) * 0.7
    else:
        offset = (index - (size - 1) / 2) * clamp(
            2 * (half_width - ROBOT_RADIUS) / (size - 1), SHOULDER, 2.2 * SHOULDER
        )
    return _on_area_edge(view, middle + (middle - field.our_goal).unit.left * offset)


def stand_guard(view: View, robot: Robot, place: Vec) -> Intent:
    """Goes there, but steps into the way of a shot that passes close by."""
    if view.ball_speed > 1.5 and ball_threatens_goal(view):
        along = (robot.position - view.ball.position).dot(view.flight.direction)
        if along > 0 and distance_to_segment(robot.position, view.ball.position, view.flight.end) < 0.35:
            place = view.flight.point(along)
    return go_to(view, robot, place)


def outside_our_area(view: View, place: Vec) -> Vec:
    return _on_area_edge(view, place) if view.field.our_area.grown(AREA_GAP).contains(place) else place


def _on_area_edge(view: View, point: Vec) -> Vec:
    """Where the line from the middle of our goal through `point` leaves the area."""
    field = view.field
    offset = Vec(max(point.x - field.our_goal.x, 0.1), point.y)
    scale = max(offset.x / (field.defense_depth + AREA_GAP), abs(offset.y) / (field.defense_width / 2 + AREA_GAP))
    return field.our_goal + offset / scale
