"""`soccer analyse`, on a scripted log, on a played one with its truth, and on other people's recordings."""

import json
import math
import shlex
import struct
from html.parser import HTMLParser

import pytest

from simulator_node.settings import SimulatorSettings
from simulator_node.truth import Player
from soccer_cli.main import dispatch
from soccer_core.field import DIVISION_A, DIVISION_B
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color, RefereePacket, Stage, TeamInfo
from soccer_core.vision import BallDetection, Detections, Geometry, RobotDetection
from soccer_core.world import Ball, Robot
from soccer_match.analysis.contacts import DuelDetector, Scan
from soccer_match.analysis.figures import analyse
from soccer_match.analysis.periods import MatchObserver
from soccer_match.game import Fixture, play
from soccer_match.moments import moment
from soccer_match.scene import Scene
from soccer_wire import fouls, referee, vision
from soccer_wire.log import LogWriter, Record, RecordKind
from tracker_node.tracker import Snapshot

NAME = '</title><script>alert("x")</script>'
PASS_TIME, SHOT_TIME, SCORE_TIME = 1.0, 2.5, 6.0


def nested(number, payload):
    """Returns a protobuf field that holds a message, encoded here so as not to rely on our own schema."""
    key = number << 3 | 2
    return bytes([key] if key < 128 else [key & 127 | 128, key >> 7]) + bytes([len(payload)]) + payload


PLACE = b"\x0d" + struct.pack("<f", 1.5) + b"\x15" + struct.pack("<f", -2.0)
YELLOW_3_CRASHES = nested(16, nested(22, b"\x08\x01\x10\x03\x18\x05" + nested(4, PLACE)) + nested(50, b"a"))


def scripted_log(path, field=DIVISION_B, end=1, has_referee=True, has_geometry=True, scores=(1,)):
    """Writes a log in which blue 1 passes a free kick to blue 2, which scores at the `end` of that sign."""
    goal = field.length / 2
    start, stop = Vec(goal - 3, 2.0), Vec(goal - 3, 0.0)
    blue = {0: (Vec(0.2 - goal, 0), 0), 1: (start + Vec(0, 0.1), -math.pi / 2), 2: (stop - Vec(0.1, 0), 0)}
    yellow = {4: (Vec(goal - 0.2, 0.4), math.pi), 3: (Vec(0.0, -2.0), math.pi)}
    with LogWriter(path) as writer:
        if has_geometry:
            writer.write(Record(0.0, RecordKind.VISION, vision.encode(geometry=Geometry(field))))
        for frame in range(8 * 60):
            time = frame / 60
            ball = start.toward(stop, min(max(time - PASS_TIME, 0) * 3, 2))
            ball += Vec(min(max(time - SHOT_TIME, 0) * 5, 3.15), 0)
            teams = [
                tuple(RobotDetection(id, at * end, turn + math.pi * (end < 0)) for id, (at, turn) in team.items())
                for team in (blue, yellow)
            ]
            seen = Detections(0, frame, time, time, time, (BallDetection(ball * end),), *teams)
            writer.write(Record(time, RecordKind.VISION, vision.encode(seen)))
            if has_referee:
                writer.write(Record(time, RecordKind.REFEREE, scripted_call(time, end, scores)))
    return str(path)


def scripted_call(time, end, scores):
    counter = (time >= 0.5) + (time >= 3.3)
    score = 0 if time < SCORE_TIME else scores[min(int(time - SCORE_TIME), len(scores) - 1)]
    teams = TeamInfo(NAME, score), TeamInfo("Them", keeper=4, fouls=(time >= 4) + (time >= 5))
    call = (Call.STOP, Call.DIRECT_FREE_BLUE, Call.HALT)[counter]
    packet = RefereePacket(time, Stage.NORMAL_FIRST_HALF, call, counter, 0.5, *teams, blue_defends_positive=end < 0)
    return referee.encode(packet) + YELLOW_3_CRASHES * (time >= 4)


@pytest.mark.parametrize(("field", "end", "has_referee"), [(DIVISION_B, 1, True), (DIVISION_A, -1, False)])
def test_a_pass_and_a_goal_are_found_at_either_end_with_or_without_a_referee(tmp_path, field, end, has_referee):
    path = scripted_log(tmp_path / "game.log", field, end, has_referee)
    figures = analyse(path).figures
    blue, yellow = figures["teams"].values()
    assert [(each["robot"], each["outcome"]) for each in blue["passes"]] == [(1, "arrived")]
    [shot], [goal] = blue["shots"], figures["goals"]
    assert (shot["robot"], shot["outcome"], shot["zone"]) == (2, "goal", "middle")
    assert shot["place"] == pytest.approx([field.length / 2 - 3, 0], abs=0.05)
    assert (goal["team"], goal["robot"], goal["time"]) == ("blue", 2, pytest.approx(3.1, abs=0.1))
    assert blue["possession"] > 2 and yellow["possession"] == 0
    assert [(each["kind"], each["outcome"]) for each in blue["set_pieces"]] == [("free_kick", "goal")] * has_referee
    world, game = moment(path, goal["scene"]["at"], goal["scene"]["color"])
    assert world.ball.position.x < 0 and game.us.keeper == 4  # the side that conceded defends -x, and plays
    assert game.phase.value == ("their_free_kick" if has_referee else "running")


def test_each_foul_counts_once_and_has_a_name_where_the_referee_gives_one(tmp_path):
    blue, yellow = analyse(scripted_log(tmp_path / "game.log")).figures["teams"].values()
    assert blue["fouls"] == []
    assert yellow["fouls"] == [
        {"time": 4.0, "kind": "crash", "robot": 3, "place": [1.5, -2.0]},
        {"time": 5.0, "kind": "unnamed", "robot": None, "place": None},
    ]


def test_a_drawn_crash_is_a_foul_of_both():
    found = fouls.decode(nested(16, nested(21, b"\x08\x02\x10\x05")))
    assert {(foul.team, foul.robot) for foul in found} == {(Color.YELLOW, 2), (Color.BLUE, 5)}


@pytest.mark.parametrize("scores", [(0,), (1, 0)])
def test_a_goal_that_the_referee_does_not_give_or_takes_back_is_none(tmp_path, scores):
    figures = analyse(scripted_log(tmp_path / "game.log", scores=scores)).figures
    assert figures["goals"] == []
    assert [shot["outcome"] for shot in figures["teams"]["blue"]["shots"]] == ["disallowed"]


def test_play_goes_on_when_the_ball_only_seemed_out():
    observer = MatchObserver()
    observer.hear(0.0, RefereePacket(0.0, Stage.NORMAL_FIRST_HALF, Call.FORCE_START, 1, 0.0), [])
    for frame in range(300):
        observer.see(frame / 60, DIVISION_B, Snapshot(0.0, Ball(Vec(0.0, 3.1 if 60 <= frame < 70 else 2.9)), (), ()))
    assert [(round(period.start), round(period.end)) for period in observer.periods] == [(0, 1), (3, 5)]


def test_a_duel_goes_to_the_team_that_comes_away_with_the_ball():
    detector, blue, yellow = DuelDetector(), Player(Color.BLUE, 1), Player(Color.YELLOW, 2)
    for frame, blue_x in enumerate([-0.1] * 5 + [-1.0] * 5 + [-0.1] * 30 + [-1.0] * 5):  # brushes past, then fights
        robots = {blue: Robot(1, Vec(blue_x, 0)), yellow: Robot(2, Vec(0.1, 0))}
        detector.add(Scan(frame / 60, Ball(Vec(0, 0)), robots), blue if blue_x > -1 else yellow)
    assert [duel.winner for duel in detector.duels] == [Color.YELLOW]


class PageContent(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.sources, self.texts = set(), [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_the_page_stands_alone_keeps_text_as_text_and_its_command_makes_a_scene(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = scripted_log(tmp_path / "it's <b>$x.log.gz")
    assert dispatch(["analyse", path]) == 0
    page = PageContent((tmp_path / "it's <b>$x.html").read_text())
    assert not page.tags & {"script", "b", "link"}
    assert f"{NAME} 1 : 0 Them" in page.texts
    assert len(page.sources) == 2 and all(source.startswith("data:image/png") for source in page.sources)
    [command] = [text for text in page.texts if text.startswith("soccer export")]
    assert dispatch([*shlex.split(command)[1:], "--output", "test_goal.py"]) == 0
    assert "DIRECT_FREE_YELLOW" in (tmp_path / "test_goal.py").read_text()
    [python] = [text for text in page.texts if text.startswith("Scene.from_log")]
    assert eval(python, {"Scene": Scene}).truth.ball.position == pytest.approx((-1.5, -2.0), abs=0.05)


def test_a_log_with_no_geometry_needs_the_division(tmp_path, capsys):
    path = scripted_log(tmp_path / "game.log", has_geometry=False)
    assert dispatch(["analyse", path, "--json"]) == 2
    assert "--division" in capsys.readouterr().err
    assert dispatch(["analyse", path, "--json", "--division", "b"]) == 0
    assert len(json.loads(capsys.readouterr().out)["goals"]) == 1


def test_the_page_never_replaces_the_log(tmp_path, capsys):
    path = scripted_log(tmp_path / "game.log")
    assert dispatch(["analyse", path, "--output", path]) == 2
    assert "the log itself" in capsys.readouterr().err


def test_the_counts_agree_with_the_truth_of_a_match(tmp_path):
    truth = play(Fixture(SimulatorSettings(seed=3, duration=24), record=tmp_path / "match.log"))
    figures = analyse(str(tmp_path / "match.log")).figures
    assert figures["played"] == pytest.approx(truth["played"], abs=0.5)
    true_kicks, found = [], []
    for true in truth["teams"]:
        team, events = figures["teams"][true["color"]], [e for e in truth["events"] if e["team"] == true["color"]]
        assert (team["goals"], len(team["fouls"])) == (true["goals"], sum(true["fouls"].values()))
        assert len(team["set_pieces"]) == sum(each["kind"] in ("kickoff", "free_kick", "penalty") for each in events)
        assert team["possession"] == pytest.approx(true["possession"], abs=0.15 * truth["played"])
        true_kicks += [each["time"] for each in events if each["kind"] in ("shot", "pass", "clearance")]
        found += [each["time"] for each in team["shots"] + team["passes"] + team["clearances"]]
    matched = sum(any(abs(time - each) < 0.3 for each in found) for time in true_kicks)
    assert matched >= 0.75 * max(len(true_kicks), len(found)) > 0


@pytest.mark.parametrize("name", ["grsim-four-cameras.log.gz", "lab-real-camera.log.gz"])
def test_other_peoples_recordings_open(shared_data, name, capsys):
    assert dispatch(["analyse", str(shared_data / "recordings" / name), "--json"]) == 0
    figures = json.loads(capsys.readouterr().out)
    assert figures["duration"] > 0 and not figures["has_referee"] and figures["goals"] == []
