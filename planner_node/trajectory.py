"""Near time-optimal motion in the plane, from the present velocity, as a table of positions and velocities."""

import math
from typing import Annotated, NamedTuple

from planner_node.settings import ControlSettings
from soccer_core.jit import kernel
from soccer_core.motion import Profile, duration, profile, progress
from soccer_core.plane import Points, capped, dot, norm, unit

STEP = 0.05  # s between samples, up to the horizon
HORIZON = 40  # samples that keep time with other robots. Later ones are checked only against what stands still
LATE_SPACING = 0.12  # m between those later samples, at top speed
SAMPLES = 200
BISECTIONS = 12  # in sharing the limits between the two axes
LEAST_SPEED = 0.01  # m/s. A lower limit means to stand, and a lower velocity means none
AT_REST = 1e-6  # m/s


class Mover:
    """A robot's state, and the limits of what may be asked of it."""

    position: complex
    velocity: complex
    speed: float
    acceleration: float


class Goal(NamedTuple):
    """A point that moves at `velocity`, and passes `place` after `lead` seconds. With no velocity, just a place."""

    place: complex
    velocity: complex = 0j
    lead: float = 0.0


class Maneuver(NamedTuple):
    """Steer for the velocity `via` during `hold` seconds, then join the goal as soon as possible, then brake."""

    via: complex
    hold: float
    goal: Goal


class Bounds:
    """A bounding box along the axes."""

    center: complex
    half: complex  # half its length and half its width


class Trajectory:
    """A maneuver, sampled in time."""

    positions: Annotated[Points, complex, SAMPLES]
    velocities: Annotated[Points, complex, SAMPLES]
    count: int  # samples in use
    arrived: int  # samples until the goal is reached
    bounds: Bounds  # of the positions in use


@kernel
def trace(trajectory: Trajectory, mover: Mover, maneuver: Maneuver, control: ControlSettings, budget: float) -> float:
    """Samples a maneuver into `trajectory`, and returns its time to the goal.

    A maneuver that takes longer than `budget` is not worth sampling, and gets no samples.
    """
    (via, hold, goal), acceleration = maneuver, mover.acceleration
    turn, turn_velocity = steer(mover.position, mover.velocity, via, acceleration, hold)
    # From the turn on, plan in the goal's own frame, with the speed that its motion leaves spare.
    offset = goal.place + goal.velocity * (hold - goal.lead) - turn
    along = dot(goal.velocity, unit(offset))
    spare = math.sqrt(max(0.0, along * along + mover.speed * mover.speed - dot(goal.velocity, goal.velocity))) - along
    x, y = _two_axes(offset, turn_velocity - goal.velocity, max(spare, LEAST_SPEED), acceleration)
    arrival = hold + max(duration(x), duration(y))
    trajectory.count = trajectory.arrived = 0
    if not arrival < budget:
        return arrival

    braking = arrival
    if norm(goal.velocity) > 0:  # whatever comes of a chase, there must be room to stop after it
        braking = min(arrival, max(hold, goal.lead) + control.chase_time) + control.lookahead
    time = 0.0
    for i in range(SAMPLES):
        if time <= hold:
            place, velocity = steer(mover.position, mover.velocity, via, acceleration, time)
        else:
            since = min(time, braking) - hold
            (dx, vx), (dy, vy) = progress(x, since), progress(y, since)
            place, velocity = turn + complex(dx, dy) + goal.velocity * since, complex(vx, vy) + goal.velocity
            if time > braking:
                place, velocity = steer(place, velocity, 0j, acceleration, time - braking)
        trajectory.positions[i], trajectory.velocities[i], trajectory.count = place, velocity, i + 1
        trajectory.arrived += time <= arrival
        if i >= HORIZON and time >= braking and norm(velocity) < AT_REST:
            break
        time += STEP if i < HORIZON else LATE_SPACING / mover.speed
    enclose(trajectory.bounds, trajectory.positions, trajectory.count)
    return arrival


@kernel
def enclose(bounds: Bounds, points: Points, count: int) -> None:
    """Makes `bounds` the bounding box of the first `count` points."""
    left = right = points[0].real
    bottom = top = points[0].imag
    for i in range(1, count):
        x, y = points[i].real, points[i].imag
        left, right = x if x < left else left, x if x > right else right
        bottom, top = y if y < bottom else bottom, y if y > top else top
    bounds.center = complex((left + right) / 2, (bottom + top) / 2)
    bounds.half = complex((right - left) / 2, (top - bottom) / 2)


@kernel
def steer(
    position: complex, velocity: complex, wanted: complex, acceleration: float, time: float
) -> tuple[complex, complex]:
    """Returns the position and velocity after `time`, when accelerating to the velocity `wanted` and keeping it."""
    changing = norm(wanted - velocity) / acceleration
    if time >= changing:
        return position + (velocity - wanted) * (changing / 2) + wanted * time, wanted
    reached = velocity + (wanted - velocity) * (time / changing)
    return position + (velocity + reached) * (time / 2), reached


@kernel
def braking(mover: Mover, via: complex, hold: float) -> Maneuver:
    """Returns the maneuver that steers for the velocity `via` during `hold`, and then stops within v² / 2a."""
    place, velocity = steer(mover.position, mover.velocity, via, mover.acceleration, hold)
    return Maneuver(via, hold, Goal(place + velocity * (norm(velocity) / (2 * mover.acceleration)), 0j, 0.0))


@kernel
def _two_axes(offset: complex, velocity: complex, speed: float, acceleration: float) -> tuple[Profile, Profile]:
    """Returns bang-bang profiles for x and y that finish together (Purwin and D'Andrea's method).

    The x axis gets cos θ of the limits and the y axis sin θ, and θ is found by bisection.
    """
    share, change, least = 0.5, 0.25, math.inf
    best = profile(0.0, 0.0, speed, acceleration), profile(0.0, 0.0, speed, acceleration)
    for _ in range(BISECTIONS):
        scale = 1 / math.sqrt(share * share + (1 - share) * (1 - share))
        cos, sin = (1 - share) * scale, share * scale
        x = profile(offset.real, velocity.real, speed * cos, acceleration * cos)
        y = profile(offset.imag, velocity.imag, speed * sin, acceleration * sin)
        share += change if duration(y) > duration(x) else -change
        change /= 2
        if max(duration(x), duration(y)) < least:
            best, least = (x, y), max(duration(x), duration(y))
    return best


@kernel
def passing_time(mover: Mover, place: complex, velocity: complex, control: ControlSettings) -> float:
    """Returns about how soon a robot can pass `place` at `velocity`.

    One that is lined up with too short a run-up does not back off for a longer one: it passes more slowly.
    """
    speed, acceleration = min(norm(velocity), mover.speed), mover.acceleration
    frame = unit(velocity).conjugate()  # turns `velocity` onto the x axis
    offset, own = (place - mover.position) * frame, mover.velocity * frame
    across = max(0.0, duration(profile(offset.imag, own.imag, mover.speed, acceleration)) - control.settling_time)
    run_up = speed * speed / (2 * acceleration)
    through = profile(offset.real + run_up, own.real, mover.speed, acceleration)
    faces_it = offset.real > -control.lined_up_overrun and own.real > -control.lined_up_retreat
    if through.peak >= speed:
        along = duration(through) - speed / acceleration
    elif faces_it and across < control.lined_up_time:
        along = max(0.0, offset.real) / speed
    else:
        along = duration(profile(offset.real - run_up, own.real, mover.speed, acceleration)) + speed / acceleration
    return math.sqrt(along * along + across * across)


@kernel
def mean_velocity(trajectory: Trajectory, time: float) -> complex:
    """Returns a trajectory's mean velocity over about its first `time` seconds."""
    samples = max(1, round(time / STEP))
    return (trajectory.positions[samples] - trajectory.positions[0]) * (1 / (samples * STEP))


@kernel
def next_velocity(mover: Mover, wanted: complex, period: float) -> complex:
    """Returns the velocity nearest to `wanted` that the limits allow after one period."""
    return mover.velocity + capped(capped(wanted, mover.speed) - mover.velocity, mover.acceleration * period)
