"""Kick-offs and free kicks. Each line-up offers several receivers, and the taker picks one, or the shot."""

import math

from soccer_core.game import Phase
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.plays.default.open_play import forwards, marks
from strategy_node.roles import Block, Forward, Keeper, Receiver, Role, Stand, StandBy, Striker, Supporter, Wall


def kickoff_line_up(view: View) -> list[Role]:
    """A winger on each side, and one behind for the pass back."""
    length, width = view.field.length, view.field.width
    wingers = [Stand(-0.3, side * width * 0.33) for side in (1, -1)]
    backs = [Stand(-length / 5, side * width * share) for share in (0.12, 0.36) for side in (1, -1)]
    return [Wall(size=1 if len(view.friends) < 8 else 2), *wingers, *backs]


def set_piece_line_up(view: View) -> list[Role]:
    """At a corner: the far side of their area, the cut-back, and what space is left. Elsewhere, the best openings."""
    field, ball = view.field, view.focus
    wall = Wall(size=2 if ball.x < 0 or len(view.friends) > 7 else 1)
    if view.memory.latch("corner", on=ball.x > field.their_area.min_x, off=ball.x < field.their_area.min_x - 0.3):
        far_side = -math.copysign(field.defense_width * 0.55, view.memory.first(ball.y, "corner side"))
        return [Forward(0), wall, Stand(field.their_area.min_x - 0.9, far_side), Supporter(), *forwards(5, 1)]
    return [Forward(0), wall, Forward(1), Supporter(), *marks(view, beyond=0.35), *forwards(4, 2)]


@play(Phase.PREPARE_OUR_KICKOFF)
def prepare_kickoff(view: View) -> list[Role]:
    return [Keeper(), StandBy(), *kickoff_line_up(view)]


@play(Phase.OUR_KICKOFF)
def take_kickoff(view: View) -> list[Role]:
    return [Keeper(), Striker(), Receiver(), *kickoff_line_up(view)]


@play(Phase.PREPARE_THEIR_KICKOFF, Phase.THEIR_KICKOFF)
def defend_kickoff(view: View) -> list[Role]:
    """Block the direct shot, and meet their wingers."""
    length, width = view.field.length, view.field.width
    line = [
        Stand(-length * depth, side * width * share)
        for depth, share in ((0.1, 0.25), (0.25, 0.3), (0.18, 0.1))
        for side in (1, -1)
    ]
    return [Keeper(), Block(), Wall(size=2), *line]


@play(Phase.OUR_FREE_KICK)
def take_free_kick(view: View) -> list[Role]:
    return [Keeper(), Striker(), Receiver(), *set_piece_line_up(view)]


@play(Phase.THEIR_FREE_KICK)
def defend_free_kick(view: View) -> list[Role]:
    """Stand in front of the ball, wall off the goal, then mark the likeliest receivers."""
    return [Keeper(), Block(), Wall(size=2), *marks(view, beyond=0.7), *forwards(5)]
