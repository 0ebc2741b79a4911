"""What every role has in common."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from soccer_core.geometry import Vec
from soccer_core.health import RobotHealth
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.move import go_to

# A robot gives way to team-mates of a higher priority. Any other role has 0.
RECEIVER_PRIORITY, BALL_PRIORITY, KEEPER_PRIORITY = 1, 2, 3


class Role:
    """A job for one robot. A new role needs only `place`; one that does more than stand there overrides `act`."""

    tag: Hashable = None  # tells this role from others of its class, from one cycle to the next

    def slots(self, view: View) -> Sequence[Role]:
        """Returns the jobs that this role stands for at present: itself, several, or none."""
        return (self,)

    def robot(self, view: View) -> Robot | None:
        """Returns the robot that must take this role. With None, it goes to whoever suits."""
        return None

    def suits(self, health: RobotHealth) -> bool:
        """Whether a robot with these abilities can do the job. One that cannot gets it only if no other is left."""
        return True

    def place(self, view: View) -> Vec:
        """Returns where the job is. Robots are assigned by how soon they can be there."""
        return view.ball.position

    def act(self, view: View, robot: Robot) -> Intent:
        """Returns the robot's intent for this cycle."""
        return go_to(view, robot, self.place(view), view.settings.line_up.ball_gap)


class KickingRole(Role):
    """A role for a robot that can kick."""

    def suits(self, health: RobotHealth) -> bool:
        return health.kicks


class Stand(Role):
    """Stands at a point, facing the ball."""

    def __init__(self, x: float, y: float) -> None:
        self._place = Vec(x, y)

    def place(self, view: View) -> Vec:
        return self._place
