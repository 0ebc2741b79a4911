"""Penalties, in a match and in a shoot-out."""

from soccer_core import rules
from soccer_core.game import Phase
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.roles import Keeper, PenaltyTaker, Role, Stand, StandBy


def _behind_ball(view: View, direction: int) -> list[Role]:
    """Out of the kicker's way, where they stay while the ball moves."""
    mark = view.ball.position.x
    if view.game.phase in (Phase.OUR_PENALTY, Phase.THEIR_PENALTY):
        mark = view.memory.first(mark, "behind")
    x = mark + direction * (rules.PENALTY_DISTANCE + 0.4)
    return [Stand(x, (-1) ** index * (1.0 + 0.35 * (index // 2))) for index in range(len(view.friends))]


@play(Phase.PREPARE_OUR_PENALTY)
def prepare_penalty(view: View) -> list[Role]:
    return [Keeper(), StandBy(), *_behind_ball(view, -1)]


@play(Phase.OUR_PENALTY)
def take_penalty(view: View) -> list[Role]:
    return [Keeper(), PenaltyTaker(), *_behind_ball(view, -1)]


@play(Phase.PREPARE_THEIR_PENALTY, Phase.THEIR_PENALTY)
def defend_penalty(view: View) -> list[Role]:
    return [Keeper(), *_behind_ball(view, 1)]
