"""What an ideal drive makes of the commands that we sent. Times here are those of sending."""

import math

import numpy as np

from soccer_core.jit import kernel
from tracker_node.cameras import Record
from tracker_node.kalman import HEADING, Array, X, Y

DEPTH = 128
SILENCE = 0.25  # a robot with no command for so long moves like anyone's
TURN_PER_METRE = 12.0  # a drive's angular acceleration over its linear one

DRIVE = np.dtype(
    [
        ("count", np.int64),
        ("since", float),  # commands have come without a break from then on
        ("acceleration", float),
        ("sent", float, DEPTH),  # the rest are rings
        ("wanted", float, (DEPTH, 3)),  # over the ground, in the vision frame
        ("motion", float, (DEPTH, 3, 2)),  # the ideal drive's position and velocity as the command came
    ]
)


@kernel
def is_driven(drive: Record, time: float) -> bool:
    return drive.count > 0 and drive.since <= time < drive.sent[(drive.count - 1) % DEPTH] + SILENCE


@kernel
def _chase(motion: Array, wanted: Array, acceleration: float, dt: float) -> None:
    """Moves `motion` on by `dt`, its velocity ramping to the wanted one."""
    gap = math.hypot(wanted[X] - motion[X, 1], wanted[Y] - motion[Y, 1])
    for axis in range(3):
        change = wanted[axis] - motion[axis, 1]
        needed = (abs(change) / TURN_PER_METRE if axis == HEADING else gap) / acceleration
        ramp = min(dt, needed)
        gained = change * ramp / needed if needed > 0 else 0.0
        motion[axis, 0] += motion[axis, 1] * dt + gained * (dt - ramp / 2)
        motion[axis, 1] += gained


@kernel
def _in_force(drive: Record, time: float) -> int:
    """The number of the command in force at that time."""
    number = drive.count - 1
    while number > max(0, drive.count - DEPTH) and drive.sent[number % DEPTH] > time:
        number -= 1
    return number


@kernel
def ideal(drive: Record, time: float, motion: Array) -> None:
    """Fills `motion` with the ideal drive's position and velocity on each axis."""
    index = _in_force(drive, time) % DEPTH
    for axis in range(3):
        motion[axis, 0], motion[axis, 1] = drive.motion[index, axis, 0], drive.motion[index, axis, 1]
    _chase(motion, drive.wanted[index], drive.acceleration, max(0.0, time - drive.sent[index]))


@kernel
def follow(drive: Record, motion: Array, start: float, end: float) -> None:
    """Moves a real robot's `motion` on, through the commands sent between the two times."""
    for number in range(_in_force(drive, start), drive.count):
        until = end if number == drive.count - 1 else min(end, drive.sent[(number + 1) % DEPTH])
        if until > start:
            _chase(motion, drive.wanted[number % DEPTH], drive.acceleration, until - start)
            start = until


@kernel
def command(drive: Record, state: Array, time: float, wanted: Array, acceleration: float) -> None:
    """Notes one command. After a silence, the ideal drive starts from the robot's own `state`."""
    motion = np.empty((3, 2))
    drive.acceleration = acceleration
    if is_driven(drive, max(time, drive.since)):
        time = max(time, drive.sent[(drive.count - 1) % DEPTH])
        ideal(drive, time, motion)
    else:
        drive.count, drive.since = 0, time
        for axis in range(3):
            motion[axis, 0], motion[axis, 1] = 0.0, state[axis, 1]
    index = drive.count % DEPTH
    drive.sent[index] = time
    for axis in range(3):
        drive.wanted[index, axis] = wanted[axis]
        drive.motion[index, axis, 0], drive.motion[index, axis, 1] = motion[axis, 0], motion[axis, 1]
    drive.count += 1
