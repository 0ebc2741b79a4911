"""What a page may ask. Each message is a JSON object whose `do` names the request. Places are in the vision frame."""

import json
from enum import Enum
from typing import Any, NamedTuple

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Call, Color
from soccer_core.orders import Kick
from soccer_core.playback import MAX_SPEED

MAX_BYTES = 8192
MAX_LAYERS = 64
MAX_COORDINATE = 100.0
MAX_TIME = 1e7
MAX_FRAMES = 1000  # in one step
MAX_DRIVE = 10.0  # m/s or rad/s; the planner's own limits hold as well


class BadRequest(ValueError):
    """A message that our page would never send."""


class Panel(str, Enum):
    """The parts of the page whose topics are followed only while a page shows them."""

    REASONS = "reasons"
    TODAY = "today"
    PLOTS = "plots"
    PARAMETERS = "parameters"


class Next(NamedTuple):
    """The page has finished with an update."""


class WatchRequest(NamedTuple):
    """The layers and panels that this page shows."""

    layers: frozenset[str]
    panels: frozenset[Panel] = frozenset()


class StopRequest(NamedTuple):
    """Presses or releases the emergency stop."""

    held: bool


class MoveBall(NamedTuple):
    """Puts the ball down, at rest."""

    place: Vec


class MoveRobot(NamedTuple):
    """Puts a robot down, facing as it did."""

    color: Color
    id: int
    place: Vec


class GiveCall(NamedTuple):
    """A referee's command. Only a ball placement uses `place`."""

    call: Call
    place: Vec


class Speed(NamedTuple):
    """How fast time runs; 0 pauses."""

    factor: float


class Seek(NamedTuple):
    """Jumps to this many seconds from the start of the recording."""

    time: float


class StepRequest(NamedTuple):
    """Pauses the recording, and moves by this many frames."""

    frames: int


class DriveByHand(NamedTuple):
    """Drives one of our robots by hand, for a moment. The default is to stop."""

    id: int
    velocity: Vec = ZERO  # forward and left
    spin: float = 0.0
    kick: Kick | None = None
    dribble: bool = False


class GiveBack(NamedTuple):
    """Gives a robot that was driven by hand back to the play."""

    id: int


class FaultRequest(NamedTuple):
    """Gives a simulated robot a fault, or ends all of its faults if none is named."""

    color: Color
    id: int
    fault: str


class SetParameter(NamedTuple):
    """Sets a node's parameter to a value as a person typed it."""

    node: str
    name: str
    value: str


class SaveParameters(NamedTuple):
    """Asks for the parameters as a file."""


class ExportScene(NamedTuple):
    """Asks for the moment that is shown as a test file."""


class Audience(NamedTuple):
    """How many pages are open, and all that they watch."""

    viewers: int = 0
    layers: frozenset[str] = frozenset()
    panels: frozenset[Panel] = frozenset()


FieldRequest = MoveBall | MoveRobot | GiveCall | FaultRequest | DriveByHand | GiveBack | Speed | Seek | StepRequest
Request = Next | WatchRequest | StopRequest | SetParameter | SaveParameters | ExportScene | FieldRequest
ServerEvent = Request | Audience | BadRequest  # what the server tells the node


def parse(text: str) -> Request:
    """Returns the request in a page's message. Raises BadRequest."""
    if len(text) > MAX_BYTES:
        raise BadRequest(f"a request of more than {MAX_BYTES} bytes")
    try:
        message = json.loads(text)
    except (ValueError, RecursionError):
        raise BadRequest("a request that is not JSON") from None
    match message:
        case {"do": "next"}:
            return Next()
        case {"do": "watch", "layers": names}:
            panels = _names(message.get("panels", []))
            return WatchRequest(_names(names), frozenset(panel for panel in Panel if panel.value in panels))
        case {"do": "stop", "held": bool(held)}:
            return StopRequest(held)
        case {"do": "set_parameter", "node": str(node), "name": str(name), "value": str(value)} if value.isprintable():
            return SetParameter(node, name, value)
        case {"do": "save_parameters"}:
            return SaveParameters()
        case {"do": "export"}:
            return ExportScene()
    return _field_request(message)


def _field_request(message: Any) -> FieldRequest:
    match message:
        case {"do": "move_ball"}:
            return MoveBall(_place(message))
        case {"do": "move_robot", "color": "blue" | "yellow" as color}:
            return MoveRobot(Color(color), _id(message), _place(message))
        case {"do": "call", "call": str(name)} if name in Call.__members__:
            return GiveCall(Call[name], _place(message))
        case {"do": "fault", "color": "blue" | "yellow" as color, "fault": str(fault)} if fault.isprintable():
            return FaultRequest(Color(color), _id(message), fault)
        case {"do": "drive", "chip": bool(chip), "dribble": bool(dribble)}:
            forward, left, spin = (_number(message.get(key), -MAX_DRIVE, MAX_DRIVE) for key in ("x", "y", "spin"))
            kick_speed = _number(message.get("kick"), 0, MAX_DRIVE)
            kick = Kick(kick_speed, chip) if kick_speed else None
            return DriveByHand(_id(message), Vec(forward, left), spin, kick, dribble)
        case {"do": "give_back"}:
            return GiveBack(_id(message))
        case {"do": "speed", "factor": factor}:
            return Speed(_number(factor, 0, MAX_SPEED))
        case {"do": "seek", "time": time}:
            return Seek(_number(time, 0, MAX_TIME))
        case {"do": "step", "frames": frames}:
            return StepRequest(_whole_number(frames, -MAX_FRAMES, MAX_FRAMES))
    raise BadRequest("an unknown or incomplete request")


def _names(value: Any) -> frozenset[str]:
    if type(value) is not list or len(value) > MAX_LAYERS or not all(type(name) is str for name in value):
        raise BadRequest(f"a request needs a list of at most {MAX_LAYERS} names")
    return frozenset(value)


def _id(message: dict[str, Any]) -> int:
    return _whole_number(message.get("id"), 0, MAX_ROBOT_ID)


def _whole_number(value: Any, low: int, high: int) -> int:
    if type(value) is not int:
        raise BadRequest("a request needs a whole number")
    return int(_number(value, low, high))


def _place(message: dict[str, Any]) -> Vec:
    return Vec(*(_number(message.get(axis), -MAX_COORDINATE, MAX_COORDINATE) for axis in "xy"))


def _number(value: Any, low: float, high: float) -> float:
    if type(value) not in (int, float) or not low <= value <= high:
        raise BadRequest(f"a request needs a number between {low:g} and {high:g}")
    return float(value)
