"""Choosing among moves: by their time plus their risk."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from planner_node.places import nearest_place
from planner_node.risk import TOUCH, Situation, ball_risk, robot_risk, zone_risk
from planner_node.traffic import ABSENT, BALL
from planner_node.trajectory import LOOKAHEAD, Goal, Move, Mover, steer, trace
from planner_node.zones import slide
from soccer_core.jit import kernel
from soccer_core.plane import Points, norm

SAFE = 0.03  # a risk below this is not worth avoiding
TOLERABLE = 0.15  # and one below this is not worth a wide search
LOYALTY = 0.05  # s that a new move must gain over the last one
SHORTFALL = 0.5  # s charged for a move that ends short of the goal, or without its velocity
GIVING_UP = 4.0  # s charged for braking instead

HOLDS = (0.05, 0.1, 0.18, 0.28, 0.4, 0.55, 0.75, 1.0, 1.3, 1.7, 2.2, 3.0, 4.0)


def _fan(degrees: tuple[float, ...], shares: tuple[float, ...]) -> Points:
    turns = sorted({side * math.radians(angle) for angle in degrees for side in (1, -1)}, key=abs)
    return np.array([cmath.rect(share, turn) for share in shares for turn in turns])


# First velocities to try, as multiples of the one that follows the route.
ALONG_ROUTE = _fan((0, 12, 30), (1.0,))
ALL_ROUND = np.concatenate([_fan((0, 25, 55), (0.5,)), _fan((55, 85, 120, 160), (1.0,)), [0]])


class Choice(NamedTuple):
    cost: float  # time, risk and charges
    risk: float
    move: Move
    charge: float = 0.0  # for what is left undone; zero if the move reaches the goal


@kernel
def appraise(situation: Situation, path: Points, move: Move, budget: float) -> tuple[float, float]:
    """A move's time and risk, leaving its trajectory in `path`. Past `budget`, their sum is only a lower bound."""
    time, arrived, count = trace(path, situation.mover, move, budget)
    risk = zone_risk(situation.zones, path, count, situation.mover)
    if situation.avoid_ball > 0 and situation.traffic.kinds[BALL] != ABSENT:
        risk += ball_risk(situation, path, arrived, move.goal)
    if time + risk < budget:
        risk += robot_risk(situation, path, count, move.goal, budget - time - risk)
    return time, risk


def choose(situation: Situation, path: Points, goal: Goal, route: Points, tried: Choice) -> Choice:
    """The best way to `goal` by a route's corners, which it passes at speed. `tried` is the best that is known.

    With no safe way there it goes as far as a corner, and with no safe way to that it brakes.
    """
    mover = situation.mover
    legs = np.abs(route[1:] - route[:-1])
    length = float(legs.sum())
    first = route_velocity(mover, complex(route[1] - route[0]), length)
    best = _improved(situation, path, ALONG_ROUTE * first, goal, 0.0, tried)
    if best.risk > TOLERABLE:
        best = _improved(situation, path, ALL_ROUND * first, goal, 0.0, best)
    ideal = length / mover.speed + mover.speed / mover.acceleration
    if best.risk < SHORTFALL and (len(route) < 4 or best.cost < ideal + SHORTFALL):
        return best

    # Stopping at a corner always looks cheap, so only one that is well ahead counts as getting on.
    ahead = 1.0 if best.risk < SHORTFALL else 0.15
    corners = [n for n in range(1, len(route) - (goal.velocity == 0)) if abs(route[n] - mover.position) > ahead]
    for n in sorted({*corners[:2], *corners[-1:]}, reverse=True):
        charge = SHORTFALL + float(legs[n:].sum()) / mover.speed
        best = _improved(situation, path, ALONG_ROUTE * first, Goal(complex(route[n])), charge, best)

    charge = GIVING_UP + ideal
    swerves = (ALL_ROUND * first).tolist() if best.risk > GIVING_UP else []
    for move in (braking(mover), *(braking(mover, via, 0.3) for via in swerves)):
        time, risk = appraise(situation, path, move, best.cost - charge)
        if time + risk + charge < best.cost:
            best = Choice(time + risk + charge, risk, move, charge)
    return best


def way_in(situation: Situation, goal: Goal) -> Goal | None:
    """For a target inside the gap round the ball, on a side that the robot is not on: the mouth of its notch."""
    if situation.avoid_ball <= 0 or situation.traffic.kinds[BALL] == ABSENT:
        return None
    ball, gap = situation.traffic.tracks.item(BALL, 0), TOUCH + situation.avoid_ball
    side = goal.place - ball
    if not 0 < abs(side) < gap or abs(cmath.phase((situation.mover.position - ball) / side)) < math.pi / 4:
        return None
    mouth = ball + cmath.rect(gap + 0.04, cmath.phase(side))
    if nearest_place(situation, mouth) != mouth:
        return None
    return Goal(mouth, 0j if goal.lead else goal.velocity)


def route_velocity(mover: Mover, tangent: complex, length: float) -> complex:
    """MRL 2020, 2.1.3: along the route's tangent, at the speed that a trapezoid over its whole length allows."""
    speed = min(mover.speed, math.sqrt(2 * mover.acceleration * length))
    return cmath.rect(speed, cmath.phase(tangent))


def _improved(situation: Situation, path: Points, vias: Points, goal: Goal, charge: float, best: Choice) -> Choice:
    cost, risk, via, hold = _best_turn(situation, path, vias, goal, best.cost - charge)
    return Choice(cost + charge, risk, Move(via, hold, goal), charge) if cost < best.cost - charge else best


@kernel
def _best_turn(
    situation: Situation, path: Points, vias: Points, goal: Goal, budget: float
) -> tuple[float, float, complex, float]:
    """Keeps to each first velocity for ever longer before turning for the goal. Returns cost, risk, via and hold."""
    best = (budget, 0.0, 0j, 0.0)
    slowness = max(1.0, 2.0 / situation.mover.speed)  # a slow robot needs longer to get round the same things
    for n in range(len(vias)):
        for usual in HOLDS:
            hold = usual if usual <= 1 else 1 + (usual - 1) * slowness
            time, risk = appraise(situation, path, Move(vias[n], hold, goal), best[0])
            if time + risk < best[0]:
                best = (time + risk, risk, vias[n], hold)
            if time >= best[0] - SAFE:  # turning later only takes longer
                break
    return best


def braking(mover: Mover, via: complex = 0j, hold: float = 0.0) -> Move:
    """The move that steers for `via` a while, then stops as soon as it can."""
    place, velocity = steer(mover.position, mover.velocity, via, mover.acceleration, hold)
    return Move(via, hold, Goal(place + velocity * (norm(velocity) / (2 * mover.acceleration))))


def cut(situation: Situation, path: Points, wanted: complex) -> complex:
    """As much of a velocity as leaves a safe way to stop. Leaves that way in `path`."""
    mover = situation.mover
    allowed = slide(situation.zones, mover.position, wanted, mover.acceleration)
    best, least = 0j, math.inf
    for share in (1.0, 0.8, 0.6, 0.45, 0.3, 0.2, 0.1, 0.05, 0.0):
        risk = appraise(situation, path, braking(mover, allowed * share, LOOKAHEAD), math.inf)[1]
        if risk < SAFE:
            return allowed * share
        if risk < least - SAFE:
            best, least = allowed * share, risk
    appraise(situation, path, braking(mover, best, LOOKAHEAD), math.inf)
    return best
