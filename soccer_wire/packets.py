"""What the decoders of the league's packets share."""

from typing import Any

from google.protobuf.message import DecodeError

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.league import Color
from soccer_wire import BadPacket

MM = 1000.0  # millimetres in a metre
FARTHEST = 50.0  # no coordinate, speed or angle on a field comes near this
MAX_TIMESTAMP = 1e11  # no clock reads more seconds
FRAME_NUMBERS = 2**32  # a frame's number wraps round at this
MAX_TEXT = 200  # characters kept of a name or a message
_MAX_UTF8_BYTES = 4  # in one character
TEAM_NUMBERS = {Color.YELLOW: 1, Color.BLUE: 2}
_COLORS = {number: color for color, number in TEAM_NUMBERS.items()}


def parse(schema: Any, data: bytes, what: str, *, whole: bool = True) -> Any:
    """Returns `data` as a protobuf message of `schema`. Raises BadPacket, which calls it a `what` packet.

    With `whole`, the message must hold every field that the league requires.
    """
    try:
        message = schema.FromString(data)
    except DecodeError:
        raise BadPacket(f"not a {what} packet") from None
    if whole and not message.IsInitialized():
        raise BadPacket(f"incomplete {what} packet")
    return message


def check_numbers(what: str, *numbers: float, limit: float = FARTHEST) -> None:
    """Raises BadPacket if any of the numbers is NaN, or lies beyond ±`limit`."""
    if not all(-limit <= number <= limit for number in numbers):
        raise BadPacket(f"{what} holds NaN or a number out of range")


def robot_id(number: int) -> int:
    """Returns `number` if it is a valid robot id. Raises BadPacket."""
    if number > MAX_ROBOT_ID:
        raise BadPacket(f"robot id above {MAX_ROBOT_ID}")
    return number


def color(number: int) -> Color:
    """Returns the team colour that has this number in the league's packets. Raises BadPacket."""
    if number not in _COLORS:
        raise BadPacket("robot of no team")
    return _COLORS[number]


def text(raw: bytes) -> str:
    """Returns `raw` as one short line of text, with no control characters that a terminal would obey."""
    line = raw[: _MAX_UTF8_BYTES * MAX_TEXT].decode(errors="replace")[:MAX_TEXT]
    return line if line.isprintable() else "".join(each if each.isprintable() else " " for each in line)
