"""One thing that may be the ball, with its filter and its confidence."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from soccer_core.models import BallModel
from soccer_core.world import BallState
from tracker_node import ball_filter
from tracker_node.ball_filter import GATE, OPEN_GATE, ROLLING, BallEstimate, Slide
from tracker_node.cameras import NEVER, Cameras, Records
from tracker_node.launch import Launch
from tracker_node.track import TRACK

CONFIDENCE_GAIN = 0.1  # per frame that shows it
CONFIDENCE_LOSS = 2.5  # per second, once it is hidden
HIDDEN_TIMEOUT = 0.04  # s: a ball that is unseen for longer is hidden or lost, not just missed in one frame
START_SIGMAS, START_ERROR, START_SPEED_ERROR = 10.0, 0.05, 4.0  # of a new track: standard deviations of noise, m, m/s
SPEED_PER_POSITION_ERROR = 20.0  # 1/s, when the filter's state is set from outside
REST_DEVIATIONS, MAX_REST_SPEED = 3.0, 0.3  # a speed below both of these, in deviations and m/s, is published as zero
FIRST_DETECTIONS, LAST_DETECTIONS = 32, 16  # are kept, in case they turn out to be of a kick


class Exposure(NamedTuple):
    """Which camera took a frame, when, and with how much noise."""

    slot: int  # the camera's index in the tracker's tables
    time: float
    noise: float  # the standard deviation of a position
    timing: float  # and of the time


class Hypothesis:
    """Follows the ball model between frames, and lets the Kalman filter take up what the model gets wrong."""

    def __init__(self, cameras: Cameras, time: float, place: complex, noise: float) -> None:
        self._cameras = cameras
        self._track = np.zeros(1, TRACK)
        ball_filter.start(self._track, time, place, START_SIGMAS * noise + START_ERROR, START_SPEED_ERROR)
        self.time, self.position, self.velocity = time, place, 0j  # the filter's state
        self.speed_error = START_SPEED_ERROR  # one standard deviation
        self.first_seen = self.last_seen = time
        self.first_detections: list[tuple[Exposure, complex]] = []
        self.last_detections: deque[tuple[Exposure, complex]] = deque(maxlen=LAST_DETECTIONS)
        self.frames = 0  # that showed it
        self.frames_beside_ball = 0  # that showed both it and the ball
        self.slide: Slide = ROLLING
        self.near_contact = False  # a robot or a wall is near enough to change its course
        self.holder: int | None = None  # the index of the robot that has it
        self.held_at = 0j  # and where, in that robot's frame
        self._confidence = 0.0  # when it was last seen

    def confidence(self, time: float) -> float:
        """Returns the confidence that it exists (ZJUNlict eq. 3)."""
        hidden = time - self.last_seen - HIDDEN_TIMEOUT
        return max(0.0, self._confidence - CONFIDENCE_LOSS * hidden) if hidden > 0 else self._confidence

    def predict(self, time: float, physics: Records) -> None:
        """Applies the Kalman predict step, unless the filter has reached `time` already."""
        if time > self.time:
            summary = ball_filter.predict(self._track, physics, time, self.slide, self.near_contact)
            (self.position, self.velocity, self.speed_error), self.slide = summary
            self.time = time

    def claim(self, exposure: Exposure, places: list[complex], physics: Records) -> complex | None:
        """Updates with the nearest of `places` and returns it, if it is within the gate."""
        self.predict(exposure.time, physics)
        place = places[0] if len(places) == 1 else min(places, key=lambda each: abs(each - self.position))
        return place if self.update(exposure, place, GATE if self.near_contact else OPEN_GATE) else None

    def update(self, exposure: Exposure, place: complex, gate: float = math.inf, stepped: bool = False) -> bool:
        """Applies the Kalman update, as `ball_filter.observe` describes. Returns whether it did."""
        slot, time, noise, timing = exposure
        result = ball_filter.observe(
            self._track, self._cameras.table, slot, time, place, (noise, timing), gate, stepped
        )
        (self.position, self.velocity, self.speed_error), accepted = result
        if accepted:
            self.note_seen(time)
            self.last_detections.append((exposure, place))
            if len(self.first_detections) < FIRST_DETECTIONS:
                self.first_detections.append((exposure, place))
        return accepted

    def start_sliding(self, launch: Launch, roll_share: float) -> None:
        """Lets the ball slide from the launch on. It keeps the part of its spin that is square to the push."""
        push = self.velocity - launch.incoming
        kept = abs((launch.incoming / push).imag * abs(push)) if push else abs(launch.incoming)
        self.slide = launch.time, float(roll_share), (1 - roll_share) * kept**2 / (abs(self.velocity) + MAX_REST_SPEED)

    def learn_biases(self, exposure: Exposure) -> None:
        """Compares the cameras that see it."""
        ball_filter.learn_biases(self._track, self._cameras.table, exposure.slot, exposure.time)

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

    def set_state(self, position: complex, velocity: complex, error: float = 0.0) -> None:
        """Sets the filter's state. With an `error` of position, the covariance starts anew too."""
        ball_filter.put(self._track, position, velocity, error, SPEED_PER_POSITION_ERROR * error)
        self.position, self.velocity = position, velocity
        self.speed_error = SPEED_PER_POSITION_ERROR * error or self.speed_error

    def estimate(self, model: BallModel) -> BallEstimate:
        """Returns the ball as the filter has it. One whose speed may be all noise is at rest."""
        speed = abs(self.velocity)
        if speed < MAX_REST_SPEED and speed < REST_DEVIATIONS * self.speed_error:
            return BallEstimate(self.position)
        if self.slide[0] == NEVER:
            return BallEstimate(self.position, self.velocity)
        roll_speed = ball_filter.roll_speed(self.slide, speed, float(model.slide), self.time)
        return BallEstimate(self.position, self.velocity, BallState.SLIDING, min(speed, roll_speed))
