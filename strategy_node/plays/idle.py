"""A sparring partner that stands still, but for what the rules make it do."""

from soccer_core.game import Phase
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.roles import Role


class Idle(Role):
    """Stands where it is."""

    def act(self, view: View, robot: Robot) -> Intent:
        return Intent(robot.id)


@play(*Phase)
def idle(view: View) -> list[Role]:
    """Nobody moves."""
    return [Idle() for _ in view.friends]
