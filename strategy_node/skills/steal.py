"""Taking the ball off an opponent."""

from soccer_core.geometry import clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.circle import NEAR, circle

OPEN_SIDE = 1.0  # rad either side of straight at its dribbler, from which its body is not in the way


def steal(view: View, robot: Robot, foe: Robot) -> Intent:
    """Comes at the ball from our goal's side, or as near to that as the opponent's body allows."""
    ball = view.ball.position
    head_on = (foe.position - ball).angle
    off_goal_side = wrap((ball - view.field.our_goal).angle - head_on)
    if abs(off_goal_side) > 2.2 and view.since("screened", robot.id) < 1.5:
        # It has its back to our goal, and can do no harm until it turns.
        return Intent(
            robot.id,
            foe.position.toward(view.field.our_goal, 0.3),
            heading=(ball - robot.position).angle,
            plays_ball=True,
        )
    heading = head_on + clamp(off_goal_side, -OPEN_SIDE, OPEN_SIDE)
    offset = ball - robot.position
    if offset.length < NEAR and abs(wrap(offset.angle - head_on)) < OPEN_SIDE + 0.5:
        return circle(view, robot, offset.angle + clamp(wrap(heading - offset.angle), -0.12, 0.12), True)._replace(
            dribble=1.0
        )
    target = ball + foe.velocity.capped(1.0) * 0.2 - polar(heading, 0.2)
    return Intent(robot.id, target, heading=offset.angle, dribble=1.0, plays_ball=True)
