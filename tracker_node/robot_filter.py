"""One robot's filter: its motion model, its gate, and its confidence (ZJUNlict eq. 3 and 4)."""

import math

import numpy as np

from soccer_core.jit import kernel
from tracker_node import kalman
from tracker_node.cameras import SLOTS, Record, Records
from tracker_node.drive import follow, ideal, is_driven
from tracker_node.kalman import HEADING, Array, X, Y

RISE = 0.1  # per picture
FALL = 0.5  # per second; four times that until the robot is believed
VALID = 0.25
BLIND = 0.15  # unseen for longer, a robot is taken to slow down
FADE_TIME = 0.4  # of unexplained acceleration, and of a drive's slip
TURN_SCALE = 100.0  # a heading's process noise over a position's
FREE_JERK, DRIVEN_JERK = 12.0, 1.0
SHOVE = 0.003
STRIKES = 3  # so many outliers in a row, and the robot is really there

ROBOT = np.dtype(
    [
        ("confidence", float),
        ("seen", float),
        ("pose", float, 3),  # as last seen
        ("aim", float),  # the heading at which the next command will find it
        ("strikes", np.int64),
        ("turn_strikes", np.int64),
        ("stray", float, 2),  # the last outlier
        ("past", float, (SLOTS, 3, 4)),  # for measuring noise
        ("marks", float, (3, 3)),  # for measuring the delay
    ]
)


@kernel
def confidence(robot: Record, time: float) -> float:
    return robot.confidence - (FALL if robot.confidence > VALID else 4 * FALL) * max(0.0, time - robot.seen)


@kernel
def advance(track: Record, robot: Record, drive: Record, time: float, delay: float) -> None:
    """The control input is the ideal drive's change of velocity, so a blocked or pushed robot leaves no bias."""
    dt = time - track.time
    if dt <= 0:
        return
    fade = math.exp(-dt / FADE_TIME)
    driven = is_driven(drive, track.time - delay) and is_driven(drive, time - delay)
    blind = time - robot.seen > BLIND
    before, after = np.zeros((3, 2)), np.zeros((3, 2))
    if driven and not blind:
        ideal(drive, track.time - delay, before)
        ideal(drive, time - delay, after)
    for axis in range(3):
        state = track.state[axis]
        state[1] -= before[axis, 1]
        if blind:
            state[1], state[2] = state[1] * fade**2, 0.0
        elif driven:
            state[1] *= fade
        kalman.coast(state, dt, fade)
        state[0] += after[axis, 0] - before[axis, 0]
        state[1] += after[axis, 1]
    jerk = DRIVEN_JERK if driven and not blind else FREE_JERK
    alarm = kalman.alarm(track.trend[X] ** 2 + track.trend[Y] ** 2)
    kalman.widen(track.spread, dt, fade, SHOVE * (1 + alarm**2), jerk + FREE_JERK * alarm)
    alarm = kalman.alarm(track.trend[HEADING] ** 2)
    calm = 0.1 if jerk == DRIVEN_JERK else 1.0  # a gyroscope holds a commanded spin well
    kalman.widen(
        track.turn_spread,
        dt,
        fade,
        TURN_SCALE * SHOVE * (calm + alarm**2),
        TURN_SCALE * (calm * jerk + FREE_JERK * calm * alarm**2),
    )
    track.time = time


@kernel
def predict(track: Record, drive: Record, time: float, delay: float, motion: Array) -> None:
    """Fills `motion` with position and velocity on each axis. Ours chase their commands from where they really are."""
    for axis in range(3):
        motion[axis, 0], motion[axis, 1] = track.state[axis, 0], track.state[axis, 1]
    dt = time - track.time
    if is_driven(drive, time - delay):
        follow(drive, motion, track.time - delay, time - delay)
    else:
        for axis in range(3):
            gained = track.state[axis, 2] * dt * FADE_TIME / (FADE_TIME + 4 * abs(dt))
            motion[axis, 0] += (motion[axis, 1] + gained / 2) * dt
            motion[axis, 1] += gained


@kernel
def accepts(
    track: Record, robot: Record, cameras: Records, slot: int, time: float, x: float, y: float, noise: float
) -> bool:
    """Whether a detection is this robot. Outliers that agree with each other move the track to them."""
    if confidence(robot, time) > 0:
        if kalman.surprise(track, cameras, slot, time, x, y, noise + 0.015) < 5:
            robot.strikes = 0
            return True
        agrees = math.hypot(x - robot.stray[X], y - robot.stray[Y]) < 0.15 + 5 * noise
        robot.strikes = robot.strikes + 1 if agrees else 1
        robot.stray[X], robot.stray[Y] = x, y
        if robot.strikes < STRIKES or time - robot.seen < 0.04:
            return False
    kalman.start(track, time, x, y, 10 * noise + 0.05, 1.5)
    kalman.loosen(track.turn_spread, 10.0, 5.0, 10.0)
    track.state[HEADING, 0] = robot.pose[HEADING]
    robot.strikes = 0
    return True


@kernel
def correct_heading(track: Record, robot: Record, time: float, heading: float, noise: float) -> None:
    dt = time - track.time
    miss = (heading - kalman.ahead(track.state[HEADING], dt) + math.pi) % math.tau - math.pi
    if abs(miss) > 0.3 + 4 * math.sqrt(kalman.variance_ahead(track.turn_spread, dt) + noise**2):
        robot.turn_strikes += 1
        if robot.turn_strikes < STRIKES:
            return
        kalman.loosen(track.turn_spread, 10.0, 10.0, 10.0)
    robot.turn_strikes = 0
    variance = kalman.variance_ahead(track.turn_spread, dt) + noise**2
    kalman.pull(track, HEADING, track.turn_spread, dt, miss, variance)
    kalman.narrow(track.turn_spread, dt, variance)
    if time >= robot.seen:
        robot.pose[HEADING] = heading
