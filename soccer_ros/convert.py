"""Values to ROS messages and back. A message mirrors its value field by field, so one converter serves all.

Small members are flattened (`position_x`), since nested messages are slow in rclpy. `X | None` adds `has_NAME`.
"""

import dataclasses
import importlib
import types
import typing
from array import array
from collections.abc import Callable
from enum import Enum
from operator import attrgetter
from typing import Any, NamedTuple

from soccer_core.geometry import Pose, Rect, Vec
from soccer_core.orders import Kick

FLATTENED = (Vec, Pose, Rect, Kick)


class Converter(NamedTuple):
    message_type: Any
    to_message: Callable[[Any], Any]
    to_value: Callable[[Any], Any]


class _Member(NamedTuple):
    write: Callable[[Any, Any], None]  # into a message
    read: Callable[[Any], Any]


def converter(kind: Any) -> Converter:
    """For a topic's kind. A standard message, named as "package/Message", passes through untouched."""
    if isinstance(kind, str):
        return Converter(_message_type(*kind.split("/")), _same, _same)
    if kind is bool:
        boolean = _message_type("std_msgs", "Bool")
        return Converter(boolean, lambda value: boolean(data=bool(value)), attrgetter("data"))

    message_type = _message_type("soccer", kind.__name__)
    hints = typing.get_type_hints(kind)
    writers, readers = zip(*(_member(name, hint) for name, hint in hints.items()), strict=True)
    parts = attrgetter(*hints) if dataclasses.is_dataclass(kind) else _same

    def to_message(value: Any) -> Any:
        message = message_type()
        for write, part in zip(writers, parts(value), strict=True):
            write(message, part)
        return message

    return Converter(message_type, to_message, lambda message: kind(*[read(message) for read in readers]))


def _member(name: str, hint: Any) -> _Member:
    if typing.get_origin(hint) in (types.UnionType, typing.Union):
        return _optional(name, typing.get_args(hint)[0])
    if hint in FLATTENED:
        return _flattened(name, hint)
    pack, unpack = _packing(hint)
    get = attrgetter(name)
    read = get if unpack is _same else lambda message: unpack(get(message))
    return _Member(lambda message, value: setattr(message, name, pack(value)), read)


def _optional(name: str, hint: Any) -> _Member:
    flag, (write_present, read_present) = f"has_{name}", _member(name, hint)

    def write(message: Any, value: Any) -> None:
        if value is not None:
            setattr(message, flag, True)
            write_present(message, value)

    return _Member(write, lambda message: read_present(message) if getattr(message, flag) else None)


def _flattened(name: str, hint: Any) -> _Member:
    casts = {f"{name}_{part}": cast for part, cast in typing.get_type_hints(hint).items()}
    get = attrgetter(*casts)

    def write(message: Any, value: Any) -> None:
        for (field, cast), part in zip(casts.items(), value, strict=True):
            setattr(message, field, cast(part))

    return _Member(write, lambda message: tuple.__new__(hint, get(message)))


def _packing(hint: Any) -> tuple[Callable[[Any], Any], Callable[[Any], Any]]:
    """How one field's content is written and read."""
    if hint in (bool, int, float):
        return hint, _same  # rclpy's C code aborts the process if given an int for a float, or a NumPy integer
    if hint is str:
        return (lambda text: text.encode(errors="replace").decode().replace("\0", "")), _same  # as DDS demands
    if hint is bytes:
        return (lambda data: array("B", data)), bytes
    if typing.get_origin(hint) is tuple:
        pack, unpack = _packing(typing.get_args(hint)[0])
        return (lambda items: list(map(pack, items))), (lambda items: tuple(map(unpack, items)))
    if issubclass(hint, Enum):
        return (lambda member: hint(member).value), hint
    return converter(hint)[1:]


def _message_type(package: str, name: str) -> Any:
    return getattr(importlib.import_module(f"{package}.msg"), name)


def _same(value: Any) -> Any:
    return value
