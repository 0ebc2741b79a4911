"""Our commands as a private record of a log. The league's records cannot tell the delay; its tools skip this one.

A byte of format version, a byte of colour, then the simulation protocol's RobotControl.
"""

from soccer_core.league import Color
from soccer_core.orders import Commands
from soccer_wire import BadPacket, simulation

_VERSION = 1
_HEADS = {color: bytes([_VERSION, number]) for number, color in enumerate((Color.YELLOW, Color.BLUE), 1)}


def encode(color: Color, commands: Commands) -> bytes:
    return _HEADS[color] + simulation.encode_commands(commands.obeyed)


def decode(data: bytes) -> tuple[Color, Commands]:
    for color, head in _HEADS.items():
        if data.startswith(head):
            return color, Commands(0, 0, simulation.decode_commands(data[len(head) :]) if data != head else ())
    raise BadPacket("commands of an unknown version or colour")
