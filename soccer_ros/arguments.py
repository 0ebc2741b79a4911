"""The launch arguments. Each goes to every node that has a setting of the same name."""

import re
import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from soccer_core.addresses import (
    BLUE_PORT,
    CONTROL_PORT,
    PORTS,
    REFEREE_GROUP,
    REFEREE_PORT,
    SIMULATED_VISION_PORT,
    TRACKED_PORT,
    VISION_GROUP,
    VISION_PORT,
    YELLOW_PORT,
)
from soccer_core.field import DIVISIONS, MAX_ROBOT_ID
from soccer_core.settings import BadInput, choose, describe, setting

REAL_NAMESPACE = "team"  # not a colour, since the robots stay the same from match to match


def _watchdog() -> float:
    return setting(1.5, "Restart a node that hangs for this long; 0 is never, for a debugger", "s", (0.0, 3600.0))


@dataclass
class TeamArguments:
    """The arguments of full_team.launch.py and `soccer play`."""

    field: str = setting(
        "builtin",
        "Our own simulator with an opponent; grSim or ER-Force's; real robots; or a log",
        choices=("builtin", "external", "real", "replay"),
    )
    color: str = setting("blue", "Our colour, unless the referee lists our name", choices=("blue", "yellow"))
    team_name: str = setting("", "Our name in the game controller")
    referee: str = setting("league", "With `manual`, give commands in the browser", choices=("league", "manual"))
    division: str = setting("B", "The built-in field's size and number of robots", choices=DIVISIONS)
    playbook: str = setting("default", "A built-in playbook's name, or the path of a Python file")
    opponent: str = setting("default", "The built-in opponent's playbook, or `none` for no opponent process")
    params: str = setting("", "Parameter files, with commas between; a later one wins")
    duration: float = setting(0.0, "End this long after all nodes are up; 0 is never", "s", (0.0, 1e6))
    record: str = setting("", "A new bag (.mcap) or league log to write; with `real`, `auto` by default")
    log: str = setting("", "The bag or league log that `field:=replay` plays")
    blackout: bool = setting(False, "With no overhead vision, play on slowly by the robots' own cameras")
    publish_tracked: bool = setting(False, "Send the league's tracked-vision packets")
    web: bool = setting(True, "Serve the browser view; off by default with `external` and `real`")
    rviz: bool = setting(False, "Open rviz2")
    bridge: str = setting(
        "auto",
        "`serial` drives the built-in field through virtual STM32s; `radio` drives real robots by a base station",
        choices=("auto", "serial", "radio"),
    )
    cameras: str = setting("", "Our built-in robots that get a rendered camera, as in `0,3`; implies `bridge:=serial`")
    one_process: bool = setting(False, "Run vision, referee, tracker, strategy, planner and bridge in one process")
    namespace: str = setting("", f"Of all topics; by default `{REAL_NAMESPACE}` with `real`, else the colour")
    interface: str = setting("", "Network interface for the league's packets; empty is all, or loopback when built in")
    vision_address: str = setting(VISION_GROUP, "Where vision is sent")
    vision_port: int = setting(SIMULATED_VISION_PORT, f"Its port; {VISION_PORT} by default with `real`", "", PORTS)
    referee_address: str = setting(REFEREE_GROUP, "Where the game controller sends")
    referee_port: int = setting(REFEREE_PORT, "Its port", "", PORTS)
    tracked_address: str = setting(VISION_GROUP, "Where tracked vision goes")
    tracked_port: int = setting(TRACKED_PORT, "Its port", "", PORTS)
    simulator_address: str = setting("127.0.0.1", "The external simulator's machine")
    control_port: int = setting(CONTROL_PORT, "The built-in field's port for teleports", "", PORTS)
    blue_port: int = setting(BLUE_PORT, "The simulator's port for blue's commands", "", PORTS)
    yellow_port: int = setting(YELLOW_PORT, "The simulator's port for yellow's commands", "", PORTS)
    web_address: str = setting("127.0.0.1", "Where the browser view listens; it has no password")
    web_port: int = setting(8090, "Its port", "", PORTS)
    without: str = setting("", "Nodes to leave out, so that your own take their place, as in `strategy,planner`")
    watchdog: float = _watchdog()
    region: str = setting("", "On a shared field, our part: XMIN,YMIN,XMAX,YMAX in metres, in the vision frame")
    robot: str = setting("wheeled", "The kind of robot on the built-in field", choices=("wheeled", "humanoid"))


@dataclass
class RobotArguments:
    """The arguments of robot.launch.py and `soccer robot`."""

    id: int = setting(0, "The number of this robot's vision pattern; it must be given", "", (0, MAX_ROBOT_ID))
    port: str = setting("", "The STM32's serial port; empty finds it by its USB id")
    camera: str = setting("", "The robot's own camera: a device, a video or image file, or `topic:NAME`")
    params: str = setting("", "Parameter files, with commas between; a later one wins")
    namespace: str = setting(REAL_NAMESPACE, "The team's namespace")
    watchdog: float = _watchdog()


def split(words: Iterable[str]) -> dict[str, str]:
    """Returns command-line words of the form NAME:=VALUE as a dictionary. Raises BadInput."""
    typed = {}
    for word in words:
        name, mark, value = word.partition(":=")
        if not mark:
            guess = re.sub("[:=]", ":=", word, count=1) if {":", "="} & set(word) else "NAME:=VALUE"
            raise BadInput(f"cannot read the argument {word!r}; write {guess}")
        typed[name] = value
    return typed


def checked(arguments: type, typed: Mapping[str, str]) -> dict[str, Any]:
    """Returns what was typed, under the right names and in the right types. Raises BadInput."""
    known = {each.name: each for each in describe(arguments())}
    if dotted := [name for name in typed if "." in name]:
        raise BadInput(f"{dotted[0]} is no launch argument; a node's parameter goes in a file, given as params:=FILE")
    named = {choose(name, known, "argument"): value for name, value in typed.items()}
    return {name: known[name].parse(value) for name, value in named.items()}


def written(value: object) -> str:
    """Returns a setting's value as one would type it."""
    if isinstance(value, tuple):
        return f"[{', '.join(map(str, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)


def explain(arguments: type) -> str:
    """Returns the list of arguments that `--help` prints."""
    lines = ["arguments, with their defaults:"]
    for each in describe(arguments()):
        head = f"  {each.name}:={written(each.default)}".ljust(34)
        text = f"{', '.join(each.choices)}. {each.help}" if each.choices else each.help
        lines.append(textwrap.fill(text, 110, initial_indent=head, subsequent_indent=" " * len(head)))
    return "\n".join(lines)
