"""A team's TCP link to the game controller. Each message follows its length, as a varint."""

from typing import NamedTuple

from soccer_core.league import Color
from soccer_wire import BadPacket
from soccer_wire.packets import TEAM_NUMBERS, parse, text
from soccer_wire.proto.team_pb2 import ControllerAnswer, Registration, TeamRequest

_LENGTH_BYTES = 2  # enough for 16,383 bytes; a real reply has under 200
_REFUSED = 2


class Reply(NamedTuple):
    """The game controller's greeting, or its answer to one request."""

    granted: bool
    reason: str = ""


def registration(team_name: str, color: Color) -> bytes:
    return _framed(Registration(team_name=team_name, team=TEAM_NUMBERS[color]).SerializeToString())


def keeper_request(robot: int) -> bytes:
    return _framed(TeamRequest(keeper=robot).SerializeToString())


def substitution_request(wanted: bool) -> bytes:
    return _framed(TeamRequest(substitute=wanted).SerializeToString())


def ping() -> bytes:
    return _framed(TeamRequest(ping=True).SerializeToString())


def take_reply(stream: bytearray) -> Reply | None:
    """Removes the first reply from `stream`. None until all of it has come. Raises BadPacket."""
    length = 0
    for start, byte in enumerate(stream[:_LENGTH_BYTES], start=1):
        length |= (byte & 0x7F) << 7 * (start - 1)
        if byte < 0x80:
            break
    else:
        if len(stream) >= _LENGTH_BYTES:
            raise BadPacket("an overlong reply from the game controller")
        return None
    if len(stream) < start + length:
        return None
    reply = parse(ControllerAnswer, bytes(stream[start : start + length]), "game controller").reply
    del stream[: start + length]
    return Reply(reply.status != _REFUSED, text(reply.reason))


def _framed(message: bytes) -> bytes:
    length, prefix = len(message), bytearray()
    while length >= 0x80:
        length, low = divmod(length, 0x80)
        prefix.append(low | 0x80)
    return bytes([*prefix, length]) + message
