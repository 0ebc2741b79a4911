"""The ball is in play."""

from collections import defaultdict

from soccer_core.game import Phase
from strategy_node.analysis.action import Move
from strategy_node.analysis.shots import best_shot
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.roles import Forward, Keeper, Mark, Receiver, Role, Striker, Supporter, Tackler, Wall
from strategy_node.state import Hysteresis, Timer

LARGE_TEAM = 8  # robots, from which the wall always has two
NOT_MARKING = 5  # robots that come before a second marker: the keeper, the striker, two in the wall and a forward


class LineUpState:
    """What the default plays remember."""

    def __init__(self) -> None:
        self.is_marked: defaultdict[int, Hysteresis] = defaultdict(Hysteresis)  # by the opponent's id
        self.ball_is_deep = Hysteresis()
        self.shot_is_sure = Hysteresis()
        self.ball_is_far = Hysteresis()
        self.is_duel = Hysteresis()
        self.duel_time = Timer()


def marks(view: View, within: float) -> list[Role]:
    """Returns a marker for each opponent nearer to our goal line than that share of the field's length."""
    near, is_marked = (within - 0.5) * view.field.length, view.memory.keep(LineUpState).is_marked
    far = near + view.settings.line_up.marking_hysteresis
    return [
        Mark(foe)
        for foe in view.threats
        if is_marked[foe.id].update(view, on=foe.position.x < near, off=foe.position.x > far)
    ]


def forwards(count: int, first: int = 0) -> list[Role]:
    """Returns `count` forwards, from the rank `first` on."""
    return [Forward(rank) for rank in range(first, first + count)]


def wall(view: View, in_danger: bool) -> Role:
    """Returns a wall of two when our goal is in danger or robots are plenty, and else of one."""
    return Wall(size=2 if in_danger or len(view.friends) >= LARGE_TEAM else 1)


def tacklers(view: View) -> list[Role]:
    """Returns a second robot for the ball, if an opponent has been holding it or fighting for it for some time."""
    state, settings, ball = view.memory.keep(LineUpState), view.settings.steal, view.ball.position
    is_over = view.room(ball) > settings.duel_distance
    is_duel = state.is_duel.update(view, on=view.foe_carrier is not None, off=is_over)
    is_long = is_duel and state.duel_time.elapsed(view) > settings.duel_time
    foe = view.nearest_foe(ball)
    return [Tackler(foe)] if is_long and foe and not view.field.their_area.contains(ball) else []


def _shot_is_sure(view: View) -> bool:
    """Whether the striker means to shoot, and is so likely to score that it needs nobody to pass to."""
    if not view.action or view.action.move is not Move.SHOOT:
        return False
    chance, sure = best_shot(view, view.focus).chance, view.settings.line_up.sure_shot
    doubtful = chance < sure - view.settings.line_up.sure_shot_hysteresis
    return view.memory.keep(LineUpState).shot_is_sure.update(view, on=chance > sure, off=doubtful)


@play(Phase.RUNNING, when=lambda view: view.we_attack)
def attack(view: View) -> list[Role]:
    """As many stay back as the threats call for; the rest find space."""
    depth, settings = -view.focus.x / view.field.length, view.settings.line_up
    deep = view.memory.keep(LineUpState).ball_is_deep.update(
        view, on=depth > settings.deep_ball, off=depth < settings.deep_ball - settings.deep_hysteresis
    )
    markers = marks(view, settings.attack_marking)
    core = [Keeper(), Striker(), Receiver(), wall(view, deep), *tacklers(view)]
    if _shot_is_sure(view):  # somebody follows it up, in case it is blocked or the kicker fails
        return [*core, Supporter(), *markers[:1], *forwards(2), *markers[1:], *forwards(4, 2)]
    return [*core, Forward(0), *markers[:1], Forward(1), Supporter(), *markers[1:], *forwards(4, 2)]


@play(Phase.RUNNING)
def defend(view: View) -> list[Role]:
    """Press the ball, wall off the goal, mark the receivers, and leave one up for the counter-attack."""
    x, settings = view.danger.x / view.field.length, view.settings.line_up
    far = view.memory.keep(LineUpState).ball_is_far.update(
        view, on=x > settings.far_ball, off=x < settings.far_ball - settings.far_hysteresis
    )
    markers, first = marks(view, settings.defense_marking), max(1, len(view.friends) - NOT_MARKING)
    core = [Keeper(), Striker(), wall(view, not far)]
    return [*core, *markers[:first], *tacklers(view), Forward(0), *markers[first:], Supporter(), *forwards(4, 1)]
