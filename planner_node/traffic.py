"""Where everything that moves will be: our robots by their plans, opponents and the ball by how they move now."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner_node.trajectory import HORIZON, STEP, steer
from soccer_core.field import MAX_ROBOT_ID
from soccer_core.jit import kernel
from soccer_core.plane import Points, capped, dot, norm
from soccer_core.world import World

# Our robots have the rows of their ids. Opponents follow likewise, and the ball comes last.
FIRST_FOE = MAX_ROBOT_ID + 1
BALL = 2 * FIRST_FOE

# What a row means to the robot that is being planned.
ABSENT = 0
FOE = 1
MATE = 2  # has the right of way
YIELDER = 3  # a team-mate that will make way, given time
BYSTANDER = 4  # a mere hull, which stays where it is

FORESIGHT = 1.0  # s for which a moving opponent is taken to drive on
STANDING_SPEED = 0.4  # anything slower is taken to stay
AGILITY = 4.0  # m/s², of an opponent
TREND_MEMORY = 0.15  # s over which an opponent's acceleration is judged
TREND_TIME = 0.3  # s for which that is taken to go on
ON_PLAN = 0.05  # a robot that is further than this from its last plan is taken to brake instead


class Traffic(NamedTuple):
    kinds: NDArray[np.int64]
    tracks: Points  # [row, sample]
    claims: Points  # where each will come to rest; NaN if nobody knows


class Forecast:
    """Keeps `traffic` up to date."""

    def __init__(self) -> None:
        rows = BALL + 1
        self.traffic = Traffic(
            np.zeros(rows, np.int64), np.zeros((rows, HORIZON + 1), complex), np.zeros(rows, complex)
        )
        self._recent = np.zeros(rows, complex)  # each opponent's velocity, as it was about TREND_MEMORY ago

    def update(self, world: World, period: float) -> None:
        """Starts a cycle. Each of our robots is a YIELDER, on its last plan, until it has been planned again."""
        states = [(robot.id, *robot.position, *robot.velocity) for robot in world.friends]
        states += [(FIRST_FOE + foe.id, *foe.position, *foe.velocity) for foe in world.foes]
        if world.ball:
            states.append((BALL, *world.ball.position, *world.ball.velocity))
        table = np.array(states, np.float64).reshape(-1, 5)
        braking, roll = float(world.limits.acceleration), float(world.ball_model.roll)
        _foresee(self.traffic, self._recent, table, period, braking, roll)


@kernel
def _foresee(
    traffic: Traffic, recent: Points, states: NDArray[np.float64], period: float, braking: float, roll: float
) -> None:
    kinds, tracks, claims = traffic
    for row in range(len(kinds)):
        kinds[row], claims[row] = ABSENT, np.nan
    for n in range(len(states)):
        row = int(states[n, 0])
        position, velocity = complex(states[n, 1], states[n, 2]), complex(states[n, 3], states[n, 4])
        kinds[row] = YIELDER if row < FIRST_FOE else FOE
        shift = period / STEP
        if row < FIRST_FOE and norm(tracks[row, 0] + (tracks[row, 1] - tracks[row, 0]) * shift - position) < ON_PLAN:
            for i in range(HORIZON):
                tracks[row, i] += (tracks[row, i + 1] - tracks[row, i]) * shift
            continue
        wanted, rate, until = 0j, roll if row == BALL else braking, HORIZON * STEP
        if FIRST_FOE <= row < BALL:
            recent[row] += (velocity - recent[row]) * (period / (period + TREND_MEMORY))
            trend = capped((velocity - recent[row]) * (1 / TREND_MEMORY), AGILITY)
            trend *= norm(trend) / AGILITY  # a small one is mostly noise
            wanted, rate, until = velocity + trend * TREND_TIME, norm(trend) + 1e-9, FORESIGHT
            if dot(wanted, velocity) < 0:  # one that brakes is likelier to stop than to turn back
                wanted = 0j
            if max(norm(velocity), norm(wanted)) < STANDING_SPEED:
                claims[row], until = position, 0.0
        for i in range(HORIZON + 1):
            tracks[row, i] = steer(position, velocity, wanted, rate, min(i * STEP, until))[0]
