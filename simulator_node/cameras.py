"""The overhead cameras, with the faults of real ones."""

import math
from random import Random

from simulator_node.settings import Vision
from simulator_node.truth import Player
from soccer_core.field import BALL_RADIUS, DRIBBLER_REACH, DRIBBLER_WIDTH, ROBOT_HEIGHT, ROBOT_RADIUS, Field
from soccer_core.geometry import ZERO, Rect, Vec, polar, wrap
from soccer_core.league import Color
from soccer_core.vision import BallDetection, Camera, Detections, RobotDetection

PROCESSING = 0.01  # the part of the delay that a picture's own time stamps show
GHOST_LIFE = 0.15  # mean, of a false ball that lingers

Row = tuple[float, ...]  # a record of the physics, which starts with x, y, and height or heading
_new = tuple.__new__  # much faster than a NamedTuple's own constructor


class OverheadCamera:
    """One camera, which sees `view` from above its middle."""

    def __init__(self, id: int, view: Rect, shift: Vec, vision: Vision, random: Random) -> None:
        self.id = id
        self.shift = shift
        self.period = (1 + vision.rate_spread * random.uniform(-1, 1)) / vision.rate
        self.due = self.period * (random.uniform(0.01, 1) if id else 1.0)
        self._view = view
        self._random = random
        self._center = Vec((view.min_x + view.max_x) / 2, (view.min_y + view.max_y) / 2)
        self._height = vision.height
        self._scale = 1 + vision.stretch * random.uniform(-1, 1)
        self._clock = random.uniform(0, vision.clock_spread)
        self._frame = 0
        self._ghost, self._ghost_ends = ZERO, 0.0
        off_x, off_y, off_z = (random.gauss(0, vision.mount_error / math.sqrt(3)) for _ in range(3))
        self.published = Camera(id, self._center + Vec(off_x, off_y), self._height + off_z)

    def shoot(self, ball: Row, players: list[Player], robots: list[Row], vision: Vision) -> Detections | None:
        """The picture that is due, or None if it gets lost."""
        time, random = self.due, self._random
        self.due += self.period
        self._frame += 1
        if random.random() < vision.lost_pictures:
            return None
        blue: list[RobotDetection] = []
        yellow: list[RobotDetection] = []
        min_x, min_y, max_x, max_y = self._view
        for (color, id), robot in zip(players, robots, strict=True):
            x, y = robot[0], robot[1]
            if min_x <= x <= max_x and min_y <= y <= max_y and random.random() >= vision.missed_robots:
                heading = wrap(random.gauss(robot[2], vision.heading_noise))
                seen = _new(RobotDetection, (id, self._measure(x, y, vision.robot_noise), heading, 0.95))
                (blue if color is Color.BLUE else yellow).append(seen)
        places = self._ball(ball, robots, vision) + self._ghosts(time, robots, vision)
        random.shuffle(places)
        balls = tuple(
            BallDetection(self._measure(*place, vision.ball_noise), random.uniform(0.8, 1.0))
            for place in places
            if self._view.contains(place)
        )
        captured = time + self._clock
        arrives = time + vision.delay + vision.jitter * random.expovariate(1.0)
        sent = captured + min(PROCESSING, vision.delay)
        return Detections(self.id, self._frame, captured, sent, arrives, balls, tuple(blue), tuple(yellow))

    def wait(self, dt: float) -> None:
        """Its own clock runs on while the field's stands still."""
        self.due, self._clock, self._ghost_ends = self.due - dt, self._clock + dt, self._ghost_ends - dt

    def _measure(self, x: float, y: float, noise: float) -> Vec:
        gauss, (center_x, center_y), (shift_x, shift_y) = self._random.gauss, self._center, self.shift
        x, y = center_x + (x - center_x) * self._scale, center_y + (y - center_y) * self._scale
        return _new(Vec, (gauss(x + shift_x, noise), gauss(y + shift_y, noise)))

    def _ball(self, ball: Row, robots: list[Row], vision: Vision) -> list[Vec]:
        place, height = Vec(ball[0], ball[1]), ball[2] + BALL_RADIUS
        if height > self._height - 0.5 or self._random.random() < vision.missed_balls:
            return []
        lean = (place - self._center) / (self._height - height)  # sideways, for each metre down the line of sight
        if vision.occlusion and height < ROBOT_HEIGHT and _hidden(place, lean * (height - ROBOT_HEIGHT), robots):
            return []
        return [place + lean * ball[2]]  # vision takes every ball to be on the ground

    def _ghosts(self, time: float, robots: list[Row], vision: Vision) -> list[Vec]:
        random, view = self._random, self._view
        if random.random() < vision.field_ghosts * self.period:
            self._ghost = Vec(random.uniform(view.min_x, view.max_x), random.uniform(view.min_y, view.max_y))
            self._ghost_ends = time + random.expovariate(1 / GHOST_LIFE)
        ghosts = [self._ghost] if time < self._ghost_ends else []
        if random.random() < vision.dribbler_ghosts * self.period * len(robots):
            x, y, heading, *_ = random.choice(robots)  # the red light of its ball sensor
            ghosts.append(Vec(x, y) + Vec(DRIBBLER_REACH, -DRIBBLER_WIDTH / 2).rotated(heading))
        return ghosts


def _hidden(ball: Vec, rise: Vec, robots: list[Row]) -> bool:
    """Whether the line of sight, which covers `rise` on its way up to the robots' height, passes through one."""
    reach = ROBOT_RADIUS + rise.length
    for robot in robots:
        if abs(robot[0] - ball[0]) < reach and abs(robot[1] - ball[1]) < reach:
            offset, facing = ball - Vec(robot[0], robot[1]), polar(robot[2])
            for share in (1.0, 0.66, 0.33):
                point = offset + rise * share
                if point.length < ROBOT_RADIUS and point.dot(facing) < DRIBBLER_REACH:
                    return True
    return False


def hang_cameras(field: Field, vision: Vision, random: Random) -> list[OverheadCamera]:
    """In a grid over the field: one row of up to three, else two rows."""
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
    return [OverheadCamera(id, view, shifts[id], vision, random) for id, view in enumerate(views)]
