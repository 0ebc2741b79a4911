"""What plays and roles read. Each answer is worked out when first asked for, once in a cycle."""

from functools import cached_property

from soccer_core import rules
from soccer_core.game import Phase
from soccer_core.geometry import Vec
from soccer_core.world import Robot
from strategy_node.analysis.action import Action, Move
from strategy_node.analysis.action_layer import ActionLayer
from strategy_node.analysis.deflection import Deflection
from strategy_node.analysis.interception import Interception, Interceptions
from strategy_node.analysis.meeting import SLOW_BALL, meeting
from strategy_node.analysis.pass_ahead import PassAhead
from strategy_node.analysis.passes import Pass
from strategy_node.analysis.shots import Scout
from strategy_node.analysis.situation import Situation
from strategy_node.analysis.threats import ThreatRanking

CHASER_LOYALTY = 0.3  # s
LOST_AFTER = 2.5  # s unseen


class View(Situation):
    def observe(self) -> None:
        """Follows what must be followed whether or not a play asks about it."""
        self.deflection = self.memory.keep(Deflection)
        self.deflection.observe(self)
        self.memory.keep(Scout).observe(self)
        self.pass_ahead = self.memory.keep(PassAhead)
        self.travelling_pass: Pass | None = self.pass_ahead.travelling(self)
        self.phase_time = self.since(self.game.phase)

    @property
    def ball_is_lost(self) -> bool:
        """Later for a ball hidden at a robot, since that robot is a good sign of where it is."""
        return self.ball.unseen > LOST_AFTER * (3 if self.carrier or self.foe_carrier else 1)

    @cached_property
    def interceptions(self) -> Interceptions:
        return Interceptions(self)

    def meeting(self, robot: Robot) -> Interception:
        """Where and when that robot of ours should meet the ball."""
        if self.chaser and robot.id == self.chaser.id:
            return self._chasers_meeting
        return meeting(self, self.interceptions, robot)

    @cached_property
    def _chasers_meeting(self) -> Interception:
        assert self.chaser
        return meeting(self, self.interceptions, self.chaser)

    @cached_property
    def chaser(self) -> Robot | None:
        """The one of ours who goes for the ball: the keeper for a ball that stays in our area."""
        keeper = self.friend(self.game.us.keeper)
        if keeper and self._is_keepers_ball(keeper):
            return keeper
        first, locked = self.interceptions.friends, self.travelling_pass
        times = {
            robot.id: self._time_to_ball(robot, first[robot.id])
            for robot in self.players
            if robot.id != self.game.barred and not (locked and robot.id == locked.passer)
        }
        if locked and locked.receiver in times:
            times[locked.receiver] -= 2 * CHASER_LOYALTY
        return self.friend(self.memory.best(times, "chaser", bonus=CHASER_LOYALTY)) if times else None

    def _time_to_ball(self, robot: Robot, first: Interception) -> float:
        """One that is at a slow ball keeps it, even while it has to turn about."""
        if robot.has_ball or (self.ball_speed < 2 * SLOW_BALL and robot.position.distance(self.ball.position) < 0.2):
            return 0.1 * (not robot.has_ball)
        return first.time + 0.5 * (not first.in_time)

    def _is_keepers_ball(self, keeper: Robot) -> bool:
        if keeper.id == self.game.barred:
            return False
        area, ball = self.field.our_area, self.ball.position
        if not self.players and not area.contains(ball):  # a keeper on its own comes out when that is safe
            lead = (self.rival.time if self.rival else 9.0) - self.interceptions.friends[keeper.id].time
            restart = self.game.phase is not Phase.RUNNING
            return restart or self.memory.latch("lone keeper", on=lead > 1.0, off=lead < 0.3)
        inside = area.grown(0.03)
        stays = self.ball_speed < SLOW_BALL and inside.contains(ball) and inside.contains(self.flight.end)
        gone = not area.grown(0.12).contains(ball) or (self.ball_speed > 2 * SLOW_BALL and not keeper.has_ball)
        return self.memory.latch("keeper's ball", on=stays, off=gone)

    @cached_property
    def action(self) -> Action | None:
        """What the chaser will do with the ball."""
        if not self.chaser:
            return None
        action = self.memory.keep(ActionLayer, self.chaser.id).choose(self, self.chaser, self._chasers_meeting)
        self.pass_ahead.intend(action.intended if action.move is Move.PASS else None, self.time)
        return action

    @cached_property
    def rival(self) -> Interception | None:
        """Where and when the opponents can first have the ball."""
        return self.interceptions.foes[self.their_chaser.id] if self.their_chaser else None

    @cached_property
    def their_chaser(self) -> Robot | None:
        if self.game.phase not in (Phase.RUNNING, Phase.THEIR_PENALTY):
            distances = {foe.id: foe.position.distance(self.focus) for foe in self.foes}
            nearest = self.memory.best(distances, "their taker", bonus=0.3) if distances else None
            return next((foe for foe in self.foes if foe.id == nearest), None)
        times = {key: each.time + 0.5 * (not each.in_time) for key, each in self.interceptions.foes.items()}
        chosen = self.memory.best(times, "their chaser", bonus=CHASER_LOYALTY / 2) if times else None
        return self.foe_carrier or next((foe for foe in self.foes if foe.id == chosen), None)

    @cached_property
    def we_attack(self) -> bool:
        """Whether the ball is ours, or will be."""
        if not self.chaser or not self.rival:
            return self.chaser is not None
        lead = self.rival.time - self.interceptions.friends[self.chaser.id].time
        ours = bool(self.travelling_pass) or (self.carrier is not None and not self.foe_carrier)
        theirs = self.foe_carrier is not None and not self.carrier
        return self.memory.latch("attack", on=ours or (lead > 0.15 and not theirs), off=theirs or lead < -0.2)

    @cached_property
    def danger(self) -> Vec:
        """Where their next shot would come from."""
        if self.game.phase is not Phase.RUNNING and self.game.phase is not Phase.THEIR_PENALTY:
            return self.field.lines.nearest(self.focus)
        moving = self.memory.latch("their pass", on=self.ball_speed > 1.5, off=self.ball_speed < 1.0)
        if moving and self.rival and self.rival.in_time and self.their_chaser and not self.foe_carrier:
            # They tend to wait for the ball where they stand, rather than meet it as early as they could.
            along = (self.their_chaser.position - self.ball.position).dot(self.flight.direction)
            earliest = self.rival.point.distance(self.ball.position)
            return self.field.lines.nearest(self.flight.point(min(max(along, earliest), self.flight.length)))
        return self.field.lines.nearest(self.ball.position + self.ball.velocity.capped(1.5) * 0.15)

    @cached_property
    def threats(self) -> list[Robot]:
        """The opponents who could receive a pass, the most dangerous first."""
        near = self.their_chaser and self.their_chaser.position.distance(self.danger) < 3 * rules.BALL_DISTANCE
        busy = {self.game.them.keeper, self.their_chaser.id if self.their_chaser and near else None}
        return self.memory.keep(ThreatRanking).rank(self, [foe for foe in self.foes if foe.id not in busy])

    @cached_property
    def focus(self) -> Vec:
        """Where our next kick will come from."""
        if self.game.phase is Phase.RUNNING and self.chaser:
            return self._chasers_meeting.point
        placing = self.game.phase in (Phase.OUR_PLACEMENT, Phase.THEIR_PLACEMENT)
        return self.game.placement if placing and self.game.placement else self.ball.position
