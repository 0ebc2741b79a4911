"""A sparring partner that defends as the league's strongest teams do: high up the field, and man to man.

One robot presses the ball, two stand shoulder to shoulder in its way to the goal, and the rest each follow an opponent.
With the ball it plays as the default playbook does, but keeps more robots back.
"""

from soccer_core.field import ROBOT_RADIUS
from soccer_core.game import Phase
from soccer_core.geometry import Vec
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.roles import Block, Forward, Keeper, Mark, Receiver, Role, Striker
from strategy_node.skills.defend import outside_our_area, stand_guard

MAX_DEPTH = 0.3  # of the field's length: the furthest from our goal that a centre back goes
THREAT_GAP = 0.6  # m that a centre back stays from the shooter, so that one step does not get past it
SHOULDER_GAP = 0.02  # m between two centre backs


class CenterBack(Role):
    """Stands far out on the line from our goal to the ball, or to one opponent. `side` shifts it by its own radius."""

    def __init__(self, foe: Robot | None = None, side: int = 0) -> None:
        self._foe, self._side, self.tag = foe, side, (foe and foe.id, side)

    def place(self, view: View) -> Vec:
        goal, foe = view.field.our_goal, self._foe
        threat = foe.position + foe.velocity * view.settings.defense.foe_look_ahead if foe else view.danger
        depth = min(MAX_DEPTH * view.field.length, max(threat.distance(goal) - THREAT_GAP, view.field.defense_depth))
        aside = (threat - goal).unit.left * (self._side * (ROBOT_RADIUS + SHOULDER_GAP / 2))
        return outside_our_area(view, goal.toward(threat, depth)) + aside

    def act(self, view: View, robot: Robot) -> Intent:
        return stand_guard(view, robot, self.place(view))


def back_line(view: View) -> list[Role]:
    """Returns two centre backs for the ball, one for the worst threat, and a marker for each other opponent."""
    worst, others = view.threats[:1], view.threats[1:]
    return [CenterBack(side=1), CenterBack(side=-1), *map(CenterBack, worst), *map(Mark, others)]


@play(Phase.RUNNING, when=lambda view: view.we_attack)
def counter(view: View) -> list[Role]:
    """Three attack, and the others stay back."""
    return [Keeper(), Striker(), Receiver(), CenterBack(), Forward(0), *map(CenterBack, view.threats)]


@play(Phase.RUNNING)
def press(view: View) -> list[Role]:
    """All defend."""
    return [Keeper(), Striker(), *back_line(view)]


@play(Phase.THEIR_FREE_KICK)
def press_free_kick(view: View) -> list[Role]:
    """One stands in front of the ball, and the others as in open play."""
    return [Keeper(), Block(), *back_line(view)]
