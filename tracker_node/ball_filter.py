"""The Kalman filter of a ball on the ground. The two-phase model is its control input: the ball slides, then rolls."""

import math
from typing import NamedTuple

from soccer_core.geometry import Vec
from soccer_core.jit import kernel
from soccer_core.plane import dot, norm
from soccer_core.world import Ball, BallState
from tracker_node import kalman
from tracker_node import track as tracks
from tracker_node.cameras import NEVER, Record, Records
from tracker_node.kalman import AX, AY, VX, VY

MAX_SPEED = 10.0  # m/s: faster than any kick
GATE = 4.5  # standard deviations
GATE_MARGIN, STAMP_ERROR = 0.0005, 0.0007  # m and s: the gate allows for this much more than the measured noise
MAX_JUMP, JUMP_NOISES = 0.2, 6.0  # m, and standard deviations more: no gate is wider, however uncertain the track
DECAY_TIME = 1.0  # s: the time constant of unexplained acceleration
ROLL_JERK, SLIDE_JERK, MANEUVER_JERK = 0.05, 5.0, 3.0  # m²/s⁵; these are spectral densities of the process noise
FREE_ACCELERATION, CONTACT_ACCELERATION = 0.0005, 0.5  # m²/s³, in the open and next to a robot or a wall
MAX_CANCELLED_SLIDE = 0.6  # a ball whose filter cancels more of the model's braking does not slide
UNKNOWN_SPEED_VARIANCE = 1.0  # m²/s²: with more, it is too early to tell
ROLL_SPEED_ERROR, ROLL_ACCELERATION_ERROR = 0.03, 0.4  # standard deviations as a ball begins to roll

Friction = tuple[float, float, float]  # slide, roll and roll_share, as in BallModel
Summary = tuple[complex, complex, float, float]  # position, velocity, the speed's standard deviation, and kick time
_new = tuple.__new__  # much faster than a NamedTuple's own constructor


class BallEstimate(NamedTuple):
    """The first fields of a `Ball`, in the vision frame and with complex numbers for vectors."""

    position: complex
    velocity: complex = 0j
    state: BallState = BallState.ROLLING
    roll_speed: float = 0.0
    height: float = 0.0
    climb: float = 0.0
    bounces: int = 0

    def published(self, flipped: bool, confidence: float, unseen: float) -> Ball:
        """Returns it as a `Ball`, turned half round if `flipped`."""
        position, velocity = (-self[0], -self[1]) if flipped else self[:2]
        vectors = _new(Vec, (position.real, position.imag)), _new(Vec, (velocity.real, velocity.imag))
        return _new(Ball, (*vectors, *self[2:], confidence, unseen))


@kernel
def coast(speed: float, roll_speed: float, slide: float, roll: float, dt: float) -> tuple[float, float, float]:
    """Returns a ball's distance and speed after `dt`, and how long it slid. It rolls from `roll_speed` down."""
    sliding = min(dt, max(0.0, (speed - roll_speed) / slide))
    slid_to = speed - slide * sliding
    rolling = min(dt - sliding, slid_to / roll)
    distance = (speed - slide * sliding / 2) * sliding + (slid_to - roll * rolling / 2) * rolling
    return distance, slid_to - roll * rolling, sliding


@kernel
def predict(balls: Records, time: float, kick_time: float, near_contact: bool, friction: Friction) -> Summary:
    """Applies the Kalman predict step up to `time`. The `kick_time` is NEVER for a ball that rolls."""
    track = balls[0]
    dt, (slide, roll, roll_share) = time - track.time, friction
    if dt <= 0:
        return _summary(track, kick_time)
    velocity, speed = tracks.velocity(track), norm(tracks.velocity(track))
    distance, new_speed, sliding = coast(
        speed, roll_share * (speed + slide * (track.time - kick_time)), slide, roll, dt
    )
    # The direction of a velocity that is mostly noise is unknown, so friction acts on it only in part.
    per_speed = speed / (speed**2 + 4 * track.covariance[VX, VX])
    level = tracks.maneuver(norm(track.trend))
    acceleration = CONTACT_ACCELERATION * (1 + level) if near_contact else FREE_ACCELERATION * (1 + level**2)
    jerk = (SLIDE_JERK if sliding > 0 else ROLL_JERK) + MANEUVER_JERK * level
    kalman.predict(track.state, track.covariance, dt, math.exp(-dt / DECAY_TIME), acceleration, jerk)
    position = tracks.position(track) - velocity * (per_speed * (speed * dt - distance))
    velocity = tracks.velocity(track) - velocity * (per_speed * (speed - new_speed))
    tracks.put(track, position, velocity, tracks.acceleration(track))
    track.time = time
    # A ball that was deflected, or found on its way, may not slide at all. The filter then cancels the model's braking.
    cancelled = dot(velocity, tracks.acceleration(track)) * per_speed
    slides = sliding == dt and cancelled < MAX_CANCELLED_SLIDE * slide + math.sqrt(track.covariance[AX, AX])
    if kick_time > NEVER and not slides and track.covariance[VX, VX] <= UNKNOWN_SPEED_VARIANCE:
        _begin_rolling(track)
        kick_time = NEVER
    return _summary(track, kick_time)


@kernel
def _begin_rolling(track: Record) -> None:
    """Forgets the unexplained acceleration: what the model got wrong about the slide says nothing about the roll."""
    for v, a in ((VX, AX), (VY, AY)):
        track.state[a] = 0.0
        for other in range(len(track.state)):
            track.covariance[other, a] = track.covariance[a, other] = 0.0
        track.covariance[v, v] += ROLL_SPEED_ERROR**2
        track.covariance[a, a] = ROLL_ACCELERATION_ERROR**2


@kernel
def _summary(track: Record, kick_time: float) -> Summary:
    return tracks.position(track), tracks.velocity(track), math.sqrt(track.covariance[VX, VX]), kick_time


@kernel
def observe(
    balls: Records, cameras: Records, slot: int, time: float, seen: complex, noise: float, gated: bool
) -> tuple[bool, complex, complex, float]:
    """Applies the Kalman update, unless it is `gated` and the detection lies outside the gate.

    Returns whether it did, and the position, the velocity and the speed's standard deviation.
    """
    track = balls[0]
    # A long-lost ball's gate would take in any false detection, so it must be found again as a new hypothesis.
    near = norm(seen - tracks.position(track)) <= MAX_JUMP + JUMP_NOISES * noise + MAX_SPEED * (track.time - time)
    margin = GATE_MARGIN + STAMP_ERROR * norm(tracks.velocity(track))
    accepted = not gated or (near and tracks.mahalanobis(track, cameras, slot, time, seen, noise + margin) <= GATE)
    if accepted:
        tracks.update(track, cameras, slot, time, seen, noise)
    return accepted, tracks.position(track), tracks.velocity(track), math.sqrt(track.covariance[VX, VX])


@kernel
def start(balls: Records, time: float, place: complex, position_error: float, speed_error: float) -> None:
    """Starts the track at rest at `place`, with these standard deviations."""
    tracks.start(balls[0], time, place, position_error, speed_error)


@kernel
def learn_biases(balls: Records, cameras: Records, slot: int, time: float) -> None:
    """Moves the biases of the cameras that see the ball toward their disagreement about it."""
    tracks.learn_biases(balls[0], cameras, slot, time)


@kernel
def put(balls: Records, position: complex, velocity: complex, position_error: float, speed_error: float) -> None:
    """Sets the state. Unless the errors are zero, the covariance starts anew from them."""
    tracks.put(balls[0], position, velocity, 0j)
    if position_error:
        kalman.reset(balls[0].covariance, position_error, speed_error, 1.0)
