"""The commands that a newcomer types."""

import re
import sys
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from rigs.graph.relay import COLD_START, Launched, own_ports, relayed_match

pytestmark = [pytest.mark.live, pytest.mark.usefixtures("ros_domain")]

PLAY = [sys.executable, "-m", "soccer_cli", "play"]


def started(*words):
    ports = [f"{name}:={port}" for name, port in own_ports().items()]
    return closing(Launched([*PLAY, "web:=false", *ports, *words]))


def test_the_graph_scores_a_goal():
    with started("opponent:=idle", "color:=Yellow") as match:
        match.wait_for_line(" 0 : 0 ", timeout=COLD_START)
        match.wait_for_line("blue 0 : 1 yellow", timeout=180.0)
    assert match.process.returncode == 0
    assert match.lines[-1] == "Final score: blue 0 : 1 yellow"


def test_one_process_plays_and_ends_on_time():
    with started("one_process:=True", "duration:=2", "opponent:=none") as match:
        assert match.process.wait(COLD_START) == 0
    assert any(re.search("stop|kickoff", line) for line in match.lines), match.lines
    assert match.lines[-1].startswith("Final score")


def test_a_node_that_refuses_to_start_ends_the_graph_with_one_line():
    with started("playbook:=defualt", "opponent:=none") as match:
        assert match.process.wait(COLD_START) == 2
    assert sum("did you mean 'default'" in line for line in match.lines) == 1
    assert not any("Traceback" in line or "Final score" in line for line in match.lines)


def test_nodes_do_not_outlive_a_killed_launcher():
    with started("opponent:=none") as match:
        match.wait_for_line("starting")
        nodes = list(match.nodes().values())
        match.process.kill()
        alive = psutil.wait_procs(nodes, timeout=30.0)[1]
    assert len(nodes) > 6 and all(node.status() == psutil.STATUS_ZOMBIE for node in alive)


def test_a_users_own_strategy_takes_the_place_of_ours():
    example = [sys.executable, Path(__file__).parents[2] / "examples" / "own_strategy.py"]
    with closing(Launched(example)), relayed_match(without="Strategy", opponent="none") as (match, _):
        assert "strategy" not in match.nodes()  # and yet our robots have moved
        assert not [line for line in match.lines if line.startswith("blue.")]  # no node has warned
        ours = [sys.executable, "-m", "strategy_node.node", "--ros-args", "-r", "__ns:=/blue"]
        with closing(Launched(ours)):
            match.wait_for_line("/blue/own_strategy and /blue/strategy each publish /blue/intents", timeout=COLD_START)
