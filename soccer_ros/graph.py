"""Every node of the graph, and when it runs. `ros2 launch` and `soccer play` both start what this returns."""

import atexit
import dataclasses
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, NamedTuple

from soccer_core.addresses import VISION_PORT
from soccer_core.bag_files import AUTOMATIC, is_bag
from soccer_core.field import MAX_ROBOT_ID
from soccer_core.league import Color
from soccer_core.onboard import need_humanoid_extra, need_opencv, robot_ids
from soccer_core.parameter_files import configured, read_parameters
from soccer_core.settings import BadInput, choose, describe
from soccer_ros.arguments import REAL_NAMESPACE, RobotArguments, TeamArguments, checked, written
from soccer_ros.processes import Process, RosProgram, environment, joint_program, node_process

Values = dict[str, Any]


class Member(NamedTuple):
    """One node of the graph. Its code is named and not imported, since it lies above this package."""

    name: str
    package: str  # where its node.py is
    settings: str
    runs: Callable[[Any], object] = lambda _: True  # given the launch arguments

    @property
    def executable(self) -> str:
        """Its name for `ros2 run soccer`."""
        return "simulated_bridge" if self.package.endswith(".simulated") else self.name.rstrip("_0123456789")

    @property
    def settings_class(self) -> type:
        """The dataclass that declares its parameters."""
        return resolve_name(self.settings)

    def numbered(self, id: int) -> "Member":
        """Returns this node under the name that it has on one robot."""
        return self._replace(name=f"{self.name}_{id}")


def _simulated(a: TeamArguments) -> bool:
    return a.field in ("builtin", "external") and a.bridge == "auto"


def _humanoid(a: TeamArguments) -> bool:
    return a.robot == "humanoid"


# fmt: off
CONTROL = (
    Member("ssl_vision",   "ssl_vision_node",   "ssl_vision_node.settings:VisionSettings"),
    Member("referee",      "referee_node",      "referee_node.settings:RefereeSettings"),
    Member("tracker",      "tracker_node",      "tracker_node.settings:TrackerSettings"),
    Member("strategy",     "strategy_node",     "strategy_node.settings:StrategySettings"),
    Member("planner",      "planner_node",      "planner_node.settings:PlannerSettings"),
    Member("robot_bridge", "robot_bridge_node.simulated",
           "robot_bridge_node.simulated.settings:SimulatedBridgeSettings", _simulated),
    Member("radio",        "robot_bridge_node.radio",
           "robot_bridge_node.settings:RadioSettings", lambda a: a.bridge == "radio"),
)
AROUND = (
    Member("monitor",      "monitor_node",      "monitor_node.settings:MonitorSettings"),
    Member("recorder",     "monitor_node.recorder",
           "monitor_node.recorder.settings:RecorderSettings", lambda a: a.record),
    Member("simulator",    "simulator_node",
           "simulator_node.settings:SimulatorNodeSettings", lambda a: a.field == "builtin" and not _humanoid(a)),
    Member("player",       "simulator_node.replay",
           "simulator_node.replay.settings:PlayerSettings", lambda a: a.log and not is_bag(a.log)),
    Member("bag_player",   "soccer_match.bags",
           "soccer_match.bags.settings:BagPlayerSettings", lambda a: is_bag(a.log)),
    Member("humanoid",     "soccer_match.humanoid", "humanoid_node.settings:HumanoidSettings", _humanoid),
    Member("behavior",     "humanoid_node",     "humanoid_node.settings:BehaviorSettings", _humanoid),
)
ON_ROBOT = (
    Member("robot_bridge", "robot_bridge_node", "robot_bridge_node.settings:RobotSettings"),
    Member("camera",       "camera_node",       "camera_node.settings:CameraSettings", lambda a: a.camera),
)
# fmt: on

CHECKS = {  # of an argument that is not empty, before anything starts
    "interface": "soccer_wire.udp:interface_address",
    "log": "soccer_wire.log:check",
    "record": "soccer_wire.log:check_new",
}
FIELD_OF = {"simulator": "builtin", "player": "replay", "bag_player": "replay"}  # only there do their parameters count
ONLY_WITH = {"log": "replay", "cameras": "builtin", "bridge:=serial": "builtin", "bridge:=radio": "real"}
WHEELED_ONLY = {  # arguments
    *("team_name", "referee", "division", "playbook", "opponent", "blackout", "publish_tracked"),
    *("bridge", "cameras", "one_process", "region"),
}


def team(typed: Mapping[str, str]) -> list[Process]:
    """Returns the processes of the team's computer, with the built-in field if that is asked for. Raises BadInput."""
    given = checked(TeamArguments, typed)
    filed = read_team_files(given)
    a = _team_arguments(given, saved_arguments(filed, given))
    fixed = vars(a) | _built_in(a)
    filed["simulator"].setdefault("duration", max(a.duration, 600.0))  # its clock must not end the match before ours
    del fixed["duration"]

    stages = () if is_bag(a.log) or _humanoid(a) else CONTROL
    control = {each: _parameters(each, filed, fixed) for each in stages if each.runs(a)}
    others = {each: _parameters(each, filed, fixed) for each in AROUND if each.runs(a)}
    if a.bridge == "serial":
        for id in range(11 if a.division == "A" else 6):
            bridge = ON_ROBOT[0].numbered(id)
            others[bridge] = _parameters(bridge, filed, {"id": id, "port": f"{fixed['serial_folder']}/{id}"})
    for id in robot_ids(a.cameras):
        camera = ON_ROBOT[1].numbered(id)
        others[camera] = _parameters(camera, filed, {"id": id, "camera": f"topic:robot_{id}/image_rendered"})

    names = [each.name for each in (*control, *others)]
    left_out = {choose(name, names, "node to leave out") for name in a.without.replace(",", " ").split()}
    control = {each: values for each, values in control.items() if each.name not in left_out}
    others = {each: values for each, values in others.items() if each.name not in left_out}

    variables = environment(beyond_this_machine=a.field == "real")
    processes = _processes(others if a.one_process else control | others, a.namespace, variables)
    if a.one_process and control:
        modules = [f"{each.package}.node" for each in control]
        by_name = {each.name: values for each, values in control.items()}
        processes.append(node_process("soccer_ros.joint", joint_program(modules, a.namespace, by_name), variables))
    if _has_opponent(a):
        processes.append(Process("opponent", _opponent_command(a), variables))
    if a.rviz:
        processes.append(_rviz(a.namespace, variables))
    awaited = [each.name for each in (*control, *others)] + ["opponent"] * _has_opponent(a)
    board = {"nodes": ",".join(awaited), "duration": a.duration, "field": a.field}
    program = RosProgram("scoreboard", a.namespace, "scoreboard", parameters=board)
    processes.append(node_process("soccer_cli.scoreboard.node", program, variables)._replace(ends_match=True))
    return _watched(processes, a.watchdog)


def robot(typed: Mapping[str, str]) -> list[Process]:
    """Returns the processes of one robot's Pi. Raises BadInput."""
    given = checked(RobotArguments, typed)
    if "id" not in given:  # two robots that both took the default would obey the same commands
        raise BadInput("say which robot this is, as in id:=3")
    a = configured(RobotArguments, given)
    filed = read_robot_files(a)
    a.camera = a.camera or filed[ON_ROBOT[1].numbered(a.id).name].get("camera", "")
    if a.camera:
        need_opencv()
    members = [each.numbered(a.id) for each in ON_ROBOT if each.runs(a)]
    nodes = {each: _parameters(each, filed, given) for each in members}
    return _watched(_processes(nodes, _namespace(a.namespace), environment(beyond_this_machine=True)), a.watchdog)


def read_files(paths: Iterable[str], namespaces: Collection[str] = (Color.BLUE.value,)) -> dict[str, Values]:
    """Returns each node's values from parameter files. All nodes count, so that one file can serve team and robots."""
    on_robots = (each.numbered(id) for each in ON_ROBOT for id in range(MAX_ROBOT_ID + 1))
    nodes = {each.name: each.settings_class for each in (*CONTROL, *AROUND, *on_robots)}
    return read_parameters([path.strip() for path in paths if path.strip()], nodes, namespaces)


def read_team_files(given: Values) -> dict[str, Values]:
    """Returns each node's values from the files in `params`, by the sections for the team's namespace and colour."""
    paths = given.get("params", "").split(",")
    namespace = given.get("namespace") or (REAL_NAMESPACE if given.get("field") == "real" else "")
    if namespace.strip("/") in [each.value for each in Color]:
        return read_files(paths, [namespace])
    filed = read_files(paths, [namespace, given.get("color", Color.BLUE.value)])
    saved_color = saved_arguments(filed, given).get("color")
    return read_files(paths, [namespace, saved_color]) if saved_color == Color.YELLOW.value else filed


def read_robot_files(a: RobotArguments) -> dict[str, Values]:
    """Returns each node's values from the files in `params`, by the sections for the robot's namespace."""
    colors = [each.value for each in Color]
    if a.namespace.strip("/") in colors:
        return read_files(a.params.split(","), [a.namespace])
    blue, yellow = (read_files(a.params.split(","), [a.namespace, color]) for color in colors)
    for name in (each.numbered(a.id).name for each in ON_ROBOT):
        if blue[name] != yellow[name]:
            raise BadInput(f"a robot does not know its colour, but {name} has other values under /blue than /yellow")
    return blue


def saved_arguments(filed: Mapping[str, Values], given: Values) -> Values:
    """Returns the launch arguments that parameter files set, and that were not typed. A file never picks the field."""
    field = given.get("field", "builtin")
    names = {each.name for each in dataclasses.fields(TeamArguments)} - {"field", "duration", *given}
    saved: Values = {}
    said_by: dict[str, str] = {}
    for node in (each.name for each in CONTROL + AROUND if FIELD_OF.get(each.name, field) == field):
        for name in filed[node].keys() & names:
            value, first = filed[node][name], said_by.setdefault(name, node)
            if saved.setdefault(name, value) != value:
                raise BadInput(f"all nodes share one {name}, but {first} is given {saved[name]} and {node} {value}")
    if field == "real" and saved.get("interface") in ("lo", "127.0.0.1"):  # as dumped on the built-in field
        raise BadInput(f"a parameter file keeps {said_by['interface']} on loopback; remove its interface, or type one")
    return saved


def _team_arguments(given: Values, saved: Values) -> TeamArguments:
    """Returns the launch arguments: what was typed, else what a file says, else what suits the field."""
    field = given.get("field", "builtin")
    at_home = field in ("builtin", "replay")
    suited = {"web": at_home} | ({"vision_port": VISION_PORT, "record": AUTOMATIC} if field == "real" else {})
    loopback = {"interface": "lo", "simulator_address": "127.0.0.1"} if at_home else {}
    a = configured(TeamArguments, suited | saved | loopback | given)

    for name, value in loopback.items():
        if getattr(a, name) not in (value, "127.0.0.1"):
            raise BadInput(f"field:={field} stays on this machine; {name} needs field:=external or field:=real")
    for word, needed in ONLY_WITH.items():
        if (word == f"bridge:={a.bridge}" or given.get(word)) and field != needed:
            raise BadInput(f"{word} needs field:={needed}")
    if field == "replay" and not a.log:
        raise BadInput("field:=replay needs log:=FILE")
    if _humanoid(a):
        _check_humanoid(a, given)
    if a.cameras:
        need_opencv()
        a.bridge = "serial"  # which gives the cameras their odometry
    for name, check in CHECKS.items():
        if (value := getattr(a, name)) and (name, value) != ("record", AUTOMATIC):
            resolve_name(check)(value)
    a.namespace = _namespace(a.namespace or (REAL_NAMESPACE if field == "real" else a.color))
    return a


def _check_humanoid(a: TeamArguments, given: Values) -> None:
    """Raises BadInput if the humanoids cannot run, or if an argument was typed that they would ignore."""
    if a.field != "builtin":
        raise BadInput("robot:=humanoid needs field:=builtin")
    if ignored := sorted(given.keys() & WHEELED_ONLY):
        raise BadInput(f"{ignored[0]} means nothing with robot:=humanoid")
    need_humanoid_extra()


def _built_in(a: TeamArguments) -> Values:
    """Returns the settings that follow from playing on our own field or from a log."""
    if a.field not in ("builtin", "replay"):
        return {}
    team_port = a.referee_port if a.field == "builtin" else 0  # by TCP, so the number is free, and this launch's own
    values: Values = {"team_port": team_port, "referee_host": "", "vision_hosts": "", "autoref": a.referee == "league"}
    if a.field == "replay":
        values["health.enabled"] = False  # recorded robots do not obey today's commands, and are not broken for that
    if not _has_opponent(a):
        values["wait_for"] = a.color
    if a.bridge == "serial":
        values |= {"serial_folder": tempfile.mkdtemp(prefix="soccer-"), "serial_color": a.color}
        atexit.register(shutil.rmtree, values["serial_folder"], ignore_errors=True)
    return values


def _parameters(member: Member, filed: Mapping[str, Values], arguments: Values) -> Values:
    """Returns a node's parameters: its values from the files, overridden by the launch arguments that it knows."""
    own = {each.name for each in describe(member.settings_class())}
    values = filed[member.name] | {name: value for name, value in arguments.items() if name in own}
    configured(member.settings_class, values)  # refuses values that are each right, but wrong together
    return values


def _processes(nodes: Mapping[Member, Values], namespace: str, variables: Mapping[str, str]) -> list[Process]:
    return [
        node_process(f"{each.package}.node", RosProgram(each.executable, namespace, each.name, (), values), variables)
        for each, values in nodes.items()
    ]


def _watched(processes: Iterable[Process], timeout: float) -> list[Process]:
    return [each._replace(watchdog=timeout) if each.restarts else each for each in processes]


def _has_opponent(a: TeamArguments) -> bool:
    """Returns whether an opponent plays. The manual referee speaks only to us, so under it one would never move."""
    return a.field == "builtin" and not _humanoid(a) and a.opponent.lower() != "none" and a.referee == "league"


def _opponent_command(a: TeamArguments) -> list[str]:
    values = vars(a) | {"color": Color(a.color).other.value, "playbook": a.opponent}
    own = describe(resolve_name("soccer_match.opponent:OpponentSettings")())
    return [sys.executable, "-m", "soccer_match.opponent", *(f"{s.name}:={written(values[s.name])}" for s in own)]


def _rviz(namespace: str, variables: Mapping[str, str]) -> Process:
    if not shutil.which("rviz2"):
        raise BadInput(
            "rviz:=true needs rviz2, which comes with ROS 2 and not from PyPI; the browser view needs nothing"
        )
    layouts = (folder / "share/soccer/config/soccer.rviz" for folder in (*Path(__file__).parents, Path(sys.prefix)))
    layout = next(filter(Path.exists, layouts), Path(__file__).parents[1] / "config/soccer.rviz")
    program = RosProgram("rviz2", namespace, arguments=["-d", str(layout)], package="rviz2")
    return Process("rviz", program.command("rviz2"), variables, restarts=False, program=program)


def _namespace(typed: str) -> str:
    if not re.fullmatch(r"/?[A-Za-z]\w*(/[A-Za-z]\w*)*", typed, re.ASCII):
        raise BadInput(f"namespace must be letters, digits and _, beginning with a letter, not {typed!r}")
    return typed.lstrip("/")
