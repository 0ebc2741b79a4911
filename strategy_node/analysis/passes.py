"""The best pass on the pass map, held from cycle to cycle."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from soccer_core.game import Phase
from soccer_core.geometry import Vec
from soccer_core.orders import Kick
from soccer_core.world import Robot
from strategy_node.analysis.grid import grid
from strategy_node.analysis.pass_map import TERMS, PassScores, pass_kick, pass_time, score_passes, sigmoid
from strategy_node.analysis.situation import Array, Situation

CHIP_RELIABILITY = 0.7
LOYALTY = 1.3  # a new pass must be this much better than the chosen one
LOCKED_LOYALTY = 2.0  # once the passer is at the ball


class Pass(NamedTuple):
    passer: int
    receiver: int
    target: Vec
    kick: Kick
    chance: float  # of arriving
    worth: float
    wait: float  # until the receiver would get there before the ball


Valuation = Callable[[PassScores, Array, Array], Array]  # the worth of a pass to each x and y


class PassFinder:
    def __init__(self) -> None:
        self._best: Pass | None = None
        self._beat = np.nan
        self._maps: tuple[PassScores, Array] | None = None

    def find(self, situation: Situation, passer: Robot, origin: Vec, value: Valuation) -> Pass | None:
        receivers = [robot for robot in situation.players if robot.id != passer.id]
        if not receivers:
            return None
        if not (self._beat == situation.beat and self._best and situation.friend(self._best.receiver)):
            self._beat = situation.beat
            kinds = (True, False) if situation.settings.chips else (False,)
            options = [self._best_of_kind(situation, passer, receivers, origin, value, chip) for chip in kinds]
            self._best = max(options, key=lambda option: option[0])[1]
        if self._maps:
            _draw(situation, *self._maps)
        assert self._best
        return self._best._replace(wait=_wait(situation, origin, self._best))

    def _best_of_kind(
        self, situation: Situation, passer: Robot, receivers: list[Robot], origin: Vec, value: Valuation, chip: bool
    ) -> tuple[float, Pass]:
        cells = grid(situation.field)
        x, y = cells.x, cells.y
        held = self._best if self._best and self._best.kick.chip == chip else None
        if held:  # the chosen target is judged anew, as one more point
            x, y = np.append(x, held.target.x), np.append(y, held.target.y)
        scores = score_passes(situation, origin, receivers, x, y, chip)
        reliability = CHIP_RELIABILITY if chip else 1.0
        worth = value(scores, x, y) * reliability**2
        if situation.game.phase is Phase.OUR_KICKOFF:  # receivers may not cross the line until the ball has moved
            worth *= x < 0.2
        self._maps = scores, worth
        k, appeal = int(worth.argmax()), float(worth.max())
        loyalty = LOCKED_LOYALTY if passer.position.distance(situation.ball.position) < 0.25 else LOYALTY
        if held and worth[-1] * loyalty >= appeal:
            k, appeal = -1, float(worth[-1]) * loyalty
        target = Vec(float(x[k]), float(y[k]))
        length = origin.distance(target)
        kick = pass_kick(length, situation.settings.pass_arrival_speed, situation.world.ball_model, chip)
        receiver, chance = receivers[int(scores.receiver[k])], float(scores.reception[k]) * reliability
        return appeal, Pass(passer.id, receiver.id, target, kick, chance, float(worth[k]), float(scores.wait[k]))


def _wait(situation: Situation, origin: Vec, chosen: Pass) -> float:
    """The map's own figure is rough, and a few frames old."""
    receiver = situation.friend(chosen.receiver)
    flight_time = pass_time(origin.distance(chosen.target), chosen.kick, situation.world.ball_model)
    return situation.arrival(receiver, chosen.target) - flight_time if receiver else np.inf


def _draw(situation: Situation, scores: PassScores, worth: Array) -> None:
    cells, canvas = grid(situation.field), situation.canvas
    count = len(cells.x)
    if canvas.wants("pass map"):
        cells.draw(canvas, "pass map", worth[:count] / max(worth.max(), 1e-9))
    for index, name in enumerate(TERMS):
        if canvas.wants(f"pass map {name}"):
            cells.draw(canvas, f"pass map {name}", sigmoid(6 * scores.terms[index, :count]))
