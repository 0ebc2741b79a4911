"""Near time-optimal motion in the plane, from the present velocity, as a table of places and velocities."""

import math
from typing import NamedTuple

import numpy as np

from soccer_core.jit import kernel
from soccer_core.motion import Profile, duration, profile, progress
from soccer_core.plane import Points, capped, dot, norm, unit

STEP = 0.05  # s between samples, up to the horizon
HORIZON = 40  # samples that keep time with other robots; later ones lie about STRIDE apart, and meet only what stands
STRIDE = 0.12
SAMPLES = 200
LOOKAHEAD = 0.1  # s. A command is the plan's mean velocity over this time, so that it eases in and cannot ring
CHASE = 1.2  # s; nobody knows where a moving target will be after this


class Mover(NamedTuple):
    """A robot's state, and what may be asked of it."""

    position: complex
    velocity: complex
    speed: float
    acceleration: float


class Goal(NamedTuple):
    """A point that moves at `velocity`, and passes `place` after `lead` seconds. With no velocity, just a place."""

    place: complex
    velocity: complex = 0j
    lead: float = 0.0


class Move(NamedTuple):
    """Steer for the velocity `via` during `hold` seconds, then join the goal as soon as can be, then brake."""

    via: complex
    hold: float
    goal: Goal


def new_path() -> Points:
    """Rows of place and velocity, for `trace` to fill."""
    return np.zeros((SAMPLES, 2), np.complex128)


@kernel
def trace(path: Points, mover: Mover, move: Move, patience: float) -> tuple[float, int, int]:
    """Fills `path`. Returns the time to the goal, the number of samples until then, and the number in all.

    A move that takes longer than `patience` is not worth sampling, and has no samples.
    """
    goal, acceleration = move.goal, mover.acceleration
    turn, turn_velocity = steer(mover.position, mover.velocity, move.via, acceleration, move.hold)
    offset = goal.place + goal.velocity * (move.hold - goal.lead) - turn
    along = dot(goal.velocity, unit(offset))
    spare = math.sqrt(max(0.0, along**2 + mover.speed**2 - dot(goal.velocity, goal.velocity))) - along
    x, y = _two_axes(offset, turn_velocity - goal.velocity, max(spare, 0.01), acceleration)
    arrival = move.hold + max(duration(x), duration(y))
    if not arrival < patience:
        return arrival, 0, 0

    braking = arrival
    if norm(goal.velocity) > 0:  # whatever comes of a chase, there must be room to stop after it
        braking = min(arrival, max(move.hold, goal.lead) + CHASE) + LOOKAHEAD
    time, arrived = 0.0, 0
    for i in range(SAMPLES):
        if time <= move.hold:
            place, velocity = steer(mover.position, mover.velocity, move.via, acceleration, time)
        else:
            since = min(time, braking) - move.hold
            (dx, vx), (dy, vy) = progress(x, since), progress(y, since)
            place, velocity = turn + complex(dx, dy) + goal.velocity * since, complex(vx, vy) + goal.velocity
            if time > braking:
                place, velocity = steer(place, velocity, 0j, acceleration, time - braking)
        path[i, 0], path[i, 1] = place, velocity
        arrived += time <= arrival
        if i >= HORIZON and time >= braking and norm(velocity) < 1e-6:
            return arrival, arrived, i + 1
        time += STEP if i < HORIZON else STRIDE / mover.speed
    return arrival, arrived, SAMPLES


@kernel
def steer(
    position: complex, velocity: complex, wanted: complex, acceleration: float, time: float
) -> tuple[complex, complex]:
    """The place and velocity after making for the velocity `wanted`, and keeping it."""
    changing = norm(wanted - velocity) / acceleration
    if time >= changing:
        return position + (velocity - wanted) * (changing / 2) + wanted * time, wanted
    reached = velocity + (wanted - velocity) * (time / changing)
    return position + (velocity + reached) * (time / 2), reached


@kernel
def _two_axes(offset: complex, velocity: complex, speed: float, acceleration: float) -> tuple[Profile, Profile]:
    """Shares speed and acceleration between x and y so that both finish together (Purwin and D'Andrea's method)."""
    share, change, least = 0.5, 0.25, math.inf
    best = profile(0.0, 0.0, speed, acceleration), profile(0.0, 0.0, speed, acceleration)
    for _ in range(12):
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
def passing_time(mover: Mover, place: complex, velocity: complex) -> float:
    """About when a robot can pass `place` at `velocity`.

    One that is lined up with too short a run-up does not back off for a longer one: it passes more slowly.
    """
    speed, acceleration = min(norm(velocity), mover.speed), mover.acceleration
    frame = unit(velocity).conjugate()
    offset, own = (place - mover.position) * frame, mover.velocity * frame
    # The last centimetre across is not worth waiting for.
    across = max(0.0, duration(profile(offset.imag, own.imag, mover.speed, acceleration)) - 0.12)
    run_up = speed * speed / (2 * acceleration)
    through = profile(offset.real + run_up, own.real, mover.speed, acceleration)
    if through.peak >= speed:
        along = duration(through) - speed / acceleration
    elif offset.real > -0.05 and own.real > -0.1 and across < 0.3:
        along = max(0.0, offset.real) / speed
    else:
        along = duration(profile(offset.real - run_up, own.real, mover.speed, acceleration)) + speed / acceleration
    return math.sqrt(along * along + across * across)


@kernel
def next_velocity(mover: Mover, wanted: complex, period: float) -> complex:
    """As near to `wanted` as the limits allow within one frame."""
    return mover.velocity + capped(capped(wanted, mover.speed) - mover.velocity, mover.acceleration * period)


@kernel
def turning_rate(error: float, spin: float, top_spin: float, acceleration: float) -> float:
    """The mean rate, over the lookahead, of the fastest turn through `error`."""
    return progress(profile(error, spin, top_spin, acceleration), LOOKAHEAD)[0] / LOOKAHEAD
