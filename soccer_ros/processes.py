"""Nodes as command lines, which either launcher can start."""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from soccer_ros.arguments import written

BAD_INPUT = 2  # a node's exit status; at its first start, this ends the whole graph
LOG_FORMAT_VARIABLE = "RCUTILS_CONSOLE_OUTPUT_FORMAT"
NO_LOG_FILES = "--disable-external-lib-logs"  # the launcher keeps the log, so that no node waits for a disk

Parameters = Mapping[str, object]


class RosProgram(NamedTuple):
    """An executable of a ROS package, described as `launch_ros` wants it."""

    executable: str
    namespace: str
    name: str | None = None  # None leaves its nodes their own names
    arguments: Sequence[str] = ()
    parameters: Parameters = MappingProxyType({})
    package: str = "soccer"

    @property
    def ros_arguments(self) -> list[str]:
        """The words after `--ros-args`, apart from name and namespace."""
        rules = (f"{name}:={_yaml(written(value))}" for name, value in self.parameters.items())
        return [NO_LOG_FILES, *(word for rule in rules for word in ("-p", rule))]

    def command(self, *program: str) -> list[str]:
        """Returns the whole command line, for a launcher that knows nothing of ROS packages."""
        rename = ["-r", f"__node:={self.name}"] if self.name else []
        return [*program, *self.arguments, "--ros-args", "-r", f"__ns:=/{self.namespace}", *rename, *self.ros_arguments]


class Process(NamedTuple):
    """One process of a graph, and what its launcher does when it ends or hangs."""

    name: str
    command: list[str]
    environment: Mapping[str, str]
    restarts: bool = True
    ends_match: bool = False  # when it exits with status 0
    watchdog: float = 0.0  # s without a heartbeat, after which it is killed; 0 is never
    program: RosProgram | None = None  # the same command, for `ros2 launch`


def node_process(module: str, program: RosProgram, variables: Mapping[str, str]) -> Process:
    """Returns the process that runs one of our executables, whose code is in `module`."""
    command = program.command(sys.executable, "-m", module)
    return Process(program.name or program.executable, command, variables, program=program)


def joint_program(modules: Iterable[str], namespace: str, parameters: Mapping[str, Parameters]) -> RosProgram:
    """Returns the program that runs several nodes in one process. `parameters` is by node name."""
    document = {
        f"/**/{node}": {"ros__parameters": {name: written(value) for name, value in values.items()}}
        for node, values in parameters.items()
        if values
    }
    return RosProgram("team", namespace, arguments=[",".join(modules), _yaml(document)])


def environment(beyond_this_machine: bool) -> dict[str, str]:
    """Returns the environment variables that every process of a graph is given."""
    variables = {
        "OPENBLAS_NUM_THREADS": "1",  # our matrices are tiny, and idle BLAS threads spin
        "PYTHONSAFEPATH": "1",  # a checkout in the working folder must not hide the installed package
        "PYTHONUNBUFFERED": "1",
        LOG_FORMAT_VARIABLE: "{name}: {message}",
    }
    if not beyond_this_machine:
        variables |= {"ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST", "ROS_STATIC_PEERS": ""}
    return variables


def _yaml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
