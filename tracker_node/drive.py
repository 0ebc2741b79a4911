"""What an ideal drive makes of the commands that we sent: it ramps to each at a fixed acceleration.

Times here are those of sending. Velocities are over the ground, in the vision frame.
"""

import numpy as np

from soccer_core.jit import kernel
from soccer_core.plane import norm
from tracker_node.cameras import Record

Motion = tuple[complex, complex, float, float]  # position, velocity, heading and spin

HISTORY = 128  # commands kept for each robot
COMMAND_TIMEOUT = 0.25  # s: a robot with no command for so long is predicted like an opponent
COMMAND_HOLD = 0.1  # s: the last command is expected to hold for so long
TURN_PER_METRE = 12.0  # rad/m: a drive's angular acceleration over its linear one

DRIVE = np.dtype(
    [
        ("count", np.int64),
        ("since", float),  # commands have come without a break from then on
        ("acceleration", float),
        ("sent", float, HISTORY),  # this and the rest are ring buffers
        ("wanted_velocity", complex, HISTORY),
        ("wanted_spin", float, HISTORY),
        ("position", complex, HISTORY),  # the ideal drive's motion as each command came
        ("velocity", complex, HISTORY),
        ("heading", float, HISTORY),
        ("spin", float, HISTORY),
    ]
)


@kernel
def is_driven(drive: Record, time: float) -> bool:
    """Returns whether one of our commands was in force at that time."""
    return drive.count > 0 and drive.since <= time < drive.sent[(drive.count - 1) % HISTORY] + COMMAND_TIMEOUT


@kernel
def commanded_until(drive: Record) -> float:
    """Returns the time up to which the commands are known."""
    return drive.sent[(drive.count - 1) % HISTORY] + COMMAND_HOLD


@kernel
def _ramp(value: complex, rate: complex, wanted: complex, acceleration: float, dt: float) -> tuple[complex, complex]:
    """Returns a value and its rate after `dt`, while the rate ramps to `wanted`."""
    needed = norm(wanted - rate) / acceleration
    ramping = min(dt, needed)
    gained = (wanted - rate) * (ramping / needed if needed > 0 else 0.0)
    return value + rate * dt + gained * (dt - ramping / 2), rate + gained


@kernel
def _obey(drive: Record, index: int, motion: Motion, dt: float) -> Motion:
    """Returns the motion after `dt` under the command at that index of the ring buffers."""
    position, velocity, heading, spin = motion
    position, velocity = _ramp(position, velocity, drive.wanted_velocity[index], drive.acceleration, dt)
    turn = _ramp(heading + 0j, spin + 0j, drive.wanted_spin[index] + 0j, TURN_PER_METRE * drive.acceleration, dt)
    return position, velocity, turn[0].real, turn[1].real


@kernel
def _in_force(drive: Record, time: float) -> int:
    """Returns the number of the last command that was sent by that time, by binary search."""
    low, high = max(0, drive.count - HISTORY), drive.count - 1
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (low, middle - 1) if drive.sent[middle % HISTORY] > time else (middle, high)
    return high


@kernel
def ideal_motion(drive: Record, time: float) -> Motion:
    """Returns the motion at that time of a robot that obeyed every command perfectly. Only its changes mean much."""
    index = _in_force(drive, time) % HISTORY
    motion = drive.position[index], drive.velocity[index], drive.heading[index], drive.spin[index]
    return _obey(drive, index, motion, max(0.0, time - drive.sent[index]))


@kernel
def follow_commands(drive: Record, motion: Motion, start: float, end: float) -> Motion:
    """Returns a real robot's motion after it has obeyed the commands in force between the two times."""
    for number in range(_in_force(drive, start), drive.count):
        until = end if number == drive.count - 1 else min(end, drive.sent[(number + 1) % HISTORY])
        if until > start:
            motion, start = _obey(drive, number % HISTORY, motion, until - start), until
    return motion


@kernel
def note_command(drive: Record, time: float, velocity: complex, spin: float, estimate: Motion) -> None:
    """Stores one command. After a timeout, the ideal drive starts from the `estimate` of the robot's own motion."""
    if is_driven(drive, max(time, drive.since)):
        time = max(time, drive.sent[(drive.count - 1) % HISTORY])
        motion = ideal_motion(drive, time)
    else:
        drive.count, drive.since = 0, time
        motion = 0j, estimate[1], 0.0, estimate[3]
    index = drive.count % HISTORY
    drive.sent[index], drive.wanted_velocity[index], drive.wanted_spin[index] = time, velocity, spin
    drive.position[index], drive.velocity[index], drive.heading[index], drive.spin[index] = motion
    drive.count += 1
