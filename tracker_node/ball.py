"""What the ball is doing: sliding, rolling, flying, held, hidden or lost."""

import math
from collections.abc import Callable

import numpy as np

from soccer_core.field import ROBOT_HEIGHT, Field
from soccer_core.flight import Flight
from soccer_core.geometry import Vec
from soccer_core.jit import kernel
from soccer_core.vision import BallDetection
from soccer_core.world import BallState
from tracker_node import contact, possession
from tracker_node.ball_filter import BallEstimate, coast
from tracker_node.cameras import NEVER, ONBOARD, SLOTS, Cameras, Records
from tracker_node.candidates import MAX_RIVALS, Candidates, Launch
from tracker_node.contact import DRIBBLER_DISTANCE, HULL_DISTANCE, Body
from tracker_node.hypothesis import HIDDEN_TIMEOUT, Exposure, Hypothesis
from tracker_node.kalman import Array
from tracker_node.kick import KickEstimator
from tracker_node.learning import BallLearner
from tracker_node.noise import HISTORY, measure_noise, new_estimate
from tracker_node.possession import BallSensors

NOISE, MIN_NOISE = 0.01, 0.0005  # m: the first guess, and the least that is believed
ROBOT_MARGIN, CONTACT_LEAD = 0.04, 0.02  # a ball within so many metres and seconds of a robot may be touched
WALL_MARGIN = 0.1  # m, likewise
COAST_TIMEOUT = 1.0  # s: an unseen ball rolls on for so long, and then lies still
DRIFT_TIMEOUT = 0.12  # s: after so long unseen, the filter's unexplained acceleration is dropped
OVERRULED_ERROR = 0.01  # m, beyond the noise: the error of a position that does not come from the filter
HIDDEN_CONFIDENCE = 0.5  # that a ball which vanished at a robot is still there
SAMPLE_RADIUS = 0.5  # m: a detection this near the ball goes to the kick's estimator
SAME_KICK_TIME, SAME_KICK_DISTANCE = 0.3, 0.1  # s and m
SOFT_KICK_GAIN, SPEED_JITTER = 0.5, 0.1  # m/s: a gain in speed that is a kick, and one that is nothing
SOFT_KICK_FRAMES, MAX_SOFT_KICK_AGE = 4, 0.1  # a younger track has no speed to compare; s


class BallTracker:
    """Follows the ball in the vision frame. Robots come as the tables of `Robots.at`."""

    def __init__(self, cameras: Cameras) -> None:
        self.learner = BallLearner()
        self.noise = NOISE  # the standard deviation of a detection
        self.kick: KickEstimator | None = None  # from a kick until the next touch
        self.holder: int | None = None  # the index of the robot that has the ball
        self.confidence = self.unseen = 0.0  # as in `Ball`, at the last cycle
        self._cameras = cameras
        self._candidates = Candidates(cameras.table)
        self._noises, self._history = new_estimate(NOISE, MIN_NOISE), np.zeros((SLOTS, 2, HISTORY))
        self._last_overhead = NEVER  # when an overhead camera last had it
        self._last_overruled = NEVER  # when the filter was last checked against the robots and the walls
        self._slowest = (math.inf, NEVER, 0j)  # its least speed since the last kick, and when and where it last had it

    def observe(self, slot: int, time: float, balls: list[BallDetection], robots: Callable[[], Records]) -> None:
        """Takes the balls in one overhead frame. The robots are seldom needed, and so come as a function."""
        ball, kick = self._candidates.ball, self.kick
        if len(balls) == 1:
            places = [complex(*balls[0].position)]
        else:
            places = [complex(*each.position) for each in sorted(balls, key=lambda each: -each.confidence)]
            if ball:
                places.sort(key=lambda place: abs(place - ball.position))
            del places[2 * MAX_RIVALS :]
        likeliest = places[0]
        self.noise = _measure_noise(self._noises, self._history, slot, time, likeliest)
        exposure, found = Exposure(slot, time, self.noise), False
        if ball and kick and kick.hop:
            found = self._claim_in_flight(ball, kick, exposure, places)
        elif ball:
            found = ball.claim(exposure, places, self.learner.friction)
            if kick and abs(likeliest - ball.position) < SAMPLE_RADIUS:
                kick.add(exposure, likeliest)
            elif found and not kick and not ball.near_contact:
                ball.learn_biases(exposure)
        if self._update_rivals(exposure, places, found, robots) if places else found:
            self._last_overhead = time

    def observe_onboard(self, time: float, place: complex, error: float, robots: Records) -> None:
        """Takes the ball from a robot's own camera, if no overhead camera has it."""
        if time - self._last_overhead > HIDDEN_TIMEOUT and not (self.kick and self.kick.hop):
            exposure, places, ball = Exposure(ONBOARD, time, error), [place], self._candidates.ball
            if not (ball and ball.claim(exposure, places, self.learner.friction)):
                self._update_rivals(exposure, places, False, lambda: robots)

    def _claim_in_flight(
        self, ball: Hypothesis, kick: KickEstimator, exposure: Exposure, places: list[complex]
    ) -> bool:
        """Hands the kick's estimator the detection that fits its flight, if there is one, and removes it."""
        expected, within = kick.expects(exposure)
        place = min(places, key=lambda each: abs(each - expected))
        if abs(place - expected) > within:
            return False
        places.remove(place)
        kick.add(exposure, place)
        ball.note_seen(exposure.time)
        return True

    def _update_rivals(
        self, exposure: Exposure, places: list[complex], found: bool, robots: Callable[[], Records]
    ) -> bool:
        """Hands the other detections to the rivals. Returns whether the frame had the ball, perhaps among them."""
        candidates, ball = self._candidates, self._candidates.ball
        seen = candidates.update_rivals(exposure, places, self.learner.friction)
        if found or not seen:
            for rival in seen:
                rival.frames_beside_ball += 1
            return found
        airborne = bool(self.kick and self.kick.hop and self.kick.hop.at(exposure.time).height > ROBOT_HEIGHT)
        launch = candidates.elect(seen, exposure, robots(), airborne)
        if candidates.ball is ball:
            return False
        self._begin_kick(launch, candidates.ball.first_detections if candidates.ball else [])
        return True

    def _begin_kick(self, launch: Launch | None, detections: list[tuple[Exposure, complex]]) -> None:
        """Starts a new estimator. A young one goes on: the parallax of a chip looks like one kick after another."""
        self._slowest = (math.inf, NEVER, 0j)
        if kick := self.kick:
            if launch and not kick.hop and launch.time - kick.time < SAME_KICK_TIME:  # noqa: SIM102
                if not (launch.by_kicker and abs(launch.origin - kick.origin) < SAME_KICK_DISTANCE):
                    return
            kick.end(self.noise)
        self.kick = KickEstimator(*launch, self._cameras, self.learner) if launch else None
        for exposure, place in detections:
            if self.kick and exposure.slot != ONBOARD:
                self.kick.add(exposure, place)

    def end_cycle(self, time: float, robots: Records, sensors: BallSensors, field: Field) -> BallEstimate | None:
        """Returns the ball at the end of a camera cycle, and sets `holder`, `confidence` and `unseen`."""
        candidates, friction = self._candidates, self.learner.friction
        candidates.review(time, field.lines)
        track = candidates.ball or self._start_in_dribbler(time, robots, sensors)
        if track is None:
            return None
        track.predict(time, friction)
        ball = filtered = track.estimate(friction)
        place, (_, _, wall_x, wall_y) = ball.position, field.walls
        reach = HULL_DISTANCE + ROBOT_MARGIN + 2 * self.noise + CONTACT_LEAD * abs(ball.velocity)
        near = contact.nearest(robots, place, reach)
        at_wall = abs(place.real) > wall_x - WALL_MARGIN or abs(place.imag) > wall_y - WALL_MARGIN
        track.near_contact = at_wall or near is not None
        hidden, holder = time - track.last_seen > HIDDEN_TIMEOUT, None
        if flying := self.kick and self._follow_kick(self.kick, track, ball, time):
            ball = flying
        elif (near or hidden) and (holder := self._find_holder(track, ball, time, near, robots, sensors)):
            ball = possession.hold(holder, track, ball, time, self.noise)
            self._slowest = (abs(ball.velocity), time, ball.position)
            if sensors.get(holder.index):
                candidates.last_sensed = time
        else:
            self._notice_soft_kick(track, ball, time)
            if hidden or (track.near_contact and time > track.last_seen):
                ball = self._coasted(track, ball, robots, field)
        if flying or hidden:
            self._last_overruled = time
            if ball is not filtered:
                track.overrule(ball.position, ball.velocity, OVERRULED_ERROR + self.noise)
            elif time - track.last_seen > DRIFT_TIMEOUT:
                track.overrule(ball.position, ball.velocity)
        self.holder = track.holder = holder.index if holder else None
        self.unseen = max(0.0, time - max(track.last_seen, candidates.last_sensed))
        self.confidence = track.confidence(time)
        if hidden:
            least = 1.0 if self.unseen < HIDDEN_TIMEOUT else HIDDEN_CONFIDENCE if near else 0.0
            self.confidence = max(self.confidence, least)
        return ball

    def _follow_kick(
        self, kick: KickEstimator, track: Hypothesis, ball: BallEstimate, time: float
    ) -> BallEstimate | None:
        """Updates the kick's estimator, and returns the ball if it flies."""
        kick.update(time, ball, track.near_contact, self.noise)
        if kick.over:
            self.kick = None
        if kick.hop is None:
            return None
        track.kick_time = NEVER
        return kick.hop.at(time)

    def _start_in_dribbler(self, time: float, robots: Records, sensors: BallSensors) -> Hypothesis | None:
        """Returns a first, hidden ball if a sensor has one that no camera has seen yet."""
        for index, has_ball in sensors.items():
            if has_ball and (robot := contact.find(robots, index)):
                place = robot.to_field(DRIBBLER_DISTANCE)
                self._candidates.ball = Hypothesis(self._cameras.table, time - 2 * HIDDEN_TIMEOUT, place, 0.0)
        return self._candidates.ball

    def _find_holder(
        self,
        track: Hypothesis,
        ball: BallEstimate,
        time: float,
        near: Body | None,
        robots: Records,
        sensors: BallSensors,
    ) -> Body | None:
        unseen = time - track.last_seen
        if unseen > HIDDEN_TIMEOUT and (holder := possession.hidden_holder(track, ball, unseen, robots, sensors)):
            return holder
        return near if near and possession.is_seen_holding(near, track, ball, sensors, self.noise) else None

    def _coasted(self, track: Hypothesis, ball: BallEstimate, robots: Records, field: Field) -> BallEstimate:
        """Returns an unseen ball, which passes through no robot and no wall, and in the end lies still."""
        duration = track.time - max(track.last_seen, self._last_overruled)
        ball = contact.stopped_by_robots(ball.position - ball.velocity * duration, ball, duration, robots)
        place = Vec(ball.position.real, ball.position.imag)
        if track.time - track.last_seen > COAST_TIMEOUT or not field.walls.contains(place):
            return BallEstimate(complex(*field.walls.nearest(place)))
        return ball._replace(state=BallState.ROLLING) if ball.state is BallState.HELD else ball

    def _notice_soft_kick(self, track: Hypothesis, ball: BallEstimate, time: float) -> None:
        """Begins a kick if the ball has gained speed. Under heavy noise, a kick may never leave the gate."""
        speed = abs(ball.velocity)
        slowest, when, where = self._slowest
        if track.frames < SOFT_KICK_FRAMES:
            return
        if speed < slowest + SPEED_JITTER:
            self._slowest = (speed if speed < slowest else slowest, time, ball.position)
        elif speed > slowest + SOFT_KICK_GAIN + 2 * track.speed_error and track.kick_time == NEVER:
            track.kick_time = max(when, time - MAX_SOFT_KICK_AGE)
            self._begin_kick(Launch(track.kick_time, where, False), [])

    def forecast(self, ball: BallEstimate, duration: float, robots: Records) -> BallEstimate:
        """Returns the last cycle's `ball` after `duration`, among the robots as they will then stand."""
        track = self._candidates.ball
        if track and track.holder is not None and (holder := contact.find(robots, track.holder)):
            return holder.held_ball(track.held_at)
        position, velocity, state, roll_speed = ball[:4]
        later = ball
        if state is BallState.FLYING:
            flown = Flight(ball.published(False, 1.0, 0.0), self.learner.model).at(duration)
            later = BallEstimate(complex(*flown.position), complex(*flown.velocity), *flown[2:7])
            if ball.height > ROBOT_HEIGHT:
                return later
        elif speed := abs(velocity):
            slide, roll, _ = self.learner.friction
            rolls_from = roll_speed if state is BallState.SLIDING else speed
            distance, new_speed, sliding = coast(speed, rolls_from, slide, roll, duration)
            state = state if sliding == duration and speed > rolls_from else BallState.ROLLING
            later = BallEstimate(
                position + velocity * (distance / speed), velocity * (new_speed / speed), state, roll_speed
            )
        return contact.stopped_by_robots(position, later, duration, robots)


@kernel
def _measure_noise(noises: Records, history: Array, slot: int, time: float, place: complex) -> float:
    """Takes one detection into the estimate of the noise, and returns its standard deviation."""
    measure_noise(noises[0], history[slot, 0], time, place.real, False)
    measure_noise(noises[0], history[slot, 1], time, place.imag, False)
    return noises[0].deviation
