"""Every value survives the trip through its ROS message."""

import dataclasses
import struct
import types
import typing
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rclpy.serialization import deserialize_message, serialize_message

from soccer_core.drawing import Canvas
from soccer_core.game import GameState
from soccer_core.geometry import Vec
from soccer_core.league import TeamInfo
from soccer_core.orders import Commands, Intent, Intents, Kick
from soccer_ros import conversion, topics
from soccer_ros.codec import FLATTENED, decoder, encoder, message_type

KINDS = [each.kind for each in vars(topics).values() if isinstance(each, topics.Topic) and isinstance(each.kind, type)]
SCALARS = {float: st.floats(allow_nan=False), int: st.integers(0, 255), str: st.text("aé<ü 字", max_size=4)}


def values(hint):
    if hint in SCALARS:
        return SCALARS[hint]
    if typing.get_origin(hint) in (types.UnionType, typing.Union):
        return st.none() | values(typing.get_args(hint)[0])
    if typing.get_origin(hint) is tuple:
        return st.lists(values(typing.get_args(hint)[0]), max_size=2).map(tuple)
    if hasattr(hint, "_fields") or dataclasses.is_dataclass(hint):
        return st.builds(hint, *map(values, typing.get_type_hints(hint).values()))
    return st.from_type(hint)


def sent(value):
    """By way of rclpy's own reading and writing of the message."""
    kind = type(value)
    return decoder(kind)(serialize_message(deserialize_message(encoder(kind)(value), message_type(kind))))


def assert_holds(message, name, value):
    """Goes by the fields' names, of which the bytes know nothing."""
    if hasattr(message, f"has_{name}"):
        assert getattr(message, f"has_{name}") == (value is not None)
    if isinstance(value, FLATTENED):
        assert {part: getattr(message, f"{name}_{part}") for part in value._fields} == value._asdict()
    elif value is not None:
        assert_mirrors(getattr(message, name), value)


def assert_mirrors(message, value):
    if hasattr(message, "get_fields_and_field_types"):
        for name in ["data"] if isinstance(value, bool) else typing.get_type_hints(type(value)):
            assert_holds(message, name, getattr(value, name, value))
    elif isinstance(value, (tuple, bytes)):
        for pair in zip(message, value, strict=True):
            assert_mirrors(*pair)
    else:
        assert message == value


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
@settings(max_examples=20)
@given(st.data())
def test_round_trip(kind, data):
    value = data.draw(values(kind))
    assert repr(sent(value)) == repr(value)
    assert_mirrors(deserialize_message(encoder(kind)(value), message_type(kind)), value)
    assert decoder(kind)(serialize_message(conversion.to_message(value))) == value
    assert conversion.from_message(kind, deserialize_message(encoder(kind)(value), message_type(kind))) == value


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
@settings(max_examples=20)
@given(st.data())
def test_damaged_bytes_are_refused_or_give_a_value(kind, data):
    whole = encoder(kind)(data.draw(values(kind)))
    cut = data.draw(st.integers(0, len(whole) - 1))
    with pytest.raises(ValueError, match=r"cut short|is not a valid|decode"):
        decoder(kind)(whole[:cut])
    with suppress(ValueError):
        assert isinstance(decoder(kind)(whole[:cut] + data.draw(st.binary(max_size=8)) + whole[cut:]), kind)


def test_numpy_numbers_and_whole_numbers_travel():
    intent = Intent(np.int64(3), Vec(1, np.float32(0.5)), heading=0, kick=Kick(6, np.True_))
    assert sent(Intents(0, robots=(intent,))).robots == (Intent(3, Vec(1.0, 0.5), heading=0.0, kick=Kick(6.0, True)),)


def test_whatever_a_canvas_accepts_can_be_sent():
    canvas = Canvas(["ids"])
    canvas.text("ids", (1, 2), 7)
    canvas.circle("ids", np.zeros(2), 1, (255, 0, 0))
    text, circle = sent(canvas.take("strategy")).shapes
    assert (text.text, text.points, circle.radius) == ("7", (Vec(1.0, 2.0),), 1.0)


def test_text_that_dds_cannot_carry_is_cleaned():
    assert sent(GameState(us=TeamInfo("a\0b\udc80"))).us.name == "ab?"


def test_a_big_endian_peer_is_understood():
    """Its bytes are those of a message with no robots, as a DDS on another kind of machine would send them."""
    data = bytes(4) + struct.pack(">qqI?", 7, 9, 0, True) + bytes(64)
    assert conversion.decoder(Commands)(data)[:4] == (7, 9, (), True)
    with pytest.raises(ValueError, match="no Commands"):
        conversion.decoder(Commands)(data[:6])


def test_a_dds_with_another_layout_gets_message_objects(monkeypatch):
    assert conversion.codec_fits() and isinstance(conversion.encoder(Intents)(conversion.PROBE), bytes)
    monkeypatch.setattr(conversion, "serialize_message", lambda message: b"\0\7" + serialize_message(message)[2:])
    monkeypatch.setattr(conversion, "codec_fits", conversion.codec_fits.__wrapped__)
    message = conversion.encoder(Intents)(conversion.PROBE)
    assert isinstance(message, message_type(Intents))
    assert conversion.decoder(Intents)(serialize_message(message)) == conversion.PROBE
