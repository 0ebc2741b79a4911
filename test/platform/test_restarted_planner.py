"""A planner that starts again during an emergency stop, while no monitor is there to tell it."""

import sys
from contextlib import closing

import pytest
import rclpy
from rclpy.executors import SingleThreadedExecutor

from rigs.graph.relay import COLD_START, Launched
from soccer_ros import subscribe, topics

pytestmark = [pytest.mark.live, pytest.mark.usefixtures("ros_domain")]

MARKED_START = """
from planner_node.node import PlannerNode
from soccer_core.stop_mark import launch_mark
from soccer_ros import run
launch_mark("/").parent.mkdir()
launch_mark("/").touch()
run(PlannerNode)
"""


def test_its_first_commands_hold_the_stop(tmp_path, monkeypatch, request):
    monkeypatch.setenv("ROS_HOME", str(tmp_path))
    heard, context = [], rclpy.Context()
    context.init(args=[])
    request.addfinalizer(context.shutdown)
    node, executor = rclpy.create_node("probe", context=context), SingleThreadedExecutor(context=context)
    request.addfinalizer(node.destroy_node)
    subscribe(node, topics.COMMANDS, heard.append)
    executor.add_node(node)
    with closing(Launched([sys.executable, "-c", MARKED_START])) as planner:
        planner.wait_for(lambda: executor.spin_once(0.1) or heard, "commands", COLD_START)
    assert heard[0].emergency_stop and planner.process.returncode == 0
