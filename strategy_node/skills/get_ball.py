"""Get ball (MRL 2020, section 2.2.2): take an incoming ball, overtake an outgoing one, curve in behind a slow one."""

from soccer_core.geometry import ZERO, clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.circle import circle
from strategy_node.skills.receive import receive
from strategy_node.skills.skill import skill


def is_slow(view: View, robot: Robot) -> bool:
    """Whether the ball is slow enough for the robot to treat it as lying still."""
    speed, slow = view.ball_speed if view.flight.length else 0.0, view.settings.chase.slow_ball
    fast = speed > slow * view.settings.approach.slow_hysteresis
    return view.state.skills[robot.id].ball_is_slow.update(view, on=speed < slow, off=fast)


def is_incoming(view: View, robot: Robot) -> bool:
    """Whether the robot is ahead of the ball, so that it can wait for it."""
    ahead = (robot.position - view.ball.position).dot(view.flight.direction)
    well_ahead = ahead > view.settings.approach.incoming_distance
    return view.state.skills[robot.id].ball_is_incoming.update(view, on=well_ahead, off=ahead < 0.0)


@skill
def get_ball(view: View, robot: Robot, heading: float | None = None) -> Intent:
    """Gets the ball onto the dribbler. A slow one is taken facing along `heading`, or else by the quickest way."""
    if is_slow(view, robot):
        direct = (view.ball.position - robot.position).angle
        return come_behind(view, robot, direct if heading is None else heading)._replace(dribble=1.0)
    return receive(view, robot) if is_incoming(view, robot) else overtake(view, robot)


@skill
def come_behind(
    view: View, robot: Robot, heading: float, step_in: bool = True, tolerance: float | None = None
) -> Intent:
    """Curves in behind a slow ball, then circles it (UPennalizers 2014, section 5.1.1).

    The curve comes from a target that slides round the ball as the robot comes nearer.
    """
    settings, near = view.settings.approach, view.settings.circle.start_distance
    distance = robot.position.distance(view.ball.position)
    far = distance > near + view.settings.circle.start_hysteresis
    if view.state.skills[robot.id].near_ball.update(view, on=distance < near, off=far):
        return circle(view, robot, heading, step_in, tolerance)
    meeting = view.meeting(robot)
    bearing = (meeting.point - robot.position).angle
    facing = bearing + clamp(wrap(heading - bearing), -settings.curve, settings.curve)
    target = meeting.point - polar(facing, settings.stand_off)
    velocity = view.flight.at(meeting.time).velocity.capped(view.settings.chase.slow_ball) if meeting.in_time else ZERO
    return Intent(robot.id, target, velocity, facing, avoid_ball=settings.ball_gap, plays_ball=True)


@skill
def overtake(view: View, robot: Robot) -> Intent:
    """Runs past an outgoing ball on the near side, to get in front of it: the open loop of MRL's algorithm 1."""
    settings, direction = view.settings.approach, view.flight.direction
    across, margin = direction.cross(robot.position - view.ball.position), settings.overtake_hysteresis
    left = view.state.skills[robot.id].overtakes_on_the_left.update(view, on=across > margin, off=across < -margin)
    side = 1 if left else -1
    offset = direction * settings.overtake_ahead + direction.left * (settings.overtake_aside * side)
    heading = (-direction).angle + side * settings.overtake_turn
    target = view.meeting(robot).point + offset
    return Intent(robot.id, target, heading=heading, avoid_ball=settings.overtake_gap, plays_ball=True)
