"""When and where each robot can first get the ball."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from soccer_core.field import ROBOT_HEIGHT, ROBOT_RADIUS, Field
from soccer_core.flight import GRAVITY, Flight
from soccer_core.geometry import ZERO, Vec
from soccer_core.jit import kernel
from soccer_core.plane import norm, unit
from soccer_core.world import Robot
from strategy_node.analysis.arrival import Body, body, drive_time
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.grid import grid
from strategy_node.analysis.situation import Array, Situation, rows

STEP = 1 / 60  # s between samples of the ball's path
FINE_UNTIL, COARSE_STEP, HORIZON = 1.5, 6 * STEP, 12.0  # s: later the ball is slow, so fewer samples will do
TIMES = np.concatenate((np.arange(0.0, FINE_UNTIL, STEP), np.arange(FINE_UNTIL, HORIZON, COARSE_STEP)))
CATCH_HEIGHT = ROBOT_HEIGHT / 3  # a higher ball bounces off or over a robot
AREA_MARGIN = ROBOT_RADIUS / 4  # a ball this near to a defense area cannot be played from outside it
DARKEST_TIME = 4.0  # s at which the heat map fades out
NO_ROW = -1  # of a keeper that is not on the field
OUR_END, THEIR_END, NO_END = -1.0, 1.0, 0.0  # the sign of x at the defense area that a robot may enter

Row = Sequence[float]


class Interception(NamedTuple):
    """When, from now, and where a robot gets the ball."""

    time: float
    point: Vec
    in_time: bool  # False when the ball leaves the field first, or stops where this robot may not go


class Interceptions:
    """Every robot's first chance at the ball, in `friends` and `foes` by id.

    This is ZJUNlict's algorithm 1 (2019): sample the ball's path, and take the first sample that the robot can reach
    no later than the ball does.
    """

    def __init__(self, situation: Situation) -> None:
        # The view holds this object, so holding the view in turn would leave each cycle to the garbage collector.
        self._constants, self._keeper = situation.constants, situation.game.us.keeper
        self._robots = situation.robot_rows
        self.path, self._stops = sample(situation.flight, TIMES, situation.field)
        self.times = TIMES[: len(self.path)]
        ours, theirs = [robot.id for robot in situation.friends], [foe.id for foe in situation.foes]
        if situation.settings.interception == "geometric":
            found = [_geometric(situation, robot) for robot in (*situation.friends, *situation.foes)]
        else:
            our_keeper, their_keeper = situation.game.us.keeper, situation.game.them.keeper
            our_row = ours.index(our_keeper) if our_keeper in ours else NO_ROW
            their_row = len(ours) + theirs.index(their_keeper) if their_keeper in theirs else NO_ROW
            found = self._first_chances(situation.robot_rows, our_row, their_row).tolist()
        # Rows of time, x, y and whether it is in time, by id. Most are never made into an `Interception`.
        self.ours = dict(zip(ours, found, strict=False))
        self.theirs = dict(zip(theirs, found[len(ours) :], strict=False))
        if situation.canvas.wants("interception"):
            self._draw(situation)

    @cached_property
    def friends(self) -> dict[int, Interception]:
        """The first chance of each of ours, by id."""
        return {id: interception(row) for id, row in self.ours.items()}

    @cached_property
    def foes(self) -> dict[int, Interception]:
        """The first chance of each opponent, by id."""
        return {id: interception(row) for id, row in self.theirs.items()}

    def slack(self, robot: Robot) -> Array:
        """Returns by how many seconds one of ours beats the ball to each sample; −∞ where it may not play it."""
        own_end = OUR_END if robot.id == self._keeper else NO_END
        return _slack(self.times, self.path, rows([robot]), own_end, self._robots, self._constants)

    def _first_chances(self, robots: Array, our_keeper: int, their_keeper: int) -> Array:
        keepers = our_keeper, their_keeper
        return _first_chances(self.times, self.path, self._stops, robots, keepers, self._robots, self._constants)

    def _draw(self, situation: Situation) -> None:
        """Draws the paper's heat map: how soon a robot standing in each place would have the ball."""
        cells = grid(situation.field)
        standing = np.zeros((len(cells.x), self._robots.shape[1]))
        standing[:, 0], standing[:, 1] = cells.x, cells.y
        found = self._first_chances(standing, NO_ROW, NO_ROW)
        cells.draw(situation.canvas, "interception", (1 - found[:, 0] / DARKEST_TIME) * found[:, 3])


def interception(row: Row) -> Interception:
    """Returns a row of `Interceptions` as a value."""
    time, x, y, in_time = row
    return Interception(time, Vec(x, y), bool(in_time))


def first_point(situation: Situation, flight: Flight, robot: Robot) -> Vec:
    """Returns where a robot that stood still, with nothing in its way, could first get a ball with another flight."""
    path, stops = sample(flight, TIMES, situation.field)
    standing = rows([robot._replace(velocity=ZERO, spin=0.0)])
    found = _first_chances(TIMES[: len(path)], path, stops, standing, (NO_ROW, NO_ROW), standing, situation.constants)
    return interception(found[0].tolist()).point


def _geometric(situation: Situation, robot: Robot) -> Row:
    """Returns Triton's interception (2021, 5.2), which needs no ball model.

    The robot heads for the ball's line, further ahead the faster the ball is and the further off the robot.
    """
    ball, direction, settings = situation.ball.position, situation.flight.direction, situation.settings.chase
    offset = robot.position - ball
    along, across = offset.dot(direction), abs(offset.cross(direction))
    lead = situation.ball_speed * (settings.geometric_lead + settings.geometric_slope * (across + max(0.0, -along)))
    ahead = ball + direction * max(lead, min(along, 2 * lead))
    lines = situation.field.lines
    point = ahead if lines.contains(ahead) or not lines.contains(ball) else lines.nearest(ahead)
    area = situation.field.our_area if point.x < 0 else situation.field.their_area
    return situation.arrival(robot, point), *point, point == ahead and not area.contains(point)


def sample(flight: Flight, times: Array, field: Field) -> tuple[Array, bool]:
    """Returns the ball's x, y and height at each time until it stops or goes out, and whether it stops.

    A ball that is outside the field already keeps its whole path.
    """
    path, legs = np.empty((len(times), 3)), np.array([leg[1:] for leg in flight.legs], np.float64)
    start, direction = complex(*flight.ball.position), complex(*flight.direction)
    count, stops = _fill_path(path, times, legs, start, direction, field.length / 2, field.width / 2)
    return path[:count], stops


@kernel
def _fill_path(
    path: Array, times: Array, legs: Array, origin: complex, direction: complex, end_x: float, side_y: float
) -> tuple[int, bool]:
    """Fills `path` from the legs of a flight, and returns the number of samples and whether the ball stops."""
    leg, was_inside = 0, False
    for k in range(len(times)):
        while leg + 1 < len(legs) and legs[leg + 1, 0] <= times[k]:
            leg += 1
        start, duration, distance, speed, deceleration, height, climb = legs[leg]
        elapsed = min(times[k] - start, duration)
        gone = distance + (speed - deceleration * elapsed / 2) * elapsed
        path[k, 0], path[k, 1] = origin.real + direction.real * gone, origin.imag + direction.imag * gone
        path[k, 2] = max(0.0, height + (climb - GRAVITY * elapsed / 2) * elapsed)
        inside = abs(path[k, 0]) <= end_x and abs(path[k, 1]) <= side_y
        if was_inside and not inside:
            return k, False
        if leg == len(legs) - 1 and times[k] >= start + duration:
            return k + 1, True
        was_inside = inside
    return len(times), True


@kernel
def _time_to_play(robot: Body, times: Array, path: Array, k: int, obstacles: Array, constants: Constants) -> float:
    """Returns the time that a robot needs to stand within reach of sample k, facing where the ball is now.

    One that can be there with the ball, and slow enough to take it, is in time although it has not yet stopped.
    """
    offset, reach = complex(path[k, 0], path[k, 1]) - robot[0], constants[0].chase.reach
    distance = norm(offset)
    share = 1 - reach / distance if distance > reach else 0.0
    standing = drive_time(robot, robot[0] + offset * share, complex(path[0, 0], path[0, 1]), obstacles, constants)
    return times[k] if standing > times[k] > 0 and _passes_slowly(offset, robot[1], times[k], constants) else standing


@kernel
def _passes_slowly(offset: complex, velocity: complex, time: float, constants: Constants) -> bool:
    """Whether a constant acceleration brings a robot within reach of `offset` after `time`, at the catching speed."""
    chase, miss = constants[0].chase, offset - velocity * time
    acceleration = unit(miss) * (2 * max(0.0, norm(miss) - chase.reach) / time**2)
    in_limits = norm(acceleration) <= constants[0].limits.acceleration
    return in_limits and norm(velocity + acceleration * time) <= chase.catching_speed


@kernel
def _may_play(x: float, y: float, height: float, own_end: float, field: Field) -> bool:
    """Whether a ball is low enough, and outside every defense area but the one at the robot's `own_end`."""
    behind_front = abs(x) > field.length / 2 - field.defense_depth - AREA_MARGIN
    in_area = behind_front and abs(y) < field.defense_width / 2 + AREA_MARGIN
    return height < CATCH_HEIGHT and (not in_area or x * own_end > 0)


@kernel
def _slack(times: Array, path: Array, robot: Array, own_end: float, obstacles: Array, constants: Constants) -> Array:
    slack = np.empty(len(times))
    for k in range(len(times)):
        slack[k] = -math.inf
        if _may_play(path[k, 0], path[k, 1], path[k, 2], own_end, constants[0].field):
            slack[k] = times[k] - _time_to_play(body(robot, 0), times, path, k, obstacles, constants)
    return slack


@kernel
def _first_chances(
    times: Array,
    path: Array,
    stops: bool,
    robots: Array,
    keepers: tuple[int, int],
    obstacles: Array,
    constants: Constants,
) -> Array:
    """Returns a row of time, x, y and whether it is in time, for each robot. `keepers` are ours and theirs, by row."""
    field, limits, reach = constants[0].field, constants[0].limits, constants[0].chase.reach
    found = np.empty((len(robots), 4))
    for i in range(len(robots)):
        robot, x, y = body(robots, i), robots[i, 0], robots[i, 1]
        own_end = OUR_END if i == keepers[0] else THEIR_END if i == keepers[1] else NO_END
        fastest = max(limits.speed, norm(robot[1]))
        k, caught = 0, False
        for k in range(len(times)):
            # Most samples are too far even at top speed, which is much quicker to tell.
            in_range = (path[k, 0] - x) ** 2 + (path[k, 1] - y) ** 2 <= (reach + fastest * times[k]) ** 2
            if in_range and _may_play(path[k, 0], path[k, 1], path[k, 2], own_end, field):
                caught = _time_to_play(robot, times, path, k, obstacles, constants) <= times[k]
                if caught:
                    break
        found[i, 0] = max(times[k], _time_to_play(robot, times, path, k, obstacles, constants))
        found[i, 1], found[i, 2] = path[k, 0], path[k, 1]
        found[i, 3] = caught or (stops and _may_play(path[k, 0], path[k, 1], path[k, 2], own_end, field))
    return found
