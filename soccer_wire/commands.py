"""Our commands as a record of our own type in a league log, which the league's tools skip.

The record lets a log show the delay from command to vision, which the league's own records cannot. It holds a byte
of format version, a byte of team colour, and then the simulation protocol's RobotControl.
"""

from soccer_core.league import Color
from soccer_core.orders import Commands
from soccer_wire import BadPacket, simulation

_VERSION = 1
_HEADERS = {color: bytes([_VERSION, number]) for number, color in enumerate((Color.YELLOW, Color.BLUE), 1)}


def encode(color: Color, commands: Commands) -> bytes:
    """Returns the record of one team's commands, as its robots carry them out."""
    return _HEADERS[color] + simulation.encode_commands(commands.obeyed)


def decode(data: bytes) -> tuple[Color, Commands]:
    """Returns the team and the commands in a record. Raises BadPacket."""
    for color, header in _HEADERS.items():
        if data.startswith(header):
            return color, Commands(0, 0, simulation.decode_commands(data[len(header) :]) if data != header else ())
    raise BadPacket("commands of an unknown version or colour")
