"""Finds the best pass on the pass map, and holds to it from cycle to cycle."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from soccer_core.field import ROBOT_RADIUS
from soccer_core.game import Phase
from soccer_core.geometry import Vec
from soccer_core.orders import Kick
from soccer_core.world import Robot
from strategy_node.analysis.arrival import drive_times
from strategy_node.analysis.grid import grid
from strategy_node.analysis.pass_map import TERMS, PassMap, PassScores, pass_kick, pass_time, polynomial, sigmoid
from strategy_node.analysis.situation import Array, Situation

TERM_LAYERS = tuple(f"pass map {name}" for name in TERMS)
FAR_PERIODS = 2  # analysis periods between searches while the passer is far from the ball
TERM_CONTRAST = 6.0  # scales a term for its heat map


class Pass(NamedTuple):
    """A pass from one of our robots to the place where another will be."""

    passer: int
    receiver: int
    target: Vec
    kick: Kick
    chance: float  # of arriving
    score: float
    wait: float  # s until the receiver would get there before the ball; negative once it would


ScoreFunction = Callable[[PassScores, Array, Array], Array]  # returns the score of a pass to each x and y


class PassFinder:
    """Searches one passer's map once in each analysis period, or less often while it is far from the ball."""

    def __init__(self) -> None:
        self.best: Pass | None = None
        self._period_number = math.nan
        self._drawn: tuple[PassScores, Array] | None = None

    def find(self, situation: Situation, passer: Robot, origin: Vec, score: ScoreFunction) -> Pass | None:
        """Returns the flat pass or chip from `origin` with the highest score, or None if nobody can receive one."""
        receiver = self.best and situation.friend(self.best.receiver)
        far = passer.position.distance(origin) > situation.settings.pass_.far_distance
        if not receiver or not 0 <= situation.period_number - self._period_number < (FAR_PERIODS if far else 1):
            self._period_number = situation.period_number
            self.best = self._search(situation, passer, origin, score)
            receiver = self.best and situation.friend(self.best.receiver)
        if not (self.best and self._drawn and receiver):
            return None
        _draw(situation, *self._drawn)
        # The map's own figure for the wait is rough, and a few frames old.
        target = place = self.best.target
        if situation.game.phase is Phase.OUR_KICKOFF:  # the receiver can come no nearer until the ball has moved
            place = Vec(min(target.x, -ROBOT_RADIUS), target.y)
        travel = pass_time(self.best.kick, origin.distance(target), situation.world.ball_model, polynomial(situation))
        return Pass(*self.best[:-1], drive_times(situation, [receiver], [place]).item() - travel)

    def _search(self, situation: Situation, passer: Robot, origin: Vec, score: ScoreFunction) -> Pass | None:
        receivers = [robot for robot in situation.players if robot.id != passer.id and situation.health(robot).kicks]
        if not receivers:
            return None
        cells, previous, settings = grid(situation.field), self.best, situation.settings.pass_
        x, y = cells.x, cells.y
        if previous:  # the chosen target is judged anew, as one more point
            x, y = np.concatenate((x, previous.target[:1])), np.concatenate((y, previous.target[1:]))
        locked = passer.position.distance(situation.ball.position) < settings.lock_distance
        hysteresis = settings.locked_hysteresis if locked else settings.hysteresis
        pass_map = PassMap(situation, origin, x, y)
        best, highest = None, -math.inf
        for chip in (True, False) if situation.can_chip(passer) else (False,):
            scores, reliability = pass_map.scores(receivers, chip, passer), settings.chip_reliability if chip else 1.0
            values = score(scores, x, y) * reliability**2
            if situation.game.phase is Phase.OUR_KICKOFF:  # receivers may not cross the line until the ball has moved
                values *= x < settings.kickoff_depth
            if region := situation.world.region:
                values[: len(cells.x)] *= cells.inside(region.grown(-situation.settings.pass_map.edge_margin))
            self._drawn = scores, values
            k = int(values[: len(cells.x)].argmax())
            favoured = values.item(k)
            if previous and previous.kick.chip == chip and values.item(-1) * hysteresis >= favoured:
                k, favoured = -1, values.item(-1) * hysteresis
            if favoured > highest:
                target, receiver = Vec(x.item(k), y.item(k)), receivers[int(scores.receiver[k])].id
                kick, chance = _kick(situation, origin.distance(target), chip), scores.reception.item(k) * reliability
                best, highest = Pass(passer.id, receiver, target, kick, chance, values.item(k), 0.0), favoured
        return best


def _kick(situation: Situation, distance: float, chip: bool) -> Kick:
    landing = situation.settings.pass_map.chip_landing if chip else 0.0
    return pass_kick(distance, situation.settings.pass_arrival_speed, situation.world.ball_model, landing)


def _draw(situation: Situation, scores: PassScores, values: Array) -> None:
    """Draws the flat passes' scores, and each term, on whichever of their layers is watched."""
    canvas = situation.canvas
    for index, layer in enumerate(("pass map", *TERM_LAYERS), -1):
        if canvas.wants(layer):
            cells = grid(situation.field)
            shades = sigmoid(TERM_CONTRAST * scores.terms[index]) if index >= 0 else values / (values.max() or 1.0)
            cells.draw(canvas, layer, shades[: len(cells.x)])
