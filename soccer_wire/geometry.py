"""The geometry in a vision packet: the field, where the cameras hang, and how the ball moves."""

import dataclasses
import math
from typing import Any

from soccer_core.field import DIVISION_A, DIVISION_B, Field
from soccer_core.geometry import Vec
from soccer_core.models import BallModel
from soccer_core.settings import BadInput, describe
from soccer_core.vision import Camera, Geometry
from soccer_wire import BadPacket
from soccer_wire.packets import FARTHEST, MM

MAX_CAMERA_ID = 31
SHORTEST_SIDE, LONGEST_SIDE = 1.0, 20.0
_LOWEST_CAMERA = 0.5  # m
_WIDEST_MARGIN = 3.0  # m, for the goal's depth too
_OLD_LAYOUT_LENGTH = 0.1  # m; the old layout has the line width where the new one has the field's length
_LINE_THICKNESS = 10.0  # mm
_CIRCLE, _AREA_FRONTS = 1, (8, 9)  # the league's numbers for these markings
_FRONT_NAMES = (b"LeftPenaltyStretch", b"RightPenaltyStretch")
_FOCAL_LENGTH = 500.0  # pixels; required of a sender, though ours has no image


def read_geometry(message: Any) -> Geometry:
    """Returns the geometry in a protobuf message, without any implausible camera or ball model.

    Raises BadPacket if the field's dimensions are impossible.
    """
    cameras = (_camera(each) for each in message.cameras[: MAX_CAMERA_ID + 1])
    return Geometry(_field(message.field), tuple(filter(None, cameras)), _ball_model(message.models))


def write_geometry(message: Any, geometry: Geometry) -> None:
    """Fills in a protobuf message from `geometry`, with every camera looking straight down."""
    _write_field(message.field, geometry.field)
    for camera in geometry.cameras:
        x, y, z = camera.position.x * MM, camera.position.y * MM, camera.height * MM
        lens = {"focal_length": _FOCAL_LENGTH, "principal_x": 0.0, "principal_y": 0.0, "distortion": 0.0}
        looking_down = {"qx": 1.0, "qy": 0.0, "qz": 0.0, "qw": 0.0, "tx": -x, "ty": y, "tz": z}
        message.cameras.add(camera=camera.id, x=x, y=y, z=z, **lens, **looking_down)
    if model := geometry.ball_model:
        flat, chip = message.models.flat, message.models.chip
        flat.slide, flat.roll, flat.roll_share = -model.slide, -model.roll, model.roll_share
        chip.first_bounce, chip.later_bounce, chip.rebound = model.first_bounce, model.later_bounce, model.rebound


def _field(size: Any) -> Field:
    length, width = size.length / MM, size.width / MM
    if not (SHORTEST_SIDE <= length <= LONGEST_SIDE and SHORTEST_SIDE <= width <= LONGEST_SIDE):
        hint = ": the old geometry layout? Use port 10006, not 10005" if 0 < length < _OLD_LAYOUT_LENGTH else ""
        raise BadPacket(f"geometry with a field of {size.length} by {size.width} mm{hint}")
    goal_width, goal_depth, side_margin = size.goal_width / MM, size.goal_depth / MM, size.side_margin / MM
    end_margin = size.end_margin / MM if size.end_margin > 0 else side_margin
    margins = goal_depth, side_margin, end_margin
    if not (0 < goal_width < width and all(0 <= each <= _WIDEST_MARGIN for each in margins)):
        raise BadPacket("geometry with a goal or a margin that cannot be")
    area = _defense_area(size, length, width)
    radii = [size.circle_radius / MM, *(arc.radius / MM for arc in size.arcs if arc.name == b"CenterCircle")]
    radius = next((each for each in radii if 0 < each < width / 2), DIVISION_B.circle_radius)
    return Field(length, width, goal_width, goal_depth, *area, side_margin, end_margin, radius)


def _defense_area(size: Any, length: float, width: float) -> tuple[float, float]:
    """Returns the defense area's depth and width: as stated, else as marked, else the rule book's, scaled to fit."""
    fronts = [line for line in size.lines if line.shape in _AREA_FRONTS or line.name in _FRONT_NAMES]
    marked = [(length / 2 - abs(line.start.x) / MM, abs(line.start.y - line.end.y) / MM) for line in fronts]
    for depth, across in [(size.defense_depth / MM, size.defense_width / MM), *marked]:
        if 0 < depth < length / 2 and size.goal_width / MM <= across <= width:
            return depth, across
    book = DIVISION_A if DIVISION_B._replace(length=length).is_division_a else DIVISION_B
    return book.defense_depth * length / book.length, book.defense_width * width / book.width


def _camera(calibration: Any) -> Camera | None:
    """Returns the camera's position, or None if it is implausible."""
    # The stated position comes first, since some simulators fill in the rotation with dummies.
    stated = (calibration.x, calibration.y, calibration.z)
    x, y, z = (each / MM for each in (stated if calibration.z > 0 else _camera_position(calibration)))
    plausible = calibration.camera <= MAX_CAMERA_ID and z >= _LOWEST_CAMERA and abs(x) + abs(y) + z < FARTHEST
    return Camera(calibration.camera, Vec(x, y), z) if plausible else None


def _camera_position(calibration: Any) -> tuple[float, ...]:
    """Returns the camera's position −R(q)ᵀ t, from its extrinsic rotation q = (v, w) and translation t.

    R(q)ᵀ t = t + 2 (v × (v × t) − w v × t) / |q|².
    """
    v, w = (calibration.qx, calibration.qy, calibration.qz), calibration.qw
    t = (calibration.tx, calibration.ty, calibration.tz)
    norm = sum(each * each for each in (*v, w)) or math.nan
    once = _cross(v, t)
    twice = _cross(v, once)
    return tuple(-(t[axis] + 2 * (twice[axis] - w * once[axis]) / norm) for axis in range(3))


def _cross(a: tuple[float, ...], b: tuple[float, ...]) -> tuple[float, ...]:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def _ball_model(models: Any) -> BallModel | None:
    """Returns the ball model, or None if there is none or a value lies outside its setting's range."""
    if not models.HasField("flat"):
        return None
    flat, chip = models.flat, models.chip
    model = BallModel(-flat.slide, -flat.roll, flat.roll_share)
    if models.HasField("chip"):
        bounces = {"first_bounce": chip.first_bounce, "later_bounce": chip.later_bounce, "rebound": chip.rebound}
        model = dataclasses.replace(model, **bounces)
    try:
        for each in describe(model):
            each.parse(each.default)
    except BadInput:
        return None
    return model


def _write_field(size: Any, field: Field) -> None:
    """Fills in the field's dimensions and its markings."""
    for measure, metres in field._asdict().items():
        setattr(size, measure, round(metres * MM))
    x, y = field.length / 2 * MM, field.width / 2 * MM
    front, side = x - field.defense_depth * MM, field.defense_width / 2 * MM
    lines = {  # in the order of the league's numbers for them
        b"TopTouchLine": (-x, y, x, y),
        b"BottomTouchLine": (-x, -y, x, -y),
        b"LeftGoalLine": (-x, -y, -x, y),
        b"RightGoalLine": (x, -y, x, y),
        b"HalfwayLine": (0, -y, 0, y),
        b"CenterLine": (-x, 0, x, 0),
        b"LeftPenaltyStretch": (-front, -side, -front, side),
        b"RightPenaltyStretch": (front, -side, front, side),
        b"LeftFieldLeftPenaltyStretch": (-x, -side, -front, -side),
        b"LeftFieldRightPenaltyStretch": (-x, side, -front, side),
        b"RightFieldLeftPenaltyStretch": (x, side, front, side),
        b"RightFieldRightPenaltyStretch": (x, -side, front, -side),
    }
    for shape, (name, (x1, y1, x2, y2)) in enumerate(lines.items(), start=_CIRCLE + 1):
        ends = {"start": {"x": x1, "y": y1}, "end": {"x": x2, "y": y2}}
        size.lines.add(name=name, shape=shape, thickness=_LINE_THICKNESS, **ends)
    circle = {"centre": {"x": 0, "y": 0}, "radius": field.circle_radius * MM, "start": 0, "end": math.tau}
    size.arcs.add(name=b"CenterCircle", shape=_CIRCLE, thickness=_LINE_THICKNESS, **circle)
