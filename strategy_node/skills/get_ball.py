"""Get ball (MRL 2020, section 2.2.2): take an incoming ball, overtake an outgoing one, curve in behind a slow one."""

from soccer_core.geometry import clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.meeting import SLOW_BALL
from strategy_node.analysis.view import View
from strategy_node.skills.circle import NEAR, circle
from strategy_node.skills.receive import receive

STAND_OFF = 0.15
CURVE = 1.2  # rad: how far round the ball the approach aims


def is_slow(view: View, robot: Robot) -> bool:
    speed = view.ball_speed if view.flight.length else 0.0
    return view.memory.latch("slow ball", robot.id, on=speed < SLOW_BALL, off=speed > 1.4 * SLOW_BALL)


def is_incoming(view: View, robot: Robot) -> bool:
    ahead = (robot.position - view.ball.position).dot(view.flight.direction)
    return view.memory.latch("incoming", robot.id, on=ahead > 0.15, off=ahead < 0.0)


def get_ball(view: View, robot: Robot, heading: float | None = None) -> Intent:
    """Ends with the ball on the dribbler. With no `heading`, by the quickest way."""
    if is_slow(view, robot):
        direct = (view.ball.position - robot.position).angle
        return come_behind(view, robot, direct if heading is None else heading)._replace(dribble=1.0)
    return receive(view, robot) if is_incoming(view, robot) else overtake(view, robot)


def come_behind(view: View, robot: Robot, heading: float, step_in: bool = True, tolerance: float = 0.25) -> Intent:
    """UPennalizers' curved approach (2014, section 5.1.1): the target slides round the ball as the robot comes."""
    distance = robot.position.distance(view.ball.position)
    if view.memory.latch("near ball", robot.id, on=distance < NEAR, off=distance > NEAR + 0.1):
        return circle(view, robot, heading, step_in, tolerance)
    meeting = view.meeting(robot)
    ball = view.flight.at(meeting.time)
    bearing = (meeting.point - robot.position).angle
    facing = bearing + clamp(wrap(heading - bearing), -CURVE, CURVE)
    target = meeting.point - polar(facing, STAND_OFF)
    velocity = ball.velocity.capped(SLOW_BALL) if meeting.in_time else ball.velocity * 0
    return Intent(robot.id, target, velocity, facing, avoid_ball=0.01, plays_ball=True)


def overtake(view: View, robot: Robot) -> Intent:
    """The open loop of MRL's algorithm 1: pass the ball on the near side, to get in front of it."""
    direction = view.flight.direction
    across = direction.cross(robot.position - view.ball.position)
    side = 1 if view.memory.latch("overtake", robot.id, on=across > 0.03, off=across < -0.03) else -1
    target = view.meeting(robot).point + direction * 0.3 + direction.left * (0.17 * side)
    return Intent(robot.id, target, heading=(-direction).angle + side * 0.5, avoid_ball=0.03, plays_ball=True)
