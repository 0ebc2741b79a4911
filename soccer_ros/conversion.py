"""Converts values to ROS messages and back: by `codec` where its bytes fit, and else by rclpy's message objects."""

import functools
import typing
from collections.abc import Callable
from enum import Enum
from typing import Any

from rclpy.serialization import deserialize_message, serialize_message

from soccer_core.geometry import Vec
from soccer_core.orders import Intent, Intents, Kick
from soccer_ros import codec

PROBE = Intents(1.0, "probe", (Intent(2, Vec(3.0, 4.0), kick=Kick(5.0, chip=True), role="odd"),))  # it needs padding


@functools.cache
def codec_fits() -> bool:
    """Returns whether this process's DDS lays a message out as `codec` does."""
    try:
        return codec.decoder(Intents)(serialize_message(to_message(PROBE))) == PROBE
    except ValueError:
        return False


def encoder(kind: type) -> Callable[[Any], Any]:
    """Returns a function that turns a value into something that rclpy can publish."""
    return codec.encoder(kind) if codec_fits() else to_message


def decoder(kind: type | str) -> Callable[[bytes], Any]:
    """Returns a function that reads a message's bytes, and raises ValueError if they hold no such value."""
    message_type = codec.message_type(kind)

    def by_rclpy(data: bytes) -> Any:
        try:
            message = deserialize_message(data, message_type)
        except RuntimeError:
            raise ValueError(f"it is no {message_type.__name__}") from None
        return message if isinstance(kind, str) else from_message(kind, message)

    if isinstance(kind, str) or not codec_fits():
        return by_rclpy
    by_codec, encoding = codec.decoder(kind), codec.HEADER[:2]
    return lambda data: by_codec(data) if data.startswith(encoding) else by_rclpy(data)  # a peer's DDS may differ


def to_message(value: Any) -> Any:
    """Returns the ROS message that mirrors a value."""
    message = codec.message_type(type(value))()
    if isinstance(value, bool):
        message.data = value
    else:
        _write_members(message, "", type(value), value)
    return message


def from_message(kind: type, message: Any) -> Any:
    """Returns the value that a ROS message mirrors. Raises ValueError for a word that no enum has."""
    return message.data if kind is bool else _read_members(message, "", kind)


_hints = functools.cache(typing.get_type_hints)


def _write_members(message: Any, prefix: str, kind: Any, value: Any) -> None:
    for name, declared in _hints(kind).items():
        member, present = getattr(value, name), codec.optional_type(declared)
        hint = present or declared
        if present:
            setattr(message, f"has_{name}", member is not None)
        if member is None:
            continue
        if hint in codec.FLATTENED:
            _write_members(message, f"{name}_", hint, member)
        else:
            setattr(message, prefix + name, _to_field(hint, member))


def _to_field(hint: Any, value: Any) -> Any:
    if typing.get_origin(hint) is tuple:
        return [_to_field(typing.get_args(hint)[0], item) for item in value]
    if codec.is_record(hint):
        return to_message(value)
    return value.value if isinstance(value, Enum) else hint(value)


def _read_members(message: Any, prefix: str, kind: Any) -> Any:
    """Returns a value from a message's fields. One that a message of an earlier release lacks takes its default."""
    members: dict[str, Any] = {}
    for name, declared in _hints(kind).items():
        present = codec.optional_type(declared)
        hint = present or declared
        if not hasattr(message, f"{name}_{hint._fields[0]}" if hint in codec.FLATTENED else prefix + name):
            continue
        if present and not getattr(message, f"has_{name}"):
            members[name] = None
        elif hint in codec.FLATTENED:
            members[name] = _read_members(message, f"{name}_", hint)
        else:
            members[name] = _from_field(hint, getattr(message, prefix + name))
    return kind(**members)


def _from_field(hint: Any, field: Any) -> Any:
    if typing.get_origin(hint) is tuple:
        return tuple(_from_field(typing.get_args(hint)[0], item) for item in field)
    return from_message(hint, field) if codec.is_record(hint) else hint(field)
