"""What a browser sends is parsed into a request within the limits, or refused."""

import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from monitor_node import requests
from monitor_node.requests import BadRequest, parse
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color
from soccer_core.orders import Kick

GOOD = [
    ({"do": "next"}, requests.Next()),
    ({"do": "watch", "layers": ["routes", "zones"]}, requests.WatchRequest(frozenset({"routes", "zones"}))),
    ({"do": "stop", "held": True}, requests.StopRequest(True)),
    ({"do": "move_ball", "x": 1, "y": -2.5}, requests.MoveBall(Vec(1.0, -2.5))),
    (
        {"do": "move_robot", "color": "yellow", "id": 15, "x": 0, "y": 1},
        requests.MoveRobot(Color.YELLOW, 15, Vec(0, 1)),
    ),
    (
        {"do": "call", "call": "BALL_PLACEMENT_BLUE", "x": 2, "y": 1},
        requests.GiveCall(Call.BALL_PLACEMENT_BLUE, Vec(2, 1)),
    ),
    ({"do": "speed", "factor": 0}, requests.Speed(0.0)),
    ({"do": "seek", "time": 12.5}, requests.Seek(12.5)),
]
DRIVE = {"do": "drive", "id": 3, "x": 0.5, "y": -1, "spin": 2, "kick": 3, "chip": True, "dribble": False}
MORE = [
    (DRIVE, requests.DriveByHand(3, Vec(0.5, -1.0), 2.0, Kick(3.0, chip=True))),
    (DRIVE | {"x": 0, "y": 0, "spin": 0, "kick": 0}, requests.DriveByHand(3)),
    ({"do": "step", "frames": -1}, requests.StepRequest(-1)),
    ({"do": "fault", "color": "blue", "id": 1, "fault": "unseen"}, requests.FaultRequest(Color.BLUE, 1, "unseen")),
]
ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=4,
)


@pytest.mark.parametrize(("message", "wanted"), GOOD + MORE)
def test_each_request_is_understood(message, wanted):
    parsed = parse(json.dumps(message))
    assert type(parsed) is type(wanted) and parsed == wanted


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        "[" * 8000,
        '{"do": "stop"}',
        '{"do": "stop", "held": 0}',  # only a plain false may release the stop
        '{"do": "stop", "held": null}',
        '{"do": "move_ball", "x": NaN, "y": 0}',
        '{"do": "move_ball", "x": 1e999, "y": 0}',
        '{"do": "move_ball", "x": true, "y": 0}',
        '{"do": "move_ball", "x": ' + "9" * 5000 + ', "y": 0}',
        '{"do": "move_robot", "color": "blue", "id": 16, "x": 0, "y": 0}',
        '{"do": "call", "call": "__class__", "x": 0, "y": 0}',
        '{"do": "speed", "factor": -1}',
        '{"do": "step", "frames": 0.5}',
        json.dumps(DRIVE | {"x": 11}),
        json.dumps(DRIVE | {"kick": None}),
        json.dumps({"do": "set_parameter", "node": "tracker", "name": "region", "value": "\ud800"}),
        json.dumps({"do": "watch", "layers": ["a"] * 65}),
        json.dumps({"do": "next", "padding": " " * requests.MAX_BYTES}),
    ],
    ids=lambda text: text[:50],
)
def test_a_bad_request_is_refused(text):
    with pytest.raises(BadRequest):
        parse(text)


@given(st.sampled_from(GOOD), ANY_JSON, st.data())
def test_any_value_in_any_field_is_refused_or_lies_within_the_limits(good, value, data):
    message = good[0] | {data.draw(st.sampled_from(sorted(good[0]))): value}
    with suppress(BadRequest):
        for part in parse(json.dumps(message)):
            if isinstance(part, Vec):
                assert all(type(axis) is float and abs(axis) <= requests.MAX_COORDINATE for axis in part)
            elif isinstance(part, frozenset):
                assert all(type(name) is str for name in part)
            else:
                assert isinstance(part, Color) or 0 <= part <= requests.MAX_TIME


@given(st.text())
def test_random_text_is_refused(text):
    with pytest.raises(BadRequest):
        parse(text)
