"""Detections in, one predicted world out, once per camera cycle."""

import math
from typing import NamedTuple

from soccer_core.drawing import Canvas
from soccer_core.field import ROBOT_RADIUS, Field
from soccer_core.game import GameState
from soccer_core.geometry import Rect, Vec
from soccer_core.league import Color
from soccer_core.models import BallModel
from soccer_core.orders import Commands, Feedbacks
from soccer_core.vision import BallDetection, Detections, Fix, Geometry, Sighting
from soccer_core.world import Ball, World
from tracker_node import contact, layers
from tracker_node.ball import BallTracker
from tracker_node.ball_filter import BallEstimate
from tracker_node.blackout import Blackout
from tracker_node.cameras import NEVER, Cameras, Records
from tracker_node.clocks import Clocks
from tracker_node.cycle import Cycle, Repeats
from tracker_node.health.monitor import HealthMonitor
from tracker_node.learning import Roll
from tracker_node.noise import OF_HEADING, OF_POSITION, OF_TIMING
from tracker_node.parking import Parking
from tracker_node.possession import BallSensors
from tracker_node.robots import TEAM_SIZE, Robots, first_index
from tracker_node.settings import TrackerSettings, parse_region
from tracker_node.teams import RobotTuple, teams
from tracker_node.warm_up import warm_up

FRAME_TIMEOUT = 0.15  # s: a frame that is this much older than the newest one is dropped
FEEDBACK_TIMEOUT = 0.15  # s
MAX_PREDICTION = 0.3  # s
MAX_PLANNING_TIME, PLANNING_TIME_RATE = 0.03, 0.1  # s, and the weight of each new one in their running mean
DRIVE_RESERVE = 1.25  # a drive is taken to accelerate at least this many times as hard as the planner may ask
WALL_MARGIN, CHIP_WALL_MARGIN = 0.1, 3.0  # m beyond the walls; further out is a spare ball or a shoe
MAX_SIGHTING_AGE, MAX_SIGHTING_DISTANCE = 0.5, 15.0  # s and m
MIN_SIGHTING_ERROR, MAX_SIGHTING_ERROR = 0.005, 2.0  # m

_DEFAULT_BALL_MODEL = BallModel()


class Snapshot(NamedTuple):
    """The field when the newest frame was captured, in the vision frame, with no prediction."""

    time: float  # on the vision clock
    ball: Ball | None
    blue: RobotTuple
    yellow: RobotTuple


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
    timing_noise: float = 0.0  # what is left once the stamps are smoothed, in the worst camera


class Tracker:
    """Filters in the vision frame, at the frames' capture times. Publishes in the team frame, predicted ahead."""

    def __init__(self, settings: TrackerSettings | None = None, canvas: Canvas | None = None) -> None:
        warm_up()
        self.settings = settings or TrackerSettings()
        self._canvas = canvas
        self._geometry: Geometry | None = None
        self._game = GameState()
        self._first = first_index(self._game.color)  # the index of our robot 0
        self._clocks, self._cycle, self._cameras, self._repeats = Clocks(), Cycle(), Cameras(), Repeats()
        self._robots, self._ball = Robots(self._cameras), BallTracker(self._cameras)
        self._blackout, self._health, self._parking = Blackout(), HealthMonitor(), Parking()
        self._sensors: dict[int, tuple[bool, float]] = {}  # each robot's last report of the ball, and when it came
        self._frames: dict[int, Detections] = {}  # this cycle's, by slot
        self._region_text = ""
        self._region: Rect | None = None  # in the vision frame
        self._newest = NEVER  # the newest capture time. It is on the timeline of `Clocks`, as is the delay
        self._delay = self.settings.delay
        self._cycle_time = self._last_published = NEVER  # of the last world: its newest capture time, and its own
        self._planning_time = 0.0  # from a world to the commands that answer it
        self._last_cycle: tuple[float, BallEstimate | None, Records] | None = None
        self._ball_setting, self._ball_is_set = _DEFAULT_BALL_MODEL, False

    def set_geometry(self, geometry: Geometry) -> None:
        """Sets the field's size and the cameras' places."""
        self._geometry = geometry
        self._cameras.calibrate(geometry.cameras)

    def set_game(self, game: GameState) -> None:
        """Sets our colour, and which end we defend."""
        if game.color is not self._game.color:
            self._first = first_index(game.color)
            self._sensors.clear()
            self._health, self._parking = HealthMonitor(), Parking()
        if game.color is not self._game.color or game.flipped != self._game.flipped:
            self._blackout = Blackout()
        self._game = game

    def note_commands(self, commands: Commands, now: float) -> None:
        """Notes the commands that were just sent, from which our robots are predicted."""
        if 0 <= (planning_time := now - self._last_published) < MAX_PLANNING_TIME:
            self._planning_time += PLANNING_TIME_RATE * (planning_time - self._planning_time)
        acceleration = max(self.settings.drive_acceleration, DRIVE_RESERVE * self.settings.limits.acceleration)
        self._robots.note_commands(self._first, commands.obeyed, now - self._clocks.drift, acceleration)
        self._health.note_commands(commands.obeyed, now)

    def note_feedback(self, feedbacks: Feedbacks, now: float) -> None:
        """Notes what our robots have just reported."""
        self._health.note_feedback(feedbacks)
        for each in feedbacks.robots:
            if 0 <= each.id < TEAM_SIZE and each.id not in self._health.distrusted:
                self._sensors[self._first + each.id] = each.has_ball, now

    def note_sighting(self, sighting: Sighting, now: float) -> None:
        """Notes the ball as a robot's own camera has seen it."""
        usable = 0 <= sighting.age < MAX_SIGHTING_AGE and 0 <= sighting.error < MAX_SIGHTING_ERROR
        if not (usable and sighting.offset.length < MAX_SIGHTING_DISTANCE and 0 <= sighting.robot < TEAM_SIZE):
            return
        # The timeline is behind real events by about the delay, which is mostly the cameras'.
        time = now - self._clocks.drift - sighting.age + self._delay
        robots = self._robots.at(self._newest, time, self._delay)
        if robot := contact.find(robots, self._first + sighting.robot):
            place, error = robot.to_field(complex(*sighting.offset)), max(MIN_SIGHTING_ERROR, sighting.error)
            self._ball.observe_onboard(min(time, self._newest), place, error, robots)

    def note_fix(self, fix: Fix, now: float) -> World | None:
        """Notes where a robot finds itself. In blackout mode, returns a world while the overhead cameras are silent."""
        if not self.settings.blackout:
            return None
        holders = {index % TEAM_SIZE for index, has_ball in self._fresh_sensors(now).items() if has_ball}
        return self._blackout.note(fix, now, holders, self.settings.blackout_limits)

    def observe(self, detections: Detections) -> World | None:
        """Takes one camera's frame. Returns a world if it ends a camera cycle and the field is known."""
        now, geometry = detections.received, self._geometry
        if not math.isfinite(detections.captured + detections.sent + now):
            return None
        if (slot := self._cameras.slot(detections.camera, now)) is None:
            return None
        time = self._clocks.capture_time(slot, detections)
        if time > self._newest:
            self._newest = time
        elif time < self._newest - FRAME_TIMEOUT:
            return None
        if self.settings.region != self._region_text:
            self._region_text, self._region = self.settings.region, parse_region(self.settings.region)
            self._robots.set_region(self._region)
        if not self._repeats.is_repeat(slot, detections):
            self._robots.observe(slot, time, detections, self._delay)
            if geometry and detections.balls and (balls := self._balls_in_play(detections, geometry.field)):
                self._ball.observe(slot, time, balls, lambda: self._robots.at(time, time, self._delay))
        self._frames[slot] = detections
        if geometry and self._cycle.ends_with(slot, time, self._clocks.period):
            return self._world(geometry, now)
        return None

    def _balls_in_play(self, detections: Detections, field: Field) -> list[BallDetection]:
        """Returns the detections that lie in the region, and within the walls unless they may be a chip's."""
        kick, region, (_, _, max_x, max_y) = self._ball.kick, self._region, field.walls
        margin = CHIP_WALL_MARGIN if kick and kick.may_fly else WALL_MARGIN
        balls = []
        for ball in detections.balls:
            x, y = ball.position
            if abs(x) <= max_x + margin and abs(y) <= max_y + margin and (not region or region.contains(ball.position)):
                balls.append(ball)
        return balls

    def snapshot(self) -> Snapshot | None:
        """Returns what the last world was predicted from."""
        if self._last_cycle is None:
            return None
        time, ball, robots = self._last_cycle
        seen = ball and ball.published(False, self._ball.confidence, self._ball.unseen)
        return Snapshot(time, seen, *teams(robots, first_index(Color.BLUE), False, self._holders({})))

    def forecast(self, duration: float) -> Snapshot | None:
        """Returns the snapshot as it is expected to be after `duration`. The ball meets the walls, but no robot."""
        if self._last_cycle is None or self._geometry is None:
            return None
        (time, ball, _), tracker = self._last_cycle, self._ball
        robots = self._robots.at(self._cycle_time, self._cycle_time + duration, self._delay)
        _, _, max_x, max_y = self._geometry.field.walls.grown(-ROBOT_RADIUS)
        places = robots["position"]
        robots["position"] = places.real.clip(-max_x, max_x) + 1j * places.imag.clip(-max_y, max_y)
        ball = ball and tracker.forecast(ball, float(duration), robots, blocked=False)
        seen = ball and ball.published(False, tracker.confidence, tracker.unseen)
        return Snapshot(time + duration, seen, *teams(robots, first_index(Color.BLUE), False, self._holders({})))

    def measurements(self) -> Measurements:
        """Returns what has been measured so far."""
        delay, noises = self._robots.delay, self._robots.noises
        return Measurements(
            None if delay is None else max(0.0, delay + self._clocks.latency),
            self._ball.noise,
            noises[OF_POSITION],
            noises[OF_HEADING],
            {id: self._cameras.bias(slot) for id, slot in self._cameras.slots.items()},
            self._ball.learner.model,
            frozenset(name for name, values in self._ball.learner.measured.items() if values),
            self._clocks.bad_stamps,
            max((noises[OF_TIMING + slot] for slot in self._cameras.slots.values()), default=0.0),
        )

    def take_rolls(self) -> list[Roll]:
        """Returns the last few flat kicks that have ended since the last call."""
        rolls = self._ball.learner.rolls
        return [rolls.popleft() for _ in range(len(rolls))]

    def _world(self, geometry: Geometry, now: float) -> World:
        """Ends the cycle, and returns the world at the moment when the commands that answer it will act."""
        settings, flipped, newest = self.settings, self._game.flipped, self._newest
        clocks, robots, ball_tracker = self._clocks, self._robots, self._ball
        ball_tracker.learner.start_from(self._starting_ball_model(geometry), geometry.field, settings.learn_ball)
        self._delay = delay = settings.delay - clocks.latency if robots.delay is None else robots.delay
        sensors = self._fresh_sensors(now)
        present = robots.at(newest, newest, delay)
        estimate = ball_tracker.end_cycle(newest, present, sensors, geometry.field)
        self._last_cycle = newest + clocks.vision_offset, estimate, present
        self._cycle_time, self._last_published = newest, now

        lead = min(MAX_PREDICTION, max(0.0, now - clocks.drift + self._planning_time + delay - newest))
        future, ball = robots.at(newest, newest + lead, delay, for_command=True), None
        if estimate:
            estimate = ball_tracker.forecast(estimate, lead, future, blocked=True)
            ball = estimate.published(flipped, ball_tracker.confidence, ball_tracker.unseen)
        friends, foes = teams(future, self._first, flipped, self._holders(sensors))
        model, round_trip = ball_tracker.learner.model, max(0.0, delay + clocks.latency)
        friends, parked = self._parking.split(friends, ball, geometry.field, self._game, now)
        region = self._region
        if region and flipped:
            region = Rect(-region.max_x, -region.max_y, -region.min_x, -region.min_y)
        facts = model, settings.limits, round_trip, (), self._health.health, region, parked
        world = World(now, geometry.field, ball, friends, foes, *facts)
        self._health.update(world, self._game.phase, settings.health)
        if self._canvas:
            layers.draw(
                self._canvas, world, list(self._frames.values()), self._cameras, ball_tracker.learner.physics, flipped
            )
        self._frames.clear()
        self._blackout.overhead = world
        return world

    def _starting_ball_model(self, geometry: Geometry) -> BallModel:
        """Returns the `ball.*` parameters if any of them is set, else the geometry's model if it has one."""
        if (own := self.settings.ball) is not self._ball_setting:
            self._ball_setting, self._ball_is_set = own, own != _DEFAULT_BALL_MODEL
        return own if self._ball_is_set else geometry.ball_model or own

    def _fresh_sensors(self, now: float) -> BallSensors:
        """Returns the reports of the ball sensors that have not timed out."""
        return {index: has for index, (has, when) in self._sensors.items() if now - when < FEEDBACK_TIMEOUT}

    def _holders(self, sensors: BallSensors) -> set[int]:
        """Returns the indices of the robots that have the ball: by their sensors where they report, else by sight."""
        holders = {index for index, has_ball in sensors.items() if has_ball}
        if (seen := self._ball.holder) is not None and seen not in sensors:
            holders.add(seen)
        return holders
