"""What the ball is doing: sliding, rolling, flying, held, hidden or lost."""

import math
from collections.abc import Callable

import numpy as np

from soccer_core.field import HULL_CONTACT, ROBOT_HEIGHT, Field
from soccer_core.geometry import Vec
from soccer_core.jit import kernel
from soccer_core.plane import Points
from soccer_core.vision import BallDetection
from soccer_core.world import BallState
from tracker_node import contact, possession
from tracker_node.ball_filter import ROLLING, BallEstimate
from tracker_node.cameras import NEVER, ONBOARD, SLOTS, Cameras, Records
from tracker_node.candidates import MAX_RIVALS, Candidates
from tracker_node.contact import DRIBBLER_DISTANCE, Body
from tracker_node.forecast import forecast_ball
from tracker_node.hypothesis import HIDDEN_TIMEOUT, Exposure, Hypothesis
from tracker_node.kick import STOPPED, KickEstimator
from tracker_node.launch import AT_REST, Departure, Launch, launch_from
from tracker_node.learning import BallLearner, Impact
from tracker_node.noise import HISTORY, OF_POSITION, OF_TIMING, measure_position_noise, new_noises
from tracker_node.possession import BallSensors
from tracker_node.rebounds import wall_ahead

ROBOT_MARGIN, CONTACT_LEAD = 0.04, 0.02  # a ball within so many metres and seconds of a robot may be touched
WALL_MARGIN = 0.1  # m, likewise
WALL_WATCH = 0.5  # m: a ball this near a wall or a goal line is watched for a rebound
COAST_TIMEOUT = 1.0  # s: an unseen ball rolls on for so long, and then lies still
DRIFT_TIMEOUT = 0.12  # s: after so long unseen, the filter's unexplained acceleration is dropped
SET_STATE_ERROR = 0.01  # m, beyond the noise: the error of a position that does not come from the filter
HIDDEN_CONFIDENCE = 0.5  # that a ball which vanished at a robot is still there
SOFT_KICK_GAIN, SPEED_JITTER = 0.5, 0.1  # m/s: a gain in speed that is a kick, and one that is nothing
SOFT_KICK_FRAMES = 4  # a younger track has no speed to compare


class BallTracker:
    """Follows the ball in the vision frame. Robots come as the tables of `Robots.at`."""

    def __init__(self, cameras: Cameras) -> None:
        self.learner = BallLearner()
        self._noises, self._history = new_noises(), np.zeros((SLOTS, HISTORY), complex)
        self.noise: float = self._noises["deviation"].item(OF_POSITION)  # the standard deviation of a detection
        self.kick: KickEstimator | None = None  # from a kick until the next touch
        self.holder: int | None = None  # the index of the robot that has the ball
        self.confidence = self.unseen = 0.0  # as in `Ball`, at the last cycle
        self._cameras = cameras
        self._candidates = Candidates(cameras, self.learner)
        self._impact: Impact | None = None  # the last one on a wall, until the rebound has been measured
        self._last_overhead = NEVER  # when an overhead camera last had it
        self._last_checked = NEVER  # when the filter was last checked against the robots and the walls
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
        self.noise, timing = _measure_noise(self._noises, self._history, slot, time, places[0])
        exposure, own, like_chip, claimed = Exposure(slot, time, self.noise, timing), places, None, None
        if ball and self._candidates.rivals:
            own = self._candidates.own_detections(ball, exposure, places)
        if ball and own:
            ball.predict(time, self.learner.physics)
            like_chip = kick.claim(exposure, own, ball.position) if kick else None
            if not (kick and kick.hop):
                claimed = ball.claim(exposure, own, self.learner.physics)
                if claimed is not None and not kick and not ball.near_contact:
                    ball.learn_biases(exposure)
            elif (claimed := like_chip) is not None:
                ball.note_seen(time)
        found = claimed is not None
        if claimed is not None:
            places.remove(claimed)
        if self._update_rivals(exposure, places, found, robots, like_chip is not None) if places else found:
            self._last_overhead = time

    def observe_onboard(self, time: float, place: complex, error: float, robots: Records) -> None:
        """Takes the ball from a robot's own camera, if no overhead camera has it."""
        if time - self._last_overhead > HIDDEN_TIMEOUT and not (self.kick and self.kick.hop):
            exposure, places, ball = Exposure(ONBOARD, time, error, 0.0), [place], self._candidates.ball
            if ball is None or ball.claim(exposure, places, self.learner.physics) is None:
                self._update_rivals(exposure, places, False, lambda: robots, like_chip=False)

    def _update_rivals(
        self, exposure: Exposure, places: list[complex], found: bool, robots: Callable[[], Records], like_chip: bool
    ) -> bool:
        """Hands the other detections to the rivals. Returns whether the frame had the ball, perhaps among them.

        With `like_chip`, one of them lies where a chip that is still in doubt should be seen.
        """
        candidates, ball, kick = self._candidates, self._candidates.ball, self.kick
        seen = candidates.update_rivals(exposure, places)
        if not seen or (found and not candidates.is_left_behind(seen, exposure.time, robots)):
            for rival in seen:
                rival.frames_beside_ball += 1
            return found
        airborne = bool(kick and kick.hop and kick.hop.at(exposure.time).height > ROBOT_HEIGHT)
        launch = candidates.elect(seen, exposure, robots(), airborne)
        if candidates.ball is None or candidates.ball is ball:
            return found
        # Until a chip is recognized, its parallax looks like one change of course after another.
        in_doubt = kick is not None and kick.may_fly and not kick.hop
        likely_chip = kick is not None and like_chip and kick.evidence > 0
        same_kick = kick is not None and kick.is_repeated_by(launch, exposure.time, candidates.ball.velocity)
        if not (in_doubt and (likely_chip or same_kick or (launch and not launch.touched))):
            self._begin_kick(launch, candidates.ball.first_detections)
        return True

    def _begin_kick(self, launch: Launch | None, detections: list[tuple[Exposure, complex]]) -> None:
        """Ends the last kick's estimator, and starts one on the launch, if there is one."""
        self._slowest = (math.inf, NEVER, 0j)
        if self.kick:
            self.kick.end()
        self.kick = launch and KickEstimator(launch, self._cameras, self.learner)
        if self.kick:
            for exposure, place in detections:
                self.kick.add(exposure, place)

    def end_cycle(self, time: float, robots: Records, sensors: BallSensors, field: Field) -> BallEstimate | None:
        """Returns the ball at the end of a camera cycle, and sets `holder`, `confidence` and `unseen`."""
        candidates, learner = self._candidates, self.learner
        candidates.review(time, field.lines)
        track = candidates.ball or self._start_in_dribbler(time, robots, sensors)
        if track is None:
            return None
        track.predict(time, learner.physics)
        ball = filtered = track.estimate(learner.model)
        place, (_, _, wall_x, wall_y) = ball.position, field.walls
        reach = HULL_CONTACT + ROBOT_MARGIN + 2 * self.noise + CONTACT_LEAD * abs(ball.velocity)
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
            self._notice_soft_kick(track, ball, robots)
            if not (hidden or track.near_contact) and ball.state is BallState.ROLLING and abs(ball.velocity) > STOPPED:
                learner.note_rolling(time, abs(ball.velocity), track.speed_error)
            if hidden or (track.near_contact and time > track.last_seen):
                ball = self._coasted(track, ball, robots, field)
        if self._impact or abs(place.real) > field.length / 2 - WALL_WATCH or abs(place.imag) > wall_y - WALL_WATCH:
            self._watch_walls(ball, time, free=not (near or flying) and time - track.last_seen < DRIFT_TIMEOUT)
        if flying or hidden:
            self._last_checked = time
            if ball is not filtered:
                track.set_state(ball.position, ball.velocity, SET_STATE_ERROR + self.noise)
            elif time - track.last_seen > DRIFT_TIMEOUT:
                track.set_state(ball.position, ball.velocity)
        self.holder = track.holder = holder.index if holder else None
        self.unseen = max(0.0, time - max(track.last_seen, candidates.last_sensed))
        self.confidence = track.confidence(time)
        if hidden:
            least = 1.0 if self.unseen < HIDDEN_TIMEOUT else HIDDEN_CONFIDENCE if near else 0.0
            self.confidence = max(self.confidence, least)
        return self.kick.hedged(ball, time) if self.kick and not flying else ball

    def _follow_kick(
        self, kick: KickEstimator, track: Hypothesis, ball: BallEstimate, time: float
    ) -> BallEstimate | None:
        """Updates the kick's estimator, and returns the ball if it flies."""
        kick.update(time, ball, track.near_contact)
        if kick.over:
            self.kick = None
        if kick.hop is None:
            return None
        track.slide = ROLLING
        return kick.hop.at(time)

    def _start_in_dribbler(self, time: float, robots: Records, sensors: BallSensors) -> Hypothesis | None:
        """Returns a first, hidden ball if a sensor has one that no camera has seen yet."""
        for index, has_ball in sensors.items():
            if has_ball and (robot := contact.find(robots, index)):
                place = robot.to_field(DRIBBLER_DISTANCE)
                self._candidates.ball = Hypothesis(self._cameras, time - 2 * HIDDEN_TIMEOUT, place, 0.0)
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
        """Returns the robot that holds the ball, if one does. `near` is the nearest that may touch it."""
        unseen = time - track.last_seen
        if unseen > HIDDEN_TIMEOUT and (holder := possession.hidden_holder(track, ball, unseen, robots, sensors)):
            return holder
        return near if near and possession.is_seen_holding(near, track, ball, sensors, self.noise) else None

    def _coasted(self, track: Hypothesis, ball: BallEstimate, robots: Records, field: Field) -> BallEstimate:
        """Returns an unseen ball, which passes through no robot and no wall, and in the end lies still."""
        duration = track.time - max(track.last_seen, self._last_checked)
        ball = contact.stopped_by_robots(ball.position - ball.velocity * duration, ball, duration, robots)
        place = Vec(ball.position.real, ball.position.imag)
        if track.time - track.last_seen > COAST_TIMEOUT or not field.walls.contains(place):
            return BallEstimate(complex(*field.walls.nearest(place)))
        return ball._replace(state=BallState.ROLLING) if ball.state is BallState.HELD else ball

    def _notice_soft_kick(self, track: Hypothesis, ball: BallEstimate, robots: Records) -> None:
        """Begins a kick if the ball has gained speed at a robot. Under heavy noise, a kick may never leave the gate."""
        speed, time = abs(ball.velocity), track.time
        slowest, when, where = self._slowest
        if track.frames < SOFT_KICK_FRAMES:
            return
        if speed < slowest + SPEED_JITTER:
            self._slowest = (speed if speed < slowest else slowest, time, ball.position)
        elif speed > slowest + SOFT_KICK_GAIN + 2 * track.speed_error and not (self.kick and self.kick.may_fly):
            self._slowest = (speed, time, ball.position)
            if track.slide[0] == NEVER and (slowest < AT_REST or contact.nearest(robots, where, 2 * HULL_CONTACT)):
                departure = Departure(time, ball.position, ball.velocity, track.speed_error)
                launch = launch_from(where, 0j, departure, robots, time)
                track.start_sliding(launch._replace(time=max(when, launch.time)), self.learner.model.roll_share)
                self._begin_kick(launch, [each for each in track.last_detections if each[0].time > launch.time])

    def _watch_walls(self, ball: BallEstimate, time: float, free: bool) -> None:
        """Notes a ball that is about to hit a wall, and measures the rebound if it stays `free`: seen and untouched."""
        if not free:
            self._impact = None
        elif self._impact is None:
            normal, is_goal = wall_ahead(self.learner.physics, ball.position, ball.velocity)
            self._impact = Impact(time, normal, -(ball.velocity / normal).real, is_goal) if normal else None
        elif time > self._impact.settled_time:
            self.learner.note_rebound(self._impact, time, ball.velocity)
            self._impact = None

    def forecast(self, ball: BallEstimate, duration: float, robots: Records, blocked: bool) -> BallEstimate:
        """Returns the last cycle's `ball` after `duration`. The robots, as they will stand, stop it if `blocked`."""
        track = self._candidates.ball
        if track and track.holder is not None and (holder := contact.find(robots, track.holder)):
            return holder.held_ball(track.held_at)
        later = forecast_ball(ball, duration, self.learner.model, self.learner.physics)
        if blocked and ball.height <= ROBOT_HEIGHT:
            return contact.stopped_by_robots(ball.position, later, duration, robots)
        return later


@kernel
def _measure_noise(noises: Records, history: Points, slot: int, time: float, place: complex) -> tuple[float, float]:
    """Takes one detection into the estimates, and returns the noise in position, and in this camera's timing."""
    measure_position_noise(noises, slot, history[slot], time, place)
    return noises[OF_POSITION].deviation, noises[OF_TIMING + slot].deviation
