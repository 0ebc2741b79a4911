"""The launch files and executables, under ROS 2's own `ros2` command. PyPI has none, so these need a ROS install."""

import importlib.util
import re
import subprocess
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from rigs.graph.relay import COLD_START, Launched, own_ports

pytestmark = [
    pytest.mark.live,
    pytest.mark.usefixtures("ros_domain"),
    pytest.mark.skipif(not importlib.util.find_spec("launch_ros"), reason="launch_ros comes with ROS 2, not from PyPI"),
]

LAUNCH_FILE = Path(__file__).parents[2] / "launch" / "full_team.launch.py"
PARENT = f"""<launch>
  <arg name="venue" default="lab"/>
  <push-ros-namespace namespace="$(var venue)"/>
  <include file="{LAUNCH_FILE}"><arg name="color" value="Yellow"/><arg name="one_process" value="true"/></include>
</launch>"""


def ros2(*words):
    done = subprocess.run(["ros2", *map(str, words)], capture_output=True, text=True, timeout=60.0, check=False)
    return done.stdout + done.stderr


def launched(file, *words):
    ports = [f"{name}:={port}" for name, port in own_ports().items()]
    return closing(
        Launched(["ros2", "launch", "--noninteractive", file, "web:=false", "opponent:=none", *ports, *words])
    )


def echo(topic, kind):
    return ros2("topic", "echo", "--no-daemon", "--once", "--qos-reliability", "reliable", topic, kind)


def test_ros2_launch_plays_and_starts_a_dead_or_hung_node_again():
    with launched(LAUNCH_FILE) as match:
        match.wait_for_line("running", timeout=COLD_START)
        assert not [line for line in match.lines if re.search(r"\x1b|WARN|ERROR|\] blue\.", line)]
        assert "child_frame_id: ball" in echo("/tf", "tf2_msgs/msg/TFMessage")
        for fault in (psutil.Process.kill, psutil.Process.suspend):
            old = match.nodes()["tracker"]
            fault(old)
            match.wait_for(lambda old=old: match.nodes().get("tracker", old) != old, "a new tracker")
            assert "friends:" in echo("/blue/world", "soccer/msg/World")
        assert sum("hung" in line for line in match.lines) == 1
        nodes = list(match.nodes().values())
    assert not psutil.wait_procs(nodes, timeout=5.0)[1]


def test_a_parent_with_arguments_of_its_own_includes_the_team(tmp_path):
    (tmp_path / "parent.launch.xml").write_text(PARENT)
    with launched(tmp_path / "parent.launch.xml", "venue:=hall") as match:
        match.wait_for_line("kickoff", timeout=COLD_START)
        assert "color: yellow" in echo("/hall/yellow/game_state", "soccer/msg/GameState")


def test_choices_are_listed_and_a_mistyped_argument_is_refused():
    assert "['builtin', 'external', 'real', 'replay']" in ros2("launch", LAUNCH_FILE, "--show-args")
    assert "did you mean 'color'" in ros2("launch", LAUNCH_FILE, "colour:=blue")


def test_a_node_runs_alone_with_remapping_and_a_parameter_file(tmp_path):
    (tmp_path / "team.yaml").write_text("/**: {ros__parameters: {limits.speed: 2, playbook: rush}}")
    options = ["-r", "__ns:=/lab", "-r", "world:=scene", "--params-file", tmp_path / "team.yaml"]
    with closing(Launched(["ros2", "run", "soccer", "tracker", "--ros-args", *options])) as run:
        run.wait_for_line("no detections", timeout=COLD_START)
        try:
            assert "2.0" in ros2("param", "get", "--no-daemon", "--spin-time", 3, "/lab/tracker", "limits.speed")
            assert "/lab/scene" in ros2("topic", "list", "--no-daemon", "--spin-time", 3)
        finally:
            run.nodes()["node"].terminate()  # `ros2 run` leaves Ctrl-C to the terminal
