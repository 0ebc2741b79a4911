"""When and where each robot can first get the ball."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from soccer_core.field import ROBOT_HEIGHT, ROBOT_RADIUS, Field
from soccer_core.flight import GRAVITY, Flight
from soccer_core.geometry import Rect, Vec, as_vec
from soccer_core.jit import kernel
from soccer_core.motion import arrival_time
from soccer_core.world import Robot
from strategy_node.analysis.grid import grid
from strategy_node.analysis.situation import Array, Situation, rows

STEP = 1 / 60
REACH = 0.06  # a ball that passes this near a robot's centre is as good as caught
CATCH_HEIGHT = ROBOT_HEIGHT / 3
_TIMES = np.concatenate((np.arange(0.0, 1.5, STEP), np.arange(1.5, 12.0, 6 * STEP)))  # a late ball is a slow one


class Interception(NamedTuple):
    time: float
    point: Vec
    in_time: bool  # False when the ball leaves the field, or stops where this robot may not go


class Interceptions:
    """ZJUNlict 2019, algorithm 1, comparing the arrival at P_k with k Δt for the same k."""

    def __init__(self, situation: Situation) -> None:
        self._situation = situation
        times = _TIMES[: _TIMES.searchsorted(situation.flight.duration) + 1]
        self.path = sample(situation.flight, times, situation.field)
        self.times, self._stops = times[: len(self.path)], len(self.path) == len(times)
        area, limits = situation.field.their_area, situation.limits
        self._constants = area.min_x, area.max_y, limits.speed, limits.acceleration
        self.friends = self._for_team(situation.friends, situation.game.us.keeper, -1.0)
        self.foes = self._for_team(situation.foes, situation.game.them.keeper, 1.0)
        if situation.canvas.wants("interception"):
            self._draw()

    def slack(self, robot: Robot) -> Array:
        """By how much one of ours beats the ball to each point of `path`; minus infinity where it cannot play it."""
        situation = self._situation
        side = -1.0 if robot.id == situation.game.us.keeper else 0.0
        return _slack(self.times, self.path, rows([robot])[0], side, *self._constants)

    def _for_team(self, robots: Sequence[Robot], keeper: int, side: float) -> dict[int, Interception]:
        if self._situation.settings.interception == "geometric":
            return {robot.id: geometric(self._situation, robot) for robot in robots}
        sides = np.array([side * (robot.id == keeper) for robot in robots], dtype=np.float64)
        found = _search(self.times, self.path, self._stops, rows(robots), sides, *self._constants).tolist()
        return {
            robot.id: Interception(time, Vec(x, y), bool(in_time))
            for robot, (time, x, y, in_time) in zip(robots, found, strict=True)
        }

    def _draw(self) -> None:
        """The paper's heat map: how soon a robot standing in each place would have the ball."""
        cells = grid(self._situation.field)
        standing = np.zeros((len(cells.x), 4))
        standing[:, 0], standing[:, 1] = cells.x, cells.y
        found = _search(self.times, self.path, self._stops, standing, np.zeros(len(cells.x)), *self._constants)
        cells.draw(self._situation.canvas, "interception", (1 - found[:, 0] / 4) * found[:, 3])


def geometric(situation: Situation, robot: Robot) -> Interception:
    """Triton 2021, 5.2: no ball model. Head for the ball's line, further ahead the faster and the farther off it is."""
    ball, direction = situation.ball.position, situation.flight.direction
    offset = robot.position - ball
    along, across = offset.dot(direction), abs(offset.cross(direction))
    lead = situation.ball_speed * (0.3 + 0.5 * across + 0.5 * max(0.0, -along))
    ahead = ball + direction * max(lead, min(along, 2 * lead))
    lines = situation.field.lines
    point = ahead if lines.contains(ahead) or not lines.contains(ball) else lines.nearest(ahead)
    closed: Rect = situation.field.our_area if point.x < 0 else situation.field.their_area
    return Interception(situation.arrival(robot, point), point, point == ahead and not closed.contains(point))


def sample(flight: Flight, times: Array, field: Field) -> Array:
    """Rows of x, y and height, until the ball leaves the field. One that lies outside already has its whole path."""
    path, legs = np.empty((len(times), 3)), np.array([leg[1:] for leg in flight.legs], np.float64)
    start, direction = as_vec(flight.ball.position), flight.direction
    return path[: _fill_path(path, times, legs, *start, *direction, field.length / 2, field.width / 2)]


@kernel
def _fill_path(
    path: Array, times: Array, legs: Array, x: float, y: float, dx: float, dy: float, end_x: float, side_y: float
) -> int:
    leg, was_inside = 0, False
    for k in range(len(times)):
        while leg + 1 < len(legs) and legs[leg + 1, 0] <= times[k]:
            leg += 1
        start, duration, distance, speed, deceleration, height, climb = legs[leg]
        elapsed = min(times[k] - start, duration)
        gone = distance + (speed - deceleration * elapsed / 2) * elapsed
        path[k, 0], path[k, 1] = x + dx * gone, y + dy * gone
        path[k, 2] = max(0.0, height + (climb - GRAVITY * elapsed / 2) * elapsed)
        inside = abs(path[k, 0]) <= end_x and abs(path[k, 1]) <= side_y
        if was_inside and not inside:
            return k
        was_inside = inside
    return len(times)


@kernel
def _time_to_play(robot: Array, ball: Array, speed: float, acceleration: float) -> float:
    dx, dy = ball[0] - robot[0], ball[1] - robot[1]
    share = max(0.0, 1 - REACH / max(np.hypot(dx, dy), 1e-9))
    x, y = robot[0] + dx * share, robot[1] + dy * share
    return arrival_time(robot[0], robot[1], robot[2], robot[3], x, y, speed, acceleration)


@kernel
def _may_play(ball: Array, keeps: float, area_x: float, area_y: float) -> bool:
    """`keeps` is the sign of x at the robot's goal if it is a keeper, else 0."""
    in_area = abs(ball[0]) > area_x - ROBOT_RADIUS / 4 and abs(ball[1]) < area_y + ROBOT_RADIUS / 4
    return bool(ball[2] < CATCH_HEIGHT and (not in_area or ball[0] * keeps > 0))


@kernel
def _slack(
    times: Array,
    path: Array,
    robot: Array,
    keeps: float,
    area_x: float,
    area_y: float,
    speed: float,
    acceleration: float,
) -> Array:
    slack = np.full(len(times), -np.inf)
    for k in range(len(times)):
        if _may_play(path[k], keeps, area_x, area_y):
            slack[k] = times[k] - _time_to_play(robot, path[k], speed, acceleration)
    return slack


@kernel
def _search(
    times: Array,
    path: Array,
    stops: bool,
    robots: Array,
    keeps: Array,
    area_x: float,
    area_y: float,
    speed: float,
    acceleration: float,
) -> Array:
    """Rows of time, x, y and whether it is in time."""
    found = np.empty((len(robots), 4))
    for i in range(len(robots)):
        k, caught = 0, False
        for k in range(len(times)):
            if _may_play(path[k], keeps[i], area_x, area_y):
                caught = _time_to_play(robots[i], path[k], speed, acceleration) <= times[k]
                if caught:
                    break
        found[i, 0] = max(times[k], _time_to_play(robots[i], path[k], speed, acceleration))
        found[i, 1], found[i, 2] = path[k, 0], path[k, 1]
        found[i, 3] = caught or (stops and _may_play(path[k], keeps[i], area_x, area_y))
    return found
