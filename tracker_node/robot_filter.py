"""One robot's filter: its motion model, its gate, and its confidence (ZJUNlict eq. 3 and 4).

The position is a TRACK. The heading has a Kalman filter of its own, in the ROBOT record.
"""

import math

import numpy as np

from soccer_core.jit import kernel
from soccer_core.plane import capped, dot, norm
from tracker_node import kalman
from tracker_node import track as tracks
from tracker_node.cameras import NEVER, SLOTS, Record, Records
from tracker_node.drive import Motion, commanded_until, follow_commands, ideal_motion, is_driven
from tracker_node.kalman import ACCELERATION, ONLY_AXIS, POSITION, VELOCITY
from tracker_node.noise import HISTORY
from tracker_node.track import TREND_RATE, Noise, maneuver

CONFIDENCE_GAIN = 0.1  # per detection
CONFIDENCE_LOSS, UNCONFIRMED_LOSS = 0.5, 2.0  # per second unseen, above and below CONFIRMED
CONFIRMED = 0.25  # the confidence from which a robot is published
COAST_TIMEOUT = 0.15  # s: a robot that is unseen for longer is taken to slow down
DECAY_TIME = 0.4  # s: the time constant of unexplained acceleration, and of a driven robot's slip
EXTRAPOLATION_TIME = 0.1  # s: how long an opponent is expected to keep its acceleration
CRUISE_TIME = 1.15  # s: a robot is expected to have half its velocity left after so long
MAX_SPEED, MAX_ACCELERATION = 6.0, 10.0  # m/s and m/s²: no robot does more

ACCELERATION_NOISE = 0.003  # m²/s³; this and the next two are spectral densities of the process noise
FREE_JERK, DRIVEN_JERK = 12.0, 1.0  # m²/s⁵, without and with our commands as the control input
TURN_NOISE = 100.0  # rad²/m²: a heading's process noise over a position's
DRIVEN_TURN_SHARE = 0.1  # of that, since a gyroscope holds a commanded spin well

GATE, GATE_MARGIN = 3.5, 0.0015  # standard deviations, of a noise that is larger by this many metres
MAX_STEP = 0.25  # m: a further outlier is neither a camera's step nor a collision
STEP_TIMEOUT = 0.15  # s: two outliers, or two steps, that are further apart are unrelated
GROWTH_DEVIATIONS, MIN_GROWTH = 2.5, 0.3  # an innovation that grows by so many, and by this share, shows a collision
HEADING_GATE, HEADING_MARGIN = 4.0, 0.3  # standard deviations, and radians more
MAX_OUTLIERS = 3  # so many far ones in a row, and the robot is really there
OUTLIER_RADIUS = 0.15  # m: outliers this near each other are of one robot
RESTART_TIMEOUT = 0.04  # s: a robot that was seen more lately than this has not been moved
START_SIGMAS, START_ERROR, START_SPEED_ERROR = 10.0, 0.05, 1.5  # of a new track: standard deviations of noise, m, m/s
UNKNOWN_TURN, START_SPIN_ERROR = 10.0, 5.0  # standard deviations in radians, and per second
MAX_HEADING = 1e6  # a larger one is no angle

ROBOT = np.dtype(
    [
        ("confidence", float),  # when it was last seen
        ("last_seen", float),
        ("seen_position", complex),  # its last detection, less the camera's offset
        ("seen_heading", float),
        ("command_heading", float),  # the heading at which the next command will find it
        ("turn_state", float, 3),  # heading, spin and angular acceleration
        ("turn_covariance", float, (3, 3)),
        ("turn_trend", float),
        ("outliers", np.int64),  # in a row
        ("turn_outliers", np.int64),
        ("last_outlier", complex),
        ("last_identified", float),  # when it was last seen under its own id
        ("past_times", float, 3),  # for measuring the delay
        ("past_positions", complex, 3),
        ("step", complex, SLOTS),  # by camera: the last innovation outside the gate,
        ("step_time", float, SLOTS),  # its time, until the next detection has explained it,
        ("shift_time", float, SLOTS),  # and when one was last put down to the camera
        ("history", complex, (SLOTS, 2, HISTORY)),  # of position and heading, for measuring noise
    ]
)


@kernel
def confidence(robot: Record, time: float) -> float:
    """Returns the confidence that the robot is on the field, which falls while it is unseen."""
    loss = CONFIDENCE_LOSS if robot.confidence > CONFIRMED else UNCONFIRMED_LOSS
    return robot.confidence - loss * max(0.0, time - robot.last_seen)


@kernel
def estimate(track: Record, robot: Record) -> Motion:
    """Returns position, velocity, heading and spin at the track's own time."""
    return tracks.position(track), tracks.velocity(track), robot.turn_state[POSITION], robot.turn_state[VELOCITY]


@kernel
def predict(track: Record, robot: Record, drive: Record, time: float, delay: float) -> None:
    """Applies the Kalman predict step, up to `time`.

    For our robots the control input is the ideal drive's motion, and the filter carries only the slip: the difference
    from that motion. A robot that is blocked or pushed is therefore still estimated without bias.
    """
    dt = time - track.time
    if dt <= 0:
        return
    decay = math.exp(-dt / DECAY_TIME)
    coasting = time - robot.last_seen > COAST_TIMEOUT
    driven = not coasting and is_driven(drive, track.time - delay) and is_driven(drive, time - delay)
    before = after = 0j, 0j, 0.0, 0.0
    if driven:
        before, after = ideal_motion(drive, track.time - delay), ideal_motion(drive, time - delay)
    slip_kept = decay**2 if coasting else decay if driven else 1.0
    acceleration_kept = 0.0 if coasting else 1.0
    jerk = DRIVEN_JERK if driven else FREE_JERK

    slip = (tracks.velocity(track) - before[1]) * slip_kept
    tracks.put(track, tracks.position(track), slip, tracks.acceleration(track) * acceleration_kept)
    maneuvering = maneuver(norm(track.trend))
    kalman.predict(
        track.state,
        track.covariance,
        dt,
        decay,
        ACCELERATION_NOISE * (1 + maneuvering**2),
        jerk + FREE_JERK * maneuvering,
    )
    position, velocity = tracks.position(track) + after[0] - before[0], tracks.velocity(track) + after[1]
    tracks.put(track, position, velocity, tracks.acceleration(track))

    turn, share, maneuvering = robot.turn_state, DRIVEN_TURN_SHARE if driven else 1.0, maneuver(robot.turn_trend)
    turn[VELOCITY] = (turn[VELOCITY] - before[3]) * slip_kept
    turn[ACCELERATION] *= acceleration_kept
    acceleration, jerk = ACCELERATION_NOISE * (share + maneuvering**2), share * (jerk + FREE_JERK * maneuvering**2)
    kalman.predict(turn, robot.turn_covariance, dt, decay, TURN_NOISE * acceleration, TURN_NOISE * jerk)
    turn[POSITION] += after[2] - before[2]
    turn[VELOCITY] += after[3]
    track.time = time


@kernel
def extrapolate(track: Record, robot: Record, drive: Record, time: float, delay: float) -> Motion:
    """Returns the motion at a later time, and leaves the filter as it is.

    Our robots follow the commands that were sent. Beyond those, a robot keeps its acceleration for a moment, and its
    velocity fades as v / (1 + (t / CRUISE_TIME)²), since few drive straight on for long.
    """
    motion, start = estimate(track, robot), track.time
    acceleration, turn_acceleration = tracks.acceleration(track), robot.turn_state[ACCELERATION]
    until = min(time - delay, commanded_until(drive))
    if is_driven(drive, until) and until >= min(start, time) - delay:
        motion = follow_commands(drive, motion, start - delay, until)
        if until == time - delay:
            return motion
        start, acceleration, turn_acceleration = until + delay, 0j, 0.0
    (position, velocity, heading, spin), dt = motion, time - start
    accelerating = dt * EXTRAPOLATION_TIME / (EXTRAPOLATION_TIME + abs(dt))
    gained, spun = acceleration * accelerating, turn_acceleration * accelerating
    cruising, kept = CRUISE_TIME * math.atan(dt / CRUISE_TIME), 1 / (1 + (dt / CRUISE_TIME) ** 2)
    position, heading = position + (velocity + 0.5 * gained) * cruising, heading + (spin + spun / 2) * cruising
    return position, (velocity + gained) * kept, heading, (spin + spun) * kept


@kernel
def update(track: Record, cameras: Records, slot: int, time: float, seen: complex, noise: Noise) -> None:
    """Applies the Kalman update for a position, and keeps the state within what a robot can do."""
    tracks.update(track, cameras, slot, time, seen, noise)
    velocity, acceleration = tracks.velocity(track), tracks.acceleration(track)
    tracks.put(track, tracks.position(track), capped(velocity, MAX_SPEED), capped(acceleration, MAX_ACCELERATION))


@kernel
def gate(track: Record, robot: Record, cameras: Records, slot: int, time: float, seen: complex, noise: Noise) -> bool:
    """Returns whether a detection is to update this robot. Far outliers that agree restart the track."""
    if confidence(robot, time) > 0:
        residual, offset_variance = tracks.innovation(track, cameras, slot, time, seen)
        wider = noise[0] + GATE_MARGIN, noise[1]
        distance = norm(tracks.standardized(track, time, residual, offset_variance, wider))
        if distance < GATE:
            robot.outliers, robot.step_time[slot] = 0, NEVER
            return True
        if norm(residual) < MAX_STEP + GATE * noise[0]:
            return _explain_step(track, robot, slot, time, residual, norm(residual) / distance)
        agrees = norm(seen - robot.last_outlier) < OUTLIER_RADIUS + GATE * noise[0]
        robot.outliers, robot.last_outlier = robot.outliers + 1 if agrees else 1, seen
        if robot.outliers < MAX_OUTLIERS or time - robot.last_seen < RESTART_TIMEOUT:
            return False
    tracks.start(track, time, seen, START_SIGMAS * noise[0] + START_ERROR, START_SPEED_ERROR)
    kalman.reset(robot.turn_covariance, UNKNOWN_TURN, START_SPIN_ERROR, UNKNOWN_TURN)
    robot.turn_state[POSITION], robot.turn_state[VELOCITY], robot.turn_state[ACCELERATION] = robot.seen_heading, 0, 0
    robot.outliers, robot.turn_trend = 0, 0.0
    return True


@kernel
def _explain_step(track: Record, robot: Record, slot: int, time: float, step: complex, deviation: float) -> bool:
    """Prepares the track for an innovation outside the gate. Returns False while it may be a lone outlier.

    No drive can cause such a step, and the camera's next detection tells what did. If the step is gone, it was an
    outlier. If it is the same, the camera's view has shifted. If it has grown, the robot has collided.
    """
    before, elapsed = robot.step[slot], time - robot.step_time[slot]
    continued = dot(before, step) > 0
    just_shifted = continued and time - robot.shift_time[slot] < STEP_TIMEOUT
    robot.step[slot], robot.step_time[slot] = step, time
    if not (continued and 0 < elapsed < STEP_TIMEOUT):
        robot.shift_time[slot] = robot.shift_time[slot] if continued else NEVER
        return False
    robot.step_time[slot] = NEVER
    if just_shifted or norm(step) - norm(before) > max(GROWTH_DEVIATIONS * deviation, MIN_GROWTH * norm(before)):
        speed = max(norm(step - before), MIN_GROWTH * norm(step)) / elapsed
        tracks.add_impulse(track, deviation, speed, norm(step) / speed)
    else:
        tracks.shift(track, slot, time, step)
        robot.shift_time[slot] = time
    return True


@kernel
def update_heading(robot: Record, time: float, dt: float, heading: float, noise: float) -> None:
    """Applies the Kalman update for a heading that was seen at `time`, which is `dt` after the track's time."""
    state, covariance = robot.turn_state, robot.turn_covariance
    innovation = (heading - kalman.measure(state, ONLY_AXIS, dt) + math.pi) % math.tau - math.pi
    variance = kalman.variance(covariance, ONLY_AXIS, dt) + noise**2
    if abs(innovation) > HEADING_MARGIN + HEADING_GATE * math.sqrt(variance):
        robot.turn_outliers += 1
        if robot.turn_outliers < MAX_OUTLIERS:
            return
        kalman.reset(covariance, UNKNOWN_TURN, UNKNOWN_TURN, UNKNOWN_TURN)
        variance = kalman.variance(covariance, ONLY_AXIS, dt) + noise**2
    robot.turn_outliers = 0
    kalman.update(state, covariance, ONLY_AXIS, dt, innovation, variance)
    robot.turn_trend += TREND_RATE * (innovation / math.sqrt(variance) - robot.turn_trend)
    if time >= robot.last_seen:
        robot.seen_heading = heading
