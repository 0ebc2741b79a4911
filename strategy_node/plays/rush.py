"""A sparring partner in which all but the keeper chase the ball and shoot."""

from soccer_core.game import Phase
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.action import shoot
from strategy_node.analysis.shots import best_shot
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.roles import Keeper, Role
from strategy_node.roles.attack import carry_out


class Rush(Role):
    """Goes for the ball and shoots, whatever the chance."""

    def act(self, view: View, robot: Robot) -> Intent:
        return carry_out(view, robot, shoot(best_shot(view, view.meeting(robot).point)))


@play(Phase.RUNNING)
def rush(view: View) -> list[Role]:
    """All go for the ball."""
    return [Keeper(), *(Rush() for _ in view.friends)]


@play(Phase.OUR_KICKOFF, Phase.OUR_FREE_KICK)
def shoot_restart(view: View) -> list[Role]:
    """One shoots directly."""
    return [Keeper(), Rush()]
