"""Taking the ball off an opponent."""

from soccer_core.geometry import clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.circle import circle
from strategy_node.skills.skill import skill


@skill
def steal(view: View, robot: Robot, foe: Robot) -> Intent:
    """Comes at the ball from our goal's side, or as near to that as the opponent's body allows."""
    ball, settings = view.ball.position, view.settings.steal
    offset, head_on = ball - robot.position, (foe.position - ball).angle
    off_goal_side = wrap((ball - view.field.our_goal).angle - head_on)
    turned_away = abs(off_goal_side) > settings.turned_away_angle
    if turned_away and view.state.skills[robot.id].foe_turned_away.elapsed(view) < settings.guard_time:
        # It has its back to our goal, and can do no harm until it turns.
        behind = foe.position.toward(view.field.our_goal, settings.guard_distance)
        return Intent(robot.id, behind, heading=offset.angle, plays_ball=True)
    heading = head_on + clamp(off_goal_side, -settings.open_angle, settings.open_angle)
    in_front = abs(wrap(offset.angle - head_on)) < settings.open_angle + settings.start_margin
    if in_front and offset.length < view.settings.circle.start_distance:
        turn = clamp(wrap(heading - offset.angle), -settings.max_turn, settings.max_turn)
        return circle(view, robot, offset.angle + turn, step_in=True)._replace(dribble=1.0)
    ahead = foe.velocity.capped(settings.max_foe_speed) * settings.look_ahead
    target = ball + ahead - polar(heading, settings.stand_off)
    return Intent(robot.id, target, heading=offset.angle, dribble=1.0, plays_ball=True)
