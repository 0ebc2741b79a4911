"""What the ball is doing: sliding, rolling, flying, held, hidden or lost."""

import math
from collections.abc import Callable

import numpy as np

from soccer_core.field import ROBOT_HEIGHT, Field
from soccer_core.flight import Flight
from soccer_core.geometry import ZERO, Vec
from soccer_core.vision import BallDetection
from soccer_core.world import Ball, BallState
from tracker_node import contact
from tracker_node.cameras import ONBOARD, SLOTS, Cameras
from tracker_node.candidates import MOST_RIVALS, Candidates, Launch
from tracker_node.contact import HULL, MOUTH, Body
from tracker_node.hypothesis import MISSED, Hypothesis, View
from tracker_node.kalman import NEVER, Array, X, Y
from tracker_node.learning import BallLearner
from tracker_node.noise import measure, unknown_noise
from tracker_node.shot import Shot

LONGEST_COAST = 1.0  # an unseen ball rolls on for so long
Sensors = dict[int, bool]  # the fresh ball sensors, by robot index


class BallTracker:
    """In the vision frame. Robots come as the rows of `Robots.at`."""

    def __init__(self, cameras: Cameras) -> None:
        self.learner = BallLearner()
        self.noise = 0.01
        self.shot: Shot | None = None
        self._cameras = cameras
        self._candidates = Candidates(cameras.table)
        self._noise, self._past = unknown_noise(self.noise, least=0.0005), np.zeros((SLOTS, 2, 4))
        self._overhead = NEVER  # when an overhead camera last had it
        self._overruled = NEVER  # when the filter was last checked against the robots and the walls
        self._slowest = (math.inf, NEVER, ZERO)  # its least speed since the last kick, and when and where that last was

    @property
    def holder(self) -> int | None:
        return self._candidates.main.holder if self._candidates.main else None

    def see(self, slot: int, time: float, balls: list[BallDetection], robots: Callable[[], Array]) -> None:
        """Takes the balls in one overhead picture. The robots are seldom needed, and so are fetched."""
        main = self._candidates.main
        if len(balls) == 1:
            places = [likeliest := balls[0].position]
        else:
            places = [each.position for each in sorted(balls, key=lambda each: -each.confidence)]
            if main:
                places.sort(key=main.position.distance)
            likeliest = places[0]
        measure(self._noise, self._past[slot, X], time, likeliest.x, False)
        measure(self._noise, self._past[slot, Y], time, likeliest.y, False)
        self.noise = self._noise.item()[0]
        view, places = View(slot, time, self.noise), places[: 2 * MOST_RIVALS]
        flying = bool(self.shot and self.shot.hop)
        if main and self.shot and flying:
            found = self._claim_in_flight(main, self.shot, view, places)
        else:
            found = main is not None and main.claim(view, places, self.learner.model)
        if main and found and not self.shot and not main.touched:
            main.compare_cameras(view)
        if main and self.shot and not flying and likeliest.distance(main.position) < 0.5:
            self.shot.add(view, likeliest)
        if self._weigh_rivals(view, places, found, robots):
            self._overhead = time

    def sight(self, time: float, place: Vec, error: float, robots: Array) -> None:
        """Takes the ball from a robot's own camera, if no overhead camera has it."""
        if time - self._overhead > MISSED and not (self.shot and self.shot.hop):
            view, places, main = View(ONBOARD, time, error), [place], self._candidates.main
            found = main is not None and main.claim(view, places, self.learner.model)
            self._weigh_rivals(view, places, found, lambda: robots)

    def _claim_in_flight(self, main: Hypothesis, shot: Shot, view: View, places: list[Vec]) -> bool:
        expected, within = shot.expects(view)
        place = min(places, key=expected.distance)
        if place.distance(expected) > within:
            return False
        places.remove(place)
        shot.add(view, place)
        main.note_seen(view.time)
        return True

    def _weigh_rivals(self, view: View, places: list[Vec], found: bool, robots: Callable[[], Array]) -> bool:
        """Hands the other detections to the rivals. True if the ball was in the picture, perhaps as one of them."""
        if not places:
            return found
        candidates, main = self._candidates, self._candidates.main
        seen = candidates.feed_rivals(view, places, self.learner.model)
        if found or not seen:
            for rival in seen:
                rival.beside_ball += 1
            return found
        airborne = bool(self.shot and self.shot.hop and self.shot.hop.at(view.time).height > ROBOT_HEIGHT)
        launch = candidates.elect(seen, view, robots(), airborne)
        if candidates.main is main:
            return False
        self._begin_shot(launch, candidates.main.trail if candidates.main else [])
        return True

    def _begin_shot(self, launch: Launch | None, trail: list[tuple[View, Vec]]) -> None:
        """A young shot goes on: until it is known to be a chip, its parallax looks like one kick after another."""
        self._slowest = (math.inf, NEVER, ZERO)
        if shot := self.shot:
            young = not shot.hop and launch and launch.time - shot.time < 0.3
            if young and not (launch and launch.by_kicker and launch.origin.distance(shot.origin) < 0.1):
                return
            shot.end(self.noise)
        self.shot = Shot(*launch, self._cameras, self.learner) if launch else None
        for view, place in trail:
            if self.shot and view.slot != ONBOARD:
                self.shot.add(view, place)

    def settle(self, time: float, robots: Array, sensors: Sensors, field: Field) -> Ball | None:
        """The ball at the end of a camera cycle."""
        self._candidates.review(time, field.lines)
        main = self._candidates.main or self._felt_only(time, robots, sensors)
        if main is None:
            return None
        main.advance(time, self.learner.model)
        ball = filtered = main.ball(self.learner.model)
        near = contact.nearest(robots, ball.position, HULL + 0.04 + 2 * self.noise + 0.02 * ball.velocity.length)
        main.touched = near is not None or not field.walls.grown(-0.1).contains(ball.position)
        flying = self._follow_shot(self.shot, main, ball, time) if self.shot else None
        holder = None if flying else self._holder(ball, time - main.seen, near, robots, sensors)
        hidden = time - main.seen > MISSED
        if flying:
            ball = flying
        elif holder:
            ball = self._held(main, ball, holder, hidden)
            self._slowest = (ball.velocity.length, time, ball.position)
            if sensors.get(holder.index):
                self._candidates.felt = time
        else:
            self._notice_soft_kick(main, ball, time)
            if hidden or (main.touched and time > main.seen):
                ball = self._coasted(main, ball, robots, field)
        if flying or hidden:
            self._overruled = time
            if flying or holder or ball is not filtered:
                main.put(ball.position, ball.velocity, 0.01 + self.noise)
            elif time - main.seen > 3 * MISSED:
                main.put(ball.position, ball.velocity)  # or the last of the noise would carry it off
        main.holder = holder.index if holder else None
        unseen = max(0.0, time - max(main.seen, self._candidates.felt))
        confidence = main.confidence(time)
        if hidden:
            confidence = max(confidence, 1.0 if unseen < MISSED else 0.5 if near else 0.0)
        return Ball(*ball[:7], confidence, unseen)

    def _follow_shot(self, shot: Shot, main: Hypothesis, ball: Ball, time: float) -> Ball | None:
        """The ball, if it flies."""
        shot.update(time, ball, main.touched, self.noise)
        if shot.over:
            self.shot = None
        if shot.hop is None:
            return None
        main.kicked = NEVER
        return shot.hop.at(time)

    def _felt_only(self, time: float, robots: Array, sensors: Sensors) -> Hypothesis | None:
        """A ball that no camera has seen yet may be in a dribbler."""
        for index, has_ball in sensors.items():
            if has_ball and (robot := contact.find(robots, index)):
                self._candidates.main = Hypothesis(
                    self._cameras.table, time - 2 * MISSED, robot.at(Vec(MOUTH, 0.0)), 0.0
                )
        return self._candidates.main

    def _holder(self, ball: Ball, unseen: float, near: Body | None, robots: Array, sensors: Sensors) -> Body | None:
        if unseen > MISSED:
            for index, has_ball in sensors.items():
                if has_ball and (robot := contact.find(robots, index)):
                    away = ball.position - robot.position
                    leaving = self.holder != index and ball.velocity.dot(away.unit) > 1.0
                    if unseen > 0.5 or (away.length < 0.3 and not leaving):
                        return robot
            if self.holder is not None and sensors.get(self.holder, True):
                return contact.find(robots, self.holder)
        if near is None or not sensors.get(near.index, True):
            return None
        likely = near.index == self.holder or near.index in sensors
        slip = (ball.velocity - near.velocity_at(ball.position)).length
        in_mouth = near.has_in_mouth(ball.position, (0.025 if likely else 0.012) + 1.5 * self.noise)
        return near if in_mouth and slip < (0.8 if likely else 0.4) + 20 * self.noise else None

    def _held(self, main: Hypothesis, ball: Ball, holder: Body, hidden: bool) -> Ball:
        if not hidden and self.noise < 0.005:
            main.grip = holder.local(ball.position)
        elif not hidden or holder.index != self.holder:
            main.grip = holder.grip(ball.position)
        return holder.holding(ball, main.grip)

    def _coasted(self, main: Hypothesis, ball: Ball, robots: Array, field: Field) -> Ball:
        """Since it was last seen, the ball has passed through no robot and no wall. In the end it is left lying."""
        span = main.time - max(main.seen, self._overruled)
        before = Ball(ball.position - ball.velocity * span)
        ball = contact.stopped_by_robots(before, ball, span, robots)
        if main.time - main.seen > LONGEST_COAST or not field.walls.contains(ball.position):
            return Ball(field.walls.nearest(ball.position))
        return ball._replace(state=BallState.ROLLING) if ball.state is BallState.HELD else ball

    def _notice_soft_kick(self, main: Hypothesis, ball: Ball, time: float) -> None:
        """A kick that stays inside the gate, as under heavy noise, shows as a gain in speed."""
        speed = ball.velocity.length
        slowest, when, where = self._slowest
        if main.pictures < 4:
            return
        if speed < slowest + 0.1:
            self._slowest = (min(speed, slowest), time, ball.position)
        elif speed > slowest + 0.5 + 2 * main.speed_error and main.kicked == NEVER:
            main.kicked = max(when, time - 0.1)
            self._begin_shot(Launch(main.kicked, where, False), [])

    def predict(self, ball: Ball, span: float, robots: Array) -> Ball:
        """The settled ball after `span`, among the robots as they will then stand."""
        main = self._candidates.main
        if main and main.holder is not None and (holder := contact.find(robots, main.holder)):
            return holder.holding(ball, main.grip)
        after = ball if ball.velocity == ZERO else Flight(ball, self.learner.model).at(span)
        return contact.stopped_by_robots(ball, after, span, robots)
