"""MRL's action layer (2020, section 2.2.1): the robot on the ball shoots, passes, dribbles, screens or clears.

The best shot is always an option. The best pass is one if it is likely enough to arrive, and what is enough falls with
time on the ball. A third option keeps or clears the ball. `scoring` scores them, and the highest score wins.
"""

import math

from soccer_core import rules
from soccer_core.game import Phase
from soccer_core.geometry import Vec, angle_between, clamp, polar
from soccer_core.world import Robot
from strategy_node.analysis.action import Action, Aim, Move, clear, pass_to, push_on, shoot
from strategy_node.analysis.interception import Interception
from strategy_node.analysis.passes import Pass, PassFinder
from strategy_node.analysis.scoring import Scorer
from strategy_node.analysis.shots import best_shot
from strategy_node.analysis.situation import Situation
from strategy_node.state import FirstValue, Hysteresis, StickyChoice, Timer

MIN_SCORE = 1e-6  # keeps the logarithm finite
DRIBBLE_TURNS = (-2, -1, 0, 1, 2)  # the directions tried, in steps of 45° from their goal

ScoredAction = tuple[float, Action]


class ActionLayer:
    """Chooses what one robot does with the ball."""

    def __init__(self) -> None:
        self.options: list[ScoredAction] = []  # as last weighed
        self.action: Action | None = None  # as last chosen
        self.move: StickyChoice[Move] = StickyChoice()
        self.commitment = Timer()  # since the kick got under way
        self.at_ball = Hysteresis()
        self.time_at_ball = Timer()
        self.aim_y = math.nan  # where on the goal line the last shot was aimed
        self.passes = PassFinder()
        self.pass_is_safe = Hysteresis()
        self.must_screen = Hysteresis()
        self.dribble_start: FirstValue[Vec] = FirstValue()
        self.dribble_spot: StickyChoice[Vec] = StickyChoice()
        self.clearing_lane: StickyChoice[int] = StickyChoice()

    def choose(self, situation: Situation, robot: Robot, meeting: Interception) -> Action:
        """Returns the option with the highest score, or the last choice while its kick is under way."""
        scorer = Scorer(situation, robot, meeting, self._urgency(situation, robot))
        options = {action.move: (score, action) for score, action in self._options(scorer)}
        # With logarithms, the hysteresis is a factor on the score, and so suits small and large scores alike.
        costs = {move: -math.log(max(score, MIN_SCORE)) for move, (score, _) in options.items()}
        move = self.move.cheapest(situation, costs, situation.settings.action.hysteresis)
        self.options = list(options.values())
        self.action = self._under_way(scorer) or options[move][1]
        self.move.chosen = self.action.move  # the hysteresis is for what the robot does
        return self.action

    def _urgency(self, situation: Situation, robot: Robot) -> float:
        """Returns 0 on arrival at the ball, rising to 1 as the decision time, dribble or restart runs out."""
        settings, distance = situation.settings.action, robot.position.distance(situation.ball.position)
        near, far = settings.at_ball_distance, settings.at_ball_distance + settings.at_ball_hysteresis
        at_ball = self.at_ball.update(situation, on=distance < near, off=distance > far)
        waited = self.time_at_ball.elapsed(situation) / situation.settings.pass_.decision_time if at_ball else 0.0
        if situation.game.phase is Phase.RUNNING:
            longest = situation.settings.dribble.max_carry * rules.DRIBBLE_DISTANCE
            return min(1.0, max(waited, situation.carried.get(robot.id, 0.0) / longest))
        left = situation.game.action_time_left
        left = rules.action_time(situation.field) - situation.phase_time if left is None else left
        return clamp(max(waited, 2 - left / settings.restart_reserve), 0.0, 1.0)

    def _options(self, scorer: Scorer) -> list[ScoredAction]:
        """Returns the best shot, the best pass if it is safe enough, and a fallback if one fits."""
        situation, robot, settings = scorer.situation, scorer.robot, scorer.situation.settings.pass_
        if not situation.health(robot).kicks:
            return [(scorer.holding_score, push_on(situation, scorer.origin))]
        shot = best_shot(situation, scorer.origin, self.aim_y, delay=scorer.time)
        self.aim_y = shot.target.y
        shooting = shoot(shot)
        options = [(scorer.shot_score(shot), shooting)]

        best = self.passes.find(situation, robot, scorer.origin, scorer.pass_scores)
        is_safe = best is not None and self._is_safe(scorer, best)
        if best and is_safe:
            lead = settings.receiver_lead - settings.pressure_lead_cut * scorer.pressure
            options.append((best.score, pass_to(situation, best, now=scorer.urgency >= 1 or best.wait < -lead)))

        if _must_clear(scorer, best):
            in_our_half, clearance = scorer.origin.x < 0, clear(situation, robot, scorer.origin, self.clearing_lane)
            options.append((scorer.holding_score * in_our_half, clearance))
        elif _may_hold(scorer):
            aim = shooting.aim._replace(ready=False)
            score, action = self._dribble(scorer, aim) or (scorer.holding_score, Action(Move.SCREEN, aim))
            options.append((score / (1 + scorer.pressure), action._replace(intended=best)))
        elif best and not is_safe:  # line up for the pass without kicking, in the hope that it gets safer
            waiting = pass_to(situation, best)
            options.append((scorer.holding_score, waiting._replace(aim=waiting.aim._replace(ready=False))))
        return options

    def _is_safe(self, scorer: Scorer, best: Pass) -> bool:
        """Whether a pass is likely enough to arrive. The chance that it needs falls with urgency and pressure."""
        situation, settings = scorer.situation, scorer.situation.settings.pass_
        final = settings.keeper_final_chance if scorer.robot.id == situation.game.us.keeper else settings.final_chance
        relaxation = min(1.0, scorer.urgency + settings.pressure_urgency * scorer.pressure)
        needed = settings.min_chance + (final - settings.min_chance) * relaxation
        return self.pass_is_safe.update(
            situation, on=best.chance > needed, off=best.chance < needed - settings.chance_hysteresis
        )

    def _under_way(self, scorer: Scorer) -> Action | None:
        """Returns the last choice, if its kick is so near that a change of mind would only spoil it.

        A shot from a ball at rest still follows its gap, and is given up if that closes.
        """
        situation, robot, action = scorer.situation, scorer.robot, self.action
        settings = situation.settings.action
        if scorer.is_incoming and scorer.time < settings.commitment_time:  # too late to face another way
            may_aim = action and action.move is Move.SHOOT and scorer.time > settings.aiming_time
            _, shooting = self.options[0]
            return shooting if may_aim else action
        # At a restart, a change of mind so near would nudge the ball, and make the kick a double touch.
        near = settings.at_ball_distance if scorer.restart else situation.contact + settings.commitment_gap
        if not (
            action
            and action.aim.ready
            and robot.position.distance(situation.ball.position) < near
            and angle_between(polar(robot.heading), action.aim.target - robot.position) < settings.commitment_angle
            and self.commitment.elapsed(situation) < settings.commitment_time
        ):
            return None
        if action.move is not Move.SHOOT:
            return action
        shot = best_shot(situation, scorer.origin, action.aim.target.y, keep_aim=True)
        best = max(score for score, _ in self.options)
        return shoot(shot) if scorer.worth(shot) > settings.closed_share * best else None

    def _dribble(self, scorer: Scorer, aim: Aim) -> ScoredAction | None:
        """Returns a step to where the shot is better, or None if an opponent is too near or there is no room."""
        situation, settings = scorer.situation, scorer.situation.settings.dribble
        field, room = situation.field, situation.room(situation.ball.position)
        near, far = settings.screen_room, settings.screen_room + settings.screen_hysteresis
        if self.must_screen.update(situation, on=room < near, off=room > far):
            return None
        start = self.dribble_start.get(situation, situation.ball.position)
        ahead, inside = (field.their_goal - start).angle, field.lines.grown(-settings.line_margin)
        stays_open = clamp(room / settings.safe_room, settings.min_stays_open, settings.max_stays_open)
        costs = {}
        for turn in DRIBBLE_TURNS:
            spot = start + polar(ahead + turn * math.pi / 4, settings.step)
            area = field.their_area if spot.x > 0 else field.our_area
            if inside.contains(spot) and area.distance(spot) > settings.line_margin:
                room_factor = min(1.0, situation.room(spot) / situation.settings.action.pressure_distance)
                shot = scorer.shot_score(best_shot(situation, spot))
                score = max(scorer.holding_score, stays_open * shot) + settings.shot_bonus * shot
                costs[spot] = -room_factor * (score - settings.turn_penalty * abs(turn))
        if not costs:
            return None
        spot = self.dribble_spot.cheapest(situation, costs, settings.hysteresis)
        return -costs[spot], Action(Move.DRIBBLE, aim, spot=spot)


def _must_clear(scorer: Scorer, best: Pass | None) -> bool:
    """Whether holding the ball is no option: time is up, or we are pressed near our goal, or the keeper is alone."""
    situation, x, settings = scorer.situation, scorer.origin.x, scorer.situation.settings.clear
    in_trouble = scorer.pressure > settings.pressure and x < -situation.field.length * settings.depth
    keeper_alone = not best and scorer.robot.id == situation.game.us.keeper and x < situation.field.our_area.max_x
    return scorer.urgency >= 1 or in_trouble or keeper_alone


def _may_hold(scorer: Scorer) -> bool:
    """Whether a field player that may dribble has the ball, or can fetch a still one unhurried."""
    situation, robot, settings = scorer.situation, scorer.robot, scorer.situation.settings
    unhurried = situation.ball_speed < settings.chase.still_ball and scorer.room > settings.dribble.free_room
    may_dribble = not scorer.restart and robot.id != situation.game.us.keeper and situation.health(robot).dribbles
    return may_dribble and (robot.has_ball or unhurried)
