"""Launch arguments become the right processes, or one clear line. Nothing is started here."""

import json
import re
from pathlib import Path

import pytest

from soccer_cli.main import dispatch
from soccer_cli.scoreboard.board import Scoreboard, ScoreboardSettings
from soccer_core.game import GameState, Phase
from soccer_core.league import Color, Stage, TeamInfo
from soccer_core.settings import BadInput
from soccer_ros import graph
from soccer_ros.arguments import split

CONTROL = {"ssl_vision", "referee", "tracker", "strategy", "planner"}
ALWAYS = {"monitor", "scoreboard"}


def team(words=""):
    return {process.name: process for process in graph.team(split(words.split()))}


def parameters(process):
    rules = [word for flag, word in zip(process.command, process.command[1:], strict=False) if flag == "-p"]
    return {name: json.loads(value) for name, value in split(rules).items()}


@pytest.mark.parametrize(
    ("words", "names"),
    [
        ("", CONTROL | {"robot_bridge", "simulator", "opponent"}),
        ("field:=external", CONTROL | {"robot_bridge"}),
        ("field:=real", CONTROL | {"recorder"}),
        ("field:=real bridge:=radio", CONTROL | {"radio", "recorder"}),
        ("one_process:=true opponent:=none", {"team", "simulator"}),
        ("field:=real without:=Strategy,planner,recorder", CONTROL - {"strategy", "planner"}),
        ("bridge:=serial referee:=manual", CONTROL | {"simulator", *(f"robot_bridge_{id}" for id in range(6))}),
    ],
)
def test_each_field_has_its_nodes(words, names):
    assert team(words).keys() == names | ALWAYS


def test_every_node_is_installed_as_an_executable():
    installed = dict(re.findall(r"(\w+)=([\w.]+)", (Path(__file__).parents[2] / "CMakeLists.txt").read_text()))
    wanted = {each.executable: f"{each.package}.node" for each in (*graph.CONTROL, *graph.AROUND, *graph.ON_ROBOT)}
    wanted |= {x.program.executable: x.command[2] for x in team("one_process:=true").values() if x.program}
    assert wanted.items() <= installed.items()


def test_the_watchdog_can_be_turned_off():
    assert all(each.watchdog for each in team().values())
    assert not any(
        each.watchdog for each in (*team("watchdog:=0").values(), *graph.robot({"id": "1", "watchdog": "0"}))
    )


def test_a_replay_has_no_way_to_a_robot(tmp_path):
    (tmp_path / "a.log").write_bytes(b"SSL_LOG_FILE\0\0\0\1")
    processes = team(f"field:=replay log:={tmp_path}/a.log")
    assert processes.keys() == CONTROL | ALWAYS | {"player"}
    assert processes["planner"].environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "LOCALHOST"


@pytest.mark.parametrize(("field", "port"), [("builtin", "10020"), ("external", "10020"), ("real", "10006")])
def test_only_the_real_field_opens_discovery(field, port):
    processes = team(f"field:={field}")
    ranges = {each.environment.get("ROS_AUTOMATIC_DISCOVERY_RANGE") for each in processes.values()}
    assert ranges == ({None} if field == "real" else {"LOCALHOST"})
    assert parameters(processes["ssl_vision"])["vision_port"] == port


def test_what_is_typed_beats_a_file_and_a_file_never_leaves_the_machine(tmp_path):
    file = tmp_path / "venue.yaml"
    file.write_text(
        "/**: {ros__parameters: {color: yellow, vision_port: 9, interface: eth7, field: real, limits.speed: 2}}"
    )
    processes = team(f"params:={file} Color:=Blue")
    assert parameters(processes["referee"])["color"] == "blue"
    assert parameters(processes["tracker"])["limits.speed"] == "2.0"
    assert parameters(processes["ssl_vision"]).items() >= {"vision_port": "9", "interface": "lo"}.items()
    assert parameters(processes["monitor"])["field"] == "builtin"
    assert {"vision_port:=9", "color:=yellow"} <= set(processes["opponent"].command)


def test_the_simulators_section_says_nothing_on_another_field(tmp_path):
    file = tmp_path / "practice.yaml"
    file.write_text('simulator: {ros__parameters: {vision_port: 10020, cameras: "0"}}')
    vision = parameters(team(f"params:={file} field:=real")["ssl_vision"])
    assert (vision["vision_port"], vision["interface"]) == ("10006", "")


@pytest.mark.parametrize(
    ("interfaces", "complaint"),
    [
        ({"tracker": "lo"}, "keeps tracker on loopback"),
        ({"ssl_vision": "eth0", "referee": "eth1"}, "ssl_vision is given eth0 and referee eth1"),
    ],
)
def test_a_file_cannot_quietly_move_another_node_to_its_interface(tmp_path, interfaces, complaint):
    file = tmp_path / "dump.yaml"
    file.write_text("".join(f"{node}: {{ros__parameters: {{interface: {x}}}}}\n" for node, x in interfaces.items()))
    with pytest.raises(BadInput, match=complaint):
        team(f"params:={file} field:=real")
    assert parameters(team(f"params:={file} field:=real interface:=lo")["referee"])["interface"] == "lo"


def test_a_robot_takes_its_own_section(tmp_path):
    file = tmp_path / "robots.yaml"
    file.write_text("robot_bridge: {ros__parameters: {baud: 230400}}\nrobot_bridge_3: {ros__parameters: {port: /a}}")
    three, four = (parameters(graph.robot({"id": id, "params": str(file)})[0]) for id in "34")
    assert three == {"id": "3", "baud": "230400", "port": "/a"}
    assert four == {"id": "4", "baud": "230400"}


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("colour:=blue", "did you mean 'color'"),
        ("color:=yelow", "did you mean 'yellow'"),
        ("color=blue", "write color:=blue"),
        ("duration:=soon", "duration must be a number"),
        ("web:=maybe", "true or false"),
        ("field:=replay", "needs log:=FILE"),
        ("field:=replay log:=absent.log", "absent.log"),
        ("log:=a.log", "log needs field:=replay"),
        ("bridge:=radio", "needs field:=real"),
        ("interface:=eth0", "stays on this machine"),
        ("params:=absent.yaml", "absent.yaml: No such file"),
        (f"record:={__file__}", "never overwritten"),
        ("without:=stratgy", "did you mean 'strategy'"),
        ("namespace:=2-teams", "namespace must be"),
    ],
)
def test_a_mistyped_argument_is_refused(words, complaint):
    with pytest.raises(BadInput, match=complaint):
        team(words)


@pytest.mark.parametrize(
    ("words", "complaint"),
    [("paly", "did you mean 'play'"), ("robot", "id:=3"), ("robot id:=16", "between"), ("match --sed 1", "'--seed'")],
)
def test_the_command_answers_a_mistake_with_one_line(capsys, words, complaint):
    assert dispatch(words.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert complaint in line


def test_the_clock_starts_when_the_last_node_is_up():
    board = Scoreboard(ScoreboardSettings("tracker,planner", duration=10.0), now=0.0)
    board.hear_from("planner", 1.0)
    assert board.news(30.0).startswith("starting tracker (kernels compile") and not board.is_over(30.0)
    board.hear_from("tracker", 30.0)
    assert board.clock(35.0) == "0:05 [##########..........]"
    assert not board.is_over(39.0) and board.is_over(40.0)


def test_the_board_shows_names_as_text_and_the_emergency_stop():
    board = Scoreboard(ScoreboardSettings(field="builtin"), now=0.0)
    board.game = GameState(Phase.OUR_KICKOFF, Color.YELLOW, us=TeamInfo("\x1b[2JUs", 2), them=TeamInfo("Blue", 1))
    assert board.news(0.0) == "blue 1 : 2 [2JUs (yellow)  our kickoff"
    board.emergency_stop, board.game = True, board.game._replace(stage=Stage.POST_GAME)
    assert board.news(0.0).endswith("EMERGENCY STOP") and board.is_over(0.0)


def test_a_workspace_gets_every_library_from_rosdep_or_pip():
    root = Path(__file__).parents[2]
    listed = (root / "pyproject.toml").read_text().partition("\ndependencies = [")[2].partition("\n]")[0]
    needed = {name.removeprefix("ros-").replace("-", "_") for name in re.findall(r'^ +"([\w-]+)', listed, re.MULTILINE)}
    keys = re.findall(r">(?:python3-)?([\w-]+)</exec_depend>", (root / "package.xml").read_text())
    from_pip = re.findall(r"^[\w-]+", (root / "requirements.txt").read_text(), re.MULTILINE)
    supplied = {name.replace("-", "_") for name in (*keys, *from_pip)}
    assert not {name for name in needed if supplied.isdisjoint((name, name.removeprefix("py")))}
    assert "numba" not in keys  # rosdep knows that key, but Ubuntu 24.04 has no such package
