"""Every robot of both colours, in the vision frame. A robot's index is its id, plus 16 if it is yellow."""

import math
import struct
from collections.abc import Iterable

import numpy as np

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.geometry import Rect
from soccer_core.jit import kernel
from soccer_core.league import Color
from soccer_core.orders import Command
from soccer_core.plane import norm
from soccer_core.vision import Detections
from tracker_node import robot_filter
from tracker_node import track as tracks
from tracker_node.cameras import NEVER, Cameras, Record, Records, cover
from tracker_node.delay import SHIFTS, best_shift, note_position
from tracker_node.drive import DRIVE, note_command
from tracker_node.kalman import Array
from tracker_node.noise import (
    OF_HEADING,
    OF_POSITION,
    OF_TIMING,
    measure_heading_noise,
    measure_position_noise,
    new_noises,
)
from tracker_node.robot_filter import COAST_TIMEOUT, CONFIDENCE_GAIN, CONFIRMED, MAX_HEADING, ROBOT, confidence
from tracker_node.track import TRACK

TEAM_SIZE = MAX_ROBOT_ID + 1
EVERYWHERE = Rect(-50.0, -50.0, 50.0, 50.0)  # no field is so large
OWN_RADIUS, MISREAD_RADIUS, RADIUS_SIGMAS = 0.13, 0.07, 3.0  # m, m, and deviations more; see `_identify`
MISREAD_TIMEOUT = 0.5  # s: an id that stays wrong for longer is the robot's new id

# The quickest way from Python into a kernel is as packed bytes, which it reads as these records.
DETECTION = np.dtype([("index", np.int64), ("position", complex), ("heading", float), ("confidence", float)])
COMMAND = np.dtype([("index", np.int64), ("velocity", complex), ("spin", float)])
_pack_detection, _pack_command = struct.Struct("q4d").pack, struct.Struct("q3d").pack

ESTIMATE = np.dtype(
    [
        ("index", np.int64),
        ("position", complex),
        ("heading", float),
        ("velocity", complex),
        ("spin", float),
        ("confidence", float),
        ("seen_position", complex),
        ("seen_heading", float),
        ("seen_age", float),
    ]
)


def first_index(color: Color) -> int:
    """Returns the index of that colour's robot 0."""
    return 0 if color is Color.BLUE else TEAM_SIZE


class Robots:
    """The filters of all robots, and what is measured from them: noise and delay."""

    def __init__(self, cameras: Cameras) -> None:
        self._cameras = cameras
        self._tracks = np.zeros(2 * TEAM_SIZE, TRACK)
        self._robots = np.zeros(2 * TEAM_SIZE, ROBOT)
        for name in ("last_seen", "past_times", "step_time", "shift_time"):
            self._robots[name] = NEVER
        self._drives = np.zeros(2 * TEAM_SIZE, DRIVE)
        self._noises = new_noises()
        self._region = np.array(EVERYWHERE)
        self._delay_costs = np.zeros(SHIFTS)
        self.delay: float | None = None  # until our robots have moved enough to tell

    @property
    def noises(self) -> list[float]:
        """The standard deviations of a detection, by the indices in `noise`."""
        return self._noises["deviation"].tolist()

    def set_region(self, region: Rect | None) -> None:
        """Ignores the detections outside `region` from now on."""
        self._region[:] = region or EVERYWHERE

    def observe(self, slot: int, time: float, frame: Detections, delay: float) -> None:
        """Updates the filters with the robots in one frame."""
        packed = b""
        for first, team in ((0, frame.blue), (TEAM_SIZE, frame.yellow)):
            for id, (x, y), heading, quality in team:
                if 0 <= id < TEAM_SIZE:
                    packed += _pack_detection(first + id, x, y, math.nan if heading is None else heading, quality)
        tables = self._tracks, self._robots, self._drives, self._cameras.table, self._noises, self._delay_costs
        costs_changed = _observe(*tables, self._region, packed, slot, time, delay)
        if costs_changed and not math.isnan(shift := best_shift(self._delay_costs)):
            self.delay = shift

    def note_commands(self, first: int, commands: Iterable[Command], time: float, acceleration: float) -> None:
        """Stores the commands that were sent at `time` to the team whose robot 0 has the index `first`."""
        packed = b""
        for id, (forward, left), spin, _, _, _, _ in commands:
            if 0 <= id < TEAM_SIZE:
                packed += _pack_command(first + id, forward, left, spin)
        _note_commands(self._tracks, self._robots, self._drives, packed, time, acceleration)

    def at(self, now: float, time: float, delay: float, for_command: bool = False) -> Records:
        """Returns an ESTIMATE at `time` for each robot that is confirmed `now`.

        With `for_command`, that is when the next command will act, and the headings are kept to interpret it.
        """
        table = np.empty(2 * TEAM_SIZE, ESTIMATE)
        return table[: _estimate(self._tracks, self._robots, self._drives, table, now, time, delay, for_command)]


@kernel
def _observe(
    all_tracks: Records,
    robots: Records,
    drives: Records,
    cameras: Records,
    noises: Records,
    delay_costs: Array,
    region: Array,
    packed: bytes,
    slot: int,
    time: float,
    delay: float,
) -> bool:
    """Predicts and updates the filter of each robot in a frame. Returns whether the delay's costs have changed."""
    detections, costs_changed = np.frombuffer(packed, DETECTION), False
    for row in range(len(detections)):
        read_as, seen, heading = detections[row].index, detections[row].position, detections[row].heading
        if not (region[0] <= seen.real <= region[2] and region[1] <= seen.imag <= region[3]):
            continue
        index = _identify(all_tracks, robots, read_as, time, seen, noises[OF_POSITION].deviation)
        track, robot = all_tracks[index], robots[index]
        belief = max(0.0, confidence(robot, time))
        if belief > 0:
            robot_filter.predict(track, robot, drives[index], time, delay)
        if index == read_as and _has_better_duplicate(detections, row, track, belief > CONFIRMED):
            continue
        measure_position_noise(noises, slot, robot.history[slot, 0], time, seen)
        noise = noises[OF_POSITION].deviation, noises[OF_TIMING + slot].deviation
        if not robot_filter.gate(track, robot, cameras, slot, time, seen, noise):
            continue
        robot_filter.update(track, cameras, slot, time, seen, noise)
        if index == read_as:
            robot.last_identified = time
            if abs(heading) < MAX_HEADING:
                measure_heading_noise(noises, robot.history[slot, 1], time, heading)
                robot_filter.update_heading(robot, time, time - track.time, heading, noises[OF_HEADING].deviation)
        robot.confidence = min(1.0, belief + CONFIDENCE_GAIN)
        if belief > CONFIRMED:
            cover(cameras[slot], seen)
            tracks.learn_biases(track, cameras, slot, time)
        if time >= robot.last_seen:
            robot.last_seen, robot.seen_position = time, seen - track.offset[slot]
            costs_changed |= note_position(delay_costs, drives[index], robot, noise[0])
    return costs_changed


@kernel
def _identify(all_tracks: Records, robots: Records, read_as: int, time: float, seen: complex, noise: float) -> int:
    """Returns the index of the robot that a detection shows.

    That is the one that its pattern was read as, unless the detection is far from that robot and on top of another.
    """
    if _distance(all_tracks[read_as], robots[read_as], time, seen) < OWN_RADIUS + RADIUS_SIGMAS * noise:
        return read_as
    for index in range(len(robots)):
        on_top = _distance(all_tracks[index], robots[index], time, seen) < MISREAD_RADIUS + RADIUS_SIGMAS * noise
        if on_top and time - robots[index].last_identified < MISREAD_TIMEOUT:
            return index
    return read_as


@kernel
def _distance(track: Record, robot: Record, time: float, place: complex) -> float:
    """Returns how far `place` is from a robot, or infinity if that is not confirmed or not in sight."""
    if robot.confidence <= CONFIRMED or time - robot.last_seen > COAST_TIMEOUT:
        return math.inf
    return norm(tracks.position(track) + tracks.velocity(track) * (time - track.time) - place)


@kernel
def _has_better_duplicate(detections: Records, row: int, track: Record, confirmed: bool) -> bool:
    """Returns whether another detection with the same id is nearer to the track or, with no track, more confident."""
    own = detections[row]
    for other_row in range(len(detections)):
        other = detections[other_row]
        if other_row != row and other.index == own.index:
            nearer = norm(own.position - tracks.position(track)) - norm(other.position - tracks.position(track))
            advantage = nearer if confirmed else other.confidence - own.confidence
            if advantage > 0 or (advantage == 0 and other_row < row):
                return True
    return False


@kernel
def _note_commands(
    all_tracks: Records, robots: Records, drives: Records, packed: bytes, time: float, acceleration: float
) -> None:
    """Turns each command from the robot's frame to the vision frame, and hands it to the robot's ideal drive."""
    for command in np.frombuffer(packed, COMMAND):
        robot, drive = robots[command.index], drives[command.index]
        if math.isfinite(command.velocity.real + command.velocity.imag + command.spin):
            drive.acceleration = acceleration
            velocity = command.velocity * complex(math.cos(robot.command_heading), math.sin(robot.command_heading))
            note_command(drive, time, velocity, command.spin, robot_filter.estimate(all_tracks[command.index], robot))


@kernel
def _estimate(
    all_tracks: Records,
    robots: Records,
    drives: Records,
    table: Records,
    now: float,
    time: float,
    delay: float,
    for_command: bool,
) -> int:
    """Fills `table` as `Robots.at` describes, and returns the number of rows."""
    count = 0
    for index in range(len(robots)):
        track, robot, drive, row = all_tracks[index], robots[index], drives[index], table[count]
        belief = confidence(robot, now)
        if belief > CONFIRMED:
            if now - robot.last_seen > COAST_TIMEOUT:
                robot_filter.predict(track, robot, drive, now, delay)
            row.position, row.velocity, row.heading, row.spin = robot_filter.extrapolate(
                track, robot, drive, time, delay
            )
            row.index, row.confidence, row.seen_age = index, belief, time - robot.last_seen
            row.seen_position, row.seen_heading = robot.seen_position, robot.seen_heading
            if for_command:
                robot.command_heading = row.heading
            count += 1
    return count
