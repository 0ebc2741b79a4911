"""The commands that a newcomer types."""

import importlib.util
import re
import sys
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from rigs.graph.relay import COLD_START, Launched, own_ports

pytestmark = [pytest.mark.live, pytest.mark.usefixtures("ros_domain")]

LAUNCH_FILE = Path(__file__).parents[2] / "launch" / "full_team.launch.py"
PLAY = [sys.executable, "-m", "soccer_cli", "play"]
ROS2_LAUNCH = ["ros2", "launch", str(LAUNCH_FILE)]


def started(launcher, *words):
    ports = [f"{name}:={port}" for name, port in own_ports().items()]
    return closing(Launched([*launcher, "web:=false", *ports, *words]))


def test_the_graph_scores_a_goal():
    with started(PLAY, "opponent:=idle", "color:=Yellow") as match:
        match.wait_for_line(" 0 : 0 ", timeout=COLD_START)
        match.wait_for_line("blue 0 : 1 yellow", timeout=180.0)
    assert match.process.returncode == 0
    assert match.lines[-1] == "Final score: blue 0 : 1 yellow"


def test_one_process_plays_and_ends_on_time():
    with started(PLAY, "one_process:=True", "duration:=2", "opponent:=none") as match:
        assert match.process.wait(COLD_START) == 0
    assert any(re.search("stop|kickoff", line) for line in match.lines), match.lines
    assert match.lines[-1].startswith("Final score")


def test_a_node_that_refuses_to_start_ends_the_graph_with_one_line():
    with started(PLAY, "playbook:=defualt", "opponent:=none") as match:
        assert match.process.wait(COLD_START) == 2
    assert sum("did you mean 'default'" in line for line in match.lines) == 1
    assert not any("Traceback" in line or "Final score" in line for line in match.lines)


def test_nodes_do_not_outlive_a_killed_launcher():
    with started(PLAY, "opponent:=none") as match:
        match.wait_for_line("starting")
        nodes = list(match.nodes().values())
        match.process.kill()
        alive = psutil.wait_procs(nodes, timeout=30.0)[1]
    assert len(nodes) > 6 and all(node.status() == psutil.STATUS_ZOMBIE for node in alive)


@pytest.mark.skipif(not importlib.util.find_spec("launch_ros"), reason="launch_ros comes with ROS 2, not from PyPI")
def test_ros2_launch_plays_and_starts_a_dead_node_again():
    with started(ROS2_LAUNCH, "opponent:=none") as match:
        match.wait_for_line("kickoff", timeout=COLD_START)
        tracker = match.nodes()["tracker"]
        tracker.kill()
        match.wait_for(lambda: match.nodes().get("tracker", tracker).pid != tracker.pid, "a new tracker")
        match.wait_for_line("running", start=len(match.lines), timeout=120.0)
        nodes = list(match.nodes().values())
    assert not psutil.wait_procs(nodes, timeout=5.0)[1]
