"""Which detection is the ball, and what the ball is doing."""

import math

import numpy as np

from soccer_core.field import Field
from soccer_core.flight import Flight
from soccer_core.geometry import ZERO, Vec
from soccer_core.models import BallModel
from soccer_core.vision import BallDetection
from soccer_core.world import Ball, BallState
from tracker_node import contact, kalman
from tracker_node.cameras import ONBOARD, SLOTS, Cameras
from tracker_node.contact import HULL, Body
from tracker_node.hypothesis import FASTEST, Hypothesis
from tracker_node.kalman import NEVER, Array, X, Y
from tracker_node.noise import measure, unknown_noise

GATE = 4.5  # standard deviations
MOST_RIVALS = 8
VALID = 0.25
MISSED = 0.04  # unseen for longer, the ball is hidden or lost
LONGEST_COAST = 1.0


class BallTracker:
    """Keeps several hypotheses. A kick is a new one that appears beside the ball as the ball goes missing."""

    def __init__(self, cameras: Cameras) -> None:
        self.model = BallModel()
        self.noise = unknown_noise(0.01, least=0.0007)
        self.holder: int | None = None
        self._cameras = cameras
        self._past = np.zeros((SLOTS, 2, 4))
        self._main: Hypothesis | None = None
        self._rivals: list[Hypothesis] = []
        self._former: Hypothesis | None = None  # the ball before the last kick, in case that was a ghost
        self._grip = ZERO
        self._felt = self._overhead = NEVER  # when a ball sensor, and an overhead camera, last had the ball
        self._settled: tuple[float, Ball] | None = None
        self._slowest = (0.0, NEVER, ZERO)  # speed, time and place since the last kick

    def see(self, camera: int, slot: int, time: float, balls: list[BallDetection], robots: Array) -> None:
        """Takes one overhead picture's balls."""
        places = [each.position for each in sorted(balls, key=lambda each: -each.confidence)[: 2 * MOST_RIVALS]]
        likeliest = min(places, key=self._main.position.distance) if self._main else places[0]
        measure(self.noise, self._past[slot, X], time, likeliest.x, False)
        measure(self.noise, self._past[slot, Y], time, likeliest.y, False)
        if self._associate(slot, time, places, self.noise.item()[0], robots):
            self._overhead = time

    def sight(self, time: float, place: Vec, error: float, robots: Array) -> None:
        """Takes the ball from a robot's own camera, if no overhead camera has it."""
        if time - self._overhead > MISSED:
            self._associate(ONBOARD, time, [place], error, robots)

    def _associate(self, slot: int, time: float, places: list[Vec], noise: float, robots: Array) -> bool:
        """Gives each hypothesis its nearest detection, and starts new ones on the rest. True if the ball was there."""
        main = self._main
        found = main is not None and self._claim(main, slot, time, places, noise)
        self._rivals = [rival for rival in self._rivals if rival.confidence(time) > 0]
        seen = [rival for rival in self._rivals if self._claim(rival, slot, time, places, noise)]
        for place in places[: MOST_RIVALS - len(self._rivals)]:
            seen.append(rival := Hypothesis(self._cameras.table, time, place, noise))
            rival.correct(slot, time, place, noise)
            self._rivals.append(rival)
        if found:
            for rival in seen:
                rival.beside_ball += 1
            return True
        if main:
            seen.sort(key=lambda rival: rival.position.distance(main.position))
        return any(self._takes_over(rival, time, noise, robots) for rival in seen)

    def _claim(self, hypothesis: Hypothesis, slot: int, time: float, places: list[Vec], noise: float) -> bool:
        if not places:
            return False
        hypothesis.advance(time, self.model)
        here = hypothesis.position
        place = min(places, key=here.distance)
        # A long-lost ball's gate would take in any ghost: it must be found again as a new hypothesis.
        reach = 0.2 + 6 * noise + hypothesis.velocity.length * (hypothesis.time - time)
        if place.distance(here) > reach or hypothesis.surprise(slot, time, place, noise + 0.0005) > GATE:
            return False
        hypothesis.correct(slot, time, place, noise)
        if hypothesis.kicked == NEVER and not hypothesis.touched and hypothesis is self._main and slot != ONBOARD:
            kalman.compare_cameras(hypothesis.track, self._cameras.table, slot, time)
        places.remove(place)
        return True

    def _takes_over(self, rival: Hypothesis, time: float, noise: float, robots: Array) -> bool:
        """Makes a rival the ball, if it has earned that in a picture that lacks the ball."""
        main = self._main
        if main is None:
            if rival.confidence(time) <= VALID:
                return False
        elif rival is self._former and main.pictures <= 2:
            rival.succeed(main)
        elif self._continues(main, rival, noise):
            toucher = contact.nearest(robots, main.position, HULL + 0.05 + 2 * noise)
            if rival.pictures < (1 if toucher and time - main.seen < MISSED else 2 if main.touched else 3):
                return False
            self._kick(main, rival, toucher)
        elif not self._outlasts(main, rival, time, robots):
            return False
        self._rivals.remove(rival)
        self._former = main if main and rival.born > main.seen else None
        if self._former:
            self._rivals.append(self._former)
        self._main, self.holder, self._settled = rival, None, None
        return True

    def _continues(self, main: Hypothesis, rival: Hypothesis, noise: float) -> bool:
        """Whether the ball could have got to where the rival appeared, just as it went missing."""
        gap = rival.born - main.seen
        if gap <= 0 or rival.beside_ball:
            return False
        gone = rival.position.distance(main.position)
        return gone < FASTEST * (min(gap, MISSED) + rival.seen - rival.born) + 6 * noise + 0.05

    def _outlasts(self, main: Hypothesis, rival: Hypothesis, time: float, robots: Array) -> bool:
        """Whether the ball has been moved. Known decoys, and reflections on a dribbler, must wait longer."""
        unseen = time - max(main.seen, self._felt)
        if rival.beside_ball > 10:
            return unseen > (5.0 if main.touched else 1.0) and rival.confidence(time) > 0.9
        if main.touched and contact.nearest(robots, rival.position, HULL + 0.02):
            return unseen > 0.15 and rival.confidence(time) > 0.9
        return unseen > 0.1 and rival.confidence(time) > main.confidence(time) + 0.45 * (1 if unseen > 0.3 else 0.3)

    def _kick(self, main: Hypothesis, rival: Hypothesis, toucher: Body | None) -> None:
        rival.succeed(main)
        rival.touched = main.touched
        before = max(main.seen, rival.born - MISSED)
        rival.kicked = (before + rival.born) / 2
        if rival.pictures == 1:
            velocity = (rival.position - main.seen_at) / max(0.008, rival.born - main.seen)
            rival.put(rival.position, velocity.capped(FASTEST))
        self._slowest = (math.inf, rival.born, rival.position)

    def settle(self, time: float, robots: Array, sensors: dict[int, bool], field: Field) -> Ball | None:
        """The ball at the end of a camera cycle. `sensors` has the fresh ball sensors, by robot index."""
        main = self._main or self._felt_only(time, robots, sensors)
        if main is None:
            return None
        main.advance(time, self.model)
        noise, hidden = self.noise.item()[0], time - main.seen > MISSED
        ball = main.ball(self.model)
        near = contact.nearest(robots, ball.position, HULL + 0.04 + 2 * noise + 0.02 * ball.velocity.length)
        main.touched = near is not None or not field.walls.grown(-0.1).contains(ball.position)
        if holder := self._holder(ball, time - main.seen, near, robots, sensors):
            if not hidden:
                self._grip = holder.local(ball.position) if noise < 0.005 else holder.grip(ball.position)
            elif holder.index != self.holder:
                self._grip = holder.grip(ball.position)
            if sensors.get(holder.index):
                self._felt = time
            ball = holder.holding(ball, self._grip)
        elif hidden:
            ball = self._coasted(ball, time, time - main.seen, robots, field)
        else:
            self._notice_soft_kick(main, ball, time)
        if hidden and (holder or ball.velocity != main.velocity):
            main.put(ball.position, ball.velocity, 0.01 + noise)
        self.holder = holder.index if holder else None
        unseen = max(0.0, time - max(main.seen, self._felt))
        confidence = 1.0 if self._felt == time else main.confidence(time)
        ball = Ball(*ball[:7], max(confidence, 0.5) if hidden and main.touched else confidence, unseen)
        self._settled = time, ball
        return ball

    def _felt_only(self, time: float, robots: Array, sensors: dict[int, bool]) -> Hypothesis | None:
        for index, has_ball in sensors.items():
            if has_ball and (robot := contact.find(robots, index)):
                place = robot.position + Vec(contact.MOUTH, 0.0).rotated(robot.heading)
                self._main = Hypothesis(self._cameras.table, time - 2 * MISSED, place, 0.0)
        return self._main

    def _holder(
        self, ball: Ball, unseen: float, near: Body | None, robots: Array, sensors: dict[int, bool]
    ) -> Body | None:
        noise, hidden = self.noise.item()[0], unseen > MISSED
        for index, has_ball in sensors.items():
            if has_ball and hidden and (robot := contact.find(robots, index)):
                leaving = self.holder != index and ball.velocity.dot((ball.position - robot.position).unit) > 1.0
                if unseen > 0.5 or (robot.position.distance(ball.position) < 0.3 and not leaving):
                    return robot
        if hidden and self.holder is not None and sensors.get(self.holder, True):
            return contact.find(robots, self.holder)
        if near is None or not sensors.get(near.index, True):
            return None
        sure = near.index == self.holder or near.index in sensors
        slack = (0.025 if sure else 0.012) + 1.5 * noise
        slip = (ball.velocity - near.velocity_at(ball.position)).length
        return near if near.has_in_mouth(ball.position, slack) and slip < (0.8 if sure else 0.4) + 20 * noise else None

    def _coasted(self, ball: Ball, time: float, unseen: float, robots: Array, field: Field) -> Ball:
        """An unseen ball rolls on for a while, but through no robot and no wall."""
        if self._settled:
            then, before = self._settled
            ball = contact.stopped_by_robots(before, ball, time - then, robots)
            if ball.state is BallState.HELD:
                ball = ball._replace(state=BallState.ROLLING)
        if unseen > LONGEST_COAST or not field.walls.contains(ball.position):
            return Ball(field.walls.nearest(ball.position))
        return ball

    def _notice_soft_kick(self, main: Hypothesis, ball: Ball, time: float) -> None:
        """A kick that stays inside the gate, as under heavy noise, shows as a gain in speed."""
        speed = ball.velocity.length
        slowest, when, _ = self._slowest
        if speed < slowest + 0.1 or main.pictures < 4:
            self._slowest = (min(speed, slowest) if main.pictures >= 4 else math.inf, time, ball.position)
        elif speed > slowest + 0.5 + 2 * main.speed_error and main.kicked == NEVER:
            main.kicked = max(when, time - 0.1)
            self._slowest = (speed, time, ball.position)

    def predict(self, ball: Ball, span: float, robots: Array, field: Field) -> Ball:
        """The settled ball after `span`, among the robots as they will then stand."""
        if self.holder is not None and (holder := contact.find(robots, self.holder)):
            return holder.holding(ball, self._grip)
        after = ball if ball.velocity == ZERO else Flight(ball, self.model).at(span)
        return contact.stopped_by_robots(ball, after, span, robots)
