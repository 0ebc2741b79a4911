"""What a trajectory risks, priced in seconds, so that it can be weighed against a longer way round."""

import math

from planner_node.settings import ForecastSettings, MarginSettings, PlannerSettings, RiskSettings
from planner_node.surroundings import HULLS, NOTHING, TOUCH, Surroundings
from planner_node.traffic import ABSENT, BALL, BYSTANDER, FOE, YIELDER
from planner_node.trajectory import HORIZON, LATE_SPACING, STEP, Goal, Maneuver, Mover, Trajectory, trace
from planner_node.zones import clearance, least_clearance
from soccer_core.jit import kernel
from soccer_core.plane import dot, norm, unit
from soccer_core.rules import CRASH_SPEED

# Samples that are too far from an obstacle to matter are skipped. These bound how fast the two can close in.
STRIDE_SLACK = 1.2  # factor on our own distance between two samples
OTHERS_STRIDE = 0.2  # m that another robot goes between two samples at most
RANGE_SLACK = 0.01  # m added to the widest margin

TIE_BREAK = 0.001  # m. For a target on the ball itself, this turns the notch toward the robot


@kernel
def appraise(
    surroundings: Surroundings, trajectory: Trajectory, maneuver: Maneuver, budget: float
) -> tuple[float, float]:
    """Returns a maneuver's time and risk, and leaves it in `trajectory`. A sum past `budget` is only a lower bound."""
    surroundings.worst_obstacle, surroundings.worst_risk, surroundings.blocked_at = NOTHING, 0.0, math.inf
    time, risk = trace(trajectory, surroundings.mover, maneuver, surroundings.weights.control, budget), 0.0
    if not time < budget:
        return time, risk
    if surroundings.avoid_ball > 0:
        risk = _ball_risk(surroundings, trajectory, maneuver.goal)
        surroundings.worst_obstacle, surroundings.worst_risk = BALL, risk
    left = budget - time
    for row in range(BALL):
        if risk < left and surroundings.kinds[row] != ABSENT and row != surroundings.row:
            risk += _note(surroundings, row, _robot_risk(surroundings, trajectory, row, maneuver.goal, left))
    for n in range(surroundings.zone_count):
        if risk < left:
            risk += _note(surroundings, surroundings.zones[n].rule, _zone_risk(surroundings, trajectory, n, left))
    return time, risk


@kernel
def _note(surroundings: Surroundings, obstacle: int, risk: float) -> float:
    """Remembers the obstacle if its risk is the greatest so far, and returns that risk."""
    if risk > surroundings.worst_risk:
        surroundings.worst_obstacle, surroundings.worst_risk = obstacle, risk
    return risk


@kernel
def _blocked(surroundings: Surroundings, sample: int, risk: float) -> float:
    """Remembers the time of the sample at which the budget ran out, and returns the risk."""
    surroundings.blocked_at = sample * STEP if sample <= HORIZON else math.inf
    return risk


@kernel
def _zone_risk(surroundings: Surroundings, trajectory: Trajectory, n: int, budget: float) -> float:
    """Returns the risk from the zone with index `n`. It stops counting once past `budget`."""
    zone, mover, weights = surroundings.zones[n], surroundings.mover, surroundings.weights
    top = max(mover.speed, norm(mover.velocity))
    widest = _zone_margin(top * top, weights.margin)
    if least_clearance(zone, trajectory.bounds.center, trajectory.bounds.half) >= widest:
        return 0.0
    risk, i, stride = 0.0, 1, _stride(mover)
    while i < trajectory.count:
        gap = clearance(zone, trajectory.positions[i])[0]
        if gap < widest:
            velocity = trajectory.velocities[i]
            risk += _price(gap, _zone_margin(dot(velocity, velocity), weights.margin), weights.risk)
            if risk > budget:
                return _blocked(surroundings, i, risk)
        i += max(1, int((gap - widest) / stride))
    return risk


@kernel
def _zone_margin(speed_squared: float, margin: MarginSettings) -> float:
    """Returns the margin from a zone. It grows more slowly than the braking distance, so braking always keeps it."""
    return margin.zone + margin.zone_growth * speed_squared


@kernel
def _price(gap: float, margin: float, risk: RiskSettings) -> float:
    """Returns one sample's risk: a low price on its depth in the margin, and a high one on any overlap."""
    return risk.margin_price * max(0.0, margin - gap) + risk.contact_price * max(0.0, -gap)


@kernel
def _stride(mover: Mover) -> float:
    """Returns the most that a robot goes between two samples."""
    return STRIDE_SLACK * max(LATE_SPACING, STEP * max(mover.speed, norm(mover.velocity)))


@kernel
def _robot_risk(surroundings: Surroundings, trajectory: Trajectory, row: int, goal: Goal, budget: float) -> float:
    """Returns the risk from the robot in one row of the traffic. It stops counting once past `budget`."""
    weights, tracks, kind = surroundings.weights, surroundings.traffic.tracks, surroundings.kinds[row]
    margin, forecast, caution = weights.margin, weights.forecast, weights.caution
    reach = _reach(forecast.latency + weights.risk.reaction_time, forecast) if kind == FOE else margin.mate_range
    widest = RANGE_SLACK + caution * reach
    ours, theirs = trajectory.bounds, surroundings.traffic.bounds[row]
    apart, half = ours.center - theirs.center, ours.half + theirs.half
    if abs(apart.real) - half.real >= HULLS + widest or abs(apart.imag) - half.imag >= HULLS + widest:
        return 0.0
    start, end = tracks[row, 0], tracks[row, HORIZON]
    moves = start != end
    stride = _stride(surroundings.mover) + OTHERS_STRIDE * moves
    last = min(trajectory.count, int(forecast.horizon / STEP)) if kind == FOE and moves else trajectory.count
    # An opponent that has stood through one wait will stand through the next, so more delay must not lower its price.
    by_distance = surroundings.has_waited and kind == FOE and not moves
    soonest = _least_time(surroundings.mover, start) if by_distance else 0.0
    risk, i = 0.0, 1
    while i < last:
        offset = (start if kind == BYSTANDER else tracks[row, min(i, HORIZON)]) - trajectory.positions[i]
        gap = norm(offset) - HULLS
        if gap < widest:
            time, own = i * STEP, trajectory.velocities[i]
            other = (tracks[row, min(i + 1, HORIZON)] - tracks[row, min(i, HORIZON)]) * (1 / STEP)
            price, ahead = 0.0, soonest if by_distance else time
            if kind == FOE:
                lean = margin.lean * surroundings.plays_ball
                price = _foe_price(offset, own, other, time, caution * (ahead < forecast.horizon), lean, weights)
            elif kind == BYSTANDER:
                price = _foe_price(offset, own, 0j, time, 0.0, margin.lean, weights)
            elif kind != YIELDER or not _makes_way(time, other, end - goal.place, weights.risk):
                price = _price(gap, margin.mate + margin.mate_growth * caution * norm(own - other), weights.risk)
            # What is far ahead is less certain, and there is time to mend it.
            risk += price * max(weights.risk.least_share, 1.0 - weights.risk.discount * ahead)
            if risk > budget:
                return _blocked(surroundings, i, risk)
        i += max(1, int((gap - widest) / stride))
    return risk


@kernel
def _least_time(mover: Mover, place: complex) -> float:
    """Returns a lower bound on the time to reach a place at the distance d: (√(v² + 2 a d) − v) / a, or d / v_max."""
    distance, speed, acceleration = norm(place - mover.position), norm(mover.velocity), mover.acceleration
    accelerating = (math.sqrt(speed * speed + 2 * acceleration * distance) - speed) / acceleration
    return max(accelerating, distance / max(speed, mover.speed))


@kernel
def _makes_way(time: float, velocity: complex, rest_from_goal: complex, risk: RiskSettings) -> bool:
    """Returns whether a team-mate of lower priority is out of the way by `time`: it moves anyway, or has our place."""
    must_move = norm(velocity) >= risk.yield_speed or norm(rest_from_goal) < risk.yield_distance
    return time >= risk.yield_time and must_move


@kernel
def _foe_price(
    offset: complex, own: complex, other: complex, time: float, caution: float, lean: float, weights: PlannerSettings
) -> float:
    """Returns one sample's risk from an opponent at `offset`, given our `own` velocity and the `other`'s.

    It counts only what would be our fault, so that a robot that holds its ground does not flee.
    """
    risk, forecast = weights.risk, weights.forecast
    gap, toward = norm(offset) - HULLS, unit(offset)
    excess_speed, closing = norm(own) - risk.blameless_speed, dot(own - other, toward)
    contact = max(excess_speed, dot(own, toward), 0.0) * max(0.0, -gap - lean) if closing > 0 else 0.0
    # An opponent may leave its course until we can react. That matters as far as the crash could be a foul.
    unanswered = forecast.latency + min(time, risk.reaction_time)
    excess_closing = closing + forecast.foe_acceleration * unanswered - risk.harmless_closing
    danger = min(1.0, max(0.0, min(excess_speed, excess_closing) / CRASH_SPEED))
    depth = max(0.0, caution * danger * _reach(unanswered, forecast) - max(gap, 0.0))
    depth *= max(1.0, closing)  # a head-on meeting is over in few samples, and both may swerve the same way
    return risk.foe_margin_price * depth * danger + risk.foe_contact_price * contact


@kernel
def _reach(time: float, forecast: ForecastSettings) -> float:
    """Returns how far an opponent can get from its predicted position: Δv t + a t² / 2."""
    return (forecast.velocity_error + forecast.foe_acceleration * time / 2) * time


@kernel
def _ball_risk(surroundings: Surroundings, trajectory: Trajectory, goal: Goal) -> float:
    """Returns the risk from the ball. The gap round it has a notch, toward a target that lies inside the gap.

    Leaving the ball costs nothing, or a robot that starts beside it would rather stand there for ever.
    """
    margin, prices = surroundings.weights.margin, surroundings.weights.risk
    full = TOUCH + surroundings.avoid_ball
    risk, is_leaving, distance = 0.0, True, norm(trajectory.positions[0] - surroundings.traffic.tracks[BALL, 0])
    for i in range(1, trajectory.arrived):
        ball = surroundings.traffic.tracks[BALL, min(i, HORIZON)]
        offset = trajectory.positions[i] - ball
        if is_leaving:
            is_leaving, distance = norm(offset) >= distance, norm(offset)
        if not is_leaving and dot(offset, offset) < full * full:
            target = goal.place + goal.velocity * max(0.0, i * STEP - goal.lead) - ball
            side = unit(target + unit(trajectory.positions[0] - ball) * TIE_BREAK)
            aside = min(1.0, max(0.0, (margin.notch_cosine - dot(unit(offset), side)) / margin.notch_taper))
            notch = min(full, norm(target) - margin.notch_depth)
            needed, distance = notch + (full - notch) * aside, norm(offset)
            risk += prices.ball_margin_price * max(0.0, needed - distance)
            risk += prices.contact_price * max(0.0, min(needed, TOUCH) - distance)
    return risk
