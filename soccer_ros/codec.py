"""Turns values into the bytes of their ROS messages and back, without rclpy's slow message objects.

A message mirrors its value field by field. Small members are flattened (`position_x`), and `X | None` adds `has_NAME`.
The bytes are plain CDR, as from any ROS publisher: each number is aligned to its own size, just as `struct` does it,
and a length leads each text and list. Like `dataclasses`, this writes the source of a function for each type.
"""

import dataclasses
import importlib
import itertools
import struct
import types
import typing
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum
from typing import Any

from soccer_core.geometry import Pose, Rect, Vec
from soccer_core.orders import Kick

FLATTENED = (Vec, Pose, Rect, Kick)
HEADER = b"\0\1\0\0"  # plain CDR, little-endian
CODES = {"boolean": "?", "double": "d", "int32": "i", "int64": "q"}

FieldTypes = Iterator[str]  # those of a message's fields that are still to come


def message_type(kind: Any) -> Any:
    """Returns the ROS message class for a topic's kind. A standard one is named as "package/Message"."""
    path = kind if isinstance(kind, str) else "std_msgs/Bool" if kind is bool else f"soccer/{kind.__name__}"
    package, name = path.split("/")
    return getattr(importlib.import_module(f"{package}.msg"), name)


def encoder(kind: type) -> Callable[[Any], bytes]:
    """Returns a function that gives the bytes of a value of this kind."""
    source = _Encoder("value", "codes, items = '', []")
    source.add(kind, "value", iter(["boolean"]))
    return source.function("return HEADER + pack(codes, *items)")


def decoder(kind: type) -> Callable[[bytes], Any]:
    """Returns a function that reads a value of this kind, and raises ValueError for bytes that hold none."""
    source = _Decoder("data", "at = 0")
    read = source.function(f"return {source.add(kind, iter(['boolean']))}, at")

    def decode(data: bytes) -> Any:
        try:
            value, end = read(data[len(HEADER) :])
        except struct.error:
            end = len(data)
        if data[:2] != HEADER[:2] or len(HEADER) + end > len(data):
            raise ValueError("it is cut short, or not little-endian CDR")
        return value

    return decode


class _Source:
    """The source of a function, as it is written. Neighbouring fields form a run, which one line packs or unpacks."""

    def __init__(self, argument: str, first_line: str) -> None:
        self._lines, self._depth = [f"def function({argument}):", f" {first_line}"], 1
        self._globals: dict[str, Any] = {"HEADER": HEADER, "pack": struct.pack, "new": tuple.__new__}
        self._names = (f"v{number}" for number in itertools.count())
        self._run: list[tuple[str, str]] = []  # struct's code, and the field's source

    def function(self, last_line: str) -> Any:
        """Ends the source, and returns the compiled function."""
        self._end_run()
        self._line(last_line)
        exec("\n".join(self._lines), self._globals)
        return self._globals["function"]

    def _end_run(self) -> None:
        if self._run:
            codes, fields = zip(*self._run, strict=True)
            self._line(self._run_line("".join(codes), ", ".join(fields) + ","))
            self._run = []

    def _run_line(self, codes: str, fields: str) -> str:
        raise NotImplementedError

    @contextmanager
    def _loop(self, header: str) -> Iterator[None]:
        self._end_run()
        self._line(header)
        self._depth += 1
        yield
        self._depth -= 1

    def _line(self, text: str) -> None:
        self._lines.append(" " * self._depth + text)

    def _variable(self, expression: str) -> str:
        self._line(f"{(name := next(self._names))} = {expression}")
        return name

    def _constant(self, value: object) -> str:
        self._globals[name := next(self._names)] = value
        return name


class _Encoder(_Source):
    """The source of a function that packs a value."""

    def add(self, hint: Any, value: str, fields: FieldTypes) -> None:
        """Adds the lines that pack the expression `value`, whose type is `hint`."""
        if present := optional_type(hint):
            self.add(bool, f"{value} is not None", fields)
            self.add(
                present, self._variable(f"{self._constant(_blank(present))} if {value} is None else {value}"), fields
            )
        elif members := _members(hint):
            names, inner = [next(self._names) for _ in members], _fields_of(hint, fields)
            parts = f"vars({value}).values()" if dataclasses.is_dataclass(hint) else value
            self._line(f"{', '.join(names)}, = {parts}")
            for name, member in zip(names, members, strict=True):
                self.add(member, name, inner)
        elif typing.get_origin(hint) is tuple:
            self._run.append(("I", f"len({value})"))
            with self._loop(f"for {(item := next(self._names))} in {value}:"):
                self.add(typing.get_args(hint)[0], item, _item_type(fields))
                self._end_run()
        elif (code := CODES.get(next(fields))) is not None:
            self._run.append((code, f"int({value})" if hint is int else value))
        else:
            if hint is not bytes:  # DDS ends a text at its first NUL
                value = self._variable(rf"{value}.encode(errors='replace').replace(b'\0', b'') + b'\0'")
            self._run.append((f"I{{len({value})}}s", f"len({value}), {value}"))

    def _run_line(self, codes: str, fields: str) -> str:
        return f"codes += f'{codes}'; items += {fields}"


class _Decoder(_Source):
    """The source of a function that unpacks a value."""

    def add(self, hint: Any, fields: FieldTypes) -> str:
        """Returns the expression for the value, which holds once the run has ended."""
        if present := optional_type(hint):
            flag = self.add(bool, fields)
            return f"({self.add(present, fields)} if {flag} else None)"
        if members := _members(hint):
            inner, kind = _fields_of(hint, fields), self._constant(hint)
            parts = "".join(f"{self.add(member, inner)}, " for member in members)
            return f"{kind}({parts})" if dataclasses.is_dataclass(hint) else f"new({kind}, ({parts}))"
        if typing.get_origin(hint) is tuple:
            count, items = self._field("I"), self._variable("[]")
            with self._loop(f"for _ in range({count}):"):
                item = self.add(typing.get_args(hint)[0], _item_type(fields))
                self._end_run()
                self._line(f"{items}.append({item})")
            return f"tuple({items})"
        if (code := CODES.get(next(fields))) is not None:
            value = self._field(code)
        else:
            length = self._field("I")
            self._end_run()
            value = self._variable(f"data[at:(at := at + {length})]") + ("" if hint is bytes else "[:-1].decode()")
        return f"{self._constant(hint)}({value})" if issubclass(hint, Enum) else value

    def _field(self, code: str) -> str:
        self._run.append((code, name := next(self._names)))
        return name

    def _run_line(self, codes: str, fields: str) -> str:
        """Returns the line that unpacks a run, whose padding depends on where within eight bytes it begins."""
        runs = self._constant([struct.Struct("x" * lead + codes) for lead in range(8)])
        return f"run = {runs}[at & 7]; at &= ~7; {fields} = run.unpack_from(data, at); at += run.size"


def optional_type(hint: Any) -> Any:
    """Returns X for the type `X | None`, and None for any other."""
    return typing.get_args(hint)[0] if typing.get_origin(hint) in (types.UnionType, typing.Union) else None


def _members(hint: Any) -> list[Any]:
    """Returns the types of a record's fields, and none for any other type."""
    return list(typing.get_type_hints(hint).values()) if is_record(hint) else []


def is_record(hint: Any) -> bool:
    """Returns whether a type is a named tuple or a dataclass."""
    return hasattr(hint, "_fields") or dataclasses.is_dataclass(hint)


def _fields_of(record: type, outer: FieldTypes) -> FieldTypes:
    """Returns the ROS types of a record's fields, which a flattened record takes from the message around it."""
    if record in FLATTENED:
        return outer
    next(outer)
    return iter(message_type(record).get_fields_and_field_types().values())


def _item_type(fields: FieldTypes) -> FieldTypes:
    """Returns the ROS type of a list's items. A list of Vec has the same bytes as if each were flattened."""
    item = next(fields).removeprefix("sequence<").removesuffix(">")
    return itertools.repeat("double" if item == "soccer/Vec" else item)


def _blank(hint: Any) -> Any:
    """Returns what stands in a message for an absent value."""
    if members := _members(hint):
        return hint(*map(_blank, members))
    return "" if issubclass(hint, str) else 0
