"""Circle and pass (RoboDragons 2015, section 5): go round the ball facing it, then step in and kick.

All of it happens in the ball's own frame, so it is also MRL's closed loop behind a rolling ball (2020, algorithm 2).
"""

import math

from soccer_core.geometry import ZERO, Vec, clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.situation import CONTACT, HULL_CONTACT, Situation
from strategy_node.skills.move import closing_speed

NEAR = 0.42  # the circle takes over from the approach
RADIUS = HULL_CONTACT + 0.022
WAITING_RADIUS = RADIUS + 0.01
TOUCH_SPEED = 0.35  # at which the kicker meets the ball
STILL = 0.08  # m/s; less is the tracker's noise


def ball_velocity(situation: Situation) -> Vec:
    return situation.ball.velocity if situation.ball_speed > STILL and situation.flight.length else ZERO


def circle(situation: Situation, robot: Robot, heading: float, step_in: bool, tolerance: float = 0.25) -> Intent:
    """Ends behind the ball, which is the far side from the target, facing along `heading`."""
    offset, drift = situation.ball.position - robot.position, ball_velocity(situation)
    radius, bearing = offset.length, offset.angle
    to_go = wrap(heading - bearing)
    # Directly in front of the ball either way round will do, so keep to the one begun.
    anticlockwise = situation.memory.latch("circle", robot.id, on=0 < to_go < 2.9, off=-2.9 < to_go < 0)
    if abs(to_go) >= 2.9:
        to_go = to_go % math.tau if anticlockwise else -(-to_go % math.tau)

    acceleration = situation.limits.acceleration
    fastest = math.sqrt(0.8 * acceleration * radius)  # the rest of the grip holds the robot on the circle
    round_speed = clamp(closing_speed(to_go * radius, 0.65 * acceleration), -fastest, fastest)
    aside, turn = abs(math.sin(to_go)) * radius, abs(wrap(heading - robot.heading))
    lined_up = step_in and situation.memory.latch(
        "lined up",
        robot.id,
        on=abs(to_go) < 1 and aside < 0.016 + 0.25 * (radius - CONTACT) and turn < tolerance + 3 * (radius - CONTACT),
        off=abs(to_go) > 1 or aside > 0.03 + 0.25 * (radius - CONTACT) or turn > 0.3 + 3 * (radius - CONTACT),
    )
    if lined_up:
        inward = math.sqrt(TOUCH_SPEED**2 + 1.1 * acceleration * max(0.0, radius - RADIUS))
    else:
        inward = closing_speed(radius - (RADIUS if step_in else WAITING_RADIUS), 0.55 * acceleration)

    turning = round_speed / radius if radius else 0.0
    ahead = polar(bearing + turning * 0.03)  # the velocity must turn with the circle
    velocity = drift + ahead * inward - ahead.left * round_speed
    # The robot's heading runs ahead of its bearing, so that it has settled by the time the robot is behind the ball.
    lead = clamp(to_go, -0.7, 0.7)
    spin = 0.0 if lead == to_go else turning
    return Intent(robot.id, velocity=velocity, heading=bearing + lead, spin=spin, plays_ball=True)
