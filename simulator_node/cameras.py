"""The overhead cameras, with the faults of real ones."""

import math
from collections.abc import Iterator, Sequence
from random import Random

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

Row = Sequence[float]  # x, y, and then the ball's height or a robot's heading
_new = tuple.__new__  # much faster than a NamedTuple's own constructor


class OverheadCamera:
    """One camera, which sees the rectangle `view` from above its middle. `shift` is its calibration error."""

    def __init__(
        self, id: int, view: Rect, shift: Vec, vision: Vision, random: Random, normals: Iterator[float]
    ) -> None:
        self.id = id
        self.shift = shift
        self.period = (1 + vision.rate_spread * random.uniform(-1, 1)) / vision.rate
        self.due = self.period * (random.uniform(0.01, 1) if id else 1.0)  # when it captures its next frame
        self._view = view
        self._random, self._normals = random, normals
        self._center = Vec((view.min_x + view.max_x) / 2, (view.min_y + view.max_y) / 2)
        self._height = vision.height
        self._scale = 1 + vision.stretch * random.uniform(-1, 1)
        self._clock_offset = random.uniform(0, vision.clock_spread)
        self._frame = 0
        self._ghost, self._ghost_ends = ZERO, 0.0
        off_x, off_y, off_z = (next(normals) * (vision.mount_error / math.sqrt(3)) for _ in range(3))
        self.published = Camera(id, self._center + Vec(off_x, off_y), self._height + off_z)

    def capture(self, ball: Row, players: list[Player], robots: list[Row], vision: Vision) -> Detections | None:
        """Returns the frame that is due, or None if it gets lost. Each of `robots` belongs to one of `players`."""
        time, random = self.due, self._random
        self.due += self.period
        self._frame += 1
        if random.random() < vision.lost_pictures:
            return None
        blue, yellow = self._detect_robots(players, robots, vision)
        balls = self._detect_balls(self._true_ball(ball, robots, vision) + self._ghosts(time, robots, vision), vision)
        captured = time + self._clock_offset
        arrives = time + vision.delay + vision.jitter * random.expovariate(1.0)
        sent = captured + min(PROCESSING_TIME, vision.delay)
        return Detections(self.id, self._frame, captured, sent, arrives, balls, tuple(blue), tuple(yellow))

    def wait(self, dt: float) -> None:
        """Lets the camera's own clock run on for `dt` while the field's clock stands still."""
        self.due -= dt
        self._clock_offset += dt
        self._ghost_ends -= dt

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
                seen = _new(RobotDetection, (id, self._measure(x, y, noise), facing, ROBOT_CONFIDENCE))
                (blue if color is Color.BLUE else yellow).append(seen)
        return blue, yellow

    def _detect_balls(self, places: list[Vec], vision: Vision) -> tuple[BallDetection, ...]:
        """Returns a detection for each of `places` in view, in an order that does not give the true ball away."""
        if len(places) > 1:
            self._random.shuffle(places)
        balls = []
        for place in places:
            if self._view.contains(place):
                measured = self._measure(place.x, place.y, vision.ball_noise)
                balls.append(BallDetection(measured, self._random.uniform(*BALL_CONFIDENCE)))
        return tuple(balls)

    def _measure(self, x: float, y: float, noise: float) -> Vec:
        """Returns a position as this camera reports it: center + scale (position - center) + shift + noise."""
        (center_x, center_y), (shift_x, shift_y), scale, normals = self._center, self.shift, self._scale, self._normals
        x = center_x + (x - center_x) * scale + shift_x + next(normals) * noise
        y = center_y + (y - center_y) * scale + shift_y + next(normals) * noise
        return _new(Vec, (x, y))

    def _true_ball(self, ball: Row, robots: list[Row], vision: Vision) -> list[Vec]:
        """Returns where the ball appears, or nothing if it is missed or hidden.

        Vision takes every ball to be on the ground, so a flying one appears further along the line of sight.
        """
        x, y, z = ball[:3]
        height = z + BALL_RADIUS
        if height > self._height - NEAREST_FOCUS or self._random.random() < vision.missed_balls:
            return []
        below = self._height - height
        slope_x, slope_y = (x - self._center.x) / below, (y - self._center.y) / below  # sideways, per metre downward
        drop = height - ROBOT_HEIGHT
        if vision.occlusion and drop < 0 and _is_hidden(x, y, slope_x * drop, slope_y * drop, robots):
            return []
        return [_new(Vec, (x + slope_x * z, y + slope_y * z))]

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
    """Yields draws from N(0, 1) by the Box-Muller transform: those of `random.gauss`, at half the cost."""
    uniform, log, sqrt, cos, sin = random.random, math.log, math.sqrt, math.cos, math.sin
    while True:
        angle, radius = uniform() * math.tau, sqrt(-2.0 * log(1.0 - uniform()))
        yield cos(angle) * radius
        yield sin(angle) * radius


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
