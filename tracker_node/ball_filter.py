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
from tracker_node.rebounds import MIN_IMPACT, coast, first_hit, rebound
from tracker_node.track import Noise

MAX_SPEED = 10.0  # m/s: faster than any kick
GATE = 4.5  # standard deviations
OPEN_GATE = 8.0  # along the path of a ball that nothing is near: only a wrong time can put it there
MAX_TIME_ERROR = 0.03  # s: so that wider gate ends where the ball gets in this time
GATE_MARGIN = 0.0005  # m: the gate allows for this much more than the measured noise
# No gate is wider than MAX_JUMP + JUMP_SIGMAS × the noise + JUMP_TIME × the speed's error.
MAX_JUMP, JUMP_SIGMAS, JUMP_TIME = 0.2, 6.0, 0.2
DECAY_TIME = 3.0  # s: the time constant of unexplained acceleration
ROLL_JERK, SLIDE_JERK, MANEUVER_JERK = 0.005, 5.0, 3.0  # m²/s⁵; these are spectral densities of the process noise
FREE_ACCELERATION, CONTACT_ACCELERATION = 0.002, 0.5  # m²/s³, in the open and next to a robot or a wall
MAX_CANCELLED_SLIDE = 0.6  # a ball whose filter cancels more of the model's braking does not slide
MIN_REBOUND_TIME = 0.2  # s: it takes so long to see whether a ball has left a wall faster than it will roll
UNKNOWN_SPEED_ERROR = 1.0  # m/s: with more, it is too early to tell
ROLL_SPEED_ERROR, ROLL_ACCELERATION_ERROR = 0.03, 0.4  # standard deviations as a ball begins to roll
REBOUND_ACCELERATION_ERROR = 1.2  # m/s², likewise after a wall, whose spin wears off more gradually
WALL_ERROR, REBOUND_ERROR = 0.03, 0.3  # standard deviations as it rebounds: m, and a share of the change in velocity
RESET_ACCELERATION_ERROR = 1.0  # m/s², and as the filter's state is set from outside

# When the ball began to slide, and the speed at which it will roll: a share of its speed then, plus a speed in m/s.
# The second part comes from spin that the ball had before. After a rebound it is all, and the share is 0.
Slide = tuple[float, float, float]
ROLLING: Slide = NEVER, 0.0, 0.0
Summary = tuple[complex, complex, float]  # position, velocity, and the speed's standard deviation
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
def roll_speed(slide: Slide, speed: float, deceleration: float, time: float) -> float:
    """Returns the speed at which a ball that now has `speed` begins to roll, or infinity if it rolls already."""
    start, share, extra = slide
    return math.inf if start == NEVER else extra + share * (speed + deceleration * (time - start))


@kernel
def predict(balls: Records, physics: Records, time: float, slide: Slide, near_contact: bool) -> tuple[Summary, Slide]:
    """Applies the Kalman predict step up to `time`. At a wall the ball rebounds, and its covariance grows.

    `physics` holds the ball model and the walls, as `rebounds.new_physics` makes it.
    """
    track, model = balls[0], physics[0]
    dt, start, velocity = time - track.time, tracks.position(track), tracks.velocity(track)
    speed = norm(velocity)
    distance, new_speed, sliding = coast(
        speed, roll_speed(slide, speed, model.slide, track.time), model.slide, model.roll, dt
    )
    # The direction of a velocity that is mostly noise is unknown, so friction acts on it only in part.
    inverse_speed = speed / (speed**2 + 4 * _speed_error(track) ** 2)
    maneuvering = tracks.maneuver(norm(track.trend))
    acceleration = (
        CONTACT_ACCELERATION * (1 + maneuvering) if near_contact else FREE_ACCELERATION * (1 + maneuvering**2)
    )
    jerk = (SLIDE_JERK if sliding > 0 else ROLL_JERK) + MANEUVER_JERK * maneuvering
    kalman.predict(track.state, track.covariance, dt, math.exp(-dt / DECAY_TIME), acceleration, jerk)
    position = tracks.position(track) - velocity * (inverse_speed * (speed * dt - distance))
    velocity = tracks.velocity(track) - velocity * (inverse_speed * (speed - new_speed))
    tracks.put(track, position, velocity, tracks.acceleration(track))
    track.time = time
    # A ball that was deflected, or found on its way, may not slide at all. The filter then cancels the model's braking.
    cancelled = dot(velocity, tracks.acceleration(track)) * inverse_speed
    acceleration_error = math.sqrt(max(track.covariance[AX, AX], track.covariance[AY, AY]))
    just_rebounded = slide[1] == 0 and time - slide[0] < MIN_REBOUND_TIME
    slides = (sliding == dt or just_rebounded) and cancelled < MAX_CANCELLED_SLIDE * model.slide + acceleration_error
    if slide[0] > NEVER and not slides and _speed_error(track) <= UNKNOWN_SPEED_ERROR:
        _begin_rolling(track, REBOUND_ACCELERATION_ERROR if slide[1] == 0 else ROLL_ACCELERATION_ERROR)
        slide = ROLLING
    share, normal, is_goal = first_hit(model, start, position)
    if share < math.inf and -dot(velocity, normal) > MIN_IMPACT:
        leaving, rolls_from = rebound(physics, velocity, normal, is_goal)
        age = (1 - share) * dt
        tracks.put(track, start + (position - start) * share + leaving * age, leaving, 0j)
        tracks.add_impulse(track, WALL_ERROR, REBOUND_ERROR * norm(leaving - velocity), age)
        slide = time - age, 0.0, rolls_from
    return _summary(track), slide


@kernel
def _begin_rolling(track: Record, acceleration_error: float) -> None:
    """Forgets the unexplained acceleration: what the model got wrong about the slide says nothing about the roll."""
    for v, a in ((VX, AX), (VY, AY)):
        track.state[a] = 0.0
        for other in range(len(track.state)):
            track.covariance[other, a] = track.covariance[a, other] = 0.0
        track.covariance[v, v] += ROLL_SPEED_ERROR**2
        track.covariance[a, a] = acceleration_error**2


@kernel
def _summary(track: Record) -> Summary:
    return tracks.position(track), tracks.velocity(track), _speed_error(track)


@kernel
def _speed_error(track: Record) -> float:
    """Returns the standard deviation of the velocity, on the axis where it is larger."""
    return math.sqrt(max(track.covariance[VX, VX], track.covariance[VY, VY]))


@kernel
def observe(
    balls: Records, cameras: Records, slot: int, time: float, seen: complex, noise: Noise, gate: float, stepped: bool
) -> tuple[Summary, bool]:
    """Applies the Kalman update, if the detection lies inside the gate.

    Across the direction of travel the gate is GATE standard deviations wide, and along it `gate`, as far as a wrong
    time explains. If the camera's view has `stepped`, the innovation is put down to its offset.
    Returns the state, and whether the detection was used.
    """
    track = balls[0]
    residual, offset_variance = tracks.innovation(track, cameras, slot, time, seen)
    if stepped:
        tracks.shift(track, slot, time, residual)
    off = tracks.standardized(track, time, residual, offset_variance, (noise[0] + GATE_MARGIN, noise[1]))
    # A long-lost ball's gate would take in any false detection, so it must be found again as a new hypothesis.
    near = norm(residual) <= MAX_JUMP + JUMP_SIGMAS * noise[0] + JUMP_TIME * _speed_error(track)
    along = gate if norm(residual) < MAX_TIME_ERROR * norm(tracks.velocity(track)) else GATE
    accepted = gate == math.inf or (near and (off.real / along) ** 2 + (off.imag / GATE) ** 2 <= 1)
    if accepted:
        tracks.update(track, cameras, slot, time, seen, noise)
    return _summary(track), accepted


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
        kalman.reset(balls[0].covariance, position_error, speed_error, RESET_ACCELERATION_ERROR)
