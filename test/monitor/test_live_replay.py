"""From a lost goal to a test, in headless Chromium: the page on the bag of a match."""

import re
import runpy
import subprocess
import sys

import pytest

from rigs.graph.browser import playing
from simulator_node.autoref.roster import TEAM_NAMES
from soccer_core.bag_files import MAGIC
from soccer_core.league import Color
from soccer_match.scene import Scene

pytestmark = pytest.mark.live

NAME = "<img src=x onerror=alert(1)>"
BOOK = """
from soccer_core.game import Phase
from strategy_node.playbook import play
from strategy_node.roles import Stand

@play(Phase.RUNNING)
def statues(view):
    return [Stand(-1.0, 2.0), Stand(-1.0, -2.0)]
"""


def record_a_goal(path):
    """Returns what blue thought in each cycle, up to its goal and a little beyond."""
    blue = {0: (-4.2, 0.0), 1: (0.6, 0.4), 2: (1.0, -1.5)}
    scene = Scene(ball=(1.5, 0.5), blue=blue, yellow={1: (0.0, 2.0)}, record=path)
    thoughts, team, answer = [], scene.team, scene.team.answer

    def answer_and_note(detections):
        if commands := answer(detections):
            places = {robot.id: robot.position for robot in team.world.friends}
            thoughts.append((team.game, scene.intents, team.strategy.explain(), places))
        return commands

    team.answer = answer_and_note
    scene.play(8, until=lambda _: sum(game.us.score for game, *_ in thoughts) > 20)
    scene.close()
    return thoughts


def test_a_user_finds_a_goal_steps_back_reads_why_and_exports_it(visit, ros_domain, tmp_path, monkeypatch):
    monkeypatch.setitem(TEAM_NAMES, Color.BLUE, NAME)
    thoughts = record_a_goal(tmp_path / "final.mcap")
    goal = next(frame for frame, (game, *_) in enumerate(thoughts) if game.us.score)
    (book := tmp_path / "book.py").write_text(BOOK)
    with playing(field="replay", log=tmp_path / "final.mcap", playbook=book) as (launched, port):
        user = visit(port)
        page = user.page

        def fact(name):
            return page.locator(f"#reasons .recorded dt:text-is('{name}') + dd").inner_text()

        user.sees("#source", "what the team chose then")
        page.locator("#timeline .goal").click()
        user.sees("#pause", "Resume")
        user.sees("#blue .score", "1")
        page.keyboard.press("ArrowLeft")
        user.sees("#blue .score", "0")
        assert "Live" not in page.locator("#link").inner_text()

        frame = max(frame for frame in range(goal - 20) if len(thoughts[frame][2].robots[1].options) > 1)
        user.button("One frame back").click()
        for _ in range(goal - 2 - frame):
            page.keyboard.press("ArrowLeft")
        _, intents, decision, places = thoughts[frame]
        options = sorted(decision.robots[1].options, key=lambda option: -option.score)
        user.waits_for(lambda: page.mouse.click(*user.pixel(*places[1])) or page.locator("#inspector").is_visible())
        target = pytest.approx(intents[1].target, abs=0.006)
        user.waits_for(lambda: [float(each) for each in re.findall(r"-?\d+\.\d+", fact("Target"))] == target)
        scores = [f"{option.score:.3f}" for option in options]
        user.waits_for(lambda: page.locator("#reasons .recorded .options b").all_inner_texts() == scores)
        assert fact("Role").lower() == intents[1].role

        user.button("Today's code").click()
        user.sees("#reasons .today", "Statues")
        book.write_text(BOOK.replace("statues", "saved_just_now"))
        user.sees("#reasons .today", "Saved just now")
        assert "Saved" not in page.locator("#reasons .recorded").inner_text()
        user.sees("#verdict", "All well")
        assert not page.locator(".banner:visible").count()

        with page.expect_download() as saved:
            user.button("Export test").click()
        saved.value.save_as(test_file := tmp_path / saved.value.suggested_filename)
        page.get_by_role("tab", name="Events").click()
        user.sees("#event-list", f"Goal for {NAME}")
    assert not [line for line in launched.lines if "Traceback" in line]
    runpy.run_path(str(test_file))[test_file.stem]()


@pytest.mark.parametrize(
    ("module", "parameters", "cause"),
    [
        ("soccer_match.bags.node", ["log:=damaged.mcap"], "damaged.mcap is empty or damaged"),
        ("monitor_node.recorder.node", ["record:=new.log", "vision_address:=127.0.0.1"], "cannot record from"),
    ],
)
def test_a_node_that_cannot_start_says_why_in_one_line(ros_domain, tmp_path, module, parameters, cause):
    (tmp_path / "damaged.mcap").write_bytes(MAGIC + bytes(range(256)))
    command = [sys.executable, "-m", module, "--ros-args", *(word for each in parameters for word in ("-p", each))]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert ended.returncode == 2 and cause in ended.stderr and len(ended.stderr.splitlines()) == 1
