"""The league's packets, against the league's own field numbers."""

import dataclasses
import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from league.packets import GEOMETRY, Double, call, camera_frame, fields, message

from soccer_core.field import DIVISION_A, DIVISION_B
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color, TeamInfo
from soccer_core.models import BallModel
from soccer_core.orders import Command, Feedback, Kick
from soccer_core.world import Ball, Robot
from soccer_wire import BadPacket, log, referee, simulation, team, tracked, vision
from soccer_wire.simulation import Answer, BallTeleport, Control, RobotTeleport

NAN = math.nan
CLOCK = {1: 7, 2: Double(5.0), 3: Double(5.01), 4: 2}
ROBOT = {1: 0.5, 2: 4, 3: 1500.0, 4: -250.0, 5: 1.0, 6: 0.0, 7: 0.0}
SIZE = {1: 9000, 2: 6000, 3: 1000, 4: 180, 5: 300}
TEAM = {1: b"Us", 2: 3, 3: 0, 5: 1, 6: 4, 7: 0, 8: 9}
REFEREE = {1: 2_000_000, 2: 1, 4: 17, 5: 12, 6: 1_000_000, 7: TEAM, 8: TEAM | {13: 5}}

WHOLE_GEOMETRY = GEOMETRY._replace(field=DIVISION_A, ball_model=BallModel(slide=4.0, rebound=0.6))
TRACKED = tracked.TrackedFrame(
    "id", 3, 9.5, Ball(Vec(1, 2), Vec(0.5, 0)), (Robot(0, Vec(1, 1), 0.5, Vec(1, 0), 2.0),), (Robot(15, Vec(0, 0)),)
)
COMMANDS = (Command(0), Command(15, Vec(1.5, -0.5), 2.0, Kick(4.0, chip=True), 0.5))
ANSWER = Answer((Feedback(2, has_ball=True),), ("no such robot",))
CONTROL = Control(
    BallTeleport(Vec(1, 2), Vec(3, 0), 0.5, 1.0),
    (RobotTeleport(Color.BLUE, 2, present=False), RobotTeleport(Color.YELLOW, 0, Vec(0, 0), 0.0, Vec(1, 0), 2.0)),
    speed=0.0,
)
CALL = call("BALL_PLACEMENT_BLUE", placement=Vec(1.5, -2), next_call=Call.HALT, stage_time_left=-2, action_time_left=-1)
CODECS = {
    "vision": (lambda data: vision.decode(data, 0.0), vision.encode(camera_frame(), WHOLE_GEOMETRY)),
    "referee": (referee.decode, referee.encode(CALL)),
    "tracked": (tracked.decode, tracked.encode(TRACKED)),
    "commands": (simulation.decode_commands, simulation.encode_commands(COMMANDS)),
    "answer": (simulation.decode_answer, simulation.encode_answer(ANSWER)),
    "control": (simulation.decode_control, simulation.encode_control(CONTROL)),
    "team": (lambda data: team.take_reply(bytearray(data)), b"\x08" + message({1: {1: 2, 2: b"no"}})),
}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("vision", (camera_frame(), WHOLE_GEOMETRY, ())),
        ("referee", CALL),
        ("tracked", TRACKED),
        ("commands", COMMANDS),
        ("answer", ANSWER),
        ("control", CONTROL),
        ("team", team.Reply(False, "no")),
    ],
)
def test_what_is_written_is_read_back(name, value):
    decode, data = CODECS[name]
    assert decode(data) == value


@pytest.mark.parametrize(
    ("name", "path", "required"),
    [
        ("vision", [1], {1, 2, 3, 4}),
        ("vision", [1, 5], {1, 3, 4, 6, 7}),
        ("vision", [1, 6], {1, 2, 3, 4, 6, 7}),
        ("vision", [2, 1], {1, 2, 3, 4, 5}),
        ("vision", [2, 1, 6], {1, 2, 3, 4}),
        ("vision", [2, 1, 7], {1, 2, 3, 4, 5, 6}),
        ("vision", [2, 2], set(range(1, 13))),
        ("vision", [2, 3, 1], {1, 2, 3}),
        ("vision", [2, 3, 2], {1, 2, 3}),
        ("referee", [], {1, 2, 4, 5, 6, 7, 8}),
        ("referee", [8], {1, 2, 3, 5, 6, 7, 8}),
        ("tracked", [], {1}),
        ("tracked", [3], {1, 2}),
        ("tracked", [3, 3, 1], {1, 2, 3}),
        ("tracked", [3, 4], {1, 2, 3}),
        ("tracked", [3, 4, 1], {1, 2}),
        ("commands", [1, 2, 2], {1, 2, 3}),
        ("answer", [2], {1}),
        ("control", [1, 2, 1], {1, 2}),
    ],
)
def test_we_send_all_that_the_league_requires(name, path, required):
    assert required <= fields(CODECS[name][1], *path).keys()


def finite(value):
    if dataclasses.is_dataclass(value):
        value = dataclasses.astuple(value)
    return all(map(finite, value)) if isinstance(value, tuple) else not isinstance(value, float) or math.isfinite(value)


@pytest.mark.parametrize("name", CODECS)
@given(noise=st.binary(max_size=64), edits=st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 255)), max_size=6))
def test_a_mangled_packet_gives_finite_values_or_bad_packet(name, noise, edits):
    decode, sound = CODECS[name]
    mangled = bytearray(sound)
    for place, byte in edits:
        mangled[place % len(sound)] = byte
    for data in (noise, bytes(mangled), sound[: len(noise)], sound + noise):
        with suppress(BadPacket):
            assert finite(decode(data))


@pytest.mark.parametrize("name", sorted(CODECS.keys() - {"team"}))
@pytest.mark.parametrize("poison", [b"\x00\x00\xc0\x7f", b"\x00\x00\x80\xff", b"\x00\x00\xf8\x7f", b"\x00\x00\xf0\x7f"])
def test_no_nan_or_infinity_gets_through_at_any_place(name, poison):
    decode, sound = CODECS[name]
    for place in range(len(sound)):
        with suppress(BadPacket):
            assert finite(decode(sound[:place] + poison + sound[place + 4 :]))


def test_a_frame_comes_in_metres():
    packet = vision.decode(message({1: CLOCK | {5: {1: 1.0, 3: 500.0, 4: 0.0}, 6: ROBOT}}), 9.0)
    assert packet.detections == (2, 7, 5.0, 5.01, 9.0, (((0.5, 0), 1),), (), ((4, (1.5, -0.25), 1.0, 0.5),))


@pytest.mark.parametrize("change", [{2: []}, {2: 16}, {3: NAN}, {4: 1e9}, {5: NAN}, {1: NAN}, {3: []}])
def test_a_bad_robot_is_left_out_and_the_frame_kept(change):
    packet = vision.decode(message({1: CLOCK | {7: [ROBOT | change, ROBOT | {2: 5}]}}), 0.0)
    assert [robot.id for robot in packet.detections.blue] == [5]
    assert len(packet.faults) == 1


def test_of_too_many_balls_the_most_confident_are_kept():
    balls = [{1: 0.1, 3: 0.0, 4: 0.0}] * 500 + [{1: 1.0, 3: 1000.0, 4: 0.0}]
    packet = vision.decode(message({1: CLOCK | {5: balls}}), 0.0)
    assert len(packet.detections.balls) == vision.MAX_DETECTIONS and packet.detections.balls[0].position == (1, 0)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (vision.encode(camera_frame())[:-3], "not a vision packet"),
        (message({1: CLOCK | {2: Double(NAN)}}), "no valid time"),
        (message({1: CLOCK | {4: 4000}}), "camera id"),
        (message({2: {1: {1: 10, 2: 9000, 3: 6000, 4: 250, 5: 425, 6: 1000, 7: 180}}}), "old geometry layout"),
        (message({2: {1: SIZE | {3: 7000}}}), "goal"),
    ],
)
def test_a_useless_vision_packet_names_its_fault(data, cause):
    with pytest.raises(BadPacket, match=cause):
        vision.decode(data, 0.0)


@pytest.mark.parametrize(
    ("extra", "area"),
    [
        ({8: 1100, 9: 2100}, (1.1, 2.1)),
        ({6: {1: b"LeftPenaltyStretch", 2: {1: -3300.0, 2: -1200.0}, 3: {1: -3300.0, 2: 1200.0}, 4: 10.0}}, (1.2, 2.4)),
        ({}, (DIVISION_B.defense_depth, DIVISION_B.defense_width)),
    ],
)
def test_the_defense_area_is_stated_or_marked_or_the_rule_books(extra, area):
    field = vision.decode(message({2: {1: SIZE | extra}}), 0.0).geometry.field
    assert (field.defense_depth, field.defense_width) == pytest.approx(area)


def test_a_camera_is_placed_by_its_rotation_where_no_position_is_stated():
    quarter_turn_looking_down = {1: 3, 6: 2.0, 7: 2.0, 8: 0.0, 9: 0.0, 10: -2000.0, 11: -1000.0, 12: 4000.0}
    geometry = vision.decode(message({2: {1: SIZE, 2: [quarter_turn_looking_down, {1: 4}]}}), 0.0).geometry
    assert geometry.cameras == ((3, (1.0, 2.0), 4.0),)


def test_a_senseless_ball_model_is_left_out():
    zeros = dict.fromkeys((1, 2, 3), Double(0.0))
    assert vision.decode(message({2: {1: SIZE, 3: {1: zeros}}}), 0.0).geometry.ball_model is None


def test_the_real_cameras_packets_are_all_sound(shared_data):
    packets = [vision.decode(each.data, 0.0) for each in log.read(shared_data / "recordings/lab-real-camera.log.gz")]
    geometry = next(packet.geometry for packet in packets if packet.geometry)
    assert sum(packet.detections is not None for packet in packets) == 227
    assert not any(packet.faults for packet in packets)
    assert geometry.field == DIVISION_B and geometry.ball_model == BallModel(3.0, 0.4, 0.7, 0.6, 0.95, 0.7)


def test_a_referee_packet_comes_in_seconds_and_metres():
    packet = referee.decode(message(REFEREE | {3: 2_999_999, 9: {1: 500.0, 2: -250.0}, 10: 1, 15: -2_000_000}))
    assert (packet.time, packet.call, packet.placement) == (2.0, Call.BALL_PLACEMENT_BLUE, (0.5, -0.25))
    assert (packet.stage_time_left, packet.action_time_left, packet.blue_defends_positive) == (-1.5, -2.0, True)
    assert packet.blue == TeamInfo("Us", score=3, keeper=9, max_robots=5, yellow_cards=1)


@pytest.mark.parametrize(
    ("change", "cause"),
    [({4: 99}, "command 99"), ({2: 50}, "stage"), ({4: []}, "incomplete"), ({9: {1: NAN, 2: 0.0}}, "NaN")],
)
def test_a_bad_referee_packet_names_its_fault(change, cause):
    with pytest.raises(BadPacket, match=cause):
        referee.decode(message(REFEREE | change))


def test_a_team_name_cannot_steer_a_terminal():
    name = referee.decode(message(REFEREE | {8: TEAM | {1: b"\x1b[2J\xff\n" + b"x" * 5000}})).blue.name
    assert name.isprintable() and len(name) == 200


def test_a_chip_goes_out_in_degrees_with_a_local_velocity():
    data = simulation.encode_commands(COMMANDS)
    assert (fields(data, 1)[3], fields(data, 1)[4]) == (4.0, 45.0)
    assert fields(data, 1, 2, 2) == {1: 1.5, 2: -0.5, 3: 2.0}


def test_a_velocity_over_the_field_is_refused():
    with pytest.raises(BadPacket, match="local"):
        simulation.decode_commands(message({1: {1: 0, 2: {3: {1: 1.0, 2: 0.0, 3: 0.0}}}}))


def test_a_reply_is_taken_only_when_whole():
    body = message({1: {1: 1, 3: b"t" * 200}})
    framed, stream, replies = message({1: body})[1:] * 2, bytearray(), []
    for byte in framed:
        stream.append(byte)
        replies.append(team.take_reply(stream))
    assert [place for place, reply in enumerate(replies, 1) if reply] == [len(framed) // 2, len(framed)]


def test_a_busy_simulators_long_answer_gives_each_robots_newest_entry():
    entries = [{1: id, 2: int(repeat == 9 and id == 2)} for repeat in range(10) for id in (*range(6), 99)]
    answer = simulation.decode_answer(message({2: entries}))
    assert [(robot.id, robot.has_ball) for robot in answer.robots] == [(id, id == 2) for id in range(6)]
