"""Play is stopped: take up places for the restart to come."""

from collections.abc import Callable

from soccer_core.game import Phase
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.plays.default.set_pieces import defend_free_kick, kickoff_line_up, set_piece_line_up
from strategy_node.roles import Keeper, Placer, Role, Stand, StandBy

CIRCLE_EDGE_X = -0.75  # m: just outside the centre circle


def _before(*phases: Phase) -> Callable[[View], bool]:
    """Returns the condition that the referee has announced one of these restarts."""
    return lambda view: view.game.next_phase in phases


@play(Phase.STOP, when=_before(Phase.OUR_FREE_KICK, Phase.OUR_PLACEMENT))
def await_our_free_kick(view: View) -> list[Role]:
    """The taker waits behind the ball, and the receivers take their places."""
    return [Keeper(), StandBy(), *set_piece_line_up(view)]


@play(Phase.STOP, when=_before(Phase.PREPARE_OUR_KICKOFF, Phase.PREPARE_THEIR_KICKOFF))
def await_kickoff(view: View) -> list[Role]:
    """All go back to our half."""
    return [Keeper(), Stand(CIRCLE_EDGE_X, 0.0), *kickoff_line_up(view)]


@play(Phase.STOP, Phase.TIMEOUT, Phase.THEIR_PLACEMENT)
def await_restart(view: View) -> list[Role]:
    """Expect their free kick."""
    return defend_free_kick(view)


@play(Phase.OUR_PLACEMENT)
def place_ball(view: View) -> list[Role]:
    """One or two place the ball, and the others prepare the free kick."""
    return [Keeper(), Placer(), *set_piece_line_up(view)]
