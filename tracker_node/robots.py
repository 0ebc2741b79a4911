"""Every robot of both colours, in the vision frame. Blue's ids come first in the tables, then yellow's."""

import math
from collections.abc import Iterable

import numpy as np

from soccer_core.field import MAX_ROBOT_ID, ROBOT_RADIUS
from soccer_core.jit import kernel
from soccer_core.league import Color
from soccer_core.orders import Command
from soccer_core.vision import Detections
from tracker_node import kalman, robot_filter
from tracker_node.cameras import Cameras, Record, Records, cover
from tracker_node.delay import SHIFTS, STRIDE, best_shift, weigh_bend
from tracker_node.drive import DRIVE, command
from tracker_node.kalman import HEADING, NEVER, TRACK, Array, X, Y
from tracker_node.noise import measure, unknown_noise
from tracker_node.robot_filter import RISE, ROBOT, VALID, confidence

TEAM_SIZE = MAX_ROBOT_ID + 1
FARTHEST = 50.0  # from the centre; no field is so large
COLUMNS = 12  # of a row of `Robots.at`: index, x, y, heading, vx, vy, spin, confidence, seen x, y, heading, age


def first_index(color: Color) -> int:
    return 0 if color is Color.BLUE else TEAM_SIZE


class Robots:
    """The tables of all robots, and what is measured from them: noise and delay."""

    def __init__(self, cameras: Cameras) -> None:
        self._cameras = cameras.table
        self._tracks = np.zeros(2 * TEAM_SIZE, TRACK)
        self._robots = np.zeros(2 * TEAM_SIZE, ROBOT)
        self._robots["seen"] = self._robots["marks"] = NEVER
        self._drives = np.zeros(2 * TEAM_SIZE, DRIVE)
        self._costs = np.zeros(SHIFTS)
        self._delay: float | None = None
        self.noise = unknown_noise(0.01, least=0.0005)
        self.turn_noise = unknown_noise(0.05, least=0.002)

    def see(self, slot: int, time: float, picture: Detections, delay: float) -> None:
        found: list[float] = []
        for first, team in ((0, picture.blue), (TEAM_SIZE, picture.yellow)):
            for id, (x, y), heading, quality in team:
                if 0 <= id < TEAM_SIZE:
                    found += (first + id, x, y, math.nan if heading is None else heading, quality)
        tables = self._tracks, self._robots, self._drives, self._cameras
        _see(
            *tables, self.noise, self.turn_noise, self._costs, np.array(found, float).reshape(-1, 5), slot, time, delay
        )

    def note_commands(self, color: Color, commands: Iterable[Command], time: float, acceleration: float) -> None:
        first = first_index(color)
        rows = [(first + each.id, *each.velocity, each.spin) for each in commands if 0 <= each.id < TEAM_SIZE]
        _command(self._tracks, self._robots, self._drives, np.array(rows, float).reshape(-1, 4), time, acceleration)

    def at(self, now: float, time: float, delay: float) -> Array:
        """A row for each robot that is believed in `now`, predicted to `time`."""
        return _table(self._tracks, self._robots, self._drives, now, time, delay, False)

    def aim(self, now: float, time: float, delay: float) -> Array:
        """As `at`, for the moment when the next command will act: its body frame is then known."""
        return _table(self._tracks, self._robots, self._drives, now, time, delay, True)

    def measured_delay(self) -> float | None:
        """None until our robots have moved enough to tell."""
        if not math.isnan(shift := best_shift(self._costs)):
            self._delay = shift
        return self._delay


@kernel
def _see(
    tracks: Records,
    robots: Records,
    drives: Records,
    cameras: Records,
    noise: Record,
    turn_noise: Record,
    costs: Array,
    found: Array,
    slot: int,
    time: float,
    delay: float,
) -> None:
    for row in range(len(found)):
        index, x, y, heading = int(found[row, 0]), found[row, 1], found[row, 2], found[row, 3]
        track, robot = tracks[index], robots[index]
        if not math.hypot(x, y) < FARTHEST:
            continue
        belief = max(0.0, confidence(robot, time))
        if belief > 0:
            robot_filter.advance(track, robot, drives[index], time, delay)
        if _has_better_twin(found, row, track, belief > VALID) or (
            belief == 0 and _is_taken(tracks, robots, time, x, y)
        ):
            continue
        measure(noise, robot.past[slot, X], time, x, False)
        measure(noise, robot.past[slot, Y], time, y, False)
        if not robot_filter.accepts(track, robot, cameras, slot, time, x, y, noise.deviation):
            continue
        kalman.correct(track, cameras, slot, time, x, y, noise.deviation)
        if abs(heading) < 1e6:
            measure(turn_noise, robot.past[slot, HEADING], time, heading, True)
            robot_filter.correct_heading(track, robot, time, heading, turn_noise.deviation)
        robot.confidence = min(1.0, belief + RISE)
        if belief > VALID:
            cover(cameras[slot], x, y)
            kalman.compare_cameras(track, cameras, slot, time)
        if time >= robot.seen:
            robot.seen, robot.pose[X], robot.pose[Y] = time, x - track.offset[slot, X], y - track.offset[slot, Y]
            if _leaves_mark(robot):
                weigh_bend(costs, drives[index], robot.marks, noise.deviation)


@kernel
def _has_better_twin(found: Array, row: int, track: Record, known: bool) -> bool:
    """Of two detections with one id, the nearer to the track counts; with no track, the more confident."""
    x, y = track.state[X, 0], track.state[Y, 0]
    own = math.hypot(found[row, 1] - x, found[row, 2] - y) if known else -found[row, 4]
    for twin in range(len(found)):
        if twin != row and found[twin, 0] == found[row, 0]:
            other = math.hypot(found[twin, 1] - x, found[twin, 2] - y) if known else -found[twin, 4]
            if other < own or (other == own and twin < row):
                return True
    return False


@kernel
def _is_taken(tracks: Records, robots: Records, time: float, x: float, y: float) -> bool:
    """A new id on top of a known robot is a misread pattern."""
    for index in range(len(robots)):
        state = tracks[index].state
        fresh = time - robots[index].seen < 0.1 and robots[index].confidence > VALID
        if fresh and math.hypot(state[X, 0] - x, state[Y, 0] - y) < ROBOT_RADIUS:
            return True
    return False


@kernel
def _leaves_mark(robot: Record) -> bool:
    """Keeps a place every stride. True when there are three in a row."""
    marks = robot.marks
    if robot.seen - marks[2, 0] < STRIDE:
        return False
    for column in range(3):
        marks[0, column], marks[1, column] = marks[1, column], marks[2, column]
    marks[2, 0], marks[2, 1], marks[2, 2] = robot.seen, robot.pose[X], robot.pose[Y]
    return marks[2, 0] - marks[0, 0] < 3 * STRIDE


@kernel
def _command(tracks: Records, robots: Records, drives: Records, rows: Array, time: float, acceleration: float) -> None:
    wanted = np.empty(3)
    for row in range(len(rows)):
        index, forward, left, spin = int(rows[row, 0]), rows[row, 1], rows[row, 2], rows[row, 3]
        if math.isfinite(forward + left + spin):
            cos, sin = math.cos(robots[index].aim), math.sin(robots[index].aim)
            wanted[X], wanted[Y], wanted[HEADING] = cos * forward - sin * left, sin * forward + cos * left, spin
            command(drives[index], tracks[index].state, time, wanted, acceleration)


@kernel
def _table(
    tracks: Records, robots: Records, drives: Records, now: float, time: float, delay: float, aim: bool
) -> Array:
    table, motion = np.empty((len(robots), COLUMNS)), np.empty((3, 2))
    count = 0
    for index in range(len(robots)):
        track, robot, row = tracks[index], robots[index], table[count]
        belief = confidence(robot, now)
        if belief > VALID:
            if now - robot.seen > robot_filter.BLIND:
                robot_filter.advance(track, robot, drives[index], now, delay)
            robot_filter.predict(track, drives[index], time, delay, motion)
            row[0], row[7], row[11] = index, belief, time - robot.seen
            for axis in range(3):
                row[1 + axis], row[4 + axis], row[8 + axis] = motion[axis, 0], motion[axis, 1], robot.pose[axis]
            if aim:
                robot.aim = motion[HEADING, 0]
            count += 1
    return table[:count]


@kernel
def turned(table: Array, flipped: bool) -> Array:
    """A copy with its headings wrapped, and turned half round if `flipped`."""
    table = table.copy()
    for row in range(len(table)):
        for column in (3, 10):
            table[row, column] = (table[row, column] + (0.0 if flipped else math.pi)) % math.tau - math.pi
        if flipped:
            for column in (1, 2, 4, 5, 8, 9):
                table[row, column] = -table[row, column]
    return table
