"""Detections in, one predicted world out, once per camera cycle."""

import math
from typing import NamedTuple

from soccer_core.drawing import Canvas
from soccer_core.game import GameState
from soccer_core.geometry import Pose, Vec
from soccer_core.league import Color
from soccer_core.models import BallModel
from soccer_core.orders import Commands, Feedbacks
from soccer_core.vision import Detections, Fix, Geometry, Sighting
from soccer_core.world import Ball, Robot, World
from tracker_node import contact, layers
from tracker_node.ball import BallTracker, Sensors
from tracker_node.blackout import Blackout
from tracker_node.cameras import Cameras
from tracker_node.clocks import Clocks
from tracker_node.cycle import Cycle
from tracker_node.kalman import NEVER, Array
from tracker_node.learning import Roll
from tracker_node.robots import TEAM_SIZE, Robots, first_index, turned
from tracker_node.settings import TrackerSettings
from tracker_node.warm_up import warm_up

STALEST_PICTURE = 0.15  # behind the newest one
STALEST_FEEDBACK = 0.15
LONGEST_PREDICTION = 0.3

Team = tuple[Robot, ...]
_UNSET = BallModel()
_new = tuple.__new__  # much faster than a NamedTuple's own constructor


class Snapshot(NamedTuple):
    """The field when the newest picture was taken, in the vision frame, with no prediction."""

    time: float  # on the vision clock
    ball: Ball | None
    blue: Team
    yellow: Team


class Measurements(NamedTuple):
    """What the tracker has found out about the set-up."""

    delay: float | None  # None until our robots have moved enough
    ball_noise: float
    robot_noise: float
    heading_noise: float
    camera_offsets: dict[int, Vec]
    ball_model: BallModel
    learnt: frozenset[str]  # which of the model's figures rest on kicks seen
    bad_stamps: int


class Tracker:
    """Filters in the vision frame, at the time of the pictures. Publishes in the team frame, ahead of them."""

    def __init__(self, settings: TrackerSettings | None = None, canvas: Canvas | None = None) -> None:
        warm_up()
        self.settings = settings or TrackerSettings()
        self._canvas = canvas
        self._geometry: Geometry | None = None
        self._game = GameState()
        self._clocks, self._cycle, self._cameras = Clocks(), Cycle(), Cameras()
        self._robots, self._ball = Robots(self._cameras), BallTracker(self._cameras)
        self._blackout = Blackout()
        self._sensors: dict[int, tuple[bool, float]] = {}
        self._pictures: dict[int, Detections] = {}  # this cycle's, by slot
        self._newest = NEVER  # on the timeline of `Clocks`, as is the delay
        self._delay = self.settings.delay
        self._published = NEVER
        self._thinking = 0.0  # from a world to the commands that answer it
        self._settled: tuple[float, Ball | None, Array] | None = None

    def set_geometry(self, geometry: Geometry) -> None:
        self._geometry = geometry
        self._cameras.calibrate(geometry.cameras)

    def set_game(self, game: GameState) -> None:
        if game.color is not self._game.color:
            self._sensors.clear()
        if (game.color, game.flipped) != (self._game.color, self._game.flipped):
            self._blackout = Blackout()
        self._game = game

    def note_commands(self, commands: Commands, now: float) -> None:
        if 0 <= now - self._published < 0.03:
            self._thinking += 0.1 * (now - self._published - self._thinking)
        acceleration = max(self.settings.drive_acceleration, 1.25 * self.settings.limits.acceleration)
        self._robots.note_commands(self._game.color, commands.obeyed, self._clocks.now(now), acceleration)

    def note_feedback(self, feedbacks: Feedbacks, now: float) -> None:
        first = first_index(self._game.color)
        for each in feedbacks.robots:
            if 0 <= each.id < TEAM_SIZE:
                self._sensors[first + each.id] = each.has_ball, now

    def note_sighting(self, sighting: Sighting, now: float) -> None:
        usable = 0 <= sighting.age < 0.5 and 0 <= sighting.error < 2.0 and sighting.offset.length < 15.0
        if not (usable and 0 <= sighting.robot < TEAM_SIZE):
            return
        # The timeline is behind real events by about the delay, which is mostly the cameras'.
        time = self._clocks.now(now) - sighting.age + self._delay
        robots = self._robots.at(self._newest, time, self._delay)
        if robot := contact.find(robots, first_index(self._game.color) + sighting.robot):
            self._ball.sight(min(time, self._newest), robot.at(sighting.offset), max(0.005, sighting.error), robots)

    def note_fix(self, fix: Fix, now: float) -> World | None:
        """In blackout mode, a world while the overhead cameras are silent."""
        if not self.settings.blackout:
            return None
        holders = {index % TEAM_SIZE for index, has_ball in self._fresh_sensors(now).items() if has_ball}
        return self._blackout.note(fix, now, holders, self.settings.blackout_limits)

    def observe(self, detections: Detections) -> World | None:
        """A world, if this picture ends a camera cycle and the field is known. Its time is the picture's arrival."""
        now = detections.received
        if not math.isfinite(detections.captured + detections.sent + now):
            return None
        if (slot := self._cameras.slot(detections.camera, now)) is None:
            return None
        time = self._clocks.taken(slot, detections)
        if time < self._newest - STALEST_PICTURE:
            return None
        self._newest, self._pictures[slot] = max(self._newest, time), detections
        self._robots.see(slot, time, detections, self._delay)
        if self._geometry is None:
            return None
        if detections.balls:
            # Anything beyond the walls is a spare ball or a shoe, unless it is a chip's projection.
            area = self._geometry.field.walls.grown(3.0 if self._ball.shot else 0.1)
            if balls := [each for each in detections.balls if area.contains(each.position)]:
                self._ball.see(slot, time, balls, lambda: self._robots.at(time, time, self._delay))
        return (
            self._world(self._geometry, now) if self._cycle.ends_with(slot, time, self._clocks.period(slot)) else None
        )

    def snapshot(self) -> Snapshot | None:
        """What the last world was predicted from."""
        if self._settled is None:
            return None
        time, ball, robots = self._settled
        return Snapshot(time, ball, *self._teams(robots, {}, Color.BLUE, flipped=False))

    def measurements(self) -> Measurements:
        delay = self._robots.measured_delay()
        return Measurements(
            None if delay is None else max(0.0, delay + self._clocks.latency),
            self._ball.noise,
            float(self._robots.noise["deviation"]),
            float(self._robots.turn_noise["deviation"]),
            {id: self._cameras.bias(slot) for id, slot in self._cameras.slots.items()},
            self._ball.learner.model,
            frozenset(name for name, values in self._ball.learner.measured.items() if values),
            self._clocks.bad_stamps,
        )

    def take_rolls(self) -> list[Roll]:
        """The last few flat shots that have ended since the last call."""
        rolls = self._ball.learner.rolls
        return [rolls.popleft() for _ in range(len(rolls))]

    def _world(self, geometry: Geometry, now: float) -> World:
        settings, game, newest = self.settings, self._game, self._newest
        given = geometry.ball_model if geometry.ball_model and settings.ball == _UNSET else settings.ball
        self._ball.learner.start_from(given, settings.learn_ball)
        measured = self._robots.measured_delay()
        self._delay = settings.delay - self._clocks.latency if measured is None else measured
        sensors = self._fresh_sensors(now)
        present = self._robots.at(newest, newest, self._delay)
        ball = self._ball.settle(newest, present, sensors, geometry.field)
        self._settled, self._published = (self._clocks.on_vision_clock(newest), ball, present), now

        span = min(LONGEST_PREDICTION, max(0.0, self._clocks.now(now) + self._thinking + self._delay - newest))
        future = self._robots.aim(newest, newest + span, self._delay)
        if ball:
            ball = self._ball.predict(ball, span, future)
            ball = Ball(-ball.position, -ball.velocity, *ball[2:]) if game.flipped else ball
        friends, foes = self._teams(future, sensors, game.color, game.flipped)
        delay = max(0.0, self._delay + self._clocks.latency)
        world = World(now, geometry.field, ball, friends, foes, self._ball.learner.model, settings.limits, delay)
        if self._canvas:
            layers.draw(self._canvas, world, list(self._pictures.values()), self._cameras, game.flipped)
        self._pictures.clear()
        self._blackout.overhead = world
        return world

    def _fresh_sensors(self, now: float) -> Sensors:
        return {index: has for index, (has, when) in self._sensors.items() if now - when < STALEST_FEEDBACK}

    def _teams(self, table: Array, sensors: Sensors, color: Color, flipped: bool) -> tuple[Team, Team]:
        """The robots of that colour, and the others."""
        teams: tuple[list[Robot], list[Robot]] = [], []
        first, holder = first_index(color), self._ball.holder
        for row in turned(table, flipped).tolist():
            number, x, y, heading, vx, vy, spin, confidence, seen_x, seen_y, seen_heading, age = row
            index, seen = int(number), _new(Pose, (seen_x, seen_y, seen_heading))
            id, has_ball = index % TEAM_SIZE, sensors.get(index, index == holder)
            robot = id, _new(Vec, (x, y)), heading, _new(Vec, (vx, vy)), spin, has_ball, confidence, seen, age
            teams[index - id != first].append(_new(Robot, robot))
        return tuple(teams[0]), tuple(teams[1])
