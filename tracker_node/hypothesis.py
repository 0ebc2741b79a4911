"""One thing that may be the ball, and its filter over the ground."""

import math
from typing import NamedTuple

import numpy as np

from soccer_core.geometry import ZERO, Vec
from soccer_core.jit import kernel
from soccer_core.models import BallModel
from soccer_core.world import Ball, BallState
from tracker_node import kalman
from tracker_node.cameras import Record, Records
from tracker_node.kalman import NEVER, TRACK, X, Y

RISE = 0.1  # of confidence, per picture
FALL = 2.5  # per second
FASTEST = 10.0
MISSED = 0.04  # unseen for longer, a ball is hidden or lost
STAMP_ERROR = 0.0007  # in any picture's time; a fast ball turns it into an error of place
GATE = 4.5  # standard deviations
FADE_TIME = 1.0
ROLL_JERK, SLIDE_JERK, ALARM_JERK = 0.05, 5.0, 3.0
FREE_SHOVE, TOUCH_SHOVE = 0.0005, 0.5


class View(NamedTuple):
    """Which camera looked, when, and how noisy it is."""

    slot: int
    time: float
    noise: float


class Hypothesis:
    """Follows the ball model between pictures; the filter takes up what the model gets wrong."""

    def __init__(self, cameras: Records, time: float, place: Vec, noise: float) -> None:
        self._cameras = cameras
        self.track = np.zeros(1, TRACK)[0]
        self._state = self.track["state"]
        kalman.start(self.track, time, place.x, place.y, 10 * noise + 0.05, 2.5)
        self.time = self.born = self.seen = time
        self.trail: list[tuple[View, Vec]] = []  # its first detections
        self.pictures = 0
        self.kicked = NEVER  # while it slides: when that began
        self.touched = False  # a robot or a wall is near enough to change its course
        self.holder: int | None = None  # the index of the robot that has it
        self.grip = ZERO  # and where, in that robot's frame
        self.beside_ball = 0  # pictures that showed both this and the ball
        self._confidence = 0.0

    @property
    def position(self) -> Vec:
        return Vec(self._state.item(X, 0), self._state.item(Y, 0))

    @property
    def velocity(self) -> Vec:
        return Vec(self._state.item(X, 1), self._state.item(Y, 1))

    @property
    def speed_error(self) -> float:
        return math.sqrt(self.track["spread"].item(1, 1))

    def confidence(self, time: float) -> float:
        """ZJUNlict eq. 3."""
        return max(0.0, self._confidence - FALL * max(0.0, time - self.seen - MISSED))

    def advance(self, time: float, model: BallModel) -> None:
        if time > self.time:
            if not _roll(self.track, time, self.kicked, self.touched, model.slide, model.roll, model.roll_share):
                self.kicked = NEVER
            self.time = time

    def claim(self, view: View, places: list[Vec], model: BallModel) -> bool:
        """Takes the nearest detection out of `places`, if that is within the gate."""
        if not places:
            return False
        slot, time, noise = view
        self.advance(time, model)
        here = self.position
        place = min(places, key=here.distance)
        # A long-lost ball's gate would take in any ghost: it must be found again as a new hypothesis.
        if place.distance(here) > 0.2 + 6 * noise + FASTEST * (self.time - time):
            return False
        leeway = 0.0005 + STAMP_ERROR * self.velocity.length
        if kalman.surprise(self.track, self._cameras, slot, time, place.x, place.y, noise + leeway) > GATE:
            return False
        self.correct(view, place)
        places.remove(place)
        return True

    def correct(self, view: View, place: Vec) -> None:
        kalman.correct(self.track, self._cameras, view.slot, view.time, place.x, place.y, view.noise)
        self.note_seen(view.time)
        if len(self.trail) < 32:
            self.trail.append((view, place))

    def compare_cameras(self, view: View) -> None:
        kalman.compare_cameras(self.track, self._cameras, view.slot, view.time)

    def note_seen(self, time: float) -> None:
        if time > self.seen or not self.pictures:
            self._confidence = min(1.0, self.confidence(time) + RISE)
            self.seen, self.pictures = time, self.pictures + 1

    def succeed(self, other: "Hypothesis") -> None:
        """Takes over as the ball."""
        self._confidence = max(self._confidence, other.confidence(self.seen))
        self.beside_ball, self.touched = 0, other.touched

    def put(self, position: Vec, velocity: Vec, error: float = 0.0) -> None:
        """Overrules the filter. With an `error`, it also forgets how sure it was."""
        self._state[:2] = (position.x, velocity.x, 0.0), (position.y, velocity.y, 0.0)
        if error:
            kalman.loosen(self.track["spread"], error, 20 * error, 1.0)

    def ball(self, model: BallModel) -> Ball:
        velocity = self.velocity
        speed = velocity.length
        if speed < min(0.3, 3 * self.speed_error):
            return Ball(self.position)
        if self.kicked == NEVER:
            return Ball(self.position, velocity)
        roll_speed = model.roll_share * (speed + model.slide * (self.time - self.kicked))
        return Ball(self.position, velocity, BallState.SLIDING, min(speed, roll_speed))


@kernel
def _roll(track: Record, time: float, kicked: float, touched: bool, slide: float, roll: float, share: float) -> bool:
    """Moves the track on. True if the ball still slides."""
    dt, state = time - track.time, track.state
    speed = math.hypot(state[X, 1], state[Y, 1])
    roll_speed = share * (speed + slide * (track.time - kicked))
    sliding = min(dt, max(0.0, (speed - roll_speed) / slide))
    rolling = min(dt - sliding, (speed - slide * sliding) / roll)
    lost_speed = slide * sliding + roll * rolling
    lost_way = slide * sliding * (dt - sliding / 2) + roll * rolling * (dt - sliding - rolling / 2)
    fade = math.exp(-dt / FADE_TIME)
    # The direction of a speed that is mostly noise is unknown, so friction is eased in.
    per_speed = speed / (speed**2 + 4 * track.spread[1, 1])
    for axis in range(2):
        along = state[axis, 1] * per_speed
        kalman.coast(state[axis], dt, fade)
        state[axis, 0] -= along * lost_way
        state[axis, 1] -= along * lost_speed
    alarm = kalman.alarm(track.trend[X] ** 2 + track.trend[Y] ** 2)
    shove = TOUCH_SHOVE * (1 + alarm) if touched else FREE_SHOVE * (1 + alarm**2)
    kalman.widen(track.spread, dt, fade, shove, (SLIDE_JERK if sliding > 0 else ROLL_JERK) + ALARM_JERK * alarm)
    track.time = time
    # A ball that was deflected, or found on its way, may not skid at all. The filter then cancels the model's braking.
    cancelled = (state[X, 1] * state[X, 2] + state[Y, 1] * state[Y, 2]) * per_speed
    skids = cancelled < 0.6 * slide + math.sqrt(track.spread[2, 2])
    slides = (sliding == dt and skids) or (kicked > NEVER and track.spread[1, 1] > 1.0)
    if kicked > NEVER and not slides:
        state[X, 2] = state[Y, 2] = 0.0  # what the slide's model got wrong says nothing of the roll
        for order in range(2):
            track.spread[order, 2] = track.spread[2, order] = 0.0
        track.spread[1, 1] += 0.03**2
        track.spread[2, 2] = 0.4**2
    return slides
