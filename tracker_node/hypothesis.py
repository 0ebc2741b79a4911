"""One thing that may be the ball, with its filter and its confidence."""

from typing import NamedTuple

import numpy as np

from soccer_core.world import BallState
from tracker_node import ball_filter
from tracker_node.ball_filter import BallEstimate, Friction
from tracker_node.cameras import NEVER, Records
from tracker_node.track import TRACK

CONFIDENCE_GAIN = 0.1  # per frame that shows it
CONFIDENCE_LOSS = 2.5  # per second, once it is hidden
HIDDEN_TIMEOUT = 0.04  # s: a ball that is unseen for longer is hidden or lost, not just missed in one frame
START_NOISES, START_ERROR, START_SPEED_ERROR = 10.0, 0.05, 2.5  # a new track's position is off by 10 noises + 0.05 m
SPEED_PER_POSITION_ERROR = 20.0  # 1/s, when the filter is overruled
REST_DEVIATIONS, MAX_REST_SPEED = 3.0, 0.3  # a speed below both of these, in deviations and m/s, is published as zero
FIRST_DETECTIONS = 32  # are kept, in case it turns out to be a kick


class Exposure(NamedTuple):
    """Which camera took a frame, when, and with how much noise."""

    slot: int
    time: float
    noise: float


class Hypothesis:
    """Follows the ball model between frames, and lets the Kalman filter take up what the model gets wrong."""

    def __init__(self, cameras: Records, time: float, place: complex, noise: float) -> None:
        self._cameras = cameras
        self._track = np.zeros(1, TRACK)
        ball_filter.start(self._track, time, place, START_NOISES * noise + START_ERROR, START_SPEED_ERROR)
        self.time, self.position, self.velocity = time, place, 0j  # the filter's state
        self.speed_error = START_SPEED_ERROR  # one standard deviation
        self.first_seen = self.last_seen = time
        self.first_detections: list[tuple[Exposure, complex]] = []
        self.frames = 0  # that showed it
        self.frames_beside_ball = 0  # that showed both it and the ball
        self.kick_time = NEVER  # while it slides: when that began
        self.near_contact = False  # a robot or a wall is near enough to change its course
        self.holder: int | None = None  # the index of the robot that has it
        self.held_at = 0j  # and where, in that robot's frame
        self._confidence = 0.0  # when it was last seen

    def confidence(self, time: float) -> float:
        """Returns the confidence that it exists (ZJUNlict eq. 3)."""
        hidden = time - self.last_seen - HIDDEN_TIMEOUT
        return max(0.0, self._confidence - CONFIDENCE_LOSS * hidden) if hidden > 0 else self._confidence

    def predict(self, time: float, friction: Friction) -> None:
        """Applies the Kalman predict step, unless the filter has reached `time` already."""
        if time > self.time:
            summary = ball_filter.predict(self._track, time, self.kick_time, self.near_contact, friction)
            self.position, self.velocity, self.speed_error, self.kick_time = summary
            self.time = time

    def claim(self, exposure: Exposure, places: list[complex], friction: Friction) -> bool:
        """Updates with the nearest of `places` and removes it, if it is within the gate. Returns whether it was."""
        if not places:
            return False
        self.predict(exposure.time, friction)
        place = places[0] if len(places) == 1 else min(places, key=lambda each: abs(each - self.position))
        if accepted := self.update(exposure, place, gated=True):
            places.remove(place)
        return accepted

    def update(self, exposure: Exposure, place: complex, gated: bool) -> bool:
        """Applies the Kalman update, unless it is `gated` and `place` is outside the gate. Returns whether it did."""
        slot, time, noise = exposure
        result = ball_filter.observe(self._track, self._cameras, slot, time, place, noise, gated)
        accepted, self.position, self.velocity, self.speed_error = result
        if accepted:
            self.note_seen(time)
            if len(self.first_detections) < FIRST_DETECTIONS:
                self.first_detections.append((exposure, place))
        return accepted

    def learn_biases(self, exposure: Exposure) -> None:
        """Compares the cameras that see it."""
        ball_filter.learn_biases(self._track, self._cameras, exposure.slot, exposure.time)

    def note_seen(self, time: float) -> None:
        """Raises the confidence, once for each capture time."""
        if time > self.last_seen or not self.frames:
            self._confidence = min(1.0, self.confidence(time) + CONFIDENCE_GAIN)
            self.last_seen = time
            self.frames += 1

    def take_over_from(self, ball: "Hypothesis") -> None:
        """Inherits what is known about the ball that it replaces."""
        self._confidence = max(self._confidence, ball.confidence(self.last_seen))
        self.frames_beside_ball, self.near_contact = 0, ball.near_contact

    def overrule(self, position: complex, velocity: complex, error: float = 0.0) -> None:
        """Sets the filter's state. With an `error` of position, the covariance starts anew too."""
        ball_filter.put(self._track, position, velocity, error, SPEED_PER_POSITION_ERROR * error)
        self.position, self.velocity = position, velocity
        self.speed_error = SPEED_PER_POSITION_ERROR * error or self.speed_error

    def estimate(self, friction: Friction) -> BallEstimate:
        """Returns the ball as the filter has it. One whose speed may be all noise is at rest."""
        speed = abs(self.velocity)
        if speed < MAX_REST_SPEED and speed < REST_DEVIATIONS * self.speed_error:
            return BallEstimate(self.position)
        if self.kick_time == NEVER:
            return BallEstimate(self.position, self.velocity)
        slide, _, roll_share = friction
        roll_speed = roll_share * (speed + slide * (self.time - self.kick_time))
        return BallEstimate(self.position, self.velocity, BallState.SLIDING, min(speed, roll_speed))
