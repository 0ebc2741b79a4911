"""Makes a target legal: the nearest place where a robot may stand, and the velocity that it may have there."""

import math

from planner_node.surroundings import HULLS, NOTHING, TOUCH, Surroundings
from planner_node.traffic import BALL, BYSTANDER, FOE, INERT, NOWHERE
from planner_node.zones import clearance
from soccer_core.jit import kernel
from soccer_core.plane import capped, dot, norm, unit

# A target is pushed out of obstacles, after a nudge toward the robot.
NUDGE_SHARE = 0.25  # of its depth
LONGEST_NUDGE = 0.1  # m
PUSHES = 8
TOLERANCE = 0.001  # m

# Where that fails, rings of probes round the target are tried.
FIRST_RADIUS = 0.05  # m
LAST_RADIUS = 15.0  # m
RING_GROWTH = 0.25  # share of the radius
PROBES = 32  # in each ring

LEAST_ADVANCE = 0.02  # m between the points at which a braking path is checked


@kernel
def nearest_place(surroundings: Surroundings, wanted: complex) -> complex:
    """Returns the nearest place that is outside every zone and that no other robot has claimed, or else NOWHERE."""
    depth = intrusion(surroundings, wanted)[0]
    if depth <= 0:
        return wanted
    # Near the middle of an obstacle, noise would choose the way out. The nudge chooses the robot's own side.
    wanted += capped(surroundings.mover.position - wanted, min(LONGEST_NUDGE, depth * NUDGE_SHARE))
    best = _pushed_out(surroundings, wanted)
    radius = FIRST_RADIUS
    while math.isnan(best.real) and radius < LAST_RADIUS:  # the way out of one zone led back into another
        for n in range(PROBES):
            angle = n * math.tau / PROBES
            probe = wanted + complex(math.cos(angle), math.sin(angle)) * radius
            if intrusion(surroundings, probe)[0] < RING_GROWTH * radius:
                place = _pushed_out(surroundings, probe)
                if math.isnan(best.real) or norm(place - wanted) < norm(best - wanted):
                    best = place
        radius *= 1 + RING_GROWTH
    return best


@kernel
def _pushed_out(surroundings: Surroundings, point: complex) -> complex:
    """Returns the point after pushing it out of one obstacle after another, or NOWHERE if that does not end."""
    for _ in range(PUSHES):
        depth, away, _obstacle = intrusion(surroundings, point)
        if depth < TOLERANCE:
            return point
        point += away * depth
    return NOWHERE


@kernel
def intrusion(surroundings: Surroundings, point: complex) -> tuple[float, complex, int]:
    """Returns how deep a point lies in the obstacle that holds it deepest, the way out, and that obstacle."""
    margin = surroundings.weights.margin
    deepest, way_out, obstacle = -math.inf, 0j, NOTHING
    for n in range(surroundings.zone_count):
        gap, away = clearance(surroundings.zones[n], point)
        if margin.zone_at_rest - gap > deepest:
            deepest, way_out, obstacle = margin.zone_at_rest - gap, away, surroundings.zones[n].rule
    for row in range(BALL):
        claim, kind = surroundings.claims[row], surroundings.kinds[row]
        if not math.isnan(claim.real):
            leans = kind == BYSTANDER or (kind == FOE and surroundings.plays_ball)
            gap = margin.inert_at_rest if kind == INERT else margin.robot_at_rest
            depth = HULLS + gap - leans * margin.lean - norm(point - claim)
            if depth > deepest:
                deepest, way_out, obstacle = depth, unit(point - claim), row
    ball = surroundings.claims[BALL]  # only a robot that must not touch it has it among its claims
    if not math.isnan(ball.real):
        depth = TOUCH + surroundings.avoid_ball - norm(point - ball)
        if depth > deepest:
            deepest, way_out, obstacle = depth, unit(point - ball), BALL
    return deepest, way_out, obstacle


@kernel
def notch_mouth(surroundings: Surroundings, target: complex) -> complex:
    """Returns where to go first for a target inside the gap round the ball, on a side that the robot is not on.

    That is the mouth of the gap's notch. It returns NOWHERE for any other target, or if the mouth is not free.
    """
    margin = surroundings.weights.margin
    ball, gap = surroundings.traffic.tracks[BALL, 0], TOUCH + surroundings.avoid_ball
    side = unit(target - ball)
    is_lined_up = dot(unit(surroundings.mover.position - ball), side) > math.cos(margin.notch_angle)
    if surroundings.avoid_ball <= 0 or not 0 < norm(target - ball) < gap or is_lined_up:
        return NOWHERE
    mouth = ball + side * (gap + margin.notch_mouth)
    return mouth if intrusion(surroundings, mouth)[0] <= 0 else NOWHERE


@kernel
def slide(surroundings: Surroundings, point: complex, velocity: complex) -> tuple[complex, int]:
    """Returns `velocity` less that part toward each zone which could not be braked in time, so that it slides along.

    It also returns the rule of the last zone that took something off, or NOTHING.
    """
    margin, acceleration, rule = surroundings.weights.margin, surroundings.mover.acceleration, NOTHING
    for n in range(surroundings.zone_count):
        distance, away = clearance(surroundings.zones[n], point)
        toward = -dot(velocity, away)
        if toward > 0 and not _misses(surroundings, n, point, velocity):
            # Braking is along the whole velocity, so the speed along the edge delays it.
            delay = margin.zone_reaction * acceleration + norm(velocity + away * toward) / 2
            allowed = math.sqrt(delay * delay + 2 * acceleration * max(0.0, distance - margin.zone_at_rest)) - delay
            if toward > allowed:
                velocity, rule = velocity + away * (toward - allowed), surroundings.zones[n].rule
    return velocity, rule


@kernel
def _misses(surroundings: Surroundings, n: int, point: complex, velocity: complex) -> bool:
    """Returns whether the braking path passes by the zone with index `n`."""
    margin, speed = surroundings.weights.margin, norm(velocity)
    time, stopped = 0.0, margin.zone_reaction + speed / (2 * surroundings.mover.acceleration)
    while True:
        room = clearance(surroundings.zones[n], point + velocity * time)[0] - margin.zone_at_rest
        if room <= 0 or time >= stopped:
            return room > 0
        time = min(stopped, time + max(room, LEAST_ADVANCE) / speed)
