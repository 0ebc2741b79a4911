"""Circle and pass by RoboDragons' own seven steps (2015, 5.1). Their G lies on the far side from the receiver."""

import math

from soccer_core.geometry import Vec, clamp, polar, wrap
from soccer_core.motion import profile, progress
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.get_ball import come_behind
from strategy_node.skills.skill import skill


@skill
def circle_by_steps(view: View, robot: Robot, heading: float, step_in: bool, tolerance: float) -> Intent:
    """Goes round a still ball, facing it, until the robot faces along `heading`. With `step_in` it then drives in."""
    settings, circle, state = view.settings.circle_steps, view.settings.circle, view.state.skills[robot.id]
    to_ball, entry = view.ball.position - robot.position, settings.radius + settings.entry_margin
    if not state.on_circle.update(
        view, on=to_ball.length < entry, off=to_ball.length > entry + circle.start_hysteresis
    ):
        return come_behind(view, robot, to_ball.angle, step_in=False)

    # Step 1: at G and aimed, for three frames.
    arc, turn = wrap(heading - to_ball.angle) * settings.radius, abs(wrap(heading - robot.heading))
    aimed = step_in and abs(arc) < settings.arc_tolerance and turn < tolerance
    settled = aimed and state.time_aimed.elapsed(view) >= settings.settling_time
    astray = abs(arc) > settings.arc_tolerance + circle.offset_hysteresis or turn > circle.abort_heading
    if state.lined_up.update(view, on=settled, off=astray or not step_in):
        return Intent(robot.id, velocity=to_ball.unit * circle.touch_speed, heading=heading, plays_ball=True)

    # Steps 2 and 3: P′ is one period along a trapezoidal profile on the arc.
    acceleration = view.limits.acceleration
    top_speed = math.sqrt(circle.centripetal_share * acceleration * settings.radius)
    on_arc = profile(arc, _speed_along(view, robot, -to_ball.unit.left), top_speed, circle.round_braking * acceleration)
    swept = progress(on_arc, settings.period)[0] / settings.radius
    step = to_ball - polar(to_ball.angle + swept, settings.radius)

    # Steps 4 to 7: the speed on reaching P′ after one period, with a = 2 (D′ / FP² − v₀′ / FP).
    speed = _speed_along(view, robot, step.unit)
    needed = 2 * (step.length / settings.period - speed) / settings.period
    velocity = step.unit * (speed + clamp(needed, -acceleration, acceleration) * settings.period)
    facing, spin = (heading, 0.0) if abs(arc) < settings.arc_tolerance else (to_ball.angle, swept / settings.period)
    return Intent(robot.id, velocity=velocity, heading=facing, spin=spin, plays_ball=True)


def _speed_along(view: View, robot: Robot, direction: Vec) -> float:
    """Returns the robot's speed along a unit vector, but in size no less than it can brake to in one period."""
    along = robot.velocity.dot(direction)
    least = robot.velocity.length - view.limits.acceleration * view.settings.circle_steps.period
    return math.copysign(max(abs(along), least), along)
