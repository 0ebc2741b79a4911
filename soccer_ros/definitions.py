"""Message definitions as text, which a bag stores so that any program, and any later release, can read it."""

import re
from collections.abc import Callable
from typing import Any

from soccer_ros import codec, conversion

_SEPARATOR = "=" * 80
_MSG_NAMES = {"double": "float64", "float": "float32", "boolean": "bool", "octet": "byte"}  # by their IDL names
_FIELD_TYPE = re.compile(r"(?P<list>sequence<)?(?P<item>[\w/]+)(<\d+>)?(?P<array>\[\d+\])?")


def type_name(kind: Any) -> str:
    """Returns the full name of the message that carries a topic's kind, such as "soccer/msg/World"."""
    message = codec.message_type(kind)
    return f"{message.__module__.partition('.')[0]}/msg/{message.__name__}"


def definition(kind: Any) -> str:
    """Returns the fields of that message and then those of each message within it, in the "ros2msg" format."""
    names = [kind]
    texts: list[str] = []
    for name in names:  # the list grows as we go
        lines = [f"{_SEPARATOR}\nMSG: {name}\n"] if texts else []
        for field, idl_type in codec.message_type(name).get_fields_and_field_types().items():
            parts = _FIELD_TYPE.match(idl_type)
            assert parts, idl_type
            item, suffix = parts["item"], "[]" if parts["list"] else parts["array"] or ""
            lines.append(f"{_MSG_NAMES.get(item, item)}{suffix} {field}\n")
            if "/" in item and item not in names:
                names.append(item)
        texts.append("".join(lines))
    return "".join(texts)


def stored_decoder(kind: Any, schema: Any) -> Callable[[bytes], Any]:
    """Returns a decoder for messages that were stored under an MCAP `schema`. It raises ValueError for bad bytes.

    Where the schema is not today's, fields are matched by name, and one that it lacks takes its default.
    """
    if isinstance(kind, str) or schema.data == definition(kind).encode():
        return conversion.decoder(kind)
    from mcap_ros2.decoder import DecoderFactory

    factory = DecoderFactory()

    def decode(data: bytes) -> Any:
        try:
            read: Any = factory.decoder_for("cdr", schema)
            return conversion.from_message(kind, read(data))
        except Exception as error:  # the library raises whatever its parser meets
            raise ValueError(f"it does not fit its definition ({type(error).__name__})") from error

    return decode
