"""Runs several nodes in one process, for `one_process:=true`: `MODULE,MODULE… PARAMETERS --ros-args …`."""

import importlib
import os
import sys

from rclpy.node import Node

from soccer_ros.spinning import run


def main(modules: str, parameters: str, *ros_arguments: str) -> None:
    """Runs the node that each of the modules defines. `parameters` is the text of a parameter file."""
    for module in (names := modules.split(",")):
        importlib.import_module(module)
    # ROS takes different parameters for different nodes only from a file. This one lives in memory.
    file = os.memfd_create("parameters")
    os.write(file, parameters.encode())
    node_classes = [each for each in Node.__subclasses__() if each.__module__ in names]
    run(*node_classes, arguments=[*ros_arguments, "--params-file", f"/proc/self/fd/{file}"])


if __name__ == "__main__":
    main(*sys.argv[1:])
