"""What a page may ask. Each message is a JSON object whose `do` names the request. Places are in the vision frame."""

import json
from typing import Any, NamedTuple

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color

MAX_BYTES = 8192
MAX_LAYERS = 64
MAX_COORDINATE = 100.0
MAX_SPEED = 16.0
MAX_TIME = 1e7


class BadRequest(ValueError):
    """A message that our page would never send."""


class Next(NamedTuple):
    """The page has finished with an update."""


class Watch(NamedTuple):
    """The layers that this page shows."""

    layers: frozenset[str]


class Stop(NamedTuple):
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
    """To this many seconds from the start of the log."""

    time: float


class Audience(NamedTuple):
    """How many pages are open, and all that they watch."""

    viewers: int = 0
    layers: frozenset[str] = frozenset()


Request = Next | Watch | Stop | MoveBall | MoveRobot | GiveCall | Speed | Seek
Event = Request | Audience | BadRequest  # what the server tells the node


def parse(text: str) -> Request:
    """Raises BadRequest."""
    if len(text) > MAX_BYTES:
        raise BadRequest(f"a request of more than {MAX_BYTES} bytes")
    try:
        message = json.loads(text)
    except (ValueError, RecursionError):
        raise BadRequest("a request that is not JSON") from None
    match message:
        case {"do": "next"}:
            return Next()
        case {"do": "watch", "layers": list(names)} if len(names) <= MAX_LAYERS and all(type(n) is str for n in names):
            return Watch(frozenset(names))
        case {"do": "stop", "held": bool(held)}:
            return Stop(held)
        case {"do": "move_ball"}:
            return MoveBall(_place(message))
        case {"do": "move_robot", "color": "blue" | "yellow" as color, "id": id} if type(id) is int:
            return MoveRobot(Color(color), int(_number(id, 0, MAX_ROBOT_ID)), _place(message))
        case {"do": "call", "call": str(name)} if name in Call.__members__:
            return GiveCall(Call[name], _place(message))
        case {"do": "speed", "factor": factor}:
            return Speed(_number(factor, 0, MAX_SPEED))
        case {"do": "seek", "time": time}:
            return Seek(_number(time, 0, MAX_TIME))
    raise BadRequest("an unknown or incomplete request")


def _place(message: dict[str, Any]) -> Vec:
    return Vec(*(_number(message.get(axis), -MAX_COORDINATE, MAX_COORDINATE) for axis in "xy"))


def _number(value: Any, low: float, high: float) -> float:
    if type(value) not in (int, float) or not low <= value <= high:
        raise BadRequest(f"a request needs a number between {low:g} and {high:g}")
    return float(value)
