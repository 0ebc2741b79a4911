"""`soccer scrimmage` as a whole. Every game runs in the network namespace that the command makes."""

import json
import os
import shlex
import signal
import socket
import sys
from contextlib import closing
from itertools import groupby
from pathlib import Path

import psutil
import pytest

from rigs.graph.relay import Launched
from soccer_cli.main import dispatch
from soccer_core.league import Stage
from soccer_core.settings import BadInput
from soccer_match.scrimmage import isolation
from soccer_wire import log, referee, udp, vision
from soccer_wire.log import RecordKind

PYTHON = shlex.quote(sys.executable)
IDLE = "sleep 600"


@pytest.fixture
def namespaces():
    try:
        isolation.run_isolated(lambda: None)
    except BadInput as error:
        pytest.skip(str(error))


@pytest.fixture
def no_namespaces(monkeypatch):
    def refuse():
        raise PermissionError(1, "Operation not permitted")

    monkeypatch.setattr(isolation, "enter_namespace", refuse)


def scrimmage(folder, *words):
    return Launched([sys.executable, "-m", "soccer_cli", "scrimmage", "--output", str(folder), *words])


def finish(launched):
    """Returns the exit status and the result, once the command has ended by itself and left nothing behind."""
    with closing(launched):
        launched.wait_for_line("first half", timeout=240)
        started = psutil.Process(launched.process.pid).children(recursive=True)
        status = launched.process.wait(120)
    assert len(started) > 3 and not any(each.is_running() for each in started)
    return status, json.loads(launched.lines[-1])


def last_second(path):
    """Returns a log's last referee packet, and the x of each blue and each yellow robot in its last second."""
    records = list(log.read(path))
    recent = [record for record in records if record.time > records[-1].time - 1]
    packets = [referee.decode(data) for _, kind, data in recent if kind is RecordKind.REFEREE]
    frames = [vision.decode(data, time).detections for time, kind, data in recent if kind is RecordKind.VISION]
    blue = {robot.id: robot.position.x for frame in frames if frame for robot in frame.blue}
    return packets[-1], blue, {robot.id: robot.position.x for frame in frames if frame for robot in frame.yellow}


@pytest.mark.live
def test_our_team_meets_its_copy_on_the_built_in_field(namespaces, tmp_path):
    status, result = finish(scrimmage(tmp_path, "color:=yellow", "--duration", "2", "--robots", "5", "--json"))
    assert result == json.loads((tmp_path / "result.json").read_text())
    assert status == (0 if result["valid"] else 1)
    assert all("busy" in reason or "slow" in reason for reason in result["void"])  # which other jobs may cause
    assert result["played"] == pytest.approx(2, abs=0.5)
    assert [team["color"] for team in result["teams"]] == ["yellow", "blue"]
    packet, blue, yellow = last_second(result["log"])
    assert packet.stage is Stage.POST_GAME
    assert (len(blue), len(yellow)) == (6, 5)
    assert "our kickoff" in (tmp_path / "team.txt").read_text()


@pytest.mark.live
def test_under_a_game_controller_it_warms_up_gives_the_goal_serves_the_card_and_swaps_ends(namespaces, tmp_path):
    team = f"{PYTHON} -m soccer_match.opponent color:={{color}}"
    controller = f"{PYTHON} {shlex.quote(str(Path(__file__).with_name('stand_in_controller.py')))}"
    words = ["--controller", controller, "--autoref", IDLE, "--team", team, "--opponent", team, "--setup", "echo ready"]
    words += ["--warm-up", "1", "--duration", "2", "--opponent-name", "Them", "--json"]
    _, result = finish(scrimmage(tmp_path, *words))
    assert result["played"] >= 2
    heard = (referee.decode(data) for _, kind, data in log.read(result["log"]) if kind is RecordKind.REFEREE)
    assert [score for score, _ in groupby(packet.blue.score for packet in heard)] == [0, 1]  # and no warm-up goal
    assert all("busy" in reason or "slow" in reason for reason in result["void"])
    assert [(each["goals"], each["yellow_cards"]) for each in result["teams"]] == [(1, 0), (0, 1)]
    packet, blue, yellow = last_second(result["log"])
    assert packet.stage is Stage.POST_GAME and packet.blue_defends_positive
    assert (len(blue), len(yellow)) == (6, 5)
    assert blue[0] > 3 and yellow[0] < -3
    inputs = (tmp_path / "controller.txt").read_text()
    assert '"teamName": "Them"' in inputs and "FORCE_START" not in inputs
    assert inputs.count("resetMatch") == inputs.count("ACCEPT_GOAL") == 2
    assert (tmp_path / "setup.txt").read_text() == "ready\n"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_even_a_detached_program_ends_with_the_command(namespaces, tmp_path, number):
    detaches = f"sh -c '(setsid {IDLE} & echo $!); exec {IDLE}'"
    others = (word for name in ("controller", "autoref", "team", "opponent") for word in (f"--{name}", IDLE))
    with closing(scrimmage(tmp_path, "--simulator", detaches, *others)) as launched:
        output = tmp_path / "simulator.txt"
        detached = psutil.Process(int(launched.wait_for(lambda: output.exists() and output.read_text(), "its id")))
        launched.process.send_signal(number)
        assert not psutil.wait_procs([detached], 30)[1]


@pytest.mark.parametrize(
    ("simulator", "complaint"), [("false", "the simulator ended with status 1"), (IDLE, "sent no geometry to 224.5")]
)
def test_a_failed_start_names_the_program_and_its_output(namespaces, tmp_path, capsys, simulator, complaint):
    others = (word for name in ("controller", "autoref", "team", "opponent") for word in (f"--{name}", IDLE))
    words = ["scrimmage", "--simulator", simulator, *others, "--start-timeout", "1", "--output", str(tmp_path)]
    assert dispatch(words) == 2
    error = capsys.readouterr().err
    assert complaint in error and "simulator.txt" in error


def test_the_namespace_has_only_loopback_and_carries_multicast(namespaces):
    def look():
        if (inside := os.readlink("/proc/self/ns/net")) == outside:  # noqa: PTH115
            return inside, None, None
        with udp.listen("224.5.23.2", 10020) as listener, udp.sender() as outlet:
            udp.send(outlet, b"frame", ("224.5.23.2", 10020))
            listener.settimeout(5)
            return inside, udp.interfaces(), listener.recv(100, socket.MSG_PEEK)

    outside = os.readlink("/proc/self/ns/net")  # noqa: PTH115
    inside, interfaces, heard = isolation.run_isolated(look)
    assert inside != outside
    assert (interfaces, heard) == ({"lo": "127.0.0.1"}, b"frame")


def test_without_a_namespace_nothing_runs(no_namespaces, tmp_path):
    with pytest.raises(BadInput, match=r"cannot make a network namespace.*--allow-network"):
        isolation.run_isolated((tmp_path / "ran").touch)
    assert not (tmp_path / "ran").exists()


def test_allow_network_goes_on_with_a_warning(no_namespaces, capfd):
    assert isolation.run_isolated(lambda: "ran", allow_network=True) == "ran"
    assert "warning: cannot make a network namespace" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["--duration", "nan"], "--duration must lie between"),
        (["--robots", "0"], "--robots must lie between"),
        (["--simulator", IDLE], "needs --controller"),
        (["--warm-up", "30"], "--warm-up needs --controller"),
        (["--controller", IDLE], "need each other"),
        (["--opponent", "no-such-program"], "must begin with a program"),
        (["--opponent", ""], "must begin with a program"),
        (["--opponent", "sleep '1"], "no closing quotation"),
        (["--opponent", "cd there && ./run"], "needs a shell"),
        (["--opponent-name", "Soccer"], "different names"),
        (["field:=real"], "sets field:="),
        (["colour:=blue"], "did you mean 'color'"),
        (["opponent:=none"], "leave out the opponent"),
        (["--output", "."], "never overwritten"),
    ],
)
def test_bad_input_is_refused_before_anything_starts(no_namespaces, tmp_path, monkeypatch, capsys, words, complaint):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "kept").touch()
    assert dispatch(["scrimmage", *words]) == 2
    assert complaint in capsys.readouterr().err
    assert [each.name for each in tmp_path.iterdir()] == ["kept"]
