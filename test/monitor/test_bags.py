"""A bag holds what the team thought, for us and for other programs, whatever has happened to the file since."""

import os
import re
import subprocess
import sys
from contextlib import closing
from types import SimpleNamespace

import pytest
from mcap.writer import Writer
from rosbags.highlevel import AnyReader

from monitor_node.recorder.bags import PARTS, BagRecorder
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.health import RobotHealth
from soccer_core.league import Color, TeamInfo
from soccer_core.orders import Intent, Intents, Kick
from soccer_core.settings import BadInput
from soccer_core.timeline import IncidentFinder, IncidentKind
from soccer_core.world import Ball, World
from soccer_match.bags.player import BagPlayer
from soccer_match.bags.recording import Recording
from soccer_match.bags.rerun import Rerun
from soccer_match.checks import goal
from soccer_match.scene import Scene
from soccer_ros import codec, definitions, topics
from soccer_wire import log
from soccer_wire.bag import FLUSH_PERIOD, BagReader, BagWriter
from soccer_wire.log import Record, RecordKind

STAND = """
from soccer_core.game import Phase
from strategy_node.playbook import play
from strategy_node.roles import Stand

@play(Phase.RUNNING)
def statues(view):
    return [Stand(0.0, 1.0), Stand(0.0, 2.0), Stand(0.0, -1.0)]
"""


@pytest.fixture(scope="module")
def match(tmp_path_factory):
    """The bag of an attack that ends in a goal, and what the team held in memory in each cycle."""
    path = tmp_path_factory.mktemp("bag") / "goal.mcap"
    blue = {0: (-4.2, 0.0), 1: (1.2, 0.4), 2: (1.0, -1.5)}
    scene = Scene(ball=(2.0, 0.5), blue=blue, yellow={1: (0.0, 2.0)}, opponent="idle", record=path)
    cycles = {}
    while not goal(scene) or scene.team.game.us.score == 0:
        scene.step()
        team = scene.team
        cycles[team.world.time] = team.world, team.game, team.intents, team.strategy.explain(), team.planner.explain()
        assert scene.time < 6
    for _ in scene.frames(0.2):
        pass
    scene.close()
    return SimpleNamespace(path=path, cycles=cycles)


def cycle_times(recording):
    return [time for time, _ in recording.read(topics.WORLD, 0.0, recording.duration)]


def test_every_cycle_comes_back_as_the_team_had_it_in_any_order(match):
    with closing(Recording(match.path, warn=pytest.fail)) as recording:
        cycles = [recording.cycle(time) for time in reversed(cycle_times(recording))]
    read = {each.world.time: (each.world, each.game, *each.choices) for each in cycles}
    assert {time: read[time] for time in match.cycles} == match.cycles
    assert any(robot.options for each in cycles for robot in each.choices.decision.robots)


def test_an_independent_reader_decodes_every_message_by_the_bags_own_definitions(match):
    with AnyReader([match.path]) as reader:
        messages = [(each.topic, reader.deserialize(data, each.msgtype)) for each, _, data in reader.messages()]
    decisions = {message.time: message for topic, message in messages if topic == "/blue/decision"}
    for time, (*_, decision, _) in match.cycles.items():
        scores = [option.score for robot in decisions[time].robots for option in robot.options]
        assert scores == [option.score for robot in decision.robots for option in robot.options]
    packets = [(message.kind, bytes(message.data)) for topic, message in messages if topic == "/league_packets"]
    assert sorted(packets) == sorted((record.kind, record.data) for record in log.read(match.path))
    assert {kind for kind, _ in packets} == {RecordKind.VISION, RecordKind.REFEREE, RecordKind.COMMANDS}


def test_the_timeline_has_the_call_the_shot_and_the_goal_for_either_team(match):
    for team in ("blue", "yellow"):
        player = BagPlayer(str(match.path), team, pytest.fail)
        while player.survey():
            pass
        incidents = [(each.kind.value, each.color) for each in player.timeline.incidents]
        assert [each for each in incidents if each[0] != "call"] == [("shot", Color.BLUE), ("goal", Color.BLUE)]
        assert "Running" in [each.text for each in player.timeline.incidents]
        player.seek(next(each.time for each in player.timeline.incidents if each.kind is IncidentKind.GOAL))
        assert player.cycle.game.color.value == team
        assert player.cycle.game.us.score + player.cycle.game.them.score == 1


def test_the_player_steps_through_every_frame_both_ways_and_pauses_at_the_end(match):
    with closing(Recording(match.path)) as recording:
        times = cycle_times(recording)
    player = BagPlayer(str(match.path), "blue", pytest.fail)
    for frames, wanted in ((1, times[1:]), (-1, times[-2::-1])):
        assert [player.step(frames) or player.cycle.time for _ in wanted] == wanted
    player.step(-1)
    assert player.cycle.time == times[0] and player.playback.speed == 0
    player.set_speed(2.0)
    player.advance(10.0)
    player.advance(10.25)
    assert player.playback.position == pytest.approx(times[0] + 0.5)
    player.seek(1e6)
    player.advance(10.5)
    assert player.playback.speed == 0 and player.cycle.time == times[-1]


def test_unchanged_code_chooses_as_recorded_and_a_saved_playbook_shows_at_once(match, tmp_path):
    with closing(Recording(match.path)) as recording:
        cycle = recording.cycle(1.0)
        assert Rerun(recording, "default", {}).choices(cycle.time).intents == cycle.choices.intents

        (book := tmp_path / "book.py").write_text("def oops(")
        rerun = Rerun(recording, str(book), {})
        assert rerun.choices(cycle.time) is None and "SyntaxError" in rerun.problem
        book.write_text(STAND)
        assert rerun.choices(cycle.time).intents.play == "statues" and not rerun.problem


def test_a_bag_that_was_cut_anywhere_loses_at_most_its_last_chunk(match, tmp_path):
    whole = match.path.read_bytes()
    with closing(Recording(match.path)) as recording:
        times = cycle_times(recording)
    for share in (0.4, 0.7, 0.9):
        (cut := tmp_path / f"{share}.mcap").write_bytes(whole[: int(share * len(whole))])
        warnings = []
        with closing(Recording(cut, warn=warnings.append)) as recording:
            left = cycle_times(recording)
        assert left == times[: len(left)] and left[-1] > share * times[-1] - 1.5 * FLUSH_PERIOD
        assert len(warnings) == 1 and "cut short" in warnings[0]


def test_damage_costs_only_its_own_chunk(match, tmp_path):
    data = bytearray(match.path.read_bytes())
    data[len(data) // 2 : len(data) // 2 + 8] = bytes(8)
    (damaged := tmp_path / "damaged.mcap").write_bytes(data)
    warnings = []
    with closing(Recording(damaged, warn=warnings.append)) as recording, closing(Recording(match.path)) as whole:
        lost = set(cycle_times(whole)) - set(cycle_times(recording))
    assert 0 < max(lost) - min(lost) <= FLUSH_PERIOD
    assert len(warnings) == 1 and "damaged at" in warnings[0]


@pytest.mark.parametrize(("at", "damage"), [(0, bytes(64)), (0, b"\x55"), (0, b"\x02"), (2, b"\x01"), (6, b"\xff")])
def test_a_damaged_head_costs_no_more_than_its_chunk(tmp_path, at, damage):
    records = [Record(index / 4, RecordKind.VISION, bytes([index]) * 50) for index in range(40)]
    with BagWriter(tmp_path / "whole.mcap") as writer:
        for record in records:
            writer.write(record)
    data, warnings = bytearray((tmp_path / "whole.mcap").read_bytes()), []
    head = [each.start() for each in re.finditer(b"\x06.{36}\x04\0\0\0zstd", data, re.DOTALL)][5]
    data[head + at : head + at + len(damage)] = damage
    (tmp_path / "damaged.mcap").write_bytes(data)
    read = list(log.read(tmp_path / "damaged.mcap", warnings.append))
    assert set(read) <= set(records) and len(read) >= len(records) - 3 and len(set(read)) == len(read)
    assert len(warnings) == 1 and "is damaged after" in warnings[0]


def test_a_foreign_file_is_refused_with_the_cause(tmp_path):
    with (tmp_path / "camera.mcap").open("wb") as file:
        writer = Writer(file)
        writer.start("ros2")
        schema = writer.register_schema("std_msgs/msg/String", "ros2msg", b"string data")
        writer.add_message(writer.register_channel("/blue/world", "cdr", schema), 1, b"\0\1\0\0\1\0\0\0\0", 1)
        writer.finish()
    (tmp_path / "text.mcap").write_text("hello")
    (tmp_path / "head.mcap").write_bytes((tmp_path / "camera.mcap").read_bytes()[:20])
    causes = {"camera": "not of a match", "text": "not a bag", "head": "no messages", "absent": "cannot read"}
    for name, cause in causes.items():
        with pytest.raises(BadInput, match=cause):
            Recording(tmp_path / f"{name}.mcap")
    with pytest.raises(BadInput, match="none of the league's packets"):
        list(log.read(tmp_path / "camera.mcap"))


def test_a_message_of_an_earlier_release_gets_the_defaults_of_the_fields_that_it_lacks():
    intents = Intents(2.0, "attack", (Intent(3, Vec(1.0, 2.0), kick=Kick(4.0, True), role="striker"),))
    earlier = SimpleNamespace(
        id=1, name="soccer/msg/Intents", encoding="ros2msg", data=definitions.definition(Intents).encode()
    )
    earlier.data = earlier.data.replace(b"string role\n", b"")
    decode = definitions.stored_decoder(Intents, earlier)
    data = codec.encoder(Intents)(intents)
    assert decode(data) == intents._replace(robots=(intents.robots[0]._replace(role=""),))
    with pytest.raises(ValueError, match="does not fit"):
        decode(data[:30])


def test_every_recorded_value_survives_a_change_of_its_definition(match):
    world, game, intents, decision, plans = list(match.cycles.values())[30]
    for value in (world._replace(health=(RobotHealth(1, reason="é"),)), game, intents, decision, plans):
        kind = type(value)
        text = "# changed\n" + definitions.definition(kind)
        schema = SimpleNamespace(id=1, name=definitions.type_name(kind), encoding="ros2msg", data=text.encode())
        assert definitions.stored_decoder(kind, schema)(codec.encoder(kind)(value)) == value


def test_the_timeline_counts_each_foul_card_and_fault_once():
    finder, world = IncidentFinder(), World(0.0, DIVISION_B, Ball(Vec(0.0, 0.0)))
    for frame in range(100):
        them = TeamInfo("<b>", fouls=int(frame >= 10), yellow_cards=int(frame >= 20))
        game = GameState(Phase.RUNNING, Color.YELLOW, them=them)
        health = (RobotHealth(4, reason=f"battery at {14 - frame / 100:.1f} V"),) * (frame >= 30)
        finder.see_game(frame / 10, game)
        finder.see_world(frame / 10, world._replace(health=health), game)
    assert [(each.time, each.text, each.color) for each in finder.incidents] == [
        (0.0, "Running", None),
        (1.0, "Foul by <b>", Color.BLUE),
        (2.0, "Yellow card for <b>", Color.BLUE),
        (3.0, "Robot 4: battery at 13.7 V", None),
    ]


def test_automatic_bags_stay_within_their_budget_and_spare_a_renamed_one(tmp_path):
    budget = 400_000
    (kept := tmp_path / "final.mcap").write_bytes(bytes(budget))
    recorder = BagRecorder(tmp_path, budget)
    for index in range(1000):
        recorder.write([Record(index / 10, RecordKind.VISION, os.urandom(1000))])
        assert sum(bag.stat().st_size for bag in tmp_path.iterdir() if bag != kept) <= budget
    recorder.close()
    bags = sorted(set(tmp_path.iterdir()) - {kept}, key=lambda bag: bag.stat().st_mtime_ns)
    assert kept.exists() and len(bags) >= PARTS - 1 and not recorder.problem
    assert sum(len(list(log.read(bag, pytest.fail))) for bag in bags[:-1]) > 150


def test_a_folder_that_cannot_be_made_does_not_keep_the_team_from_playing(tmp_path):
    (tmp_path / "file").touch()
    recorder = BagRecorder(tmp_path / "file" / "bags", 1e6)
    recorder.write([Record(0.0, RecordKind.VISION, b"")])
    assert "cannot record in" in recorder.problem


FILL_THE_DISK = """
import os, resource, signal, sys
from monitor_node.recorder.bags import BagRecorder
from soccer_wire.log import Record, RecordKind
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
recorder = BagRecorder(sys.argv[1])
for index in range(100):
    recorder.write([Record(index, RecordKind.VISION, os.urandom(1000))])
recorder.close()
print(recorder.problem)
"""


def test_a_full_disk_ends_the_bag_and_leaves_it_readable(tmp_path):
    command = [sys.executable, "-B", "-c", FILL_THE_DISK, tmp_path / "full.mcap"]
    assert "stopped recording" in subprocess.run(command, capture_output=True, text=True, check=True).stdout
    times = [record.time for record in log.read(tmp_path / "full.mcap")]
    assert len(times) > 10 and times == list(range(len(times)))


def test_a_bag_is_never_overwritten_and_can_be_read_while_it_is_written(tmp_path):
    with BagWriter(tmp_path / "open.mcap") as writer:
        for frame in range(120):
            writer.write(Record(frame / 60, RecordKind.VISION, b"frame"))
        with closing(BagReader(writer.path)) as reader:
            assert reader.duration >= 2 - FLUSH_PERIOD - 0.05
        with pytest.raises(BadInput, match="never overwritten"):
            BagWriter(writer.path)
