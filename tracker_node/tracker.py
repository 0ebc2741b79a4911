"""Detections in, one predicted world out, once per camera cycle."""

import math

from soccer_core.drawing import Canvas
from soccer_core.game import GameState
from soccer_core.geometry import Pose, Vec, wrap
from soccer_core.orders import Command, Commands, Feedbacks
from soccer_core.vision import Detections, Geometry, Sighting
from soccer_core.world import Ball, Robot, World
from tracker_node import contact
from tracker_node.ball import BallTracker
from tracker_node.cameras import Cameras
from tracker_node.clocks import Clocks
from tracker_node.cycle import Cycle
from tracker_node.kalman import NEVER, Array
from tracker_node.robots import TEAM_SIZE, Robots, first_index
from tracker_node.settings import TrackerSettings

STALEST_PICTURE = 0.15  # behind the newest one
STALEST_FEEDBACK = 0.15
LONGEST_PREDICTION = 0.3


class Tracker:
    """Filters in the vision frame, at the time of the pictures. Publishes in the team frame, ahead of them."""

    def __init__(self, settings: TrackerSettings | None = None, canvas: Canvas | None = None) -> None:
        self.settings = settings or TrackerSettings()
        self._canvas = canvas or Canvas()
        self._geometry: Geometry | None = None
        self._game = GameState()
        self._clocks, self._cycle, self._cameras = Clocks(), Cycle(), Cameras()
        self._robots, self._ball = Robots(self._cameras), BallTracker(self._cameras)
        self._sensors: dict[int, tuple[bool, float]] = {}
        self._newest = NEVER
        self._published = NEVER
        self._thinking = 0.0  # from a world to the commands that answer it
        self._delay = self.settings.delay

    def set_geometry(self, geometry: Geometry) -> None:
        self._geometry = geometry
        self._cameras.calibrate(geometry.cameras)

    def set_game(self, game: GameState) -> None:
        if game.color is not self._game.color:
            self._sensors.clear()
        self._game = game

    def note_commands(self, commands: Commands, now: float) -> None:
        if 0 <= now - self._published < 0.03:
            self._thinking += 0.1 * (now - self._published - self._thinking)
        sent = [Command(each.id) for each in commands.robots] if commands.emergency_stop else commands.robots
        acceleration = max(self.settings.drive_acceleration, 1.25 * self.settings.limits.acceleration)
        self._robots.note_commands(self._game.color, sent, self._clocks.now(now), acceleration)

    def note_feedback(self, feedbacks: Feedbacks, now: float) -> None:
        first = first_index(self._game.color)
        for each in feedbacks.robots:
            if 0 <= each.id < TEAM_SIZE:
                self._sensors[first + each.id] = each.has_ball, now

    def note_sighting(self, sighting: Sighting, now: float) -> None:
        usable = 0 <= sighting.age < 0.5 and 0 <= sighting.error < 2.0 and sighting.offset.length < 15.0
        if not (usable and 0 <= sighting.robot < TEAM_SIZE):
            return
        # The timeline runs behind real events by about the delay, since that is mostly the cameras'.
        time = self._clocks.now(now) - sighting.age + self._delay
        robots = self._robots.at(self._newest, time, self._delay)
        if robot := contact.find(robots, first_index(self._game.color) + sighting.robot):
            place = robot.position + sighting.offset.rotated(robot.heading)
            self._ball.sight(min(time, self._newest), place, max(0.005, sighting.error), robots)

    def observe(self, detections: Detections) -> World | None:
        """A world, if this picture ends a camera cycle and the field is known."""
        now = detections.received
        if not math.isfinite(detections.captured + detections.sent + now):
            return None
        if (slot := self._cameras.slot(detections.camera, now)) is None:
            return None
        time = self._clocks.taken(slot, detections)
        if time < self._newest - STALEST_PICTURE:
            return None
        self._newest = max(self._newest, time)
        self._robots.see(slot, time, detections, self._delay)
        if self._geometry:
            walls = self._geometry.field.walls.grown(1.0)
            if balls := [each for each in detections.balls if walls.contains(each.position)]:
                self._ball.see(detections.camera, slot, time, balls, self._robots.at(time, time, self._delay))
        if self._cycle.ends_with(slot, time, self._clocks.period(slot)) and self._geometry:
            return self._world(self._geometry, now)
        return None

    def _world(self, geometry: Geometry, now: float) -> World:
        self._published = now
        self._ball.model = geometry.ball_model or self.settings.ball
        measured = self._robots.measured_delay()
        self._delay = self.settings.delay - self._clocks.latency if measured is None else measured
        span = min(LONGEST_PREDICTION, max(0.0, self._clocks.now(now) + self._thinking + self._delay - self._newest))
        sensors = {index: has for index, (has, when) in self._sensors.items() if now - when < STALEST_FEEDBACK}
        present = self._robots.at(self._newest, self._newest, self._delay)
        ball = self._ball.settle(self._newest, present, sensors, geometry.field)
        future = self._robots.aim(self._newest, self._newest + span, self._delay)
        if ball:
            ball = self._in_team_frame(self._ball.predict(ball, span, future, geometry.field))
        friends, foes = self._teams(future, sensors)
        delay = max(0.0, self._delay + self._clocks.latency)
        return World(now, geometry.field, ball, friends, foes, self._ball.model, self.settings.limits, delay)

    def _in_team_frame(self, ball: Ball) -> Ball:
        return ball._replace(position=-ball.position, velocity=-ball.velocity) if self._game.flipped else ball

    def _teams(self, table: Array, sensors: dict[int, bool]) -> tuple[tuple[Robot, ...], tuple[Robot, ...]]:
        sign, turn = (-1.0, math.pi) if self._game.flipped else (1.0, 0.0)
        teams: tuple[list[Robot], list[Robot]] = [], []
        first = first_index(self._game.color)
        for index, x, y, heading, vx, vy, spin, confidence, seen_x, seen_y, seen_heading, age in table.tolist():
            id = int(index) % TEAM_SIZE
            has_ball = sensors.get(index, index == self._ball.holder)
            seen = Pose(sign * seen_x, sign * seen_y, wrap(seen_heading + turn))
            position, velocity = Vec(sign * x, sign * y), Vec(sign * vx, sign * vy)
            robot = Robot(id, position, wrap(heading + turn), velocity, spin, has_ball, confidence, seen, age)
            teams[index - id != first].append(robot)
        return tuple(teams[0]), tuple(teams[1])
