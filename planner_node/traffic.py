"""Where everything that moves will be: our robots by their plans, opponents and the ball by their velocities."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner_node.plane import Points, norm
from planner_node.trajectory import HORIZON, STEP, steer
from soccer_core.field import MAX_ROBOT_ID
from soccer_core.jit import kernel
from soccer_core.world import World

# Our robots have the rows of their ids. Opponents follow, and the ball comes last.
FIRST_FOE = MAX_ROBOT_ID + 1
BALL = 2 * FIRST_FOE

# What a row means to the robot that is being planned.
ABSENT = 0
FOE = 1
MATE = 2  # has the right of way
YIELDER = 3  # a team-mate that will make way, given time
BYSTANDER = 4  # a mere hull, which stays where it is

FORESIGHT = 1.0  # s for which a moving opponent is taken to drive on
STANDING_SPEED = 0.3  # anything slower is taken to stay


class Traffic(NamedTuple):
    kinds: NDArray[np.int64]
    tracks: Points  # [row, sample]
    claims: Points  # where each will come to rest; NaN if nobody knows


def new_traffic() -> Traffic:
    rows = BALL + 1
    return Traffic(np.zeros(rows, np.int64), np.zeros((rows, HORIZON + 1), complex), np.zeros(rows, complex))


def foresee(traffic: Traffic, world: World, period: float) -> None:
    """Starts a cycle. Each of our robots is a YIELDER, on its last plan, until it has been planned again."""
    states = [(robot.id, *robot.position, *robot.velocity) for robot in world.friends]
    states += [
        (row, *foe.position, *foe.velocity) for row, foe in zip(range(FIRST_FOE, BALL), world.foes, strict=False)
    ]
    if world.ball:
        states.append((BALL, *world.ball.position, *world.ball.velocity))
    table = np.array(states, np.float64).reshape(-1, 5)
    _foresee(traffic, table, period, float(world.limits.acceleration), float(world.ball_model.roll))


@kernel
def _foresee(traffic: Traffic, states: NDArray[np.float64], period: float, braking: float, roll: float) -> None:
    kinds, tracks, claims = traffic
    for row in range(len(kinds)):
        kinds[row], claims[row] = ABSENT, np.nan
    for n in range(len(states)):
        row = int(states[n, 0])
        position, velocity = complex(states[n, 1], states[n, 2]), complex(states[n, 3], states[n, 4])
        speed = norm(velocity)
        if not norm(position) + speed < np.inf:
            continue
        kinds[row] = YIELDER if row < FIRST_FOE else FOE
        standing = FIRST_FOE <= row < BALL and speed < STANDING_SPEED
        if standing:
            claims[row] = position
        shift = min(1.0, period / STEP)
        on_plan = norm(tracks[row, 0] + (tracks[row, 1] - tracks[row, 0]) * shift - position) < 0.05
        for i in range(HORIZON + 1):
            if row < FIRST_FOE and on_plan:
                tracks[row, i] += (tracks[row, min(i + 1, HORIZON)] - tracks[row, i]) * shift
            elif row < FIRST_FOE or row == BALL:
                tracks[row, i] = steer(position, velocity, 0j, roll if row == BALL else braking, i * STEP)[0]
            else:
                tracks[row, i] = position if standing else position + velocity * min(i * STEP, FORESIGHT)
