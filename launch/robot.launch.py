"""One robot, on its Pi. Its nodes and arguments are in soccer_ros/graph.py; `--show-args` lists the arguments."""

from launch import LaunchDescription

from soccer_ros import graph
from soccer_ros.arguments import RobotArguments
from soccer_ros.launching import describe_launch


def generate_launch_description() -> LaunchDescription:
    """Returns what `ros2 launch` starts."""
    return describe_launch(RobotArguments, graph.robot)
