"""Penalties, in a match and in a shoot-out."""

from soccer_core import rules
from soccer_core.game import Phase
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.roles import Keeper, PenaltyTaker, Role, Stand, StandBy

INNERMOST_Y, SPACING = 1.0, 0.35  # m, of the robots that wait on both sides of the taker's way


def _behind_ball(view: View, direction: int) -> list[Role]:
    """Returns places out of the taker's way, behind where the ball lay when the penalty began."""
    under_way = view.game.phase in (Phase.OUR_PENALTY, Phase.THEIR_PENALTY)
    mark = view.phase_ball if under_way else view.ball.position
    x = mark.x + direction * (rules.PENALTY_DISTANCE + view.settings.line_up.penalty_gap)
    return [Stand(x, (-1) ** index * (INNERMOST_Y + SPACING * (index // 2))) for index in range(len(view.friends))]


@play(Phase.PREPARE_OUR_PENALTY)
def prepare_penalty(view: View) -> list[Role]:
    """The taker waits at the ball, and the others behind it."""
    return [Keeper(), StandBy(), *_behind_ball(view, -1)]


@play(Phase.OUR_PENALTY)
def take_penalty(view: View) -> list[Role]:
    """The taker runs at their goal alone."""
    return [Keeper(), PenaltyTaker(), *_behind_ball(view, -1)]


@play(Phase.PREPARE_THEIR_PENALTY, Phase.THEIR_PENALTY)
def defend_penalty(view: View) -> list[Role]:
    """The keeper faces their taker alone."""
    return [Keeper(), *_behind_ball(view, 1)]
