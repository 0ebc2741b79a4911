"""Triton's decision tree (2021, section 5.3), on our skills: get the ball, attack or defend.

The robot nearest the ball goes for it, the others fill the gap map's best places, nearest first, and a pass is the
peak of the paper's pass map. The paper has no set pieces, so our restarts are played as attacks, and it does not say
how it defends, so that is the plain wall and marking.
"""

from collections.abc import Sequence

from soccer_core.game import Phase
from soccer_core.geometry import Vec
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.action import CARRY, Action, carried, pass_to, shoot
from strategy_node.analysis.openings import Openings
from strategy_node.analysis.pass_map import GOAL_WEIGHTS, RECEPTION_WEIGHTS, PassScores, sigmoid
from strategy_node.analysis.passes import PassFinder
from strategy_node.analysis.shots import best_shot
from strategy_node.analysis.situation import Array
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.roles import Keeper, Mark, Role, Wall
from strategy_node.roles.attack import carry_out
from strategy_node.skills.dribble import holds_ball
from strategy_node.skills.get_ball import get_ball
from strategy_node.skills.steal import steal

SHOT_CHANCE, PASS_CHANCE = 0.3, 0.5
LONGEST_HOLD = 3.0  # s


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
    def act(self, view: View, robot: Robot) -> Intent:
        intent = steal(view, robot, view.foe_carrier) if view.foe_carrier else get_ball(view, robot)
        return intent._replace(priority=2, role="get ball")


class Act(Role):
    def __init__(self, action: Action) -> None:
        self._action = action

    def act(self, view: View, robot: Robot) -> Intent:
        return carry_out(view, robot, self._action)


def _holder(view: View) -> Robot | None:
    """The ball stays ours while a pass is on its way."""
    receiver = view.friend(view.travelling_pass.receiver) if view.travelling_pass else None
    return receiver or next((robot for robot in view.players if holds_ball(view, robot)), None)


@play(Phase.RUNNING, when=lambda view: _holder(view) is not None)
def attack(view: View) -> list[Role]:
    return [Keeper(), *_attack(view, _holder(view))]


@play(Phase.OUR_KICKOFF, Phase.OUR_FREE_KICK)
def restart(view: View) -> list[Role]:
    return [Keeper(), *_attack(view, _nearest_to_ball(view))]


@play(Phase.RUNNING, when=lambda view: view.foe_carrier is not None)
def defend(view: View) -> list[Role]:
    guards = [*Wall(size=2).slots(view), *(Mark(foe) for foe in view.threats)]
    return [Keeper(), *_with_chaser(view, guards)]


@play(Phase.RUNNING)
def get_the_ball(view: View) -> list[Role]:
    return [Keeper(), *_with_chaser(view, _gaps(view))]


def _attack(view: View, holder: Robot | None) -> list[Role]:
    if not holder:
        return []
    origin = view.meeting(holder).point
    shot, best = (
        best_shot(view, origin),
        view.memory.keep(PassFinder, holder.id).find(view, holder, origin, _probability),
    )
    overdue = view.since("holding", holder.id) > LONGEST_HOLD or carried(view, holder) > CARRY
    shoots = view.memory.latch("shoots", holder.id, on=shot.chance > SHOT_CHANCE, off=shot.chance < SHOT_CHANCE / 2)
    if shoots or not best or (overdue and best.chance < PASS_CHANCE):
        return [Task(holder, Act(shoot(shot))), *_nearest_first(view, _gaps(view), {holder.id})]
    action = pass_to(best, now=overdue)
    action = action._replace(aim=action.aim._replace(ready=action.aim.ready and best.chance > PASS_CHANCE))
    view.pass_ahead.intend(best, view.time)
    receivers = [Task(robot, best.target) for robot in view.players if robot.id == best.receiver]
    return [Task(holder, Act(action)), *receivers, *_nearest_first(view, _gaps(view), {holder.id, best.receiver})]


def _probability(scores: PassScores, x: Array, y: Array) -> Array:
    """The sigmoid of the weighted sum of all eight scores."""
    return sigmoid(RECEPTION_WEIGHTS @ scores.terms[:5] + GOAL_WEIGHTS @ scores.terms[5:] - 5.0)


def _gaps(view: View) -> list[Vec]:
    openings = view.memory.keep(Openings, "gaps alone")
    return [openings.place(view, view.ball.position, rank, by_gaps_alone=True) for rank in range(len(view.players))]


def _nearest_to_ball(view: View) -> Robot | None:
    distances = {r.id: r.position.distance(view.ball.position) for r in view.players if r.id != view.game.barred}
    return view.friend(view.memory.best(distances, "nearest", bonus=0.1)) if distances else None


def _with_chaser(view: View, jobs: Sequence[Role | Vec]) -> list[Role]:
    chaser = _nearest_to_ball(view)
    return [Task(chaser, GetBall()), *_nearest_first(view, jobs, {chaser.id})] if chaser else []


def _nearest_first(view: View, jobs: Sequence[Role | Vec], busy: set[int]) -> list[Role]:
    """The place nearest the ball takes its nearest robot, then the next place, and so on."""
    free = [robot for robot in view.players if robot.id not in busy]
    placed = [(job if isinstance(job, Vec) else job.place(view), job) for job in jobs[: len(free)]]
    tasks: list[Role] = []
    for place, job in sorted(placed, key=lambda each: each[0].distance(view.ball.position)):
        robot = free.pop(min((robot.position.distance(place), index) for index, robot in enumerate(free))[1])
        tasks.append(Task(robot, job))
    return tasks
