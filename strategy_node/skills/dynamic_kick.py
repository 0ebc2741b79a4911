"""Dynamic kick (RoboDragons 2015, section 4): run with a rolling ball, match its speed, and kick."""

from soccer_core.geometry import polar
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.circle import circle
from strategy_node.skills.skill import skill

BISECTIONS = 7


@skill
def run_with_ball(view: View, robot: Robot, heading: float, step_in: bool) -> Intent:
    """Gets behind the rolling ball at the ball's own velocity, facing along `heading`. `step_in` then touches it."""
    settings, near = view.settings.approach, view.settings.circle.start_distance
    distance = robot.position.distance(view.ball.position)
    matched = distance < near and (robot.velocity - view.ball.velocity).length < settings.run_closing_speed
    far = distance > near + view.settings.circle.start_hysteresis
    if view.state.skills[robot.id].runs_with_ball.update(view, on=matched, off=far):
        return circle(view, robot, heading, step_in)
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
