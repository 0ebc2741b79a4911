"""Whole humanoids, by their own cameras."""

import math
import sys
from contextlib import closing

import pytest

pytest.importorskip("mujoco")

from rigs.graph.relay import COLD_START, Launched, own_ports
from rigs.humanoid.play import HumanoidGame, scoring_time
from soccer_core.geometry import Pose, Vec
from soccer_core.orders import Command

LISTENER = """
import rclpy
from sensor_msgs.msg import JointState
rclpy.init()
node, knees = rclpy.create_node("listener"), []
hear = lambda state: knees.append(dict(zip(state.name, state.position))["LKneePitch"])
node.create_subscription(JointState, "/blue/robot_0/joint_states", hear, 1)
while len(knees) < 2 or max(knees) - min(knees) < 0.15:
    rclpy.spin_once(node)
"""


def test_it_finds_a_ball_behind_it_and_scores():
    assert scoring_time(2) < 45.0


@pytest.mark.parametrize(("velocity", "walks"), [(Vec(0.2, 0.0), True), (Vec(math.nan, 0.0), False)])
def test_it_stands_once_commands_cease_or_are_corrupt(velocity, walks):
    pitch = HumanoidGame(0, [Pose()], Vec(2.0, 0.0)).pitch
    start = pitch.truth.friends[0].position
    pitch.command([Command(0, velocity), Command(7)])
    for _ in range(170):
        pitch.step()
    robot = pitch.truth.friends[0]
    assert (robot.position.distance(start) > 0.015) == walks and robot.velocity.length < 0.03


@pytest.mark.live
@pytest.mark.usefixtures("ros_domain")
def test_it_walks_on_the_graph_and_publishes_its_joint_states():
    words = ["robot:=humanoid", "web:=false", *(f"{name}:={port}" for name, port in own_ports().items())]
    with closing(Launched([sys.executable, "-m", "soccer_cli", "play", *words])) as match:
        match.wait_for_line("running", timeout=COLD_START)
        with closing(Launched([sys.executable, "-c", LISTENER])) as listener:
            assert listener.process.wait(COLD_START) == 0
    assert match.process.returncode == 0 and not any("Traceback" in line for line in match.lines)
