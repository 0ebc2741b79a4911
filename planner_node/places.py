"""The nearest place where a robot may stand."""

import math

from planner_node.risk import HULLS, LEAN, Situation
from planner_node.traffic import BALL, BYSTANDER, FOE
from planner_node.zones import REST_GAP, clearance
from soccer_core.jit import kernel
from soccer_core.plane import capped, norm, unit

ELBOW_ROOM = 0.01  # between two hulls at rest
CLOSE_ENOUGH = 0.002
PUSHES = 8
SEARCH_RADIUS = 15.0


@kernel
def nearest_place(situation: Situation, wanted: complex) -> complex:
    """Outside every zone, and clear of where others stand or have claimed. NaN if there is no such place."""
    depth = _intrusion(situation, wanted)[0]
    if depth <= 0:
        return wanted
    # Near the middle of something, noise would choose the way out. Lean toward the robot's own side instead.
    wanted += capped(situation.mover.position - wanted, min(0.1, depth / 4))
    best = _pushed_out(situation, wanted)
    radius = 0.05
    # Where zones overlap, the way out of one may lead back into another. Look round in widening rings instead.
    while math.isnan(best.real) and radius < SEARCH_RADIUS:
        for spoke in range(32):
            angle = spoke * math.tau / 32
            probe = wanted + complex(math.cos(angle), math.sin(angle)) * radius
            if _intrusion(situation, probe)[0] < 0.25 * radius:
                place = _pushed_out(situation, probe)
                if math.isnan(best.real) or norm(place - wanted) < norm(best - wanted):
                    best = place
        radius *= 1.25
    return best


@kernel
def _pushed_out(situation: Situation, point: complex) -> complex:
    for _ in range(PUSHES):
        depth, away = _intrusion(situation, point)
        if depth < CLOSE_ENOUGH / 2:
            return point
        point += away * depth
    return complex(math.nan, math.nan)


@kernel
def _intrusion(situation: Situation, point: complex) -> tuple[float, complex]:
    """How deep a point lies in what holds it deepest, and the way out of that."""
    deepest, way_out = -math.inf, 0j
    for n in range(len(situation.zones)):
        gap, away = clearance(situation.zones[n], point)
        if REST_GAP - gap > deepest:
            deepest, way_out = REST_GAP - gap, away
    kinds, _, claims = situation.traffic
    for row in range(BALL):
        if not math.isnan(claims[row].real):
            leans = kinds[row] == BYSTANDER or (kinds[row] == FOE and situation.plays_ball)
            depth = HULLS + ELBOW_ROOM - leans * LEAN - norm(point - claims[row])
            if depth > deepest:
                deepest, way_out = depth, unit(point - claims[row])
    return deepest, way_out
