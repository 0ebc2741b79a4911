"""Taking the ball off an opponent."""

from soccer_core.geometry import clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.skill import skill


@skill
def steal(view: View, robot: Robot, foe: Robot) -> Intent:
    """Comes at the ball from our goal's side, or as near to that as the opponent's body allows."""
    ball, settings = view.ball.position, view.settings.steal
    offset, head_on = ball - robot.position, (foe.position - ball).angle
    off_goal_side = wrap((ball - view.field.our_goal).angle - head_on)
    turned_away = abs(off_goal_side) > settings.turned_away_angle
    waited = view.state.skills[robot.id].foe_turned_away.elapsed(view) if turned_away else 0.0
    if turned_away and waited < settings.guard_time + settings.help_time * _has_help(view, robot, foe):
        # It has its back to our goal, and can do no harm until it turns.
        behind = foe.position.toward(view.field.our_goal, settings.guard_distance)
        return Intent(robot.id, behind, heading=offset.angle, plays_ball=True)
    return tackle(view, robot, foe, head_on + off_goal_side)


@skill
def tackle(view: View, robot: Robot, foe: Robot, wanted: float) -> Intent:
    """Drives at a ball that an opponent holds, facing as nearly along `wanted` as the opponent's body allows."""
    ball, settings = view.ball.position, view.settings.steal
    offset, head_on = ball - robot.position, (foe.position - ball).angle
    heading = head_on + clamp(wrap(wanted - head_on), -settings.open_angle, settings.open_angle)
    in_front = abs(wrap(offset.angle - head_on)) < settings.open_angle + settings.start_margin
    if in_front and offset.length < view.settings.circle.start_distance:
        carried = (foe.velocity + (ball - foe.position).left * foe.spin).capped(settings.max_foe_speed)
        velocity = carried + offset.unit * settings.push_speed
        return Intent(robot.id, velocity=velocity, heading=offset.angle, dribble=1.0, plays_ball=True)
    ahead = foe.velocity.capped(settings.max_foe_speed) * settings.look_ahead
    target = ball + ahead - polar(heading, settings.stand_off)
    return Intent(robot.id, target, heading=offset.angle, dribble=1.0, plays_ball=True)


def _has_help(view: View, robot: Robot, foe: Robot) -> bool:
    """Whether a team-mate is near enough to come at the opponent from its other side."""
    near = view.settings.steal.help_distance
    return any(mate is not robot and mate.position.distance(foe.position) < near for mate in view.players)
