"""Nodes as command lines, which either launcher can start."""

import json
import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from soccer_ros.arguments import written

BAD_INPUT = 2  # a node's exit status; at its first start, this ends the whole graph
RESTART_DELAY = 0.5
PROFILE_VARIABLES = ("FASTDDS_DEFAULT_PROFILES_FILE", "FASTRTPS_DEFAULT_PROFILES_FILE")  # its name now, and on Jazzy

Parameters = Mapping[str, object]


class Process(NamedTuple):
    name: str
    command: list[str]
    environment: Mapping[str, str]
    restarts: bool = True
    ends_match: bool = False  # when it exits with status 0


def node_command(module: str, name: str, namespace: str, parameters: Parameters) -> list[str]:
    command = [sys.executable, "-m", module, *ros_arguments(namespace), "-r", f"__node:={name}"]
    for parameter, value in parameters.items():
        command += ["-p", f"{parameter}:={_yaml(written(value))}"]
    return command


def joint_command(modules: Iterable[str], namespace: str, parameters: Mapping[str, Parameters]) -> list[str]:
    """Several nodes in one process. `parameters` is by node name."""
    document = {
        f"/{namespace}/{node}": {"ros__parameters": {name: written(value) for name, value in values.items()}}
        for node, values in parameters.items()
        if values
    }
    return [sys.executable, "-m", "soccer_ros.joint", ",".join(modules), _yaml(document), *ros_arguments(namespace)]


def ros_arguments(namespace: str) -> list[str]:
    """The launcher keeps the log: nodes write no files of their own, and so never wait for a disk."""
    return ["--ros-args", "--disable-external-lib-logs", "-r", f"__ns:=/{namespace}"]


def environment(beyond_this_machine: bool) -> dict[str, str]:
    wipe_line = "\r\x1b[K" if sys.stdout.isatty() else ""  # the scoreboard keeps the terminal's last line
    variables = {
        "OPENBLAS_NUM_THREADS": "1",  # our matrices are tiny, and idle BLAS threads spin
        "PYTHONSAFEPATH": "1",  # a checkout in the working folder must not hide the installed package
        "PYTHONUNBUFFERED": "1",
        "RCUTILS_CONSOLE_OUTPUT_FORMAT": wipe_line + "{name}: {message}",
    }
    if not beyond_this_machine:
        variables |= {"ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST", "ROS_STATIC_PEERS": ""}
    if not any(name in os.environ for name in PROFILE_VARIABLES):  # the user's own profile wins
        profile = Path(__file__).with_name("wifi.xml" if beyond_this_machine else "local.xml")
        variables[PROFILE_VARIABLES[os.environ.get("ROS_DISTRO") == "jazzy"]] = str(profile)
    return variables


def _yaml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
