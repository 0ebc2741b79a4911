"""`soccer replay`."""

import json

import pytest
from league.packets import GEOMETRY, camera_frame

from simulator_node.settings import SimulatorSettings
from soccer_cli.main import dispatch
from soccer_cli.replay import Replay
from soccer_core.league import Color
from soccer_match.game import Fixture, prepare
from soccer_wire import log, vision
from soccer_wire.log import LogWriter, Record, RecordKind
from tracker_node.tracker import Tracker


def replayed(capsys, *words):
    assert dispatch(["replay", "--json", *map(str, words)]) == 0
    out, err = capsys.readouterr()
    return json.loads(out), err


def test_the_real_cameras_ball_stays_put_and_the_departed_robot_is_dropped(shared_data, capsys):
    report, _ = replayed(capsys, shared_data / "recordings/lab-real-camera.log.gz")
    (robot,) = report["robots"]
    assert report["ball"]["reach"] < 0.005
    assert (robot["color"], robot["id"], robot["appearances"], robot["present_at_end"]) == ("yellow", 1, 1, False)


def test_four_cameras_give_sixteen_robots_and_one_ball(shared_data, capsys):
    report, _ = replayed(capsys, shared_data / "recordings/grsim-four-cameras.log.gz")
    assert len(report["robots"]) == 16
    assert all(each["appearances"] == 1 and each["present_at_end"] for each in [report["ball"], *report["robots"]])


def test_a_cut_log_with_rubbish_in_it_is_tracked_and_drawn(tmp_path, capsys):
    path = tmp_path / "match.log"
    with LogWriter(path) as writer:
        writer.write(Record(0.0, RecordKind.REFEREE, b""))
        for frame in range(60):
            writer.write(Record(frame / 60, RecordKind.VISION, vision.encode(camera_frame(frame), GEOMETRY)))
    path.write_bytes(path.read_bytes()[:-5])
    report, warning = replayed(capsys, path, "--plot", tmp_path / "tracks.png")
    assert (report["packets"]["vision"], report["dropped"]) == (59, {"incomplete referee packet": 1})
    assert report["ball"]["end"] == pytest.approx([1.0, 0.5], abs=0.001)
    assert "cut short" in warning and (tmp_path / "tracks.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name", ["notes.txt", "missing.log", "."])
def test_what_is_no_log_gets_one_line(tmp_path, capsys, name):
    (tmp_path / "notes.txt").write_text("kick-off at nine, bring batteries")
    assert dispatch(["replay", str(tmp_path / name)]) == 2
    assert capsys.readouterr().err.count("\n") == 1


def test_a_recorded_match_replays_to_the_same_tracks(tmp_path):
    """The same as those of a tracker that watched the match itself, but for the packets' 32-bit numbers."""
    watcher, watched = Tracker(), []
    with LogWriter(tmp_path / "match.log.gz") as writer:
        game = prepare(Fixture(SimulatorSettings(seed=1)), log=writer)
        watcher.set_geometry(game.simulator.geometry)
        blue = next(team for team in game.teams if team.color is Color.BLUE)
        answer = blue.answer
        blue.answer = lambda detections: (watched.append(watcher.observe(detections)), answer(detections))[1]
        while game.simulator.time < 10:
            game.step()
    replayed = list(Replay().worlds(log.read(tmp_path / "match.log.gz")))
    settled = [world for world in watched if world and world.time > 3]
    assert len(settled) > 400 and max(world.ball.velocity.length for world in settled) > 1
    for world in settled:
        again = min(replayed, key=lambda each: abs(each.time - world.time))
        assert abs(again.time - world.time) < 1e-9  # a log keeps nanoseconds
        for one, other in zip(
            (world.ball, *world.friends, *world.foes), (again.ball, *again.friends, *again.foes), strict=True
        ):
            assert one.position.distance(other.position) < 0.002
