"""How dangerous each opponent is."""

import math

from soccer_core.field import Field
from soccer_core.geometry import Vec, angle_between
from soccer_core.world import Robot
from strategy_node.analysis.situation import Situation

LOOK_AHEAD = 0.2  # s
LOYALTY = 1.25  # an opponent must be this much more dangerous than another to overtake it


def goal_angle(field: Field, point: Vec) -> float:
    """How wide our goal looks from there."""
    post = Vec(0.0, field.goal_width / 2)
    return angle_between(field.our_goal + post - point, field.our_goal - post - point)


def danger(situation: Situation, foe: Robot) -> float:
    """More for a wide view of our goal, for being near it, and for being able to shoot a pass first time."""
    field, place = situation.field, foe.position + foe.velocity * LOOK_AHEAD
    one_touch = 1.5 - 0.5 * min(1.0, angle_between(situation.ball.position - place, field.our_goal - place) / 1.6)
    return (goal_angle(field, place) + field.goal_width / (1 + place.distance(field.our_goal))) * one_touch


class ThreatRanking:
    def __init__(self) -> None:
        self._order: list[int] = []
        self._beat = math.nan

    def rank(self, situation: Situation, foes: list[Robot]) -> list[Robot]:
        by_id = {foe.id: foe for foe in foes}
        if self._beat != situation.beat or by_id.keys() != set(self._order):
            self._beat = situation.beat
            self._reorder({foe.id: danger(situation, foe) for foe in foes})
        return [by_id[each] for each in self._order]

    def _reorder(self, dangers: dict[int, float]) -> None:
        order = [each for each in self._order if each in dangers]
        order += sorted(dangers.keys() - order, key=lambda each: -dangers[each])
        for k in range(len(order) - 1, 0, -1):
            if dangers[order[k]] > LOYALTY * dangers[order[k - 1]]:
                order[k - 1], order[k] = order[k], order[k - 1]
        self._order = order
