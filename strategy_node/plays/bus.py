"""A sparring partner that parks in front of its goal. One robot boots away the ball in its own half."""

from soccer_core.game import Phase
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.plays.rush import Rush, shoot_restart
from strategy_node.roles import Block, Keeper, Mark, Role, Wall

__all__ = ["park", "shoot_restart"]


@play(Phase.RUNNING)
def park(view: View) -> list[Role]:
    ball = view.ball.position
    in_our_half = view.memory.latch("our half", on=ball.x < 0, off=ball.x > 0.5)
    first = Rush() if in_our_half else Block(distance=ball.distance(view.field.our_goal) - view.field.length / 3)
    return [Keeper(), first, Wall(size=max(2, len(view.friends) // 2)), *(Mark(foe) for foe in view.threats)]
