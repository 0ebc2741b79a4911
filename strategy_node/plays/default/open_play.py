"""The ball is in play."""

from soccer_core.game import Phase
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.roles import Forward, Keeper, Mark, Receiver, Role, Striker, Supporter, Wall


def marks(view: View, beyond: float) -> list[Role]:
    """A marker for each opponent nearer to our goal than that share of the field's length."""
    x = view.field.our_goal.x + beyond * view.field.length
    return [
        Mark(foe)
        for foe in view.threats
        if view.memory.latch("marked", foe.id, on=foe.position.x < x, off=foe.position.x > x + 0.7)
    ]


def forwards(count: int, first: int = 0) -> list[Role]:
    return [Forward(rank) for rank in range(first, first + count)]


@play(Phase.RUNNING, when=lambda view: view.we_attack)
def attack(view: View) -> list[Role]:
    """As many stay back as the threats call for; the rest find space."""
    x, length = view.focus.x, view.field.length
    deep = view.memory.latch("deep", on=x < -length / 5, off=x > -length / 8)
    wall = Wall(size=2 if deep or len(view.friends) > 7 else 1)
    guards = marks(view, beyond=0.35)
    core = [Keeper(), Striker(), Receiver(), wall, Forward(0)]
    return [*core, *guards[:1], Forward(1), Supporter(), *guards[1:], *forwards(4, 2)]


@play(Phase.RUNNING)
def defend(view: View) -> list[Role]:
    """Press the ball, wall off the goal, mark the receivers, and leave one up for the counter-attack."""
    far = view.memory.latch("far", on=view.danger.x > view.field.length / 8, off=view.danger.x < 0)
    wall = Wall(size=1 if far and len(view.friends) < 8 else 2)
    guards = marks(view, beyond=0.5)
    most = max(1, len(view.friends) - 5)
    return [Keeper(), Striker(), wall, *guards[:most], Forward(0), *guards[most:], Supporter(), *forwards(4, 1)]
