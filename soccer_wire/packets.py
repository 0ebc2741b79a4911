"""What the decoders of the league's packets share."""

from typing import Any

from google.protobuf.message import DecodeError

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.league import Color
from soccer_wire import BadPacket

MM = 1000.0  # to a metre
FARTHEST = 50.0  # no coordinate, speed or angle on a field comes near this
MAX_TEXT = 200  # characters kept of a name or a message
TEAM_NUMBERS = {Color.YELLOW: 1, Color.BLUE: 2}
_COLORS = {number: color for color, number in TEAM_NUMBERS.items()}


def parse(schema: Any, data: bytes, what: str, *, whole: bool = True) -> Any:
    """`data` as a message of `schema`. With `whole`, it must hold all that the league requires."""
    try:
        message = schema.FromString(data)
    except DecodeError:
        raise BadPacket(f"not a {what} packet") from None
    if whole and not message.IsInitialized():
        raise BadPacket(f"incomplete {what} packet")
    return message


def check_numbers(what: str, *numbers: float, limit: float = FARTHEST) -> None:
    """NaN fails too, since it compares as false."""
    if not all(-limit <= number <= limit for number in numbers):
        raise BadPacket(f"{what} holds NaN or a number out of range")


def robot_id(number: int) -> int:
    if number > MAX_ROBOT_ID:
        raise BadPacket(f"robot id above {MAX_ROBOT_ID}")
    return number


def color(number: int) -> Color:
    if number not in _COLORS:
        raise BadPacket("robot of no team")
    return _COLORS[number]


def text(raw: bytes) -> str:
    """One short line that cannot steer a terminal."""
    line = raw[: 4 * MAX_TEXT].decode(errors="replace")[:MAX_TEXT]
    return line if line.isprintable() else "".join(each if each.isprintable() else " " for each in line)
