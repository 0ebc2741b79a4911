"""A user's own plays: the tutorial, and what goes wrong."""

import re
import runpy
from pathlib import Path

import pytest

from soccer_core.game import Phase
from soccer_core.league import Call
from soccer_core.orders import Intent
from soccer_core.settings import BadInput
from soccer_match.scene import Scene
from strategy_node.playbook import load, play
from strategy_node.roles import Keeper, Role

TUTORIAL = Path(__file__).parents[2] / "docs" / "plays.md"


def test_the_tutorial_runs(tmp_path, monkeypatch):
    first, second, test = re.findall(r"```python\n(.*?)```", TUTORIAL.read_text(), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    Path("my_plays.py").write_text(first + second)
    Path("test_my_plays.py").write_text(test)
    runpy.run_path("test_my_plays.py")["test_the_poacher_takes_the_far_corner"]()
    scene = Scene(blue={1: (-1.0, 0.0)}, playbook="my_plays.py")
    scene.play(seconds=0.3)
    assert scene.team.intents.play == "all_out"


class Broken(Role):
    def act(self, view, robot):
        raise KeyError("oops")


class Mute(Role):
    def act(self, view, robot):
        return None


class Wordy(Role):
    def act(self, view, robot):
        return Intent(robot.id, heading="north")


@pytest.mark.parametrize(
    "line_up",
    [
        lambda view: 1 / 0,
        lambda view: None,
        *(lambda view, role=role: [role] for role in (Keeper, Broken(), Mute(), Wordy())),
    ],
)
def test_a_failing_play_is_logged_once_and_another_takes_over(line_up, caplog):
    scene = Scene(blue={0: (-4.0, 0.0), 1: (-1.0, 0.0)}, playbook=[play(Phase.RUNNING)(line_up)])
    scene.play(seconds=1)
    assert scene.team.intents.play == "attack"
    assert scene.intents[0].role == "keeper"
    assert [record.exc_info is not None for record in caplog.records] == [True]


def test_a_play_that_failed_once_is_tried_again_and_forgiven(caplog):
    faults = [ValueError("once")]

    @play(Phase.RUNNING)
    def shaky(view):
        if faults:
            raise faults.pop()
        return [Keeper()]

    scene = Scene(playbook=[shaky])
    scene.play(seconds=1)
    assert "once" in scene.team.strategy.trouble and len(caplog.records) == 1
    scene.play(seconds=5)
    assert (scene.team.intents.play, scene.team.strategy.trouble) == ("shaky", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 1\nimport nothing_here", r"line 2: ModuleNotFoundError"),
        ("def f(:", r"SyntaxError.*line 1"),
        ("x = 1", r"no function marked with @play"),
        ("from strategy_node.playbook import play\n@play\ndef f(view): ...", r"needs the phases"),
    ],
)
def test_a_bad_playbook_file_is_refused_with_the_cause(tmp_path, text, message):
    (tmp_path / "book.py").write_text(text)
    with pytest.raises(BadInput, match=message):
        load(str(tmp_path / "book.py"))


def test_a_mistyped_playbook_gets_the_nearest_name():
    assert load("Classic") == load("classic")
    with pytest.raises(BadInput, match="did you mean 'classic'"):
        load("clasic")


def test_reading_the_view_changes_nothing():
    def read_all(view):
        for name in dir(view):
            getattr(view, name)
        for robot in view.friends:
            view.meeting(robot)
        return False

    def last_intents(plays):
        blue = {0: (-4.3, 0.0), 1: (0.4, 0.4), 2: (2.0, -1.5), 3: (-2.0, 0.0)}
        yellow = {0: (4.3, 0.0), 1: (2.0, 0.5), 2: (-1.0, 1.0), 3: (-1.0, -1.2)}
        scene = Scene((1.0, 1.0), blue, yellow, call=Call.STOP, playbook=plays, opponent="rush")
        scene.play(seconds=1)
        scene.give(Call.DIRECT_FREE_BLUE)
        scene.play(seconds=4)
        return scene.intents

    reader = play(*Phase, when=read_all)(lambda view: [])
    assert last_intents([reader, *load("classic")]) == last_intents(load("classic"))
