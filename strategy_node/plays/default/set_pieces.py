"""Kick-offs and free kicks. Each line-up offers several receivers, and the taker picks one, or the shot."""

import math

from soccer_core.game import Phase
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.plays.default.open_play import forwards, marks, wall
from strategy_node.roles import Block, Forward, Keeper, Receiver, Role, Stand, StandBy, Striker, Supporter, Wall
from strategy_node.state import FirstValue, Hysteresis

# Formations, as pairs of robots on both wings: x as a share of the field's length, and y of its width.
KICKOFF_BACKS = ((-0.2, 0.12), (-0.2, 0.36))
KICKOFF_DEFENDERS = ((-0.1, 0.25), (-0.25, 0.3), (-0.18, 0.1))
WINGER_X, WINGER_Y = -0.3, 0.33  # m behind the halfway line; share of the width
FAR_POST_X, FAR_POST_Y = -0.9, 0.55  # of the far receiver at a corner: m from their area; share of the area's width


class CornerState:
    """Whether our free kick is a corner, and on which side."""

    def __init__(self) -> None:
        self.is_corner = Hysteresis()
        self.ball_y: FirstValue[float] = FirstValue()


def pairs(view: View, formation: tuple[tuple[float, float], ...]) -> list[Role]:
    """Returns a robot on the left and one on the right for each place of a formation."""
    length, width = view.field.length, view.field.width
    return [Stand(x * length, side * y * width) for x, y in formation for side in (1, -1)]


def kickoff_line_up(view: View) -> list[Role]:
    """Returns a winger on each side, and robots behind for the pass back."""
    wingers = [Stand(WINGER_X, side * WINGER_Y * view.field.width) for side in (1, -1)]
    return [wall(view, in_danger=False), *wingers, *pairs(view, KICKOFF_BACKS)]


def set_piece_line_up(view: View) -> list[Role]:
    """Returns receivers in the best openings, and at a corner also one beyond the far side of their area."""
    ball, front, settings = view.focus, view.field.their_area.min_x, view.settings.line_up
    core, state = [Forward(0), wall(view, in_danger=ball.x < 0)], view.memory.keep(CornerState)
    if state.is_corner.update(view, on=ball.x > front, off=ball.x < front - settings.corner_hysteresis):
        far_side = -math.copysign(view.field.defense_width * FAR_POST_Y, state.ball_y.get(view, ball.y))
        return [*core, Stand(front + FAR_POST_X, far_side), Supporter(), *forwards(5, 1)]
    return [*core, Forward(1), Supporter(), *marks(view, settings.attack_marking), *forwards(4, 2)]


@play(Phase.PREPARE_OUR_KICKOFF)
def prepare_kickoff(view: View) -> list[Role]:
    """The taker waits at the ball."""
    return [Keeper(), StandBy(), *kickoff_line_up(view)]


@play(Phase.OUR_KICKOFF)
def take_kickoff(view: View) -> list[Role]:
    """The taker passes to a winger or back, or shoots."""
    return [Keeper(), Striker(), Receiver(), *kickoff_line_up(view)]


@play(Phase.PREPARE_THEIR_KICKOFF, Phase.THEIR_KICKOFF)
def defend_kickoff(view: View) -> list[Role]:
    """Block the direct shot, and meet their wingers."""
    return [Keeper(), Block(), Wall(size=2), *pairs(view, KICKOFF_DEFENDERS)]


@play(Phase.OUR_FREE_KICK)
def take_free_kick(view: View) -> list[Role]:
    """The taker passes to the best receiver, or shoots."""
    return [Keeper(), Striker(), Receiver(), *set_piece_line_up(view)]


@play(Phase.THEIR_FREE_KICK)
def defend_free_kick(view: View) -> list[Role]:
    """Stand in front of the ball, wall off the goal, then mark the likeliest receivers."""
    return [Keeper(), Block(), Wall(size=2), *marks(view, view.settings.line_up.restart_marking), *forwards(5)]
