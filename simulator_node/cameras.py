"""The overhead cameras, with the faults of real ones."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from random import Random

import numpy as np

from simulator_node.settings import Vision
from simulator_node.truth import Player
from soccer_core.field import BALL_RADIUS, DRIBBLER_REACH, DRIBBLER_WIDTH, ROBOT_HEIGHT, ROBOT_RADIUS, Field
from soccer_core.geometry import ZERO, Rect, Vec, polar
from soccer_core.league import Color
from soccer_core.vision import BallDetection, Camera, Detections, RobotDetection

PROCESSING_TIME = 0.01  # s: the part of the delay that a frame's own time stamps show
GHOST_LIFETIME = 0.15  # s: how long a false ball stays, on average
NEAREST_FOCUS = 0.5  # m: a ball that comes closer than this to a camera's height is not detected
ROBOT_CONFIDENCE = 0.95
BALL_CONFIDENCE = (0.8, 1.0)  # lowest and highest, for true and false balls alike
SIGHT_LINE_SAMPLES = (1.0, 0.66, 0.33)  # shares of the way from the ball up to the robots' height
TIMING_FACTORS = (1 / 3, 5 / 3)  # each camera's timing noise is the setting times a draw between these
MAX_TIMING_ERROR = 0.45  # periods, so that frames stay in order
NORMALS_BATCH = 4096
OUTLIER_FACTOR = 6.0  # on the noise
LOST_STREAK = 0.25  # m: the chance that a blurred ball is missed is its streak's length over this
SWAP_LIFETIME = 0.1  # s: how long two ids stay swapped, on average

Row = Sequence[float]  # x, y, and then a robot's heading, or the ball's height, vx and vy
Image = tuple[tuple[BallDetection, ...], tuple[RobotDetection, ...], tuple[RobotDetection, ...]]  # balls, blue, yellow
_new = tuple.__new__  # much faster than a NamedTuple's own constructor


class OverheadCamera:
    """One camera, which sees the rectangle `view` from above its middle. `shift` is its calibration error."""

    def __init__(
        self, id: int, view: Rect, shift: Vec, vision: Vision, random: Random, normals: Iterator[float]
    ) -> None:
        self.id = id
        self.shift = shift
        self.period = 1 / (vision.rate * (1 + vision.rate_spread * random.uniform(-1, 1)))
        self.due = self.period * (random.uniform(0.01, 1) if id else 1.0)  # when it captures its next frame
        self._scheduled = self.due  # and when it should
        self._timing_factor = random.uniform(*TIMING_FACTORS)
        self._view = view
        self._random, self._normals = random, normals
        self._center = Vec((view.min_x + view.max_x) / 2, (view.min_y + view.max_y) / 2)
        self._height = vision.height
        self._scale = 1 + vision.stretch * random.uniform(-1, 1)
        corner = self._center.distance(Vec(view.max_x, view.max_y))
        self._distortion = random.choice((-1, 1)) * vision.lens_error / corner**3
        self.clock_offset = random.uniform(0, vision.clock_spread)  # its clock minus the field's
        self._frame = 0
        self._ghost, self._ghost_ends = ZERO, 0.0
        self._swapped: dict[Player, Player] = {}
        self._swap_ends = 0.0
        self._last_image: Image = (), (), ()
        off_x, off_y, off_z = (next(normals) * (vision.mount_error / math.sqrt(3)) for _ in range(3))
        height = self._height * (1 + random.choice((-1, 1)) * vision.height_error)
        self.published = Camera(id, self._center + Vec(off_x, off_y), height + off_z)

    def capture(self, ball: Row, players: list[Player], robots: list[Row], vision: Vision) -> Detections | None:
        """Returns the frame that is due, or None if it gets lost. Each of `robots` belongs to one of `players`."""
        time, scheduled, random = self.due, self._scheduled, self._random
        self._scheduled += self.period
        self.due = self._scheduled + self._timing_error(vision.shutter_noise)
        self._frame += 1
        if random.random() < vision.lost_pictures:
            return None
        if random.random() >= vision.repeated_frames:
            blue, yellow = self._detect_robots(self._misread(time, players, vision), robots, vision)
            places = self._true_ball(ball, robots, vision) + self._ghosts(time, robots, vision)
            self._last_image = self._detect_balls(places, vision), tuple(blue), tuple(yellow)
        captured = scheduled + self.clock_offset + self._timing_error(vision.stamp_noise)
        arrives = time + vision.delay + vision.jitter * random.expovariate(1.0)
        sent = max(captured, time + self.clock_offset + min(PROCESSING_TIME, vision.delay))
        return _new(Detections, (self.id, self._frame, captured, sent, arrives, *self._last_image))

    def wait(self, dt: float) -> None:
        """Lets the camera's own clock run on for `dt` while the field's clock stands still."""
        self.due -= dt
        self.clock_offset += dt
        self._scheduled -= dt
        self._ghost_ends -= dt
        self._swap_ends -= dt

    def _timing_error(self, noise: float) -> float:
        """Returns a draw of this camera's error in time."""
        error, most = next(self._normals) * noise * self._timing_factor, MAX_TIMING_ERROR * self.period
        return error if -most < error < most else math.copysign(most, error)

    def _misread(self, time: float, players: list[Player], vision: Vision) -> list[Player]:
        """Returns the players as this camera reads their patterns: now and then, two team-mates as each other."""
        random = self._random
        if random.random() < vision.swapped_ids * self.period and players:
            first = random.choice(players)
            second = random.choice([each for each in players if each.color is first.color])
            self._swapped = {first: second, second: first}
            self._swap_ends = time + random.expovariate(1 / SWAP_LIFETIME)
        return [self._swapped.get(each, each) for each in players] if time < self._swap_ends else players

    def _detect_robots(
        self, players: list[Player], robots: list[Row], vision: Vision
    ) -> tuple[list[RobotDetection], list[RobotDetection]]:
        """Returns the blue and the yellow robots in view, less those that it misses."""
        blue: list[RobotDetection] = []
        yellow: list[RobotDetection] = []
        min_x, min_y, max_x, max_y = self._view
        chance, missed, noise = self._random.random, vision.missed_robots, vision.robot_noise
        for (color, id), (x, y, heading) in zip(players, robots, strict=True):
            if min_x <= x <= max_x and min_y <= y <= max_y and chance() >= missed:
                facing = (heading + next(self._normals) * vision.heading_noise + math.pi) % math.tau - math.pi
                seen = _new(RobotDetection, (id, self._measure(x, y, noise, vision), facing, ROBOT_CONFIDENCE))
                (blue if color is Color.BLUE else yellow).append(seen)
        return blue, yellow

    def _detect_balls(self, places: list[Vec], vision: Vision) -> tuple[BallDetection, ...]:
        """Returns a detection for each of `places` in view, in an order that does not give the true ball away."""
        if len(places) > 1:
            self._random.shuffle(places)
        balls = []
        for place in places:
            if self._view.contains(place):
                measured = self._measure(place.x, place.y, vision.ball_noise, vision)
                balls.append(BallDetection(measured, self._random.uniform(*BALL_CONFIDENCE)))
        return tuple(balls)

    def _measure(self, x: float, y: float, noise: float, vision: Vision) -> Vec:
        """Returns a position as this camera reports it: center + (scale + distortion r²) r + shift + noise.

        r is the position minus the center. The noise has heavy tails: now and then it is several times as large.
        """
        (center_x, center_y), (shift_x, shift_y), normals = self._center, self.shift, self._normals
        x, y = x - center_x, y - center_y
        scale = self._scale + self._distortion * (x * x + y * y)
        if self._random.random() < vision.outliers:
            noise *= OUTLIER_FACTOR
        x = center_x + x * scale + shift_x + next(normals) * noise
        y = center_y + y * scale + shift_y + next(normals) * noise
        return _new(Vec, (x, y))

    def _true_ball(self, ball: Row, robots: list[Row], vision: Vision) -> list[Vec]:
        """Returns where the ball appears, or nothing if it is missed or hidden.

        Vision takes every ball to be on the ground, so a flying one appears further along the line of sight. A fast
        one is a streak, which is missed more often, and is found anywhere along its length.
        """
        x, y, z, vx, vy = ball[:5]
        height, chance = z + BALL_RADIUS, self._random.random
        missed = chance() < vision.missed_balls or chance() < math.hypot(vx, vy) * vision.exposure / LOST_STREAK
        if missed or height > self._height - NEAREST_FOCUS:
            return []
        below = self._height - height
        slope_x, slope_y = (x - self._center.x) / below, (y - self._center.y) / below  # sideways, per metre downward
        drop = height - ROBOT_HEIGHT
        if vision.occlusion and drop < 0 and _is_hidden(x, y, slope_x * drop, slope_y * drop, robots):
            return []
        blur = (chance() - 0.5) * vision.exposure
        return [_new(Vec, (x + slope_x * z + vx * blur, y + slope_y * z + vy * blur))]

    def _ghosts(self, time: float, robots: list[Row], vision: Vision) -> list[Vec]:
        """Returns the false balls: one that stays somewhere for a while, and one that flashes on a dribbler."""
        random, view = self._random, self._view
        if random.random() < vision.field_ghosts * self.period:
            self._ghost = Vec(random.uniform(view.min_x, view.max_x), random.uniform(view.min_y, view.max_y))
            self._ghost_ends = time + random.expovariate(1 / GHOST_LIFETIME)
        ghosts = [self._ghost] if time < self._ghost_ends else []
        if random.random() < vision.dribbler_ghosts * self.period * len(robots):
            x, y, heading = random.choice(robots)  # the red light of its ball sensor
            ghosts.append(Vec(x, y) + Vec(DRIBBLER_REACH, -DRIBBLER_WIDTH / 2).rotated(heading))
        return ghosts


def _is_hidden(ball_x: float, ball_y: float, run_x: float, run_y: float, robots: list[Row]) -> bool:
    """Whether the line of sight passes through a robot.

    On its way from the ball up to the robots' height, that line covers (run_x, run_y) over the ground.
    """
    reach = ROBOT_RADIUS + math.hypot(run_x, run_y)
    for x, y, heading in robots:
        if -reach < x - ball_x < reach and -reach < y - ball_y < reach:
            cos, sin = math.cos(heading), math.sin(heading)
            for share in SIGHT_LINE_SAMPLES:
                dx, dy = ball_x - x + run_x * share, ball_y - y + run_y * share
                if math.hypot(dx, dy) < ROBOT_RADIUS and dx * cos + dy * sin < DRIBBLER_REACH:
                    return True
    return False


def _standard_normals(random: Random) -> Iterator[float]:
    """Returns endless draws from N(0, 1). NumPy makes them in batches, far faster than `random.gauss` would."""
    generator = np.random.default_rng(random.getrandbits(64))
    return chain.from_iterable(generator.standard_normal(NORMALS_BATCH).tolist() for _ in repeat(None))


def hang_cameras(field: Field, vision: Vision, random: Random) -> list[OverheadCamera]:
    """Returns cameras in a grid over the field: one row of up to three, or else two rows."""
    count, walls = vision.cameras, field.walls
    rows = [count] if count <= 3 else [count // 2, count - count // 2]
    views = []
    for row, columns in enumerate(rows):
        length, width = 2 * walls.max_x / columns, 2 * walls.max_y / len(rows)
        for column in range(columns):
            x, y = walls.min_x + column * length, walls.min_y + row * width
            views.append(Rect(x, y, x + length, y + width).grown(vision.overlap / 2))
    # The shifts cancel out. One that all cameras shared would only move the whole field, and no team could tell.
    turn = random.uniform(0, math.tau)
    shifts = [polar(turn + math.tau * each / count, vision.offset if count > 1 else 0.0) for each in range(count)]
    random.shuffle(shifts)
    normals = _standard_normals(random)
    return [OverheadCamera(id, view, shifts[id], vision, random, normals) for id, view in enumerate(views)]
