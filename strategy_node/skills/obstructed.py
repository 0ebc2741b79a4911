"""Getting a ball out from beside a wall, a goal post or a robot, where there is no room to go round it."""

import math

from soccer_core.field import GOAL_WALL, ROBOT_RADIUS
from soccer_core.game import Phase
from soccer_core.geometry import Vec, clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.circle import circle
from strategy_node.skills.dribble import dribble
from strategy_node.skills.skill import skill

HEADINGS = tuple(math.tau * k / 24 for k in range(24))  # that are tried for coming at the ball
NEARBY = 0.6  # m: a robot further from the ball is in nobody's way there


def is_obstructed(view: View, robot: Robot) -> bool:
    """Whether a post or a broken robot leaves no room round the ball. After a failed try, any robot counts."""
    ball, settings = view.ball.position, view.settings.obstructed
    failed = view.state.progress.failures.get(robot.id)
    if not (failed or view.obstacles or abs(ball.x) > view.field.length / 2 - view.field.defense_depth):
        return False
    robots = _other_robots(view, robot) if failed else view.obstacles
    gap = min([_frame_distance(view, ball), *(ball.distance(each.position) - ROBOT_RADIUS for each in robots)])
    room = _turning_room(view)
    return view.state.skills[robot.id].ball_is_obstructed.update(
        view, on=gap < room - settings.hysteresis, off=gap > room
    )


def free_spot(view: View, ball: Vec) -> Vec:
    """Returns the nearest place where a robot can go all round the ball, clear of walls, goals and robots."""
    field, room, goal_line_gap = view.field, _turning_room(view), view.settings.placement.goal_line_gap
    other = min((*view.foes, *view.obstacles), key=lambda each: each.position.distance(ball), default=None)
    if other and other.position.distance(ball) < room + ROBOT_RADIUS:  # such as one that failed to place it
        ball = other.position.toward(ball, room + ROBOT_RADIUS)
    spot = field.walls.grown(-room).nearest(ball)
    beside_goal = abs(ball.y) - field.goal_width / 2
    if abs(ball.x) > field.length / 2 - goal_line_gap and beside_goal < room:
        if abs(ball.x) < field.length / 2 or beside_goal < 0:
            return Vec(field.lines.grown(-goal_line_gap).nearest(ball).x, ball.y)
        return Vec(spot.x, math.copysign(field.goal_width / 2 + room, ball.y))
    return spot


@skill
def fetch(view: View, robot: Robot, heading: float | None = None) -> Intent:
    """Gets a still ball onto the dribbler from a side that has room, facing as nearly along `heading` as it can.

    The planner finds the way to that side, since circling the ball would run into whatever is beside it.
    """
    ball, settings = view.ball.position, view.settings.obstructed
    offset = ball - robot.position
    heading = _free_heading(view, robot, offset.angle if heading is None else heading)
    error, near = abs(wrap(heading - offset.angle)), offset.length < view.settings.circle.start_distance
    is_behind = view.state.skills[robot.id].is_behind_obstructed_ball
    if is_behind.update(view, on=near and error < settings.behind_angle, off=error > 2 * settings.behind_angle):
        return circle(view, robot, heading, step_in=True)._replace(dribble=1.0)
    target = ball - polar(heading, settings.stand_off)
    return Intent(robot.id, target, heading=heading, avoid_ball=view.settings.approach.ball_gap, plays_ball=True)


@skill
def pull_back(view: View, robot: Robot) -> Intent:
    """Draws a held ball straight backward, the way that the robot came."""
    spot = robot.position + polar(robot.heading, view.contact - view.settings.obstructed.pull_length)
    return dribble(view, robot, spot, robot.heading, view.settings.placement.pull_speed)


def _turning_room(view: View) -> float:
    """Returns the distance from the ball to anything solid that a robot needs to go all round it."""
    return view.contact + view.radius + view.settings.obstructed.turning_gap


def _free_heading(view: View, robot: Robot, wanted: float) -> float:
    """Returns the heading with room behind the ball that is nearest to `wanted`. Each failure turns that further."""
    ball, settings = view.ball.position, view.settings.obstructed
    wanted += view.state.progress.failures.get(robot.id, 0) * settings.retry_turn
    near = [each.position for each in _other_robots(view, robot) if each.position.distance(ball) < NEARBY]
    costs = {}
    for heading in HEADINGS:
        room = min(_room(view, robot, ball - polar(heading, back), near) for back in (view.contact, settings.stand_off))
        costs[heading] = abs(wrap(heading - wanted)) + settings.blocked_cost * max(0.0, settings.stance_gap - room)
    return view.state.skills[robot.id].fetch_heading.cheapest(view, costs, settings.heading_hysteresis)


def _room(view: View, robot: Robot, place: Vec, others: list[Vec]) -> float:
    """Returns the gap that the robot's hull would have at a place, to anything solid or forbidden."""
    field, walls = view.field, view.field.walls
    gaps = [_frame_distance(view, place), walls.max_x - abs(place.x), walls.max_y - abs(place.y)]
    gaps += [place.distance(other) - ROBOT_RADIUS for other in others]
    if view.game.phase is not Phase.OUR_PLACEMENT:
        closed = field.their_area if place.x > 0 or robot.id == view.game.us.keeper else field.our_area
        gaps.append(closed.distance(place))
    return min(gaps) - view.radius


def _frame_distance(view: View, point: Vec) -> float:
    """Returns the distance to the nearer goal's sides, which run back from the posts, or to its back."""
    field, x, y = view.field, abs(point.x) - view.field.length / 2, abs(point.y) - view.field.goal_width / 2
    to_side = math.hypot(min(x, 0.0), y - clamp(y, 0.0, GOAL_WALL))
    return min(to_side, max(0.0, field.goal_depth - x)) if y < 0 else to_side


def _other_robots(view: View, robot: Robot) -> list[Robot]:
    return [*view.foes, *(each for each in view.world.friends if each.id != robot.id)]
