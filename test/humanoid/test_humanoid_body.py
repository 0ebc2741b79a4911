"""The simulated body keeps to the published figures, and nothing but its contacts holds it up."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

pytest.importorskip("mujoco")

import mujoco

from humanoid_node.body.physics import HumanoidPhysics
from humanoid_node.body.urdf import describe_robot
from humanoid_node.motion.kinematics import camera_pose, leg_angles, sole_position
from humanoid_node.skeleton import ANKLE_HEIGHT, CYCLE, HIGHEST, JOINTS, LEFT, LINKS, LOWEST, RIGHT, mirror
from rigs.humanoid.motion import MotionRig
from soccer_core.field import DIVISION_B
from soccer_core.geometry import Pose, Vec
from soccer_core.models import BallModel

postures = st.tuples(*map(st.floats, LOWEST, HIGHEST)).map(np.array)


@pytest.fixture(scope="module")
def physics():
    return HumanoidPhysics(DIVISION_B, 1)


def sole(physics, name):
    foot = physics.data.body(f"0/{name}AnkleRoll")
    rotation = foot.xmat.reshape(3, 3)
    return foot.xpos - ANKLE_HEIGHT * rotation[:, 2] - (0, 0, 1), rotation


def test_it_has_a_naos_joints_and_mass(physics):
    assert len(JOINTS) == physics.model.nu == 22
    assert JOINTS[6:9] + JOINTS[18:19] == ("LHipYawPitch", "LHipRoll", "LHipPitch", "RShoulderPitch")
    assert physics.model.body("0/Torso").subtreemass[0] == pytest.approx(5.305, abs=0.001)


def test_its_soles_bear_its_weight_and_without_motors_it_collapses():
    rig = MotionRig()
    assert np.mean([rig.body.sense().pressure.sum() for _ in range(50)]) == pytest.approx(5.305 * 9.81, rel=0.03)
    rig.physics.model.actuator_forcerange[:] = (-1e-9, 1e-9)
    rig.run(1.5)
    assert rig.body.height < 0.25


def test_no_motor_exceeds_its_torque_or_is_asked_to_exceed_its_speed():
    rig, (torques, speeds) = MotionRig(), np.array([link.motor for link in LINKS]).T
    for cycle in range(60):
        before = rig.physics.data.ctrl.copy()
        rig.body.actuate(HIGHEST if cycle < 30 else LOWEST)
        rig.physics.step()
        assert (abs(rig.physics.data.actuator_force) <= torques + 1e-9).all()
        assert (abs(rig.physics.data.ctrl - before) <= speeds * CYCLE + 1e-9).all()


def test_the_ball_rolls_as_the_leagues_does():
    physics, speeds = HumanoidPhysics(DIVISION_B, 0), []
    physics.place_ball(Vec(0.0, 0.0), Vec(2.0, 0.0))
    for _ in range(200):
        physics.step()
        speeds.append(physics.ball_velocity.x)
    assert speeds[99] - speeds[199] == pytest.approx(BallModel().roll, rel=0.15)


@settings(max_examples=25)
@given(postures)
def test_forward_kinematics_agree_with_mujoco_and_with_the_urdf(physics, angles):
    physics.robots[0].place(Pose(), angles, height=1.0)
    for side, name in ((LEFT, "L"), (RIGHT, "R")):
        assert sole_position(angles, side) == pytest.approx(sole(physics, name)[0], abs=1e-9)
    assert sole_position(mirror(angles), RIGHT) == pytest.approx(sole_position(angles, LEFT) * (1, -1, 1))
    (point, rotation), (true_point, true_rotation) = camera_pose(angles), physics.robots[0].camera
    assert point == pytest.approx(true_point - (0, 0, 1)) and rotation == pytest.approx(true_rotation)

    options = '<mujoco><compiler boundmass="1" boundinertia="1"/></mujoco></robot>'
    model = mujoco.MjModel.from_xml_string(describe_robot().replace("</robot>", options))
    data = mujoco.MjData(model)
    for name, angle in zip(JOINTS, angles, strict=True):
        data.joint(name).qpos = angle
    mujoco.mj_kinematics(model, data)
    for name in JOINTS:
        assert data.body(name).xpos == pytest.approx(physics.data.body(f"0/{name}").xpos - (0, 0, 1), abs=1e-6)


@settings(max_examples=50)
@given(st.floats(-0.04, 0.04), st.floats(-0.03, 0.03), st.floats(0.0, 0.35), st.floats(0.28, 0.311))
def test_inverse_kinematics_put_level_soles_where_they_are_wanted(physics, x, y, outward, depth):
    feet, angles = {LEFT: Pose(x, 0.06 + y, outward), RIGHT: Pose(-x, y - 0.06, -outward)}, np.zeros(22)
    angles[6:18] = leg_angles(feet, {LEFT: depth, RIGHT: 0.311})
    physics.robots[0].place(Pose(), angles, height=1.0)
    (left, left_axes), (right, right_axes) = sole(physics, "L"), sole(physics, "R")
    assert left == pytest.approx([x, 0.06 + y, -depth]) and right == pytest.approx([-x, y - 0.06, -0.311])
    assert left_axes[2, 2] == pytest.approx(1) and right_axes[2, 2] == pytest.approx(1)
    assert math.asin((right_axes.T @ left_axes)[1, 0]) == pytest.approx(2 * outward, abs=0.01)
