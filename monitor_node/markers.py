"""The field, the robots and the layers as rviz's standard messages, in the team frame.

Each choice follows rviz2's source: markers share the fixed frame, so they need no tf; a namespace and an id occur
once in an array; no scale is zero; and text is ASCII that is not blank, since rviz draws one glyph for each byte.
"""

import math
from array import array
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any

from geometry_msgs.msg import Point
from nav_msgs.msg import OccupancyGrid
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from monitor_node.state import MonitorState
from soccer_core.drawing import ORANGE, WHITE, Figure, HeatMap, Shape
from soccer_core.field import BALL_RADIUS, ROBOT_HEIGHT, ROBOT_RADIUS, Field
from soccer_core.geometry import ZERO, Rect, Vec, polar
from soccer_core.league import Color
from soccer_core.world import Robot

FRAME = "field"
TEAMS = {Color.BLUE: "#4d96ff", Color.YELLOW: "#ffd43b"}
CARPET, INK = "#15503a", "#0b1016"
LINE_WIDTH, TEXT_HEIGHT = 0.02, 0.14
CIRCLE_SIDES = 24

# rviz's costmap palette shows 0 as clear, and has colours of alarm for 99 and 100.
_PALETTE = bytes(round(min(score, 100) * 0.98) for score in range(256))


class Markers:
    """Gives arrays that replace the one before, and delete only what has gone, so that nothing flickers."""

    def __init__(self) -> None:
        self._shown: set[tuple[str, int]] = set()

    def array(self, state: MonitorState, layers: Iterable[str]) -> Any:
        """Returns a MarkerArray of the field, the robots, the ball and those layers."""
        world, color = state.world, state.game.color
        roles = {intent.id: intent.role for intent in state.intents.robots}
        groups = {
            "field": _field(world.field, color),
            "friends": [part for robot in world.friends for part in _robot(robot, color, roles.get(robot.id, ""))],
            "foes": [part for robot in world.foes for part in _robot(robot, color.other, "")],
            "ball": [_ball(world.ball.position, world.ball.height)] if world.ball else [],
        } | {f"layer {name}": _shapes(state.layer(name).shapes) for name in layers}
        markers = []
        for namespace, group in groups.items():
            for id, marker in enumerate(group):
                marker.ns, marker.id = namespace, id
                markers.append(marker)
        before, self._shown = self._shown, {(marker.ns, marker.id) for marker in markers}
        gone = [Marker(ns=namespace, id=id, action=Marker.DELETE) for namespace, id in before - self._shown]
        return MarkerArray(markers=markers + gone)


def score_map(state: MonitorState, layers: Iterable[str]) -> Any:
    """Returns the first heat map of those layers. rviz ignores an empty grid, so one clear cell stands for none."""
    heat_maps = (heat for name in layers for heat in state.layer(name).heat_maps)
    heat = next(heat_maps, HeatMap("", Rect(0.0, 0.0, 1.0, 1.0), 1, b"\0"))
    grid = OccupancyGrid(data=array("b", heat.cells.translate(_PALETTE)))
    grid.header.frame_id = FRAME
    grid.info.width, grid.info.height = heat.columns, len(heat.cells) // heat.columns
    grid.info.resolution = (heat.area.max_x - heat.area.min_x) / heat.columns
    grid.info.origin.position = _point(Vec(heat.area.min_x, heat.area.min_y), -0.005)
    return grid


@lru_cache(maxsize=1)
def _field(field: Field, color: Color) -> list[Any]:
    walls, end, mouth = field.walls, field.length / 2, field.goal_width / 2
    carpet = _marker(Marker.CUBE, CARPET, ZERO, -0.03, (2 * walls.max_x, 2 * walls.max_y, 0.02))
    halfway = [Vec(0.0, -field.width / 2), Vec(0.0, field.width / 2)]
    boxes = (box.outline for box in (field.lines, field.our_area, field.their_area))
    return [
        carpet,
        _lines([*boxes, halfway, _ring(ZERO, field.circle_radius)], WHITE, 0.0),
        _lines([Rect(-end - field.goal_depth, -mouth, -end, mouth).outline], TEAMS[color], 0.01),
        _lines([Rect(end, -mouth, end + field.goal_depth, mouth).outline], TEAMS[color.other], 0.01),
    ]


def _robot(robot: Robot, color: Color, role: str) -> Iterator[Any]:
    place, size = robot.position, (2 * ROBOT_RADIUS, 2 * ROBOT_RADIUS, ROBOT_HEIGHT)
    yield _marker(Marker.CYLINDER, TEAMS[color], place, ROBOT_HEIGHT / 2, size)
    yield _lines([[place, place + polar(robot.heading, ROBOT_RADIUS)]], INK, ROBOT_HEIGHT + 0.02)
    yield _text(place + Vec(0.0, 0.2), f"{robot.id} {role}", WHITE)


def _ball(place: Vec, height: float) -> Any:
    """Returns the ball at twice its size, or it would be a speck."""
    return _marker(Marker.SPHERE, ORANGE, place, height + 2 * BALL_RADIUS, (4 * BALL_RADIUS,) * 3)


def _shapes(shapes: Iterable[Shape]) -> list[Any]:
    """Returns one marker for all lines of a colour, since markers are costly both to make and to draw."""
    paths: dict[str, list[Iterable[Vec]]] = {}
    texts = []
    for shape in shapes:
        if shape.figure is not Figure.TEXT:
            path = shape.points if shape.figure is Figure.LINE else _ring(shape.points[0], shape.radius)
            paths.setdefault(shape.color, []).append(path)
        elif shape.text.strip():
            texts.append(_text(shape.points[0], shape.text, shape.color))
    return [*(_lines(each, color, 0.02) for color, each in paths.items()), *texts]


def _ring(center: Vec, radius: float) -> list[Vec]:
    return [center + polar(math.tau * side / CIRCLE_SIDES, radius) for side in range(CIRCLE_SIDES + 1)]


def _lines(paths: Iterable[Iterable[Vec]], color: str, height: float) -> Any:
    marker = _marker(Marker.LINE_LIST, color, ZERO, height, (LINE_WIDTH, 1.0, 1.0))
    marker.points = [end for path in paths for segment in pairwise(map(_point, path)) for end in segment]
    return marker


def _text(place: Vec, text: str, color: str) -> Any:
    space_width = TEXT_HEIGHT / 2
    marker = _marker(Marker.TEXT_VIEW_FACING, color, place, 2 * ROBOT_HEIGHT, (space_width, 1.0, TEXT_HEIGHT))
    marker.text = "".join(char if " " <= char <= "~" else "?" for char in text.strip())
    return marker


def _marker(kind: int, color: str, place: Vec, height: float, scale: tuple[float, ...]) -> Any:
    marker = Marker(type=kind, color=_color(color))
    marker.header.frame_id = FRAME
    marker.lifetime.sec = 2  # what a dead monitor left behind goes away
    marker.pose.position = _point(place, height)
    marker.scale.x, marker.scale.y, marker.scale.z = map(float, scale)
    return marker


def _point(place: Vec, height: float = 0.0) -> Any:
    return Point(x=float(place[0]), y=float(place[1]), z=float(height))


@lru_cache(maxsize=256)
def _color(text: str) -> Any:
    """Returns the ColorRGBA of "#rrggbb" or "#rrggbbaa". Anything else is white."""
    try:
        channels = bytes.fromhex(text.removeprefix("#"))
    except ValueError:
        channels = b""
    red, green, blue, alpha, *_ = (channel / 255 for channel in (channels if len(channels) > 2 else b"") + b"\xff" * 4)
    return ColorRGBA(r=red, g=green, b=blue, a=alpha)
