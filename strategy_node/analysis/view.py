"""What plays, roles and skills read: one cycle's world, with the answers of the analyses."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

from soccer_core.drawing import Canvas
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Vec
from soccer_core.world import Robot, World
from strategy_node.analysis.action import Action, Move
from strategy_node.analysis.action_layer import ActionLayer, ScoredAction
from strategy_node.analysis.deflection import Deflection
from strategy_node.analysis.interception import Interception, Interceptions, interception
from strategy_node.analysis.meeting import meeting
from strategy_node.analysis.pass_ahead import PassAhead
from strategy_node.analysis.possession import THEY_MAY_PLAY, Dribbles, Possession
from strategy_node.analysis.progress import ProgressMonitor
from strategy_node.analysis.roster import Roster
from strategy_node.analysis.shots import Scout
from strategy_node.analysis.situation import Situation
from strategy_node.analysis.threats import ThreatRanking
from strategy_node.memory import Memory
from strategy_node.settings import StrategySettings
from strategy_node.skills.state import SkillState
from strategy_node.state import Expiring, Hysteresis

PLACEMENTS = (Phase.OUR_PLACEMENT, Phase.THEIR_PLACEMENT)


@dataclass
class TeamState:
    """All that the analyses and skills carry from one cycle to the next. Look here first in a debugger."""

    cycle: int = 0
    phase: Phase | None = None
    phase_start: float = 0.0
    phase_ball: Vec = ZERO
    roster: Roster = field(default_factory=Roster)
    progress: ProgressMonitor = field(default_factory=ProgressMonitor)
    possession: Possession = field(default_factory=Possession)
    threats: ThreatRanking = field(default_factory=ThreatRanking)
    pass_ahead: PassAhead = field(default_factory=PassAhead)
    dribbles: Dribbles = field(default_factory=Dribbles)
    deflection: Deflection = field(default_factory=Deflection)
    scout: Scout = field(default_factory=Scout)
    lone_wall_on_the_left: Hysteresis = field(default_factory=Hysteresis)
    action_layers: defaultdict[int, Expiring[ActionLayer]] = field(
        default_factory=lambda: defaultdict(lambda: Expiring(ActionLayer))
    )  # by robot
    skills: defaultdict[int, SkillState] = field(default_factory=lambda: defaultdict(SkillState))  # by robot
    memory: Memory = field(default_factory=Memory)  # the plays' and the roles'


class View(Situation):
    """Making a view advances `state` by one cycle. After that, reading it changes nothing."""

    phase_ball: Vec  # where the ball was when the phase began
    interceptions: Interceptions  # when and where each robot can first have the ball
    chaser: Robot | None  # our robot that goes for the ball
    their_chaser: Robot | None
    their_interception: Interception | None  # when and where their chaser gets the ball
    we_attack: bool  # whether the ball is ours, or will be
    focus: Vec  # where our next kick will come from
    danger: Vec  # where their next shot would come from
    threats: list[Robot]  # the opponents who could receive a pass, the most dangerous first

    def __init__(
        self,
        world: World,
        game: GameState,
        settings: StrategySettings,
        canvas: Canvas,
        state: TeamState,
        manual: Collection[int] = (),
    ) -> None:
        state.cycle += 1
        state.memory.next_cycle()
        squad = state.roster.update(world, game, manual, settings.ability)
        super().__init__(world, game, settings, canvas, state.cycle, squad)
        self.state, self.memory = state, state.memory
        self.skills_used: list[tuple[int, str]] = []  # robot and skill, each after the skills that it called
        self.options: list[ScoredAction] = []  # those that the chaser weighed, once it acts on one
        self.chosen_move: Move | None = None
        self._meetings: dict[int, Interception] = {}
        self._follow_the_game()
        self._judge_possession()
        self._judge_danger()

    @property
    def ball_is_lost(self) -> bool:
        """Whether the ball has been unseen for so long that we should search for it.

        The timeout is longer when it vanished at a robot, which is probably still hiding it.
        """
        settings = self.settings.chase
        return self.ball.unseen > (
            settings.hidden_timeout if self.carrier or self.foe_carrier else settings.lost_timeout
        )

    def meeting(self, robot: Robot) -> Interception:
        """Returns where and when that robot of ours should meet the ball."""
        if robot.id not in self._meetings:
            self._meetings[robot.id] = meeting(self, self.interceptions, robot)
        return self._meetings[robot.id]

    @cached_property
    def action(self) -> Action | None:
        """What the chaser would do with the ball. The choice is forgotten unless `commit_action` follows."""
        if not self.chaser:
            return None
        return self.state.action_layers[self.chaser.id].peek(self).choose(self, self.chaser, self.meeting(self.chaser))

    def commit_action(self) -> Action:
        """Returns `action`, and holds the team to it: the choice gets its hysteresis, and a pass is followed."""
        assert self.chaser and self.action, "only a chaser has an action"
        layer = self.state.action_layers[self.chaser.id]
        layer.keep(self)
        self.options, self.chosen_move = layer.value.options, self.action.move
        if self.action.move is Move.PASS and self.action.intended:
            self.state.pass_ahead.intend(self.action.intended, self.time)
        return self.action

    def _follow_the_game(self) -> None:
        state = self.state
        if self.game.phase is not state.phase:
            state.phase, state.phase_start, state.phase_ball = self.game.phase, self.time, self.ball.position
        self.phase_time, self.phase_ball = self.time - state.phase_start, state.phase_ball
        self.stalled = state.progress.stalled_until
        state.deflection.observe(self)
        state.scout.judge(self)
        self.foe_agility = state.scout.agility or self.foe_agility
        state.scout.watch(self)
        self.carried = state.dribbles.update(self)
        self.travelling_pass = state.pass_ahead.update(self)

    def _judge_possession(self) -> None:
        possession, phase = self.state.possession, self.game.phase
        self.focus = (self.game.placement if phase in PLACEMENTS else None) or self.ball.position
        self.interceptions = first = Interceptions(self)
        self.their_chaser = possession.choose_their_chaser(self, first, self.focus)
        self.their_interception = interception(first.theirs[self.their_chaser.id]) if self.their_chaser else None
        self.chaser = possession.choose_chaser(self, first, self.their_interception, self.travelling_pass)
        self.we_attack = self.chaser is not None
        if self.chaser and self.their_interception:
            lead = self.their_interception.time - first.ours[self.chaser.id][0]
            self.we_attack = possession.is_ours(self, lead, self.travelling_pass is not None)
        if self.chaser and phase is Phase.RUNNING:
            self.focus = self.meeting(self.chaser).point

    def _judge_danger(self) -> None:
        shooter, origin = self.their_chaser, self.focus
        if self.game.phase in THEY_MAY_PLAY:
            origin = self.state.possession.shot_origin(self, shooter, self.their_interception)
        self.danger = self.field.lines.nearest(origin)
        receivers = {foe.id: foe for foe in self.foes}
        receivers.pop(self.game.them.keeper, None)
        if shooter and shooter.position.distance(self.danger) < self.settings.defense.shooter_distance:
            receivers.pop(shooter.id, None)
        self.threats = self.state.threats.rank(self, receivers)
