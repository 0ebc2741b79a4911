"""Dynamic kick (RoboDragons 2015, section 4): run with a rolling ball, match its speed, and kick."""

from soccer_core.geometry import polar
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.circle import NEAR, circle

OFFSET = 0.16  # the paper's L, behind the ball
HORIZON = 4.0  # s


def run_with_ball(view: View, robot: Robot, heading: float, step_in: bool) -> Intent:
    distance = robot.position.distance(view.ball.position)
    closing = (robot.velocity - view.ball.velocity).length
    if view.memory.latch("running with", robot.id, on=distance < NEAR and closing < 1.6, off=distance > NEAR + 0.1):
        return circle(view, robot, heading, step_in)
    ball = view.flight.at(matching_time(view, robot, heading))
    target = ball.position - polar(heading, OFFSET)
    return Intent(robot.id, target, ball.velocity, heading, avoid_ball=0.01, plays_ball=True)


def matching_time(view: View, robot: Robot, heading: float) -> float:
    """The paper's T, by bisection: how soon the robot can be behind the ball at the ball's own velocity."""
    early, late = 0.0, HORIZON
    for _ in range(7):
        time = (early + late) / 2
        ball = view.flight.at(time)
        # In a frame that moves at the final velocity, matching it means standing still.
        relative = robot._replace(velocity=robot.velocity - ball.velocity)
        place = ball.position - polar(heading, OFFSET) - ball.velocity * time
        in_time = ball.velocity.length < 0.8 * view.limits.speed and view.arrival(relative, place) <= time
        early, late = (early, time) if in_time else (time, late)
    return late
