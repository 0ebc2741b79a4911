"""Predicts all that moves: our robots by their plans, opponents and the ball by how they move now."""

import math
import struct
from collections.abc import Iterable, Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from planner_node.settings import ForecastSettings
from planner_node.trajectory import HORIZON, STEP, Bounds, enclose, steer
from soccer_core.field import MAX_ROBOT_ID
from soccer_core.jit import kernel
from soccer_core.plane import NO_LENGTH, Points, capped, dot, norm
from soccer_core.world import Robot, World

# Our robots have the rows of their ids. Opponents follow likewise, and the ball comes last.
FIRST_FOE = MAX_ROBOT_ID + 1
BALL = 2 * FIRST_FOE
ROWS = BALL + 1

# The kinds of row: what each means to the robot that is being planned.
ABSENT = 0
FOE = 1
MATE = 2  # a team-mate that has the right of way
YIELDER = 3  # a team-mate that will make way, given time
BYSTANDER = 4  # a robot that is taken to stay where it is, and is given no margin
INERT = 5  # a team-mate that is parked, unseen or cannot drive, and so never makes way

NOWHERE = complex(math.nan, math.nan)
STATE_SIZE = 6  # numbers for each row, in `states_of`
SENSELESS = 1e3  # no real position or velocity is this large

_pack = struct.Struct(f"{STATE_SIZE}d").pack  # faster than np.array

Kinds = NDArray[np.int64]


class Traffic:
    """One row for each robot and for the ball."""

    kinds: Annotated[Kinds, int, ROWS]
    positions: Annotated[Points, complex, ROWS]  # as in the world
    tracks: Annotated[Points, complex, ROWS, HORIZON + 1]  # predicted positions, STEP apart in time
    bounds: Annotated[Sequence[Bounds], Bounds, ROWS]  # of each track
    claims: Annotated[Points, complex, ROWS]  # where each will come to rest; NOWHERE if that is unknown
    past_velocities: Annotated[Points, complex, ROWS]  # low-pass filtered, to measure an opponent's acceleration


def states_of(world: World, unseen: Iterable[Robot]) -> NDArray[np.float64]:
    """Returns the row, x, y, vx, vy and inertness of each robot and of the ball, one after another.

    The `unseen` robots come after the friends, so that one which is among both ends up inert.
    """
    states = []
    broken = [each.id for each in world.health if not each.drives] if world.health else ()
    standing = (*unseen, *world.parked)
    groups = (0, world.friends, broken), (0, standing, range(FIRST_FOE)), (FIRST_FOE, world.foes, ())
    for first, robots, inert in groups:
        for robot in robots:
            if 0 <= (id := robot.id) <= MAX_ROBOT_ID:
                position, velocity = robot.position, robot.velocity
                states.append(_pack(first + id, position[0], position[1], velocity[0], velocity[1], id in inert))
    if world.ball:
        states.append(_pack(BALL, *world.ball.position, *world.ball.velocity, False))
    return np.frombuffer(b"".join(states))


@kernel
def predict(
    traffic: Traffic, states: NDArray[np.float64], period: float, brake: float, roll: float, weights: ForecastSettings
) -> None:
    """Fills in every row from `states_of` the world. `brake` is our robots' deceleration, and `roll` the ball's.

    Each of our robots that can drive is a YIELDER, on its last plan, until it has been planned again.
    """
    kinds, tracks, claims = traffic.kinds, traffic.tracks, traffic.claims
    for row in range(ROWS):
        kinds[row], claims[row] = ABSENT, NOWHERE
    for n in range(0, len(states), STATE_SIZE):
        row = int(states[n])
        position, velocity = complex(states[n + 1], states[n + 2]), complex(states[n + 3], states[n + 4])
        if not norm(position) + norm(velocity) < SENSELESS:
            continue
        kinds[row], traffic.positions[row] = YIELDER if row < FIRST_FOE else FOE, position
        if states[n + 5]:
            kinds[row], claims[row] = INERT, position
        shift = period / STEP
        planned = tracks[row, 0] + (tracks[row, 1] - tracks[row, 0]) * shift
        if kinds[row] == YIELDER and norm(planned - position) < weights.plan_tolerance:
            for i in range(HORIZON):
                tracks[row, i] += (tracks[row, i + 1] - tracks[row, i]) * shift
            enclose(traffic.bounds[row], tracks[row], HORIZON + 1)
            continue
        wanted, rate, until = 0j, roll if row == BALL else brake, HORIZON * STEP
        if FIRST_FOE <= row < BALL:
            acceleration = _foe_acceleration(traffic, row, velocity, period, weights)
            wanted = velocity + acceleration * weights.acceleration_time
            rate, until = norm(acceleration) + NO_LENGTH, weights.horizon
            if dot(wanted, velocity) < 0:  # one that brakes is likelier to stop than to turn back
                wanted = 0j
            if max(norm(velocity), norm(wanted)) < weights.standing_speed:
                claims[row], until = position, 0.0
        for i in range(HORIZON + 1):
            tracks[row, i] = steer(position, velocity, wanted, rate, min(i * STEP, until))[0]
        enclose(traffic.bounds[row], tracks[row], HORIZON + 1)


@kernel
def _foe_acceleration(
    traffic: Traffic, row: int, velocity: complex, period: float, weights: ForecastSettings
) -> complex:
    """Updates an opponent's filtered velocity v̄, and returns (v - v̄) / window, shrunk where it is mostly noise."""
    window, past = weights.acceleration_window, traffic.past_velocities
    past[row] += (velocity - past[row]) * (period / (period + window))
    acceleration = capped((velocity - past[row]) * (1 / window), weights.foe_acceleration)
    return acceleration * (norm(acceleration) / weights.foe_acceleration)
