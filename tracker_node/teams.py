"""Turns the table of estimates into the two teams of a world."""

import math
import struct

from soccer_core.geometry import Pose, Vec
from soccer_core.jit import kernel
from soccer_core.world import Robot
from tracker_node.cameras import Records
from tracker_node.robots import TEAM_SIZE

RobotTuple = tuple[Robot, ...]

_unpack_estimates = struct.Struct("q11d").iter_unpack  # the bytes of robots.ESTIMATE
_new = tuple.__new__  # much faster than a NamedTuple's own constructor


def teams(table: Records, first: int, flipped: bool, has_ball: set[int]) -> tuple[RobotTuple, RobotTuple]:
    """Returns the team whose robot 0 has the index `first`, and the other. With `flipped`, it turns `table` itself."""
    _to_team_frame(table, flipped)
    own: list[Robot] = []
    others: list[Robot] = []
    for index, x, y, heading, vx, vy, spin, confidence, seen_x, seen_y, seen_heading, age in _unpack_estimates(
        table.tobytes()
    ):
        id, seen = index % TEAM_SIZE, _new(Pose, (seen_x, seen_y, seen_heading))
        robot = id, _new(Vec, (x, y)), heading, _new(Vec, (vx, vy)), spin, index in has_ball, confidence, seen, age
        (own if index - id == first else others).append(_new(Robot, robot))
    return tuple(own), tuple(others)


@kernel
def _to_team_frame(table: Records, flipped: bool) -> None:
    """Wraps the headings, and turns everything half round if `flipped`."""
    turn, sign = (math.pi, -1.0) if flipped else (0.0, 1.0)
    for row in table:
        row.heading = (row.heading + turn + math.pi) % math.tau - math.pi
        row.seen_heading = (row.seen_heading + turn + math.pi) % math.tau - math.pi
        row.position, row.velocity, row.seen_position = (
            sign * row.position,
            sign * row.velocity,
            sign * row.seen_position,
        )
