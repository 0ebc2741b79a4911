"""A team's TCP link to the game controller. Each message follows its length, as a varint."""

from collections.abc import Callable
from typing import Any, NamedTuple

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.league import Color
from soccer_wire import BadPacket
from soccer_wire.packets import TEAM_NUMBERS, color, parse, text
from soccer_wire.proto.team_pb2 import ControllerAnswer, Registration, TeamRequest

_LENGTH_BYTES = 2  # enough for 16,383 bytes; a real reply has under 200
_GRANTED, _REFUSED = 1, 2

Signer = Callable[[bytes], bytes]  # returns the signature of a message


class LinkRequest(NamedTuple):
    """One thing that a team asks for. With neither field set it is a ping."""

    keeper: int | None = None
    substitute: bool | None = None  # False takes an earlier request back

    @property
    def subject(self) -> str:
        """What the request is about, in words."""
        return "keeper change" if self.keeper is not None else "ping" if self.substitute is None else "substitution"

    @property
    def description(self) -> str:
        """What is asked for, in words."""
        if self.keeper is not None:
            return f"robot {self.keeper} as keeper"
        return "no substitution after all" if self.substitute is False else f"a {self.subject}"


class Reply(NamedTuple):
    """The game controller's greeting, or its answer to one request."""

    granted: bool
    reason: str = ""
    token: bytes = b""  # to be signed along with the next message


def encode_registration(team_name: str, team: Color, token: bytes = b"", sign: Signer | None = None) -> bytes:
    """Returns the message with which a team answers the greeting."""
    return _framed(Registration(team_name=team_name, team=TEAM_NUMBERS[team]), token, sign)


def encode_request(request: LinkRequest, token: bytes = b"", sign: Signer | None = None) -> bytes:
    """Returns the message for one request."""
    message = TeamRequest(ping=True) if request == LinkRequest() else TeamRequest(**request._asdict())
    return _framed(message, token, sign)


def encode_reply(reply: Reply) -> bytes:
    """Returns the message that a game controller would send."""
    status = _GRANTED if reply.granted else _REFUSED
    return _framed(
        ControllerAnswer(reply={"status": status, "reason": reply.reason.encode(), "next_token": reply.token})
    )


def take_reply(stream: bytearray) -> Reply | None:
    """Removes the first reply from `stream` and returns it, or None until all of it has come. Raises BadPacket."""
    if (data := _take_message(stream)) is None:
        return None
    reply = parse(ControllerAnswer, data, "game controller").reply
    return Reply(reply.status != _REFUSED, text(reply.reason), reply.next_token)


def take_registration(stream: bytearray) -> Color | None:
    """Removes a registration from `stream`, as `take_reply` does, and returns the team's colour."""
    data = _take_message(stream)
    return None if data is None else color(parse(Registration, data, "registration").team)


def take_request(stream: bytearray) -> LinkRequest | None:
    """Removes a request from `stream`, as `take_reply` does, and returns it."""
    if (data := _take_message(stream)) is None:
        return None
    message = parse(TeamRequest, data, "team request")
    keeper = message.keeper if message.HasField("keeper") else None
    if keeper is not None and not 0 <= keeper <= MAX_ROBOT_ID:
        raise BadPacket(f"a keeper's id must lie between 0 and {MAX_ROBOT_ID}")
    return LinkRequest(keeper, message.substitute if message.HasField("substitute") else None)


def _take_message(stream: bytearray) -> bytes | None:
    length = 0
    for start, byte in enumerate(stream[:_LENGTH_BYTES], start=1):
        length |= (byte & 0x7F) << 7 * (start - 1)
        if byte < 0x80:
            break
    else:
        if len(stream) >= _LENGTH_BYTES:
            raise BadPacket("an overlong message on the team link")
        return None
    if len(stream) < start + length:
        return None
    data = bytes(stream[start : start + length])
    del stream[: start + length]
    return data


def _framed(message: Any, token: bytes = b"", sign: Signer | None = None) -> bytes:
    """Returns a message behind its length. What is signed is the message with the token and an empty signature."""
    if sign:
        message.signature.token, message.signature.pkcs1v15 = token, b""
        message.signature.pkcs1v15 = sign(message.SerializeToString())
    data: bytes = message.SerializeToString()
    length, prefix = len(data), bytearray()
    while length >= 0x80:
        length, low = divmod(length, 0x80)
        prefix.append(low | 0x80)
    return bytes([*prefix, length]) + data
