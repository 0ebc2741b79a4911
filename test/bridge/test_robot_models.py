"""Wheels, kicker, dribbler and the two filters."""

import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rigs.robot.odometry import COURSES, drift
from rigs.robot.rig import ID, ROBOT, RobotRig
from robot_bridge_node.ahrs import Ahrs
from robot_bridge_node.dribbler import Dribbler
from robot_bridge_node.kicker import power
from robot_bridge_node.serial_link import SerialLink
from robot_bridge_node.settings import DribblerMotor, Kicker, RobotSettings
from soccer_core.flight import chip_speed
from soccer_core.geometry import ZERO, Pose, Vec, angle_between, wrap
from soccer_core.orders import Command, Kick
from soccer_core.parameter_files import configured, read_parameters
from soccer_core.settings import BadInput, assign
from soccer_core.wheels import Kinematics, Wheels
from soccer_wire.serial import Fault, Report, decode_report, encode_report

LAYOUTS = [Wheels(), Wheels((60.0, 180.0, -60.0)), Wheels((60.0, 135.0, -135.0, -60.0), (0.08, 0.085, 0.085, 0.08))]
SPEEDS = st.floats(-8, 8)


def test_wheel_speeds_worked_out_by_hand():
    to_wheels = Kinematics(Wheels()).to_wheels
    assert to_wheels(Vec(1.0, 0.0), 0.0) == pytest.approx([-32.766, -32.766, 32.766, 32.766], abs=1e-3)
    assert to_wheels(Vec(0.0, 1.0), 0.0) == pytest.approx([22.943, -22.943, -22.943, 22.943], abs=1e-3)
    assert to_wheels(ZERO, 1.0) == pytest.approx([3.6] * 4)


@given(st.sampled_from(LAYOUTS), SPEEDS, SPEEDS, st.floats(-50, 50))
def test_saturation_only_scales_the_motion(wheels, x, y, spin):
    kinematics = Kinematics(wheels)
    speeds = kinematics.to_wheels(Vec(x, y), spin)
    velocity, turning = kinematics.to_body(speeds)
    fastest = max(map(abs, speeds))
    scale = math.hypot(*velocity, turning) / math.hypot(x, y, spin) if fastest > wheels.top_speed - 1e-6 else 1.0
    assert fastest <= wheels.top_speed + 1e-6
    assert (*velocity, turning) == pytest.approx((x * scale, y * scale, spin * scale), abs=1e-9)


@pytest.mark.parametrize(
    "wheels",
    [
        Wheels((90.0, -90.0)),
        Wheels((90.0, 90.0, -90.0, -90.0)),
        Wheels((0.96, 2.18, -2.18, -0.96)),  # radians
        Wheels(distances=(0.09, 0.09)),
        Wheels(tuple(50.0 * each for each in range(7))),
        Wheels(()),
    ],
)
def test_a_layout_that_cannot_work_is_refused(wheels):
    with pytest.raises(BadInput, match=r"wheels\."):
        SerialLink(RobotSettings(wheels=wheels))


def test_power_follows_the_curve_and_never_falls():
    kicker = Kicker(flat=(0.1, 0.2, -0.02), chip=(0.1, 0.1, 0.05))
    assert power(Kick(2.0), kicker) == pytest.approx(0.42)
    assert power(Kick(chip_speed(2.0), chip=True), kicker) == pytest.approx(0.5)
    assert power(Kick(9.0), kicker) == pytest.approx(0.6)  # the parabola's top, at 5 m/s
    assert power(Kick(0.0), kicker) == 0.0 and power(Kick(15.0, chip=True), kicker) == 1.0


def test_a_curve_needs_three_numbers():
    with pytest.raises(BadInput, match=r"kicker\.flat must be three"):
        assign(RobotSettings(), "kicker.flat", [0.1, 0.2])


def test_the_dribbler_voltage_gives_the_torque_by_equation_1():
    dribbler, motor = Dribbler(), DribblerMotor(torque_constant=0.01, speed_constant=100.0, resistance=2.0)
    dribbler.measure(500.0, 0.0)
    assert dribbler.voltage(0.01, motor, 16.0) == pytest.approx(2.0 + 5.0)
    dribbler.measure(5000.0, 1.0)
    assert [dribbler.voltage(0.01, motor, battery) for battery in (16.0, 11.0)] == [12.0, 11.0]
    assert dribbler.voltage(0.0, motor, 16.0) == 0.0


def test_the_dribbler_holds_its_torque_on_a_ball():
    rig = RobotRig()
    rig.field.place_ball(Vec(0.098, 0.0))
    rig.hold(Command(ID, dribble=0.5), 1.5)
    torque = 0.008 * (rig.board.drive.dribbler_voltage - 0.008 * rig.link.session.report.dribbler_speed) / 1.2
    assert rig.link.feedback(rig.now).has_ball and torque == pytest.approx(0.006, rel=0.15)


def test_the_ahrs_finds_tilt_and_gyro_bias_and_holds_north():
    ahrs, up, bias = Ahrs(), (math.sin(0.2), 0.0, math.cos(0.2)), (0.03, -0.02, 0.04)
    for _ in range(3000):
        ahrs.update(bias, tuple(9.81 * each for each in up), (20.0, 0.0, -44.0), 0.005)
    assert ahrs.up == pytest.approx(up, abs=1e-3)
    assert ahrs.spin(bias) == pytest.approx(0.0, abs=1e-3) and ahrs.heading == pytest.approx(0.0, abs=1e-2)


@pytest.mark.parametrize("course", COURSES)
def test_half_a_second_without_vision_drifts_under_5_cm(course):
    fused, encoders = zip(*(drift(COURSES[course], seed) for seed in range(3)), strict=True)
    assert max(fused) < 0.05 and sum(fused) < sum(encoders)


def without_imu(data):
    return encode_report(decode_report(data[1:-1])._replace(faults=Fault.IMU, gyro=(0.0, 0.0, 30.0)))


@pytest.mark.parametrize("cable", [bytes, without_imu])
def test_the_direction_holds_while_the_robot_turns_between_commands(cable):
    rig, total = RobotRig(start=Vec(-2.0, 0.0)), ZERO
    rig.up = cable
    for cycle in range(20):
        rig.send(Command(ID, Vec(1.0, 0.0).rotated(-rig.body.heading), 6.0))
        for _ in range(8):  # the robot turns by half a radian before the next command
            rig.wait(0.01)
            total += rig.body.velocity.unit * (cycle >= 10)
    assert angle_between(total, Vec(1.0, 0.0)) < 0.05 and total.length > 0.998 * 80


def follow(rig, seconds, command):
    for _ in range(round(seconds / 0.015)):
        rig.hold(rig.seen(command), 0.015)
    pose = rig.link.odometry.ekf.pose
    return rig.body.position.distance(Vec(pose.x, pose.y)), abs(wrap(pose.heading - rig.body.heading))


def test_the_pose_is_of_now_although_vision_is_late():
    distance, angle = follow(RobotRig(start=Vec(-2.0, 1.0), heading=3.0), 1.5, Command(ID, Vec(1.5, 0.0), 2.0))
    assert distance < 0.015 and angle < 0.03  # the cameras' pose itself is 6 cm and 0.08 rad behind


def test_one_wild_pose_is_ignored_but_a_robot_that_was_moved_is_found():
    rig = RobotRig()
    follow(rig, 0.3, Command(ID))
    rig.hold(Command(ID, seen=Pose(2.0, 2.0, 1.0), seen_age=0.04), 0.15)
    assert math.hypot(*rig.link.odometry.ekf.pose[:2]) < 0.01
    rig.field.place_robot(*ROBOT, Vec(3.0, -1.0), 2.0)
    assert max(follow(rig, 0.5, Command(ID))) < 0.03


def test_the_dead_reckoned_pose_follows_the_motion_and_no_camera_makes_it_jump():
    rig = RobotRig(start=Vec(-2.0, 1.0), heading=3.0)
    follow(rig, 1.0, Command(ID, Vec(1.0, 0.0), 1.0))
    x, y, heading = rig.link.odometry.dead_reckoned
    assert Vec(x, y).distance((rig.body.position - Vec(-2.0, 1.0)).rotated(-3.0)) < 0.05
    assert heading == pytest.approx(wrap(rig.body.heading - 3.0), abs=0.05)


WILD = st.tuples(*[st.floats(-400, 400)] * 3)
READING = st.tuples(st.integers(1, 120_000), st.tuples(*[st.integers(-3000, 3000)] * 4), WILD, WILD, st.floats(-1, 1))


@given(st.lists(READING, max_size=30))
def test_no_reading_can_break_the_filters(readings):
    link, clock = SerialLink(RobotSettings(compass=True)), 0
    for step, encoders, gyro, felt, age in readings:
        clock += step
        now = clock * 1e-6
        link.encode([Command(0, Vec(1, 0), seen=Pose(*gyro), seen_age=age)], now)
        link.decode(encode_report(Report(0, clock, encoders=encoders, gyro=gyro, acceleration=felt, compass=gyro)), now)
        link.idle(now)
    assert all(map(math.isfinite, (*link.odometry.ekf.pose, *link.odometry.ekf.velocity)))


def test_the_sample_parameter_file_holds_the_defaults():
    values = read_parameters([Path(__file__).parents[2] / "config/robot.yaml"], {"robot_bridge": RobotSettings})
    assert values["robot_bridge"] and configured(RobotSettings, values["robot_bridge"]) == RobotSettings()
