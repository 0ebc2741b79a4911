"""What may and may not move a robot or fire its kicker: the real bridge against the virtual STM32, in lock-step."""

import math
from binascii import crc_hqx
from random import Random

import pytest
from cobs import cobs

from rigs.robot.rig import ID, RobotRig
from robot_bridge_node.gate import StallGate
from robot_bridge_node.serial_link import SerialLink
from simulator_node.stm32.board import Board
from soccer_core.geometry import Pose, Vec, polar
from soccer_core.orders import Command, Commands, Kick
from soccer_wire.serial import Fault, Report, Trigger, encode_report

GO = Command(ID, Vec(1.0, 0.0), kick=Kick(3.0), dribble=1.0)
FIRE = Command(ID, kick=Kick(1.0, forced=True))


def cut(_data):
    return b""


def is_still(rig):
    drive = rig.board.drive
    return not any(drive.wheels) and drive.trigger is Trigger.OFF and drive.dribbler_voltage == 0


def shots(rig):
    rig.wait(0.02)
    return rig.link.session.report.shots


def driving(**options):
    rig = RobotRig(**options)
    rig.hold(GO, 0.3)
    assert not is_still(rig) and rig.board.drive.trigger is Trigger.ARMED and rig.body.velocity.x > 0.8
    return rig


@pytest.mark.parametrize("clock", [0.0, -7200.0, 1.8e9])
def test_100_ms_without_a_command_stops_and_disarms_whatever_the_clock_says(clock):
    rig = driving(clock=clock)
    rig.send(GO)
    rig.wait(0.08)
    assert not is_still(rig)
    rig.wait(0.02)
    assert is_still(rig)
    rig.wait(0.4)
    assert rig.body.velocity.length < 0.01


@pytest.mark.parametrize("direction", ["down", "up"])
def test_a_line_that_is_dead_either_way_stops_the_robot_until_it_is_back(direction):
    rig = driving()
    setattr(rig, direction, cut)
    rig.hold(GO, 0.105)
    assert is_still(rig)
    rig.hold(GO, 1.2)
    assert rig.link.feedback(rig.now).loss == 1.0
    assert {"down": "soccer_receive", "up": "silent"}[direction] in rig.link.session.problem(rig.now)
    setattr(rig, direction, bytes)
    rig.hold(GO, 0.03)
    assert not is_still(rig) and not rig.link.session.problem(rig.now)


def test_repeated_and_older_commands_keep_nothing_alive():
    rig = driving()
    last = rig.send(GO)
    for step in range(20):
        rig.deliver(last._replace(sequence=last.sequence - step % 3))
        rig.wait(0.01)
        assert step < 9 or is_still(rig)


def test_a_late_command_cannot_undo_a_stop():
    rig = driving()
    stop = rig.send(Command(ID))
    rig.deliver(Commands(stop.run, stop.sequence - 1, (FIRE._replace(velocity=Vec(1.0, 0.0)),)))
    assert is_still(rig) and shots(rig) == 0


@pytest.mark.parametrize(("backlog", "per_step"), [(1, 1), (3, 1), (30, 30), (120, 5), (120, 1)])
def test_what_piled_up_in_a_stall_neither_moves_nor_kicks(backlog, per_step):
    rig = driving()
    rig.wait(2.0)
    for count in range(1, backlog + 1):
        rig.send(FIRE._replace(velocity=Vec(1.0, 0.0)))
        assert is_still(rig)
        rig.wait(0.005 * (count % per_step == 0))
    assert shots(rig) == 0
    rig.hold(GO, 0.12)
    assert not is_still(rig)


@pytest.mark.parametrize(
    ("before", "after", "longest"), [(60, 60, 0.07), (10, 75, 0.07), (240, 240, 0.07), (60, 500, 1.06)]
)
def test_a_live_planner_is_believed_again_at_any_rate(before, after, longest):
    gate = StallGate()
    for sequence in range(500):
        gate.admit(Commands(1, sequence), sequence / before)
    first = next(step for step in range(1000) if gate.admit(Commands(1, 500 + step), 100 + step / after))
    assert 0.05 <= first / after <= longest


@pytest.mark.parametrize("silence", [0.0, 3.0])
def test_a_restarted_planner_is_obeyed_at_once_and_its_predecessor_is_not(silence):
    rig = driving()
    old = rig.send(Command(ID))
    rig.wait(silence)
    rig.run, rig.sequence = 2, -1
    rig.send(GO)
    assert not is_still(rig)
    rig.send(Command(ID))
    rig.deliver(Commands(old.run, old.sequence + 1, (GO,)))
    assert is_still(rig)


def test_a_stray_planner_does_not_lock_ours_out_for_good():
    rig = driving()
    rig.deliver(Commands(99, 1, (Command(ID),)))
    rig.hold(GO, 0.2)
    assert not is_still(rig)


def test_a_restarted_bridge_takes_over():
    rig = driving()
    rig.start_bridge()
    rig.hold(GO, 0.3)
    assert not is_still(rig) and rig.link.feedback(rig.now).loss == 0


def test_commands_for_other_robots_are_ignored_but_an_emergency_stop_is_for_all():
    rig = RobotRig()
    rig.hold(GO._replace(id=ID + 1), 0.1)
    assert is_still(rig)
    for robots in ((), (GO,)):
        rig.hold(GO, 0.1)
        rig.sequence += 1
        rig.deliver(Commands(rig.run, rig.sequence, robots, emergency_stop=True))
        assert is_still(rig)


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf, 1e308, -1000.0])
@pytest.mark.parametrize("field", ["velocity", "spin", "kick", "dribble", "seen"])
def test_an_absurd_command_stops_the_robot_at_once(field, bad):
    value = {"velocity": Vec(bad, bad), "kick": Kick(bad, forced=True), "seen": Pose(0.0, 0.0, bad)}.get(field, bad)
    rig = RobotRig()
    rig.send(GO)
    rig.send(GO._replace(**{field: value}))
    assert is_still(rig) and rig.dropped
    rig.hold(GO, 0.03)
    assert not is_still(rig)


def test_two_commands_for_one_robot_stop_it():
    rig = driving()
    rig.send(GO, GO)
    assert is_still(rig)


def test_a_forced_kick_fires_once_until_it_is_asked_anew():
    rig = RobotRig()
    rig.hold(FIRE, 1.0)
    rig.wait(0.5)
    rig.hold(FIRE, 0.3)
    assert shots(rig) == 1
    rig.send(Command(ID))
    rig.hold(FIRE, 0.3)
    assert shots(rig) == 2


def test_a_kick_whose_report_is_lost_is_not_fired_again():
    rig = RobotRig()
    rig.up = cut
    rig.hold(FIRE, 0.3)
    rig.up = bytes
    rig.hold(FIRE, 0.5)
    assert shots(rig) == 1


def test_a_board_that_its_own_kick_resets_does_not_fire_again():
    rig = RobotRig()
    rig.up = cut
    rig.send(FIRE)
    rig.wait(0.01)
    assert not rig.body.kicker_ready
    rig.board, rig.up = Board(ID, Random(5)), bytes
    rig.hold(FIRE, 0.6)
    assert shots(rig) == 0 and rig.link.session.is_up(rig.now)


@pytest.mark.parametrize("chip", [False, True])
def test_an_armed_kick_fires_at_each_ball_as_hard_as_asked(chip):
    rig = RobotRig()
    for count in (1, 2):
        rig.hold(Command(ID, kick=Kick(4.0, chip)), 0.8)
        rig.field.place_ball(rig.body.position + polar(rig.body.heading, 0.098))
        assert shots(rig) == count and not rig.link.feedback(rig.now).kicker_ready
        assert rig.field.truth.touches[-1].kick_speed == pytest.approx(4.0, rel=0.07)
        assert (rig.field.truth.ball.climb > 1) == chip


def test_frames_that_waited_for_a_stalled_board_do_nothing():
    rig, unread = RobotRig(), []
    rig.down = lambda data: unread.append(data) or b""
    rig.hold(FIRE._replace(velocity=Vec(1.0, 0.0)), 0.3)
    rig.wait(0.3)
    for frame in unread:
        rig.board.receive(frame)
        assert is_still(rig)


def test_noise_and_half_frames_are_counted_and_the_robot_drives_on():
    rig, random = driving(), Random(0)
    rig.up = rig.down = lambda data: random.randbytes(20) + (data[:15] if random.random() < 0.2 else data)
    for _ in range(150):
        rig.hold(GO, 0.015)
        assert not is_still(rig)
    feedback = rig.link.feedback(rig.now)
    assert feedback.loss == pytest.approx(0.2, abs=0.06) and 0.005 <= feedback.round_trip <= 0.02
    assert rig.link.session.bad_frames > 400


def test_lost_commands_are_counted():
    gate = StallGate()
    for sequence in range(1000):
        if sequence % 5:
            gate.admit(Commands(1, sequence), sequence / 60)
    assert gate.loss == pytest.approx(0.2, abs=0.01)


def test_a_wrong_version_or_a_foreign_device_gets_advice():
    link, future = SerialLink(), b"\x02\x02 whatever comes next"
    link.decode(b"$GPGGA,123519,4807.038,N\r\n", 0.0)
    assert "check the port, the baud and the firmware" in link.problem(0.0)
    link.decode(b"\0" + cobs.encode(future + crc_hqx(future, 0xFFFF).to_bytes(2, "little")) + b"\0", 0.1)
    assert "protocol 2 and this bridge speaks 1; rebuild its firmware" in link.problem(0.1)


def test_feedback_names_faults_and_distrusts_a_broken_ball_sensor():
    link = SerialLink()
    link.decode(encode_report(Report(has_ball=True, battery=13.1, faults=Fault.BALL_SENSOR | 64 | 1 << 12)), 0.0)
    assert link.feedback(0.0)[1:5] == (False, False, 13.1, "ball sensor, low battery, bit 12")
    assert link.feedback(0.1).faults == "no link to the STM32"
