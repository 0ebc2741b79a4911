"""`soccer tune`: its search space, its scenes, and the search itself on a game whose best weights are known."""

import random
from pathlib import Path

import pytest

from soccer_cli.main import dispatch
from soccer_core.field import DIVISIONS
from soccer_core.league import Color
from soccer_match.entrant import Entrant
from soccer_match.tuning import journal, scenes
from soccer_match.tuning.scenes import SETUPS, Contest, Outcome, play_contest
from soccer_match.tuning.search import SEEDS
from soccer_match.tuning.space import dimensions
from soccer_ros.graph import read_files

BEST = {"pass.min_chance": 0.7, "shot.bias": -1.0}
TUNE = ("tune", *BEST, "--start", "bad.yaml", "--generations", "12", "--games", "8")


@pytest.fixture
def played(tmp_path, monkeypatch):
    """The contests of a quick game of chance, which a team wins more often the nearer its weights are to BEST."""

    def distance(side):
        values = side.parameters["strategy"]
        return sum(
            abs(values.get(name, best) - best) / span for (name, best), span in zip(BEST.items(), (1, 10), strict=True)
        )

    def play(contest):
        contests.append(contest)
        luck = random.Random(f"{contest.field['seed']} {contest.color.value}").gauss(0, 1)
        goals = round(3 * (distance(contest.opponent) - distance(contest.team)) + luck)
        return Outcome(goals, goals)

    contests = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(journal, "play_contest", play)
    Path("bad.yaml").write_text("/**: {ros__parameters: {pass.min_chance: 0.2, shot.bias: -7, limits.speed: 2.5}}")
    return contests


def test_the_search_finds_the_best_weights_and_checks_them_on_fresh_seeds(played, capsys):
    assert dispatch(TUNE) == 0
    found = read_files(["tuned.yaml"])
    assert found["strategy"]["pass.min_chance"] == pytest.approx(0.7, abs=0.1)
    assert found["strategy"]["shot.bias"] == pytest.approx(-1.0, abs=1.0)
    assert found["tracker"] == {"limits.speed": 2.5}
    assert "the tuned team is better than the start" in capsys.readouterr().out
    assert Path("tuned.png").read_bytes().startswith(b"\x89PNG")
    searched = [each for each in played if each.field["seed"] < SEEDS]
    assert {each.opponent.name for each in searched} == {"default+bad.yaml", "classic", "rush", "bus", "press"}
    assert {(each.scene, each.field["preset"]) for each in searched} == {
        (scene, preset) for scene in SETUPS for preset in ("realistic", "harsh")
    }
    checked = played[len(searched) :]
    assert 10 <= len(checked) < 100 and min(each.field["seed"] for each in checked) >= SEEDS


def test_an_interrupted_search_goes_on_to_the_same_result_and_plays_no_game_twice(played, monkeypatch, capsys):
    monkeypatch.setattr("soccer_cli.tune.draw", lambda *_: None)
    assert dispatch([*TUNE, "--output", "unbroken.yaml"]) == 0
    whole, play = played.copy(), journal.play_contest
    played.clear()

    def interrupted(contest):
        if len(played) == 100:
            raise KeyboardInterrupt
        return play(contest)

    monkeypatch.setattr(journal, "play_contest", interrupted)
    assert dispatch(TUNE) == 130 and "the same command goes on" in capsys.readouterr().err
    with Path("tuned.jsonl").open("a") as file:
        file.write('["torn by a power cu')
    monkeypatch.setattr(journal, "play_contest", play)
    assert dispatch(TUNE) == 0
    assert len(played) == len(whole) and Path("tuned.yaml").read_text() == Path("unbroken.yaml").read_text()
    assert dispatch(TUNE) == 0 and len(played) == len(whole) and Path("tuned.old-1.yaml").exists()


def test_games_from_before_a_playbook_was_edited_are_not_trusted(played, monkeypatch):
    monkeypatch.setattr("soccer_cli.tune.draw", lambda *_: None)
    counts = []
    for text in ("", "", "# edited"):
        Path("mine.py").write_text(f"from strategy_node.plays.idle import *\n{text}")
        assert dispatch([*TUNE, "--playbook", "mine.py", "--generations", "1", "--check", "2"]) == 0
        counts.append(len(played))
    assert counts == [counts[0], counts[0], 2 * counts[0]]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["shot.bais"], "did you mean 'shot.bias'"),
        (["shoot.*"], "the groups are"),
        (["shot"], "write 'shot.*'"),
        (["playbook"], "not a number"),
        (["shot.bias=3"], "LOW:HIGH"),
        (["shot.bias=3:1"], "must rise"),
        (["shot.bias=0:99"], "must lie between"),
        (["shot.bias", "--opponents", "rsh"], "'rush'"),
        (["shot.bias", "--opponents", "rush+absent.yaml"], "No such file"),
        (["shot.bias", "--scenes", ","], "at least one"),
        (["shot.bias", "--population", "2"], "--population must"),
        (["shot.bias", "--output", "tuned.txt"], "ends in .yaml"),
        (["shot.bias", "--output", "other.yaml"], "not a journal"),
    ],
)
def test_a_mistake_gets_one_line_before_any_game(played, capsys, words, cause):
    Path("other.jsonl").write_text("precious")
    assert dispatch(["tune", *words]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line and not played and Path("other.jsonl").read_text() == "precious"


def test_a_pattern_chooses_weights_and_a_range_narrows_one():
    space = {each.name: each for each in dimensions(["Shot.*", "shot.bias=0:2", "planner/risk.discount"], Entrant())}
    assert {(each.node, name.partition(".")[0]) for name, each in space.items()} == {
        ("strategy", "shot"),
        ("planner", "risk"),
    }
    assert [space["shot.bias"].value(coordinate) for coordinate in (-1.0, 0.123456, 5.0)] == [0.0, 0.2469, 2.0]


@pytest.mark.parametrize("division", DIVISIONS)
@pytest.mark.parametrize("name", SETUPS)
def test_every_scene_begins_with_robots_apart_and_outside_the_defense_areas(name, division):
    field = DIVISIONS[division]
    for seed in range(50):
        ball, blue, yellow = scenes.line_up(SETUPS[name], field, random.Random(seed))
        robots = [*blue.values(), *yellow.values()]
        assert all(one.distance(other) > 0.18 for index, one in enumerate(robots) for other in robots[:index])
        assert field.lines.contains(ball) and all(field.walls.grown(-0.09).contains(each) for each in robots)
        players = [place for team in (blue, yellow) for id, place in team.items() if id]
        assert not any(field.their_area.grown(0.09).contains(each) for each in players)


def test_a_scene_is_scored_from_the_side_of_either_team():
    field, team, idle = {"seed": 1, "preset": "ideal"}, Entrant(), Entrant("idle")
    assert play_contest(Contest("shot", field, team, idle, Color.BLUE)) == (1, 1.0)
    assert play_contest(Contest("shot", field, idle, team, Color.YELLOW)) == (-1, -1.0)
