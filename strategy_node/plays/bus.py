"""A sparring partner that parks in front of its goal. One robot boots away the ball in its own half."""

from soccer_core.game import Phase
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.plays.rush import Rush, shoot_restart
from strategy_node.roles import Block, Keeper, Mark, Role, Wall

__all__ = ["park", "shoot_restart"]

HALF_HYSTERESIS = 0.5  # m past the halfway line, up to which the ball is still chased
BLOCK_DEPTH = 1 / 3  # of the field's length, from our goal to the foremost robot


@play(Phase.RUNNING)
def park(view: View) -> list[Role]:
    """Half the team forms the wall, and the others mark."""
    ball = view.ball.position
    in_our_half = view.memory.latch("our half", on=ball.x < 0, off=ball.x > HALF_HYSTERESIS)
    first = Rush() if in_our_half else Block(ball.distance(view.field.our_goal) - view.field.length * BLOCK_DEPTH)
    return [Keeper(), first, Wall(size=max(2, len(view.friends) // 2)), *(Mark(foe) for foe in view.threats)]
