"""Chooses among maneuvers, by their time plus their risk."""

import cmath
import math

import numpy as np

from planner_node.places import notch_mouth, slide
from planner_node.risk import appraise
from planner_node.state import DriverState, keep, maneuver_of
from planner_node.surroundings import NOTHING, Surroundings
from planner_node.trajectory import Goal, Maneuver, braking, trace
from soccer_core.jit import kernel
from soccer_core.plane import Points, capped, norm, unit

# What `review` finds.
DIRECT = 0  # the direct trajectory is safe
DETOUR_HOLDS = 1
SEARCH_NEARBY = 2  # the direct trajectory only grazes something, so no router is needed to edge away
SEARCH_ROUTE = 3

# The candidates of a search. A robot that is slower than USUAL_SPEED stretches the holds beyond LONG_HOLD.
HOLDS = (0.05, 0.1, 0.18, 0.28, 0.4, 0.55, 0.75, 1.0, 1.3, 1.7, 2.2, 3.0, 4.0)  # s
LONG_HOLD = 1.0  # s
USUAL_SPEED = 2.0  # m/s
SHARES = (1.0, 0.8, 0.6, 0.45, 0.3, 0.2, 0.1, 0.05, 0.0)  # of an intent's own velocity
WINDING = 4  # points in a route that one turn may not be able to follow
NEAR_CORNERS = 2  # of a route are tried as places to stop, besides its last


def _fan(degrees: tuple[float, ...], share: float) -> Points:
    """Returns the factors that turn a velocity by each angle, to either side, and scale it by `share`."""
    turns = sorted({side * math.radians(angle) for angle in degrees for side in (1, -1)}, key=abs)
    return np.array([cmath.rect(share, turn) for turn in turns])


# First velocities to try, as multiples of the one that follows the route.
ALONG_ROUTE = _fan((0, 12, 30), 1.0)
ALL_ROUND = np.concatenate([_fan((0, 25, 55), 0.5), _fan((55, 85, 120, 160), 1.0), [0]])


@kernel
def review(surroundings: Surroundings, state: DriverState) -> int:
    """Appraises the direct maneuver and the last detour, and leaves the better one in the state's trajectory.

    Returns DIRECT or DETOUR_HOLDS if that one will do, and otherwise the kind of search that is needed.
    """
    weights, period = surroundings.weights.detour, surroundings.cycle.period
    trajectory, direct, detour = state.trajectory, state.direct, state.detour
    had_detour, state.has_detour = state.has_detour, False
    state.since_search += period

    straight = maneuver_of(direct)
    time, risk = appraise(surroundings, trajectory, straight, math.inf)
    if risk > weights.negligible_risk:
        state.obstacle = surroundings.worst_obstacle
        mouth = notch_mouth(surroundings, direct.place)
        if not math.isnan(mouth.real):
            straight = Maneuver(0j, 0.0, Goal(mouth, 0j if direct.lead else direct.velocity, 0.0))
            time, risk = appraise(surroundings, trajectory, straight, math.inf)
    if risk < weights.negligible_risk:
        return DIRECT
    keep(direct, straight, time, risk, 0.0)

    due = state.since_search >= weights.search_period
    if detour.charge:  # it ends short of the goal, so it may not outlast its search, or the robot could rest there
        goes_on = not due and norm(direct.place - state.searched_goal) < weights.target_shift
        rest = Maneuver(detour.via, max(0.0, detour.hold - period), maneuver_of(detour).goal)
    else:
        goes_on = detour.hold > period
        rest = Maneuver(detour.via, detour.hold - period, straight.goal)
    if had_detour and goes_on:
        rest_time, rest_risk = appraise(surroundings, trajectory, rest, math.inf)
        keep(detour, rest, rest_time, rest_risk, detour.charge)
        if direct.cost < detour.cost:
            trace(trajectory, surroundings.mover, straight, surroundings.weights.control, math.inf)
            keep(detour, straight, time, risk, 0.0)
    else:
        keep(detour, straight, time, risk, 0.0)

    state.has_detour = True
    could_gain = detour.cost - (direct.cost - direct.risk) > weights.tolerable_risk
    has_worsened = detour.risk > (state.accepted_risk if had_detour else 0.0) + weights.tolerable_risk
    if (due and could_gain) or has_worsened:
        return SEARCH_NEARBY if direct.risk < weights.shortfall_charge else SEARCH_ROUTE
    return DETOUR_HOLDS


@kernel
def search(surroundings: Surroundings, state: DriverState, route: Points) -> None:
    """Finds the best detour along or beside a route, and leaves it in the state. It passes the corners at speed.

    With no safe way to the goal it goes as far as a corner, and with no safe way to that it brakes.
    """
    weights, mover = surroundings.weights.detour, surroundings.mover
    best, goal = state.detour, maneuver_of(state.direct).goal
    best.cost -= weights.hysteresis

    # MRL 2020, 2.1.3: along the route's tangent, at the speed that its whole length allows.
    length = _length(route, len(route) - 1)
    first = unit(route[1] - route[0]) * min(mover.speed, math.sqrt(2 * mover.acceleration * length))
    _try_turns(surroundings, state, first, ALONG_ROUTE, goal, 0.0)
    if best.risk > weights.tolerable_risk:
        _try_turns(surroundings, state, first, ALL_ROUND, goal, 0.0)

    ideal = length / mover.speed + mover.speed / mover.acceleration
    is_safe = best.risk < weights.shortfall_charge
    if not (is_safe and (len(route) < WINDING or best.cost < ideal + weights.shortfall_charge)):
        # Stopping at a corner always looks cheap, so only one that is well ahead counts as getting on.
        ahead = weights.corner_distance if is_safe else weights.blocked_corner_distance
        end = len(route) - (goal.velocity == 0)
        corners = _count_beyond(route, end, mover.position, ahead)
        for n in range(end - 1, 0, -1):
            rank = _count_beyond(route, n + 1, mover.position, ahead)
            if norm(route[n] - mover.position) > ahead and (rank <= NEAR_CORNERS or rank == corners):
                charge = weights.shortfall_charge + (length - _length(route, n)) / mover.speed
                _try_turns(surroundings, state, first, ALONG_ROUTE, Goal(route[n], 0j, 0.0), charge)

        charge, must_swerve = weights.braking_charge + ideal, best.risk > weights.braking_charge
        _try(surroundings, state, braking(mover, 0j, 0.0), charge)
        for n in range(len(ALL_ROUND) if must_swerve else 0):
            _try(surroundings, state, braking(mover, ALL_ROUND[n] * first, weights.swerve_time), charge)

    state.accepted_risk = appraise(surroundings, state.trajectory, maneuver_of(best), math.inf)[1]
    state.since_search, state.searched_goal = 0.0, goal.place


@kernel
def _length(route: Points, corner: int) -> float:
    """Returns a route's length up to the corner with this index."""
    length = 0.0
    for n in range(corner):
        length += norm(route[n + 1] - route[n])
    return length


@kernel
def _count_beyond(route: Points, end: int, position: complex, distance: float) -> int:
    """Returns how many of a route's corners before the index `end` lie beyond `distance` from `position`."""
    count = 0
    for n in range(1, end):
        count += norm(route[n] - position) > distance
    return count


@kernel
def _try_turns(
    surroundings: Surroundings, state: DriverState, first: complex, factors: Points, goal: Goal, charge: float
) -> None:
    """Tries keeping to each of some multiples of the velocity `first` for ever longer, before turning for the goal."""
    stretch = max(1.0, USUAL_SPEED / surroundings.mover.speed)
    for n in range(len(factors)):
        for usual in HOLDS:
            hold = usual if usual <= LONG_HOLD else LONG_HOLD + (usual - LONG_HOLD) * stretch
            time = _try(surroundings, state, Maneuver(factors[n] * first, hold, goal), charge)
            if time + charge >= state.detour.cost - surroundings.weights.detour.negligible_risk:
                break  # turning later only takes longer
            if surroundings.blocked_at <= hold:
                break  # turning later would meet the same obstacle


@kernel
def _try(surroundings: Surroundings, state: DriverState, maneuver: Maneuver, charge: float) -> float:
    """Makes a maneuver the state's detour if it costs less than that. Returns its time either way."""
    budget = state.detour.cost - charge
    time, risk = appraise(surroundings, state.trajectory, maneuver, budget)
    if time + risk < budget:
        keep(state.detour, maneuver, time, risk, charge)
    return time


@kernel
def limit_velocity(surroundings: Surroundings, state: DriverState) -> None:
    """Cuts the state's wanted velocity to as much as leaves a safe way to stop, and makes that way its trajectory."""
    mover, lookahead = surroundings.mover, surroundings.weights.control.lookahead
    negligible = surroundings.weights.detour.negligible_risk
    allowed, rule = slide(surroundings, mover.position, capped(state.wanted_velocity, mover.speed))
    if rule != NOTHING:
        state.obstacle = rule
    least = math.inf
    for share in SHARES:
        risk = appraise(surroundings, state.trajectory, braking(mover, allowed * share, lookahead), math.inf)[1]
        if risk < negligible or risk < least - negligible:
            state.wanted_velocity, least = allowed * share, risk
        if risk < negligible:
            return
        if allowed:
            state.obstacle = surroundings.worst_obstacle
    appraise(surroundings, state.trajectory, braking(mover, state.wanted_velocity, lookahead), math.inf)
