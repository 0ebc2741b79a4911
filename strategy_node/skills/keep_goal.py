"""Keeping goal."""

import math

from soccer_core.field import BALL_RADIUS, ROBOT_HEIGHT, ROBOT_RADIUS
from soccer_core.geometry import Vec, clamp, polar
from soccer_core.orders import Intent
from soccer_core.rules import TOP_KICK_SPEED
from soccer_core.world import BallState, Robot
from strategy_node.analysis.situation import HULL_CONTACT
from strategy_node.analysis.view import View
from strategy_node.skills.move import cross_in_time

WIDE = 0.25  # a ball that seems to miss by less may yet be going in
SHALLOWEST = ROBOT_RADIUS + 0.02
NOTICE = 0.03  # s from a kick's first picture to knowing its line


def keep_goal(view: View, robot: Robot) -> Intent:
    return save(view, robot) if ball_threatens_goal(view) else cover_angle(view, robot)


def ball_threatens_goal(view: View) -> bool:
    """Whether it would reach our goal, or nearly, if nobody touched it."""
    ball, direction = view.ball.position, view.flight.direction
    if direction.x > -0.02:
        return False
    distance = (view.field.our_goal.x - ball.x) / direction.x
    on_target = abs(ball.y + direction.y * distance) < view.field.goal_width / 2 + WIDE
    return on_target and -0.05 < distance < view.flight.length + 0.1 and view.ball_speed > 0.15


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
    target = cross_in_time(view, robot, point, due) if due < 1.5 else point
    return Intent(robot.id, target, heading=(-flight.direction).angle, dribble=1.0, plays_ball=True)


def cover_angle(view: View, robot: Robot) -> Intent:
    """On the line, with time to react, or far out, to narrow the angle. Anywhere between is worse than either."""
    field = view.field
    shooter = Vec(max(view.danger.x, field.our_goal.x + SHALLOWEST + 0.05), view.danger.y)
    place, gap = _balanced(view, shooter, 0.0)
    if gap > 0:
        # Being far out opens the goal to a pass.
        receivers = view.threats and view.threats[0].position.distance(field.our_goal) < 0.4 * field.length
        depth = min(field.defense_depth * (0.5 if receivers else 0.85), shooter.distance(field.our_goal) - 0.3)
        out, gap_out = _balanced(view, shooter, depth)
        gain = gap - max(0.0, gap_out)
        place = out if view.memory.latch("keeper out", on=gain > 0.05, off=gain < 0.01) else place
    return Intent(robot.id, place, heading=(shooter - place).angle)


def stay_on_line(view: View, robot: Robot) -> Intent:
    """For a penalty, until the ball moves."""
    goal, shooter = view.field.our_goal, view.nearest_foe(view.ball.position)
    facing = polar(shooter.heading) if shooter else Vec(-1.0, 0.0)
    aimed_y = view.ball.position.y + facing.y / min(facing.x, -0.5) * (goal.x - view.ball.position.x)
    span = view.field.goal_width / 8
    return Intent(robot.id, goal + Vec(ROBOT_RADIUS / 2, clamp(aimed_y, -span, span)), heading=0.0)


def _balanced(view: View, shooter: Vec, depth: float) -> tuple[Vec, float]:
    """The place at that depth from which both corners are equally hard to reach, and by how much the keeper fails."""
    field = view.field
    post = Vec(0.0, field.goal_width / 2 - BALL_RADIUS)
    left, right = (field.our_goal + post - shooter).unit, (field.our_goal - post - shooter).unit
    room = field.our_area.grown(-ROBOT_RADIUS)._replace(min_x=field.our_goal.x + SHALLOWEST)
    span = max(post.y + ROBOT_RADIUS / 2, depth)
    room = room._replace(min_y=max(room.min_y, -span), max_y=min(room.max_y, span))
    bisector = (left + right).unit
    on_bisector = shooter + bisector * ((field.our_goal.x + SHALLOWEST - shooter.x) / bisector.x)
    place, gaps = room.nearest(on_bisector - bisector * max(0.0, depth - SHALLOWEST)), (0.0, 0.0)
    for _ in range(2):
        offset = place - shooter
        gaps = (
            left.cross(offset) - _reach(view, offset.dot(left)),
            offset.cross(right) - _reach(view, offset.dot(right)),
        )
        place = room.nearest(place - bisector.left * ((gaps[0] - gaps[1]) / 2))
    return place, max(gaps)


def _reach(view: View, distance: float) -> float:
    """How far to each side the keeper stops a full shot from that distance."""
    time = max(0.0, distance / (0.88 * TOP_KICK_SPEED) - view.world.delay - NOTICE)
    return 0.9 * HULL_CONTACT + view.limits.acceleration * time**2 / 2
