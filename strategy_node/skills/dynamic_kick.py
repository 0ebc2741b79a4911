"""Dynamic kick (RoboDragons 2015, section 4): run with a rolling ball, match its speed, and kick."""

import math

from soccer_core.geometry import polar, wrap
from soccer_core.motion import profile, progress
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.circle import circle
from strategy_node.skills.skill import skill

BISECTIONS = 7
PROFILE_BISECTIONS = 12  # more, since the profiles give a velocity that no planner smooths
AXIS_SHARE = 1 / math.sqrt(2)  # of the limits, for each of the two profiles


@skill
def run_with_ball(view: View, robot: Robot, heading: float, step_in: bool) -> Intent:
    """Gets behind the rolling ball at the ball's own velocity, facing along `heading`. `step_in` then touches it."""
    settings, near = view.settings.approach, view.settings.circle.start_distance
    distance = robot.position.distance(view.ball.position)
    matched = distance < near and (robot.velocity - view.ball.velocity).length < settings.run_closing_speed
    far = distance > near + view.settings.circle.start_hysteresis
    if view.state.skills[robot.id].runs_with_ball.update(view, on=matched, off=far):
        return circle(view, robot, heading, step_in)
    if view.settings.dynamic_kick == "profiles":
        return _follow_profiles(view, robot, heading)
    ball = view.flight.at(matching_time(view, robot, heading))
    target = ball.position - polar(heading, settings.run_offset)
    return Intent(robot.id, target, ball.velocity, heading, avoid_ball=settings.ball_gap, plays_ball=True)


def matching_time(view: View, robot: Robot, heading: float) -> float:
    """Returns the paper's T, by bisection: how soon the robot can be behind the ball at the ball's own velocity."""
    settings = view.settings.approach
    early, late, behind = 0.0, settings.run_horizon, polar(heading, settings.run_offset)
    for _ in range(BISECTIONS):
        time = (early + late) / 2
        ball = view.flight.at(time)
        # In a frame that moves at the final velocity, matching it means standing still.
        relative = Robot(robot.id, robot.position, velocity=robot.velocity - ball.velocity)
        catchable = ball.velocity.length < settings.run_speed * view.limits.speed
        in_time = catchable and view.arrival(relative, ball.position - behind - ball.velocity * time) <= time
        early, late = (early, time) if in_time else (time, late)
    return late


def _follow_profiles(view: View, robot: Robot, heading: float) -> Intent:
    """Drives by one velocity profile along the ball's line (4.1) and one across it (4.2), and turns steadily."""
    settings, along = view.settings.profiles, view.flight.direction
    top, acceleration = AXIS_SHARE * view.limits.speed, AXIS_SHARE * view.limits.acceleration
    to_stance = view.ball.position - polar(heading, view.settings.approach.run_offset) - robot.position
    speed, early, time = along.dot(robot.velocity), 0.0, view.settings.approach.run_horizon
    for _ in range(PROFILE_BISECTIONS):  # for the T at which the profile covers the distance to R′
        middle = (early + time) / 2
        ball = view.flight.at(middle)
        needed = along.dot(to_stance + ball.position - view.ball.position)
        in_time = profile_distance(speed, ball.velocity.length, middle, top, acceleration) >= needed
        early, time = (early, middle) if in_time else (middle, time)

    final, ahead = view.flight.at(time).velocity.length, settings.lookahead
    forward = min(speed + acceleration * ahead, top, final + acceleration * max(0.0, time - ahead))
    sideways = progress(profile(along.cross(to_stance), along.cross(robot.velocity), top, acceleration), ahead)[1]
    spin = wrap(heading - robot.heading) / max(time, settings.min_turn_time)
    return Intent(robot.id, velocity=along * forward + along.left * sideways, spin=spin, plays_ball=True)


def profile_distance(first: float, final: float, time: float, top: float, acceleration: float) -> float:
    """Returns the paper's d: the furthest that a robot goes in `time`, from the `first` speed to the `final` one.

    The profile is a triangle (figure 8), cut off at the `top` speed (figure 9). It returns −∞ if there is none.
    """
    if final > top or abs(final - first) > acceleration * time:
        return -math.inf
    peak = min((first + final + acceleration * time) / 2, top)
    rise, fall = (peak - first) / acceleration, (peak - final) / acceleration
    return peak * time - ((peak - first) * rise + (peak - final) * fall) / 2
