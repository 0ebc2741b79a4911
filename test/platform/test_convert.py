"""Every value survives the trip through its ROS message."""

import dataclasses
import types
import typing

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rclpy.serialization import deserialize_message, serialize_message

from soccer_core.game import GameState
from soccer_core.geometry import Vec
from soccer_core.league import TeamInfo
from soccer_core.orders import Intent, Intents, Kick
from soccer_ros import topics
from soccer_ros.convert import converter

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
    message_type, to_message, to_value = converter(type(value))
    return to_value(deserialize_message(serialize_message(to_message(value)), message_type))


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
@settings(max_examples=20)
@given(st.data())
def test_round_trip(kind, data):
    value = data.draw(values(kind))
    assert repr(sent(value)) == repr(value)


def test_numpy_numbers_and_whole_numbers_travel():
    intent = Intent(np.int64(3), Vec(1, np.float32(0.5)), heading=0, kick=Kick(6, np.True_))
    assert sent(Intents(0, robots=(intent,))).robots == (Intent(3, Vec(1.0, 0.5), heading=0.0, kick=Kick(6.0, True)),)


def test_text_that_dds_cannot_carry_is_cleaned():
    assert sent(GameState(us=TeamInfo("a\0b\udc80"))).us.name == "ab?"
