"""It walks, bears a push, kicks and gets up, with noisy sensors. bench/humanoid/ does the same over many seeds."""

import math

import pytest

pytest.importorskip("mujoco")

from humanoid_node.motion.controller import Activity
from humanoid_node.skeleton import LEFT, RIGHT
from rigs.humanoid.motion import MotionRig, bears_push, get_up_time, kick, walking_speed
from soccer_core.geometry import Pose, Vec


@pytest.mark.parametrize(("axis", "distance", "allowed"), [(0, 1.0, 0.2), (1, 0.4, 0.08), (2, math.tau, 1.4)])
def test_it_walks_at_four_fifths_of_the_step_limits_and_stops(axis, distance, allowed):
    assert walking_speed(1, axis, distance) >= 0.8 * allowed


def test_odometry_follows_a_curve():
    rig = MotionRig()
    rig.run(4.0, Pose(0.15, 0.0, 0.4))
    rig.run(1.5)
    assert rig.body.pose.y > 0.2
    assert rig.controller.odometry.pose == pytest.approx(rig.body.pose, abs=0.08)


def test_feedback_bears_a_push_that_fells_it_without():
    assert bears_push(101, 1.0, feedback=True) and not bears_push(101, 1.0, feedback=False)
    assert bears_push(101, 0.0, feedback=False)  # so it was the push


@pytest.mark.parametrize("side", [LEFT, RIGHT])
def test_either_foot_kicks_straight(side):
    velocity, stands = kick(0, side)
    assert stands and velocity.x > 0.8 and abs(velocity.angle) < 0.1


@pytest.mark.parametrize("onto_front", [True, False])
def test_it_notices_a_fall_and_gets_up(onto_front):
    assert get_up_time(0, onto_front) < 7.5


def test_after_a_failure_it_gets_up_slowly():
    rig = MotionRig()
    controller = rig.controller
    rig.push(Vec(25.0, 0.0), 0.3)
    rig.run(5.5)
    rig.push(Vec(-25.0, 0.0), 0.4)  # just before it stands
    rig.run(5.0, until=lambda: controller.activity is Activity.FALLEN)
    assert controller.failed_get_ups == 1
    assert rig.run(20.0, until=lambda: rig.stands) > 10.0
    assert rig.stands and controller.failed_get_ups == 0
