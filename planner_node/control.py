"""The first and the last step of a robot's cycle: from its request to a goal, and from its trajectory to a command."""

import math

from planner_node.marker import SWERVE, evade_marker
from planner_node.places import intrusion, nearest_place, slide
from planner_node.state import DriveRequest, DriverState, keep
from planner_node.surroundings import NOTHING, Surroundings, catching_rule, lift_zones, regard_traffic
from planner_node.traffic import ABSENT, BALL, INERT, MATE, NOWHERE
from planner_node.trajectory import (
    HORIZON,
    LEAST_SPEED,
    Goal,
    Maneuver,
    braking,
    mean_velocity,
    next_velocity,
    passing_time,
)
from planner_node.zones import Rule, Zones
from soccer_core.jit import kernel
from soccer_core.motion import profile, progress
from soccer_core.plane import capped, dot, norm

HUGE = 1e100  # an intent's numbers must stay below this, so that their squares are finite
WIDEST_BALL_GAP = 2.0  # m
PACE_RANGE = (-1.0, 2.0)  # beyond this a target has jumped, rather than moved

Motion = tuple[float, float, float, bool]  # speed forward and to the left, spin, and whether it follows its intent


@kernel
def set_goal(surroundings: Surroundings, state: DriverState, zones: Zones) -> bool:
    """Turns the surroundings to one robot, and makes a legal goal of its request.

    Returns True if there is one, which is then in the state's `direct`. Otherwise it sets the `wanted_velocity`.
    """
    request, mover, margin = state.request, surroundings.mover, surroundings.weights.margin
    _limit_windup(surroundings, state)
    is_sensible = _drop_nonsense(request)
    surroundings.row, surroundings.plays_ball, surroundings.zone_count = request.id, request.plays_ball, len(zones)
    mover.position, mover.velocity, mover.acceleration = request.position, state.velocity, request.acceleration
    regard_traffic(surroundings, request.is_keeper)
    _time_waiting(surroundings, state)
    for n in range(len(zones)):
        surroundings.zones[n] = zones[n]

    has_target = request.has_target
    depth = margin.caught_depth if has_target else 0.0
    state.obstacle = catching_rule(surroundings, depth) if request.speed_limit > 0 else NOTHING
    is_caught = state.obstacle != NOTHING
    state.follows_intent = is_sensible and not is_caught
    speed = request.speed_limit if is_caught else min(request.max_speed, request.speed_limit)
    mover.speed = max(speed, LEAST_SPEED)
    gap = _clamp(request.avoid_ball, margin.ball_when_caught * is_caught, WIDEST_BALL_GAP)
    # A robot that has the ball may be wedged against it.
    surroundings.avoid_ball = 0.0 if request.has_ball or surroundings.kinds[BALL] == ABSENT else gap

    stop, target, velocity = braking(mover, 0j, 0.0).goal.place, NOWHERE, request.target_velocity
    if is_caught:
        is_in_area = state.obstacle == Rule.OUR_AREA or state.obstacle == Rule.THEIR_AREA
        if surroundings.avoid_ball > 0 and is_in_area:  # from there, touching the ball is a foul
            surroundings.claims[BALL] = surroundings.traffic.positions[BALL]
        target, velocity = nearest_place(surroundings, stop), 0j
        lift_zones(surroundings, depth)
    elif speed < LEAST_SPEED:
        velocity = 0j
    elif has_target:
        x, y = surroundings.cycle.wall_corner.real, surroundings.cycle.wall_corner.imag
        target = complex(_clamp(request.target.real, -x, x), _clamp(request.target.imag, -y, y))

    place = target if math.isnan(target.real) else nearest_place(surroundings, target)
    if place != target and not (is_caught or math.isnan(target.real)):
        state.obstacle = intrusion(surroundings, target)[2]
    if math.isnan(place.real):
        state.wanted_velocity, state.tactic, state.stalled_for = 0j if has_target else velocity, SWERVE, 0.0
    else:
        evade_marker(surroundings, state, place)
    if math.isnan(place.real) or state.tactic != SWERVE:
        state.has_detour, state.last_target, state.destination = False, NOWHERE, stop
        return False
    keep(state.direct, Maneuver(0j, 0.0, _goal(surroundings, state, target, place, velocity)), 0.0, 0.0, 0.0)
    state.last_target, state.destination = target, place
    return True


@kernel
def _drop_nonsense(request: DriveRequest) -> bool:
    """Turns an intent that holds a NaN or an infinity into one to stand still. Returns whether it was sensible."""
    size = norm(request.target) + norm(request.target_velocity) + abs(request.target_heading) + abs(request.target_spin)
    if size + abs(request.avoid_ball) + abs(request.dribble) < HUGE and not math.isnan(request.max_speed):
        return True
    request.has_target = request.has_heading = request.plays_ball = False
    request.target_velocity, request.target_spin, request.avoid_ball, request.max_speed = 0j, 0.0, 0.0, math.inf
    return False


@kernel
def _limit_windup(surroundings: Surroundings, state: DriverState) -> None:
    """Keeps the last command near to what the robot is seen to do, in case it is blocked or pushed."""
    request, time = state.request, surroundings.weights.control.windup_time
    lead, most = state.velocity - request.velocity, time * request.acceleration
    if norm(lead) > most:
        state.velocity = request.velocity + capped(lead, most)
    most = time * surroundings.cycle.spin_acceleration
    state.spin = _clamp(state.spin, request.spin - most, request.spin + most)


@kernel
def _time_waiting(surroundings: Surroundings, state: DriverState) -> None:
    """Sets `has_waited` for a while, once the robot has stood on a detour for too long."""
    weights = surroundings.weights.detour
    overdue = state.waited - weights.longest_wait
    surroundings.has_waited = 0 < overdue < weights.go_ahead_time
    is_waiting = overdue <= 0 and state.has_detour and norm(state.velocity) < weights.waiting_speed
    state.waited = state.waited + surroundings.cycle.period if is_waiting or surroundings.has_waited else 0.0


@kernel
def _goal(surroundings: Surroundings, state: DriverState, target: complex, place: complex, velocity: complex) -> Goal:
    """Returns the goal for passing `place`, the legal place nearest to `target`, at `velocity`.

    A target that itself moves at that velocity is joined and kept up with. One that stays is passed through.
    """
    mover, control, period = surroundings.mover, surroundings.weights.control, surroundings.cycle.period
    if norm(velocity) <= LEAST_SPEED:
        return Goal(place, 0j, 0.0)
    if period > 0 and not math.isnan(state.last_target.real):
        pace = dot(target - state.last_target, velocity) / dot(velocity, velocity) / period
        state.target_pace += (_clamp(pace, *PACE_RANGE) - state.target_pace) * min(1.0, period / control.pace_window)
    velocity = slide(surroundings, place, capped(velocity, mover.speed))[0]
    if norm(velocity) <= LEAST_SPEED:
        return Goal(place, 0j, 0.0)
    moves = state.target_pace > control.moving_pace
    return Goal(place, velocity, 0.0 if moves else passing_time(mover, place, velocity, control))


@kernel
def command(surroundings: Surroundings, state: DriverState) -> Motion:
    """Returns the robot's next motion.

    The velocity is the trajectory's mean over the lookahead, so that it eases in and cannot oscillate. The trajectory
    also goes into the traffic, where it has the right of way over the robots that are planned later.
    """
    request, cycle, trajectory = state.request, surroundings.cycle, state.trajectory
    if not math.isnan(state.last_target.real):  # it has a goal
        state.wanted_velocity = mean_velocity(trajectory, surroundings.weights.control.lookahead)
    # However late the cycle or wrong the measured velocity, a command above the limit falls at the full deceleration.
    ceiling = max(request.speed_limit, state.speed - request.acceleration * cycle.elapsed)
    state.velocity = capped(next_velocity(surroundings.mover, state.wanted_velocity, cycle.period), ceiling)
    state.speed = norm(state.velocity)
    state.spin = _next_spin(surroundings, state)
    traffic, row = surroundings.traffic, request.id
    if traffic.kinds[row] != INERT:  # such a robot gets its commands, but nobody counts on its obeying them
        traffic.kinds[row], traffic.claims[row] = MATE, state.destination
        for i in range(HORIZON + 1):
            traffic.tracks[row, i] = trajectory.positions[i]
        traffic.bounds[row].center, traffic.bounds[row].half = trajectory.bounds.center, trajectory.bounds.half
    local = state.velocity * complex(math.cos(request.heading), -math.sin(request.heading))
    return local.real, local.imag, state.spin, state.follows_intent


@kernel
def _next_spin(surroundings: Surroundings, state: DriverState) -> float:
    """Returns the intent's spin, plus the mean rate of the fastest turn to its heading, within the limits."""
    request, cycle, lookahead = state.request, surroundings.cycle, surroundings.weights.control.lookahead
    wanted = request.target_spin
    if request.has_heading:
        error = (request.target_heading - request.heading + math.pi) % math.tau - math.pi
        turn = profile(error, state.spin - wanted, cycle.spin, cycle.spin_acceleration)
        wanted += progress(turn, lookahead)[0] / lookahead
    change = cycle.spin_acceleration * cycle.period
    return state.spin + _clamp(_clamp(wanted, -cycle.spin, cycle.spin) - state.spin, -change, change)


@kernel
def _clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)
