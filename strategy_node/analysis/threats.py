"""How dangerous each opponent is."""

import math

from soccer_core.field import Field
from soccer_core.jit import kernel
from soccer_core.plane import cross, dot, norm
from soccer_core.world import Robot
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.situation import Situation


class ThreatRanking:
    """Orders opponents by their threat, anew in each analysis period."""

    def __init__(self) -> None:
        self.order: list[int] = []  # ids, the most dangerous first
        self._period_number = math.nan

    def rank(self, situation: Situation, foes: dict[int, Robot]) -> list[Robot]:
        """Returns `foes`, which go by id, with the most dangerous first."""
        if self._period_number != situation.period_number or foes.keys() != set(self.order):
            self._period_number = situation.period_number
            ball = complex(*situation.ball.position)
            threats = {
                id: _threat(complex(*foe.position), complex(*foe.velocity), ball, situation.constants)
                for id, foe in foes.items()
            }
            self._reorder(threats, situation.settings.defense.threat_hysteresis)
        return [foes[id] for id in self.order]

    def _reorder(self, threats: dict[int, float], hysteresis: float) -> None:
        """Makes one pass of a bubble sort, in which an opponent moves up only past a clearly lesser threat."""
        order = [id for id in self.order if id in threats]
        order += sorted(threats.keys() - order, key=lambda id: -threats[id])
        for k in range(len(order) - 1, 0, -1):
            if threats[order[k]] > hysteresis * threats[order[k - 1]]:
                order[k - 1], order[k] = order[k], order[k - 1]
        self.order = order


@kernel
def goal_angle(point: complex, field: Field) -> float:
    """Returns the angle between our goal's posts, as seen from a point."""
    to_goal, post = -field.length / 2 - point, 1j * field.goal_width / 2
    return _angle_between(to_goal + post, to_goal - post)


@kernel
def _threat(position: complex, velocity: complex, ball: complex, constants: Constants) -> float:
    """Returns a score that grows with the view of our goal, with nearness to it, and with an easy one-touch shot."""
    field, settings = constants[0].field, constants[0].defense
    place = position + velocity * settings.foe_look_ahead
    to_goal = -field.length / 2 - place
    turn = min(1.0, _angle_between(ball - place, to_goal) / settings.one_touch_angle)
    one_touch = 1 + settings.one_touch_bonus * (1 - turn)
    return (goal_angle(place, field) + field.goal_width / (1 + norm(to_goal))) * one_touch


@kernel
def _angle_between(a: complex, b: complex) -> float:
    return abs(math.atan2(cross(a, b), dot(a, b)))
