"""The NumPy records that the physics kernel works on."""

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simulator_node.settings import Carpet, Chassis
from soccer_core.field import Field

Record = Any  # one row of a table, whose columns a kernel reads as attributes
Table = Any  # an array of such rows


def _floats(names: str) -> np.dtype[Any]:
    """Returns the type of a record of floats with these names."""
    return np.dtype([(name, np.float64) for name in names.split()])


# (wx, wy) is the velocity at which its spin alone would carry the ball: it rolls when that equals (vx, vy).
BALL = _floats("x y z vx vy vz wx wy")

# (ground_x, ground_y) is the ordered velocity in the field's frame; each `noise` is a draw from N(0, 1).
# `since_kick` counts up and `recharge` down. `drive_power` and `charge_rate` are shares, which a fault lowers from 1.
# The last line describes its latest touch of the ball.
ROBOT = _floats("""
    x y heading vx vy spin senses_ball recharge
    since_kick cos sin ground_x ground_y drive_noise speed_noise aim_noise backspin
    drive_power charge_rate
    touched kicked ball_x ball_y
""")

# `age` is zero for an order that has just arrived. With `turns`, its direction turns with the robot.
ORDER = _floats("forward left spin kick elevation forced dribble turns age")

# `other` is the second robot of a crash, or -1 for a touch, whose `speed` is that of a kick.
CONTACT = _floats("time robot other x y ball_x ball_y speed own_speed other_speed")


def as_matrix(table: Table) -> NDArray[np.float64]:
    """Returns a view of the table with a column for each field, which Python reads and writes faster than records."""
    matrix: NDArray[np.float64] = table.view(np.float64).reshape(len(table), len(table.dtype))
    return matrix


def constants(field: Field, chassis: Chassis, carpet: Carpet) -> Table:
    """Returns a table with one record, of everything that stays constant during play."""
    values = dataclasses.asdict(chassis) | dataclasses.asdict(carpet)
    values |= {
        "goal_line": field.length / 2,
        "goal_post": field.goal_width / 2,
        "goal_back": field.length / 2 + field.goal_depth,
        "wall_x": field.walls.max_x,
        "wall_y": field.walls.max_y,
    }
    return np.array([tuple(values.values())], _floats(" ".join(values)))
