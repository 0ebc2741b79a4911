"""Circle and pass (RoboDragons 2015, section 5): go round the ball facing it, then step in and kick.

All of it happens in the ball's own frame, so it is also MRL's closed loop behind a rolling ball (2020, algorithm 2).
"""

import math

from soccer_core.geometry import ZERO, Vec, clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.move import closing_speed
from strategy_node.skills.skill import skill


def ball_velocity(view: View) -> Vec:
    """Returns the ball's velocity, or zero if that is only noise or the ball is on a dribbler."""
    return view.ball.velocity if view.ball_speed > view.settings.circle.ball_noise and view.flight.length else ZERO


@skill
def circle(view: View, robot: Robot, heading: float, step_in: bool, tolerance: float | None = None) -> Intent:
    """Goes round the ball until the robot is behind it, facing along `heading`.

    With `step_in` it then drives into the ball, once its heading is off by less than `tolerance`.
    """
    settings, acceleration = view.settings.circle, view.limits.acceleration
    offset = view.ball.position - robot.position
    radius, bearing = offset.length, offset.angle
    to_go = _angle_to_go(view, robot, wrap(heading - bearing))
    fastest = math.sqrt(settings.centripetal_share * acceleration * radius)
    round_speed = clamp(closing_speed(view, to_go * radius, settings.round_braking * acceleration), -fastest, fastest)

    wanted_radius, braking = view.hull_contact + settings.gap, settings.radial_braking * acceleration
    if step_in and _is_lined_up(view, robot, radius, to_go, abs(wrap(heading - robot.heading)), tolerance):
        inward = math.sqrt(settings.touch_speed**2 + 2 * braking * max(0.0, radius - wanted_radius))
    else:
        inward = closing_speed(view, radius - wanted_radius - (0.0 if step_in else settings.waiting_gap), braking)

    turning = round_speed / radius if radius else 0.0
    ahead = polar(bearing + turning * settings.response_time)  # the velocity must turn with the circle
    velocity = ball_velocity(view) + ahead * inward - ahead.left * round_speed
    # The robot's heading runs ahead of its bearing, so that it has settled by the time the robot is behind the ball.
    lead = clamp(to_go, -settings.heading_lead, settings.heading_lead)
    most_spin = math.sqrt(2 * view.limits.spin_acceleration * max(0.0, abs(to_go) - settings.heading_lead))
    spin = clamp(turning, -most_spin, most_spin)  # it must have run out where the heading stops, or that overshoots
    return Intent(robot.id, velocity=velocity, heading=bearing + lead, spin=spin, plays_ball=True)


def _angle_to_go(view: View, robot: Robot, shortest: float) -> float:
    """Returns the signed way round. Right in front of the ball either will do, so it keeps to the one begun."""
    limit, state = view.settings.circle.ambiguous_angle, view.state.skills[robot.id]
    anticlockwise = state.circles_anticlockwise.update(view, on=0 < shortest < limit, off=-limit < shortest < 0)
    if abs(shortest) < limit:
        return shortest
    return shortest % math.tau if anticlockwise else -(-shortest % math.tau)


def _is_lined_up(view: View, robot: Robot, radius: float, to_go: float, turn: float, tolerance: float | None) -> bool:
    """Whether the robot may step in. The errors allowed form a funnel, which narrows toward the ball."""
    settings, gap, aside = view.settings.circle, radius - view.contact, abs(math.sin(to_go)) * radius
    most_aside, turn_left = settings.lined_up_offset + settings.offset_slope * gap, turn - settings.heading_slope * gap
    behind = abs(to_go) < settings.lined_up_angle
    return view.state.skills[robot.id].lined_up.update(
        view,
        on=behind
        and aside < most_aside
        and turn_left < (settings.lined_up_heading if tolerance is None else tolerance),
        off=not behind or aside > most_aside + settings.offset_hysteresis or turn_left > settings.abort_heading,
    )
