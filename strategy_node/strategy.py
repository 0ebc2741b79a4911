"""One cycle of strategy: choose a play, hand out its roles, and let each role act."""

import logging
from collections.abc import Iterable, Iterator
from itertools import chain

from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_B, ROBOT_RADIUS
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec, as_vec, clamp
from soccer_core.orders import Intent, Intents, Kick
from soccer_core.world import Ball, Robot, World
from strategy_node.analysis.view import View
from strategy_node.assignment import Assignment
from strategy_node.memory import Memory
from strategy_node.playbook import Play, load, play
from strategy_node.roles import Block, Keeper, Mark, Role, Stand, Wall
from strategy_node.settings import StrategySettings

BENCHED = 5.0  # s for which a play that raised an exception is left out

log = logging.getLogger(__name__)


@play(*Phase)
def safe(view: View) -> list[Role]:
    """For when no other play will do."""
    return [Keeper(), Block(), Wall(size=2), *(Mark(foe) for foe in view.threats)]


class Strategy:
    def __init__(
        self,
        settings: StrategySettings | None = None,
        canvas: Canvas | None = None,
        playbook: Iterable[Play] | None = None,
    ) -> None:
        self._settings = settings or StrategySettings()
        self._canvas = canvas or Canvas()
        self._memory = Memory()
        self._assignment = Assignment()
        self._benched: dict[Play, float] = {}
        self.trouble = ""  # the last exception in a play, until the plays that failed have run again
        self._plays = [*load("default"), safe]
        self._warm_up()
        self._plays[:0] = load(self._settings.playbook) if playbook is None else playbook

    def decide(self, world: World, game: GameState) -> Intents:
        self._memory.next_cycle()
        view = View(world, game, self._settings, self._memory, self._canvas)
        view.observe()
        if game.phase is Phase.HALT:
            return Intents(world.time, "halt", tuple(Intent(robot.id, role="halt") for robot in world.friends))
        for candidate in self._plays:
            if game.phase not in candidate.phases or 0 <= world.time - self._benched.get(candidate, -BENCHED) < BENCHED:
                continue
            try:
                if candidate.when is None or candidate.when(view):
                    intents = self._run(candidate, view)
                    if self._benched.pop(candidate, None) is not None and not self._benched:
                        self.trouble = ""
                    return Intents(world.time, candidate.name, intents)
            except Exception as error:
                log.exception("play %s failed, and is left out for %g s", candidate.name, BENCHED)
                self._benched[candidate] = world.time
                self.trouble = f"{candidate.name} raised {error!r}"
        return Intents(world.time, "none")

    def _run(self, chosen: Play, view: View) -> tuple[Intent, ...]:
        roles = chain(chosen(view), _reserves(view))
        intents = [_leave(view, robot) for robot in view.surplus]
        for robot, role in self._assignment.assign(view, roles, view.friends):
            intents.append(_plain(role.act(view, robot), robot, role))
        return tuple(sorted(intents, key=lambda intent: intent.id))

    def _warm_up(self) -> None:
        """Runs every kernel once, so that none is compiled during play."""
        robots = tuple(Robot(number, Vec(number - 2.0, 1.0)) for number in range(6))
        world = World(0.0, DIVISION_B, Ball(Vec(0.0, -1.0), Vec(1.0, 0.0)), robots, robots[:1])
        self.decide(world, GameState(Phase.RUNNING))
        self._memory, self._assignment = Memory(), Assignment()
        self._canvas.take("")


def _plain(intent: Intent, robot: Robot, role: Role) -> Intent:
    """In the declared types, so that a wrong one fails here, as the play's fault, and not later in the node."""
    _, target, velocity, heading, spin, max_speed, kick, dribble, avoid_ball, plays_ball, priority, name = intent
    return Intent(
        robot.id,
        None if target is None else as_vec(target),
        as_vec(velocity),
        None if heading is None else float(heading),
        float(spin),
        None if max_speed is None else float(max_speed),
        None if kick is None else Kick(float(kick.speed), bool(kick.chip), bool(kick.forced)),
        float(dribble),
        float(avoid_ball),
        bool(plays_ball),
        int(clamp(priority, -1e9, 1e9)),
        str(name) or type(role).__name__.strip("_").lower(),
    )


def _reserves(view: View) -> Iterator[Role]:
    """For the robots that a play leaves over: a line across our half."""
    x, gap = -view.field.length / 5, view.field.width / 12
    for index in range(len(view.friends)):
        yield Stand(x, gap * ((index + 1) // 2) * (-1) ** index)


def _leave(view: View, robot: Robot) -> Intent:
    """To the substitution zone, beside the halfway line."""
    side = view.memory.first(1 if robot.position.y > 0 else -1, "leaving", robot.id)
    y = view.field.width / 2 + min(view.field.side_margin - ROBOT_RADIUS - 0.03, 0.15)
    x = -0.3 * view.surplus.index(robot)
    return Intent(robot.id, Vec(x, side * y), avoid_ball=0.2, role="leave")
