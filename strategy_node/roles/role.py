"""What every role has in common."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from soccer_core.geometry import Vec
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.move import go_to


class Role:
    """A job for one robot. A new role needs only `place`; one that does more than stand there overrides `act`."""

    tag: Hashable = None  # tells this role from others of its class, from one cycle to the next

    def slots(self, view: View) -> Sequence[Role]:
        """What this role stands for at present: itself, several, or nothing."""
        return (self,)

    def robot(self, view: View) -> Robot | None:
        """The robot that must take this role. With None, it goes to whoever suits."""
        return None

    def place(self, view: View) -> Vec:
        """Where the job is. Robots are assigned by how soon they can be there, a dozen times a second."""
        return view.ball.position

    def act(self, view: View, robot: Robot) -> Intent:
        return go_to(view, robot, self.place(view), avoid_ball=0.1)


class Stand(Role):
    """Stands at a point, facing the ball."""

    def __init__(self, x: float, y: float) -> None:
        self._place = Vec(x, y)

    def place(self, view: View) -> Vec:
        return self._place
