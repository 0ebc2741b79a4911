"""`soccer match`, and scenes."""

import json

import pytest

from simulator_node.autoref.events import Kind
from soccer_cli.main import dispatch
from soccer_match.checks import ball_near, goal, never, no_foul, no_goal, touches_ball
from soccer_match.report import wilson_interval
from soccer_match.scene import Scene, rolling
from soccer_wire import log, referee, vision

SHORT = ("match", "--duration", "0", "--yellow", "idle", "--preset", "ideal")


def test_a_scene_checks_what_it_is_told_to():
    def shot():
        return Scene(rolling((3.0, 0.0), toward=(4.5, 0.2), speed=3.0), blue={1: (0.0, 1.0)}, playbook=None)

    scene = shot()
    scene.play(5, always=[no_foul, never(touches_ball(1))], eventually=[ball_near((3.75, 0.1))], until=goal)
    assert scene.time == pytest.approx(0.53, abs=0.03)
    with pytest.raises(AssertionError, match=r"(?s)no_goal failed at 0\.5.*goal blue"):
        shot().play(1, always=[no_goal])
    with pytest.raises(AssertionError, match=r"touches_ball\(1\) had not come true by 1\.00 s"):
        shot().play(1, eventually=[goal, touches_ball(1)])


def test_the_team_in_a_scene_sees_the_field_and_acts_on_it():
    scene = Scene((1.0, 0.0), blue={1: (0.3, 0.0)}, yellow={2: (-2.0, 2.0)})
    assert scene.world.foes[0].position == pytest.approx((-2.0, 2.0), abs=0.03)
    scene.play(3, until=touches_ball(1))
    assert set(scene.intents) == {1}


def test_the_same_seed_gives_the_same_match(tmp_path, capsys):
    results = []
    for name in ("a.log", "b.log"):
        words = ["match", "--seed", "1", "--duration", "2", "--yellow", "idle", "--json"]
        assert dispatch([*words, "--record", str(tmp_path / name)]) == 0
        results.append(json.loads(capsys.readouterr().out))
    assert results[0] == results[1]
    assert (tmp_path / "a.log").read_bytes() == (tmp_path / "b.log").read_bytes()
    assert results[0]["played"] == pytest.approx(2, abs=0.05)
    kickoffs = [event["team"] for event in results[0]["games"][0]["events"] if event["kind"] == "kickoff"]
    assert kickoffs == ["blue", "yellow"]
    records = list(log.read(tmp_path / "a.log"))
    assert vision.decode(records[0].data, 0.0).geometry.field.length == 9
    calls = [referee.decode(record.data) for record in records if record.kind is log.RecordKind.REFEREE]
    assert (calls[0].blue_defends_positive, calls[-1].blue_defends_positive) == (False, True)


def test_games_alternate_colours_and_each_gets_a_picture(tmp_path, capsys):
    assert dispatch([*SHORT, "--games", "2", "--seed", "4", "--plot", str(tmp_path / "game.png")]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("default (blue)  0 : 0  idle (yellow)") and lines[1].startswith("default (yellow)")
    assert lines[-1] == "default won 0, drew 2, lost 0: win rate 0% (95% interval 0% to 66%)"
    assert [path.read_bytes()[1:4] for path in tmp_path.glob("game-[45].png")] == [b"PNG"] * 2


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--games", "0"], "--games must"),
        (["--jobs", "0"], "--jobs must"),
        (["--duration", "nan"], "finite"),
        (["--seed", "1.5"], "whole number"),
        (["--division", "C"], "unknown division"),
        (["--preset", "hrash"], "'harsh'"),
        (["--blue", "rsh"], "'rush'"),
        (["--plot", "picture.txt"], "must end in"),
        (["--plot", "nowhere/picture.png"], "no folder"),
        (["--record", "kept.log"], "never overwritten"),
        (["--record", "nowhere/new.log"], "cannot write"),
        (["--record", "same.png", "--plot", "same.png"], "the same file"),
        (["--params", "kept.log"], "kept.log"),
    ],
)
def test_a_mistake_gets_one_line_and_harms_nothing(words, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "kept.log").write_text("precious")
    assert dispatch([*SHORT, *words]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


def test_wilson_interval():
    assert wilson_interval(15, 20) == pytest.approx((0.531, 0.888), abs=0.001)


def test_the_referee_grants_another_keeper_and_a_substitution_for_one_that_cannot_drive():
    blue = {0: (-4.0, 0.9), 1: (-3.0, 0.0), 2: (0.0, 1.0)}
    scene = Scene(rolling((0.0, 2.0), (0.0, 3.0), 1.5), blue, restarts=True, faults={0: "radio_dead"})
    scene.play(6, until=lambda scene: any(event.kind is Kind.SUBSTITUTED for event in scene.events))
    granted = [
        (kind, robot) for _, kind, _, robot, _ in scene.events if kind in (Kind.KEEPER_CHANGED, Kind.SUBSTITUTED)
    ]
    assert granted == [(Kind.KEEPER_CHANGED, 1), (Kind.SUBSTITUTED, 0)]
    assert scene.team.game.us.keeper == 1 and not scene.simulator.faults
