"""Who goes for the ball on each side, whose ball it is, and where their next shot would come from."""

import math

from soccer_core.game import Phase
from soccer_core.geometry import Vec
from soccer_core.world import Robot
from strategy_node.analysis.interception import Interception, Interceptions
from strategy_node.analysis.passes import Pass
from strategy_node.analysis.situation import Situation
from strategy_node.state import Hysteresis, StickyChoice

THEY_MAY_PLAY = (Phase.RUNNING, Phase.THEIR_PENALTY)


class Possession:
    """Holds the decisions about the ball that the view offers. The view calls each method once in a cycle."""

    def __init__(self) -> None:
        self.chaser: StickyChoice[int] = StickyChoice()
        self.keepers_ball = Hysteresis()
        self.lone_keeper_may_leave = Hysteresis()
        self.their_chaser: StickyChoice[int] = StickyChoice()
        self.their_taker: StickyChoice[int] = StickyChoice()  # of a restart
        self.attacking = Hysteresis()
        self.they_pass = Hysteresis()

    def choose_chaser(
        self, situation: Situation, first: Interceptions, their_first: Interception | None, travelling: Pass | None
    ) -> Robot | None:
        """Returns our robot that goes for the ball: the first there, or the keeper for a ball in our area."""
        keeper, settings, ball = situation.friend(situation.game.us.keeper), situation.settings.chase, situation.ball
        if keeper and self._is_keepers_ball(situation, keeper, first, their_first):
            return keeper
        times, slow = {}, situation.ball_speed < settings.fast_ball
        for robot in _able_players(situation):
            if robot.id == situation.game.barred or (travelling and robot.id == travelling.passer):
                continue
            if robot.has_ball:
                times[robot.id] = 0.0
            elif slow and math.dist(robot.position, ball.position) < settings.beside_distance:
                times[robot.id] = settings.beside_time  # it keeps the ball, even while it has to turn about
            else:
                time, _, _, in_time = first.ours[robot.id]
                times[robot.id] = time if in_time else time + settings.late_penalty
            if situation.stalled or situation.world.health:
                times[robot.id] += _handicap(situation, robot)
        if travelling and travelling.receiver in times:
            times[travelling.receiver] -= settings.receiver_bonus
        return situation.friend(self.chaser.cheapest(situation, times, settings.hysteresis)) if times else None

    def choose_their_chaser(self, situation: Situation, first: Interceptions, restart: Vec) -> Robot | None:
        """Returns the opponent that is first to the ball, or in a stoppage the one nearest to the `restart`."""
        foes, settings = {foe.id: foe for foe in situation.foes}, situation.settings.chase
        if not foes:
            return None
        if situation.game.phase not in THEY_MAY_PLAY:
            distances = {id: math.dist(foe.position, restart) for id, foe in foes.items()}
            return foes[self.their_taker.cheapest(situation, distances, settings.their_taker_hysteresis)]
        times = {
            id: time if in_time else time + settings.late_penalty for id, (time, _, _, in_time) in first.theirs.items()
        }
        chosen = self.their_chaser.cheapest(situation, times, settings.their_hysteresis)
        return situation.foe_carrier or foes[chosen]

    def is_ours(self, situation: Situation, lead: float, passing: bool) -> bool:
        """Whether we have the ball, or will have: our chaser is `lead` seconds ahead of theirs."""
        settings, carrier, foe_carrier = situation.settings.chase, situation.carrier, situation.foe_carrier
        ours, theirs = passing or bool(carrier and not foe_carrier), bool(foe_carrier and not carrier)
        ahead, behind = lead > settings.attack_lead, lead < settings.attack_lead - settings.attack_hysteresis
        return self.attacking.update(situation, on=ours or (ahead and not theirs), off=theirs or behind)

    def shot_origin(self, situation: Situation, foe: Robot | None, their_first: Interception | None) -> Vec:
        """Returns where their next shot would come from in open play: the ball, or the end of their pass."""
        settings, ball, flight, speed = (
            situation.settings.defense,
            situation.ball,
            situation.flight,
            situation.ball_speed,
        )
        fast, slow = speed > settings.pass_speed, speed < settings.pass_speed - settings.pass_hysteresis
        passing = self.they_pass.update(situation, on=fast, off=slow)
        if passing and foe and their_first and their_first.in_time and not situation.foe_carrier:
            # They tend to wait for the ball where they stand, rather than meet it as early as they could.
            along = (foe.position - ball.position).dot(flight.direction)
            return flight.point(min(max(along, their_first.point.distance(ball.position)), flight.length))
        return ball.position + ball.velocity.capped(settings.pass_speed) * settings.ball_look_ahead

    def _is_keepers_ball(
        self, situation: Situation, keeper: Robot, first: Interceptions, their_first: Interception | None
    ) -> bool:
        if keeper.id == situation.game.barred:
            return False
        settings, chase = situation.settings.keeper, situation.settings.chase
        area, ball, speed = situation.field.our_area, situation.ball.position, situation.ball_speed
        if not situation.players and not area.contains(ball):  # a keeper on its own comes out when that is safe
            lead = (their_first.time if their_first else math.inf) - first.ours[keeper.id][0]
            safe, unsafe = lead > settings.lone_lead, lead < settings.lone_lead - settings.lone_hysteresis
            restart = situation.game.phase is not Phase.RUNNING
            if restart:
                return situation.health(keeper).kicks
            return self.lone_keeper_may_leave.update(situation, on=safe, off=unsafe)
        if not area.grown(settings.claim_margin + settings.claim_hysteresis).contains(ball):
            return False
        inside = area.grown(settings.claim_margin)
        stays = speed < chase.slow_ball and inside.contains(ball) and inside.contains(situation.flight.end)
        return self.keepers_ball.update(situation, on=stays, off=speed > chase.fast_ball and not keeper.has_ball)


def _able_players(situation: Situation) -> list[Robot]:
    """Returns the field players that can kick. With none, any may play the ball, but not at a restart."""
    if not situation.world.health:
        return situation.players
    kickers = [robot for robot in situation.players if situation.health(robot).kicks]
    return kickers or (situation.players if situation.game.phase is Phase.RUNNING else [])


def _handicap(situation: Situation, robot: Robot) -> float:
    """Returns the seconds added to a robot's time to the ball, if it has stalled or has no dribbler."""
    settings = situation.settings
    no_dribbler = not situation.health(robot).dribbles
    return settings.progress.penalty * (robot.id in situation.stalled) + settings.ability.no_dribbler_cost * no_dribbler


class Dribbles:
    """Measures how far each of our robots has taken the ball, which the rules limit."""

    def __init__(self) -> None:
        self.first_touch: dict[int, Vec] = {}  # where the ball lay, for each robot that is still touching it

    def update(self, situation: Situation) -> dict[int, float]:
        """Returns the ball's distance from its first touch, for each robot that is touching it."""
        ball, settings, before = situation.ball.position, situation.settings.dribble, self.first_touch
        self.first_touch = {}
        for robot in situation.friends:
            gap = math.dist(robot.position, ball) - situation.contact
            if robot.has_ball or gap <= (settings.contact_gap if robot.id in before else settings.touch_gap):
                self.first_touch[robot.id] = before.get(robot.id, ball)
        return {id: ball.distance(start) for id, start in self.first_touch.items()}
