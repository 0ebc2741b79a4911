"""`soccer match` with a parameter file for each side, its sequential test, and what it shows on the way."""

import argparse
import json
import os
import pty
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from soccer_cli import match
from soccer_cli.main import dispatch
from soccer_core.models import Limits
from soccer_match.game import prepare

SHORT = ("match", "--duration", "0", "--blue", "idle", "--yellow", "idle", "--preset", "ideal")


def speed_file(name, **speeds):
    sections = (f"/{key}/tracker: {{ros__parameters: {{limits.speed: {speed}}}}}\n" for key, speed in speeds.items())
    Path(name).write_text("".join(sections))
    return name


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def fixtures(monkeypatch):
    """The games that were asked for. They end at once, and a team scores as many goals as its top speed."""
    played, real = [], match.play

    def play(fixture):
        played.append(fixture)
        game = json.loads(json.dumps(template.setdefault("game", None) or real(fixture)))
        template["game"] = game = game | {"seed": fixture.settings.seed}
        for team, side in zip(game["teams"], (fixture.home, fixture.away), strict=True):
            team["goals"] = int(side.parameters["tracker"].get("limits.speed", 3))
        return game

    template = {}
    monkeypatch.setattr(match, "play", play)
    return played


def test_each_side_keeps_its_parameters_through_pairs_of_games(fixtures, capsys):
    words = ["--params", speed_file("both.yaml", blue=4, yellow=2), "--yellow-params", speed_file("b.yaml", blue=1)]
    assert dispatch([*SHORT, *words, "--games", "4", "--seed", "7", "--json"]) == 0
    games = [(each.settings.seed, each.home_color.value, each.blue_defends_positive) for each in fixtures]
    assert games == [(7, "blue", False), (7, "yellow", False), (8, "blue", True), (8, "yellow", True)]
    result = json.loads(capsys.readouterr().out)
    assert [(team["name"], team["goals"]) for team in result["teams"]] == [("idle", 16), ("idle+b.yaml", 4)]
    assert (result["version"], result["paired"], result["goal_difference"]) == (1, True, 3.0)


def test_a_side_really_plays_by_its_own_file(capsys):
    Path("a.yaml").write_text("strategy: {ros__parameters: {playbook: rush}}")
    words = ["--blue-params", "a.yaml", "--yellow-params", speed_file("b.yaml", yellow=1.5)]
    parser = argparse.ArgumentParser()
    match.add_arguments(parser)
    game = prepare(match._fixtures(parser.parse_args([*words, "--games", "2"]), paired=True)[1])
    assert [team.world.limits.speed for team in game.teams] == [1.5, Limits().speed]
    assert [team.color.value for team in game.teams] == ["blue", "yellow"]


@pytest.mark.parametrize(
    ("speed", "last_line"),
    [(4, "idle+a.yaml is better than idle"), (1, "is worse than idle"), (3, "differ by less than 0.5 goals a game")],
)
def test_the_games_stop_once_the_answer_is_clear(fixtures, capsys, speed, last_line):
    words = ["--blue-params", speed_file("a.yaml", blue=speed), "--until-clear", "--margin", "0.5", "--games", "60"]
    assert dispatch([*SHORT, *words]) == 0
    assert capsys.readouterr().out.splitlines()[-1].endswith(last_line)
    assert 10 <= len(fixtures) <= 20 and len(fixtures) % 2 == 0


def test_ctrl_c_still_reports_the_finished_games(fixtures, monkeypatch, capsys):
    def play(fixture, quick=match.play):
        if len(fixtures) == 3:
            raise KeyboardInterrupt
        return quick(fixture)

    monkeypatch.setattr(match, "play", play)
    assert dispatch([*SHORT, "--games", "9", "--json"]) == 130
    assert len(json.loads(capsys.readouterr().out)["games"]) == 3


@pytest.mark.parametrize(
    "command", [SHORT, ("replay", str(Path(__file__).parents[1] / "samples/e0cec83/match.log.gz"))]
)
def test_a_plot_keeps_the_file_that_it_replaces(command, capsys):
    Path("game.png").write_text("precious")
    Path("game.old-1.png").write_text("older")
    assert dispatch([*command, "--plot", "game.png"]) == 0
    assert "kept as game.old-2.png" in capsys.readouterr().err
    assert [Path(f"game.old-{number}.png").read_text() for number in (1, 2)] == ["older", "precious"]
    assert Path("game.png").read_bytes().startswith(b"\x89PNG")


def test_a_terminal_shows_the_time_and_score_within_a_game():
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "soccer_cli", "match", "--duration", "4", "--yellow", "idle", "--json"]
    environment, shown = os.environ | {"TERM": "xterm", "COLUMNS": "100"}, b""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs, env=environment) as process:
        os.close(theirs)
        with suppress(OSError):  # which is how a pty ends
            while data := os.read(ours, 4096):
                shown += data
        assert json.loads(process.stdout.read())["played"] == pytest.approx(4, abs=0.05)
    os.close(ours)
    assert re.search(rb"\d+ of 4 s  default \d : 0 idle", shown)
