"""Triton's decision tree (2021, section 5.3), on our skills: get the ball, attack or defend.

The robot nearest the ball goes for it, the others fill the gap map's best places, nearest first, and a pass is the
peak of the paper's pass map. The paper has no set pieces, so our restarts are played as attacks, and it does not say
how it defends, so that is the plain wall and marking.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from soccer_core import rules
from soccer_core.game import Phase
from soccer_core.geometry import Vec
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.action import Action, pass_to, shoot
from strategy_node.analysis.openings import Openings
from strategy_node.analysis.pass_map import PassScores, goal_sum, reception_sum, sigmoid
from strategy_node.analysis.passes import PassFinder
from strategy_node.analysis.shots import best_shot
from strategy_node.analysis.situation import Array
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.roles import Keeper, Mark, Role, Wall
from strategy_node.roles.attack import carry_out
from strategy_node.roles.role import BALL_PRIORITY
from strategy_node.skills.dribble import holds_ball
from strategy_node.skills.get_ball import get_ball
from strategy_node.skills.steal import steal
from strategy_node.state import Expiring, Hysteresis, StickyChoice, Timer

SHOT_CHANCE, PASS_CHANCE = 0.3, 0.5  # that a shot needs of scoring, and a pass of arriving
LONGEST_HOLD = 3.0  # s
PASS_BIAS = -5.0  # log-odds of a pass whose terms are all zero
NEAREST_HYSTERESIS = 0.1  # m


class HolderState:
    """What the robot with the ball remembers."""

    def __init__(self) -> None:
        self.passes = PassFinder()
        self.time_holding = Timer()
        self.shoots = Hysteresis()


class TreeState:
    """What the tree remembers."""

    def __init__(self) -> None:
        self.holders: defaultdict[int, Expiring[HolderState]] = defaultdict(lambda: Expiring(HolderState))  # by id
        self.nearest: StickyChoice[int] = StickyChoice()
        self.gaps = Expiring(Openings)


class Task(Role):
    """A role that the tree has given to one robot already: to stand somewhere, or to do as another role would."""

    def __init__(self, robot: Robot, job: Role | Vec) -> None:
        self._robot, self._job, self.tag = robot, job, robot.id

    def robot(self, view: View) -> Robot:
        return self._robot

    def place(self, view: View) -> Vec:
        return self._job if isinstance(self._job, Vec) else self._job.place(view)

    def act(self, view: View, robot: Robot) -> Intent:
        return super().act(view, robot) if isinstance(self._job, Vec) else self._job.act(view, robot)


class GetBall(Role):
    """Wins the ball."""

    def act(self, view: View, robot: Robot) -> Intent:
        intent = steal(view, robot, view.foe_carrier) if view.foe_carrier else get_ball(view, robot)
        return intent._replace(priority=BALL_PRIORITY, role="get ball")


class Act(Role):
    """Carries out the action that the tree has chosen."""

    def __init__(self, action: Action) -> None:
        self._action = action

    def act(self, view: View, robot: Robot) -> Intent:
        return carry_out(view, robot, self._action)


def _holder(view: View) -> Robot | None:
    """Returns our robot that has the ball, or that a pass is on its way to."""
    receiver = view.friend(view.travelling_pass.receiver) if view.travelling_pass else None
    return receiver or next((robot for robot in view.players if holds_ball(view, robot)), None)


@play(Phase.RUNNING, when=lambda view: _holder(view) is not None)
def attack(view: View) -> list[Role]:
    """The holder shoots or passes, and the others fill the gaps."""
    return [Keeper(), *_attack(view, _holder(view))]


@play(Phase.OUR_KICKOFF, Phase.OUR_FREE_KICK)
def restart(view: View) -> list[Role]:
    """The nearest robot attacks as if it held the ball."""
    return [Keeper(), *_attack(view, _nearest_to_ball(view))]


@play(Phase.RUNNING, when=lambda view: view.foe_carrier is not None)
def defend(view: View) -> list[Role]:
    """The nearest robot goes for the ball, and the others form the wall and mark."""
    guards = [*Wall(size=2).slots(view), *(Mark(foe) for foe in view.threats)]
    return [Keeper(), *_with_chaser(view, guards)]


@play(Phase.RUNNING)
def get_the_ball(view: View) -> list[Role]:
    """The nearest robot goes for the ball, and the others fill the gaps."""
    return [Keeper(), *_with_chaser(view, _gaps(view))]


def _attack(view: View, holder: Robot | None) -> list[Role]:
    if not holder:
        return []
    origin, state = view.meeting(holder).point, view.memory.keep(TreeState).holders[holder.id].get(view)
    shot, best = best_shot(view, origin), state.passes.find(view, holder, origin, partial(_probability, view))
    too_far = view.carried.get(holder.id, 0.0) > view.settings.dribble.max_carry * rules.DRIBBLE_DISTANCE
    overdue = state.time_holding.elapsed(view) > LONGEST_HOLD or too_far
    shoots = state.shoots.update(view, on=shot.chance > SHOT_CHANCE, off=shot.chance < SHOT_CHANCE / 2)
    if shoots or not best or (overdue and best.chance < PASS_CHANCE):
        return [Task(holder, Act(shoot(shot))), *_nearest_first(view, _gaps(view), {holder.id})]
    action = pass_to(view, best, now=overdue)
    action = action._replace(aim=action.aim._replace(ready=action.aim.ready and best.chance > PASS_CHANCE))
    view.state.pass_ahead.intend(best, view.time)
    receivers = [Task(robot, best.target) for robot in view.players if robot.id == best.receiver]
    return [Task(holder, Act(action)), *receivers, *_nearest_first(view, _gaps(view), {holder.id, best.receiver})]


def _probability(view: View, scores: PassScores, x: Array, y: Array) -> Array:
    """Returns the paper's score of a pass: the sigmoid of the weighted sum of all eight terms."""
    weights = view.settings.pass_map
    return sigmoid(reception_sum(scores.terms, weights) + goal_sum(scores.terms, weights) + PASS_BIAS)


def _gaps(view: View) -> list[Vec]:
    openings = view.memory.keep(TreeState).gaps.get(view)
    return [openings.place(view, view.ball.position, rank, by_gaps_alone=True) for rank in range(len(view.players))]


def _nearest_to_ball(view: View) -> Robot | None:
    distances = {r.id: r.position.distance(view.ball.position) for r in view.players if r.id != view.game.barred}
    nearest = view.memory.keep(TreeState).nearest
    return view.friend(nearest.cheapest(view, distances, NEAREST_HYSTERESIS)) if distances else None


def _with_chaser(view: View, jobs: Sequence[Role | Vec]) -> list[Role]:
    chaser = _nearest_to_ball(view)
    return [Task(chaser, GetBall()), *_nearest_first(view, jobs, {chaser.id})] if chaser else []


def _nearest_first(view: View, jobs: Sequence[Role | Vec], busy: set[int]) -> list[Role]:
    """Gives the job nearest to the ball its nearest free robot, then the next job, and so on."""
    free = [robot for robot in view.players if robot.id not in busy]
    placed = [(job if isinstance(job, Vec) else job.place(view), job) for job in jobs[: len(free)]]
    tasks: list[Role] = []
    for place, job in sorted(placed, key=lambda each: each[0].distance(view.ball.position)):
        robot = free.pop(min((robot.position.distance(place), index) for index, robot in enumerate(free))[1])
        tasks.append(Task(robot, job))
    return tasks
