"""From a moment of a recording to a scene and a test, and from a failed scene back to the browser."""

import ast
import re
import runpy
import shlex
from pathlib import Path

import pytest

from soccer_cli.main import dispatch
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.league import TeamInfo
from soccer_core.scene_setup import pytest_source, scene_setup
from soccer_core.settings import BadInput
from soccer_core.world import Ball, Robot, World
from soccer_match.checks import goal
from soccer_match.moments import moment
from soccer_match.scene import Scene, rolling
from soccer_wire import log
from soccer_wire.log import LogWriter

WORLD = World(0.0, DIVISION_B, Ball(Vec(0.0, 0.0)), (Robot(2, Vec(-1.0, 0.0)),), (Robot(5, Vec(1.0, 1.0)),))


@pytest.fixture(scope="module")
def recordings(tmp_path_factory):
    """A ball that rolls for a second, as a bag and as a league log, and its true state at the end."""
    folder = tmp_path_factory.mktemp("moments")
    robots = {"blue": {3: (-3.0, 2.0, 1.0)}, "yellow": {4: (2.0, -1.0, -2.0)}}
    ball = rolling((-1.0, 0.0), toward=(3.0, 1.0), speed=2.0)
    scene = Scene(ball, **robots, playbook="idle", opponent="idle", keeper=3, record=folder / "roll.mcap")
    scene.play(1.0)
    time, ball = scene.simulator.time, scene.ball
    scene.play(0.2)
    del scene  # which completes its bag
    with LogWriter(folder / "roll.log") as writer:
        for record in log.read(folder / "roll.mcap"):
            writer.write(record)
    return folder, time, ball


@pytest.mark.parametrize("name", ["roll.mcap", "roll.log"])
@pytest.mark.parametrize(("color", "side", "ours"), [("blue", 1, 3), ("yellow", -1, 4)])
def test_a_scene_begins_where_the_recording_was(recordings, name, color, side, ours):
    folder, time, ball = recordings
    scene = Scene.from_log(folder / name, at=time, color=color, opponent=None)
    assert scene.ball.position.distance(ball.position * side) < 0.15  # a world is predicted past the vision delay
    assert scene.ball.velocity.distance(ball.velocity * side) < 0.2
    place = {3: Vec(-3.0, 2.0), 4: Vec(2.0, -1.0)}[ours]
    assert scene.robot(ours).position.distance(place * side) < 0.03
    scene.play(0.2)
    assert scene.team.game.phase is Phase.RUNNING and scene.team.game.us.keeper == (3 if color == "blue" else 0)


@pytest.mark.parametrize("name", ["roll.mcap", "roll.log"])
@pytest.mark.parametrize(("at", "cause"), [(60.0, "ends at 1.6 s"), (-1.0, "seconds from the start"), (0.0, "nothing")])
def test_a_moment_outside_the_recording_is_refused(recordings, name, at, cause):
    with pytest.raises(BadInput, match=cause):
        moment(recordings[0] / name, at)


def test_the_command_writes_a_test_that_runs_and_overwrites_none(recordings, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    command = ["export", str(recordings[0] / "roll.mcap"), "--at", "0:01.25", "--playbook", "idle"]
    command += ["--color", "yellow"]  # from whose goal the opponent stands too far to score
    assert dispatch(command) == 0
    runpy.run_path("test_roll_at_1_25.py")["test_roll_at_1_25"]()
    assert dispatch(command) == dispatch([*command, "--at", "soon"]) == 2
    assert re.search("File exists.*--at must be", capsys.readouterr().err, re.DOTALL)


@pytest.mark.parametrize("phase", [phase for phase in Phase if phase is not Phase.TIMEOUT])
def test_an_exported_scene_begins_in_the_recorded_phase(phase, monkeypatch):
    phases = []

    def play(scene, **_):
        phases.extend(scene.team.game.phase for _ in scene.frames(0.1))

    monkeypatch.setattr(Scene, "play", play)
    game = GameState(phase, us=TeamInfo(keeper=2), placement=Vec(2.0, 1.0) if "placement" in phase.value else None)
    setup = scene_setup(WORLD, game)
    source = pytest_source(setup._replace(keywords=setup.keywords | {"opponent": None}), "m.mcap", 1.0, "idle")
    exec(f"{source}\ntest_m_at_1_00()", {})
    assert phases[-1] is phase


def test_a_files_name_stays_text_in_the_exported_test():
    name = "a\"'\nimport os #\u2028{x}.mcap"
    tree = ast.parse(pytest_source(scene_setup(WORLD, GameState()), name, 1.0, playbook=name))
    assert not any(isinstance(node, ast.Import) for node in ast.walk(tree))
    assert name in [node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)]


def test_a_failed_scene_says_how_to_watch_it(request, tmp_path, monkeypatch):
    def advice():
        with pytest.raises(AssertionError) as failure:
            Scene(blue={1: (-1.0, 0.0)}).play(0.1, eventually=[goal])
        return shlex.split(str(failure.value).splitlines()[-1].replace(";", ""))

    assert advice()[3:6] == ["SOCCER_RECORD=scene.mcap", "pytest", request.node.nodeid]
    monkeypatch.setenv("SOCCER_RECORD", str(tmp_path / "my scene.mcap"))
    bags = [Path(advice()[-1].removeprefix("log:=")) for _ in range(2)]
    assert [bag.name for bag in bags] == ["my scene.mcap", "my scene-2.mcap"]
    assert [robot.id for robot in moment(bags[1], 0.45)[0].friends] == [1]


def test_the_match_command_records_both_teams_and_the_replay_command_reads_that_bag(tmp_path, capsys):
    bag = tmp_path / "match.mcap"
    assert dispatch(["match", "--duration", "1", "--blue", "idle", "--yellow", "idle", "--record", str(bag)]) == 0
    assert [moment(bag, 1.0, color)[1].color.value for color in ("blue", "yellow")] == ["blue", "yellow"]
    assert dispatch(["replay", str(bag)]) == 0 and "robots: 12" in capsys.readouterr().out
