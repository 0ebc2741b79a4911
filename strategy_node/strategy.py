"""One cycle of strategy: analyse the world, choose a play, hand out its roles, and let each role act."""

import logging
from collections.abc import Collection, Iterable, Iterator
from itertools import chain

from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Vec, as_vec, clamp
from soccer_core.orders import Intent, Intents, Kick
from soccer_core.reasons import Decision, Option, Reasoning
from soccer_core.world import Ball, Robot, World
from strategy_node.analysis.view import TeamState, View
from strategy_node.assignment import Assignment
from strategy_node.playbook import Play, load, play
from strategy_node.roles import Block, Keeper, Mark, Role, Stand, Wall
from strategy_node.settings import StrategySettings
from strategy_node.skills.kick import force_kick
from strategy_node.skills.move import leave_field, try_wheels

RETRY_DELAY = 5.0  # s for which a play that raised an exception is left out
MAX_PRIORITY = 10**9  # fits the message's 32 bits
RESERVE_X, RESERVE_SPACING = -1 / 5, 1 / 12  # of the line of left-over robots, per field length and width

log = logging.getLogger(__name__)


@play(*Phase)
def safe(view: View) -> list[Role]:
    """Wall off the goal. This runs when every other play has failed."""
    return [Keeper(), Block(), Wall(size=2), *(Mark(foe) for foe in view.threats)]


class Strategy:
    """Turns each world into an intent for each robot. All that it remembers is in `state` and `assignment`."""

    def __init__(
        self,
        settings: StrategySettings | None = None,
        canvas: Canvas | None = None,
        playbook: Iterable[Play] | None = None,
    ) -> None:
        self._settings = settings or StrategySettings()
        self._canvas = canvas or Canvas()
        self.state = TeamState()
        self.assignment = Assignment()
        self.view: View | None = None  # of the last cycle
        self._fallbacks = [*load("default"), safe]
        self._warm_up()
        self.use(load(self._settings.playbook) if playbook is None else playbook)

    def use(self, plays: Iterable[Play]) -> None:
        """Plays by these from the next cycle on. The default playbook fills the phases that they leave out."""
        every = [*plays, *self._fallbacks]
        self._plays = {phase: [each for each in every if phase in each.phases] for phase in Phase}
        self._failed_at: dict[Play, float] = {}
        self.trouble = ""  # the last exception in a play, until the plays that failed have run again

    def decide(self, world: World, game: GameState, manual: Collection[int] = ()) -> Intents:
        """Runs the first play that fits. One that raises an exception is logged, and the next takes over.

        The robots whose ids are in `manual` are being driven by hand, and get no role.
        """
        self.view = view = View(world, game, self._settings, self._canvas, self.state, manual)
        if game.phase is Phase.HALT:
            return Intents(world.time, "halt", tuple(Intent(robot.id, role="halt") for robot in world.friends))
        for candidate in self._plays[game.phase]:
            if self._failed_at and 0 <= world.time - self._failed_at.get(candidate, -RETRY_DELAY) < RETRY_DELAY:
                continue
            try:
                if candidate.when is None or candidate.when(view):
                    intents = self._run(candidate, view)
                    if self._failed_at and self._failed_at.pop(candidate, None) is not None and not self._failed_at:
                        self.trouble = ""
                    return Intents(world.time, candidate.name, intents)
            except Exception as error:
                log.exception("play %s failed, and is left out for %g s", candidate.name, RETRY_DELAY)
                self._failed_at[candidate] = world.time
                self.trouble = f"{candidate.name} raised {error!r}"
        return Intents(world.time, "none")

    def explain(self) -> Decision:
        """Returns the skills that each robot used in the last cycle, and the options that the chaser weighed."""
        if (view := self.view) is None:
            return Decision(0.0, ())
        options = tuple(
            Option(action.move.value, score, action.spot or action.aim.target, action.move is view.chosen_move)
            for score, action in view.options
        )
        return Decision(
            view.time,
            tuple(
                Reasoning(
                    robot.id,
                    " > ".join(dict.fromkeys(name for id, name in reversed(view.skills_used) if id == robot.id)),
                    options if robot is view.chaser else (),
                )
                for robot in view.world.friends
            ),
        )

    def _run(self, chosen: Play, view: View) -> tuple[Intent, ...]:
        roles = chain(chosen(view), _reserves(view))
        intents = []
        for robot, role in self.assignment.assign(view, roles, view.friends):
            intent = _checked(role.act(view, robot), robot, role)
            by_sight = view.world.health and not view.health(robot).senses_ball
            intents.append(force_kick(view, robot, intent) if by_sight else intent)
        for id in self.state.progress.update(view, intents):
            self.state.skills.pop(id, None)  # its skills start afresh
        intents += [leave_field(view, robot) for robot in view.surplus]
        intents += [try_wheels(view, robot) for robot in view.broken]
        intents += [
            Intent(each.id, role="unseen") for each in view.world.friends if each.id in self.state.roster.unseen
        ]
        return tuple(sorted(intents))  # by id, which comes first

    def _warm_up(self) -> None:
        """Runs every kernel once, so that none is compiled during play."""
        self.use(())
        robots = tuple(Robot(number, Vec(number - 2.0, 1.0)) for number in range(6))
        world = World(0.0, DIVISION_B, Ball(Vec(0.0, -1.0), Vec(1.0, 0.0)), robots, robots[:3])
        for phase in (Phase.RUNNING, Phase.THEIR_FREE_KICK):
            self.decide(world, GameState(phase))
        self.state, self.assignment, self.view = TeamState(), Assignment(), None
        self._canvas.take("")


def _checked(intent: Intent, robot: Robot, role: Role) -> Intent:
    """Returns the intent in its declared types, so that a wrong type fails here, as the play's fault."""
    _, target, velocity, heading, spin, max_speed, kick, dribble, avoid_ball, plays_ball, priority, name = intent
    fields = (
        robot.id,
        None if target is None else as_vec(target),
        ZERO if velocity is ZERO else as_vec(velocity),
        None if heading is None else float(heading),
        float(spin),
        None if max_speed is None else float(max_speed),
        None if kick is None else Kick(float(kick.speed), bool(kick.chip), bool(kick.forced)),
        float(dribble),
        float(avoid_ball),
        bool(plays_ball),
        int(clamp(priority, -MAX_PRIORITY, MAX_PRIORITY)) if priority else 0,
        str(name) or type(role).__name__.strip("_").lower(),
    )
    return tuple.__new__(Intent, fields)


def _reserves(view: View) -> Iterator[Role]:
    """Yields places on a line across our half, from the middle outward, for the robots that a play leaves over."""
    x, gap = RESERVE_X * view.field.length, RESERVE_SPACING * view.field.width
    for index in range(len(view.friends)):
        yield Stand(x, gap * ((index + 1) // 2) * (-1) ** index)
