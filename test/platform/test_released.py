"""The two promises: programs written for the release e0cec83 keep working, and what it stored still opens.

The samples were copied from that release's manual, or written by its own code. They must never be edited.
"""

import json
import runpy
import shutil
from collections import Counter
from operator import attrgetter
from pathlib import Path
from pkgutil import resolve_name

import numpy as np
import pytest
from cobs import cobs

from camera_node.colors import Label, read_table, to_ycc
from rigs import surface
from soccer_cli.main import dispatch
from soccer_cli.scene import Scene
from soccer_core.game import Phase
from soccer_core.league import Color
from soccer_core.settings import describe
from soccer_ros import graph
from soccer_wire import commands, log, referee, serial, vision
from strategy_node.playbook import play

SAMPLES = Path(__file__).parents[1] / "samples" / "e0cec83"


def stored(name):
    return json.loads((SAMPLES / name).read_text())


@pytest.fixture
def users_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLES, tmp_path / "mine"))


def test_the_tutorials_playbook_passes_the_tutorials_test(users_folder):
    runpy.run_path("test_my_plays.py")["test_the_poacher_takes_the_far_corner"]()


def test_the_manuals_scene_plays_and_is_drawn(users_folder):
    runpy.run_path("scene.py")
    assert Path("save.png").read_bytes().startswith(b"\x89PNG")


def fields(value, path=""):
    """The path of every field in some JSON, and whether it holds a number, text, a list or an object."""
    if isinstance(value, dict):
        return {(path, dict)}.union(*(fields(each, f"{path}.{key}") for key, each in value.items()))
    if isinstance(value, list):
        return {(path, list)}.union(*(fields(each, f"{path}[]") for each in value))
    return set() if value is None else {(path, str if isinstance(value, str) else float)}


def test_a_match_takes_the_manuals_playbook_and_parameters_and_keeps_its_json_fields(users_folder, capsys):
    words = "match --blue my_plays.py --yellow rush --params parameters.yaml --params calibration.yaml --duration 4"
    assert dispatch([*words.split(), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["version"] == 1 and result["played"] == pytest.approx(4, abs=0.05)
    assert fields(stored("match.json")) <= fields(result)


def test_a_replay_finds_the_same_match_and_keeps_its_json_fields(capsys):
    assert dispatch(["replay", str(SAMPLES / "match.log.gz"), "--json"]) == 0
    result, then = json.loads(capsys.readouterr().out), stored("replay.json")
    assert fields(then) <= fields(result)
    for name in ("version", "packets", "dropped", "cameras", "field", "referee"):
        assert result[name] == then[name]


def test_a_log_opens_whole_with_our_commands():
    decoders = {3: referee.decode, 4: lambda data: vision.decode(data, 0.0), 7301: commands.decode}
    packets = [(kind, decoders[kind](data)) for _, kind, data in log.read(SAMPLES / "match.log.gz", pytest.fail)]
    assert Counter(kind for kind, _ in packets) == {3: 256, 4: 1519, 7301: 1504}
    sent = [packet for kind, packet in packets if kind == 7301]
    assert Counter(color for color, _ in sent) == {Color.BLUE: 752, Color.YELLOW: 752}
    assert max(robot.velocity.length for _, each in sent for robot in each.robots) == pytest.approx(3.1803, abs=1e-3)


@pytest.mark.parametrize(
    ("file", "node", "values"),
    [
        ("parameters.yaml", "tracker", {"limits.speed": 2.5}),
        ("parameters.yaml", "robot_bridge_3", {"kicker.flat": (0.0, 0.13, 0.0)}),
        ("venue.yaml", "ssl_vision", {"vision_hosts": "10.0.0.11, 10.0.0.12"}),
        ("venue.yaml", "referee", {"referee_host": "10.0.0.10"}),
        ("radio.yaml", "radio", {"port": "/dev/ttyUSB0", "baud": 115200, "format": "zjunlict"}),
        ("camera.yaml", "camera_3", {"colors": "/home/pi/hall.json", "mount.pitch": 0.35}),
        ("robot.yaml", "robot_bridge_0", {"wheels.angles": (55.0, 125.0, -125.0, -55.0), "dribbler.resistance": 1.2}),
        ("calibration.yaml", "tracker", {"limits.speed": 2.6413, "limits.acceleration": 3.6156, "delay": 0.0472}),
        ("kicker.yaml", "robot_bridge_5", {"kicker.flat": (0.077502, 0.038023, 0.014118)}),
    ],
)
def test_parameter_files_and_calibrations_give_their_values(file, node, values):
    assert graph.read_files([str(SAMPLES / file)])[node].items() >= values.items()


def test_the_manuals_kicker_table_gives_the_same_curve(users_folder):
    assert dispatch(["calibrate", "flat.csv", "--output", "again.yaml"]) == 0
    assert graph.read_files(["again.yaml"]) == graph.read_files(["kicker.yaml"])


def test_a_colour_table_still_knows_the_grey_carpet_that_it_was_taught():
    carpet_and_ball = np.array([[(110, 105, 100), (20, 110, 245)]], np.uint8)
    assert read_table(SAMPLES / "hall.json").segment(to_ycc(carpet_and_ball)).tolist() == [[Label.GREEN, Label.ORANGE]]


@pytest.mark.parametrize("kind", ["drive", "report"])
def test_serial_frames_are_read_and_written_as_before(kind):
    sample = stored("serial.json")[kind]
    line = bytes.fromhex(sample["line"])
    value = getattr(serial, f"decode_{kind}")(line.strip(b"\0"))
    for name, expected in sample["fields"].items():
        assert getattr(value, name) == pytest.approx(expected), name
    content, written = (cobs.decode(each.strip(b"\0")) for each in (line, getattr(serial, f"encode_{kind}")(value)))
    assert written.startswith(content[:-2])  # version 1 may gain fields just before the CRC


def accepts(present, released):
    """Whether every call that suited the `released` signature suits the `present` one."""
    optional = {each.strip("*="): each.endswith("=") for each in present.split()}
    was_optional = {each.strip("*="): each.endswith("=") for each in released.split()}
    now, then = ([each.strip("=") for each in text.split() if each[0] != "*"] for text in (present, released))
    return (
        now[: len(then)] == then
        and optional.keys() >= was_optional.keys()
        and all(optional[name] for name in optional if was_optional.get(name, True))
    )


def test_every_python_name_is_at_its_path_with_its_arguments():
    broken = []
    for name, released in stored("surface.json")["python"].items():
        try:
            present = surface.signature(resolve_name(name))
        except (ImportError, AttributeError):
            broken.append(f"{name} is gone")
            continue
        if released is not None and (present is None or not accepts(present, released)):
            broken.append(f"{name} took ({released}), and now takes ({present})")
    assert not broken


def test_a_play_finds_every_member_of_the_view():
    members = """ball friends foes field game time players flight.end chaser their_chaser we_attack focus danger threats
        phase_time memory canvas interceptions.friends interceptions.foes"""
    seen = []

    @play(Phase.RUNNING)
    def look(view):
        ours, theirs = view.interceptions.friends[1], view.interceptions.foes[2]
        seen.append((attrgetter(*members.split())(view), ours.time < theirs.time, ours.point))
        return []

    Scene(blue={1: (-0.5, 0.0)}, yellow={2: (3.0, 0.0)}, playbook=[look]).play(seconds=0.1)
    assert seen[-1][1:] == (True, pytest.approx((0.0, 0.0), abs=0.1))


def test_every_flag_launch_argument_topic_and_message_field_is_still_there():
    assert not set(stored("surface.json")["facts"]) - set(surface.facts())


def test_every_parameter_takes_the_values_that_it_took():
    members = (*graph.CONTROL, *graph.AROUND, *(each.numbered(3) for each in graph.ON_ROBOT))
    known = {member.name: {each.name: each for each in describe(member.settings_class())} for member in members}
    for node, parameters in stored("surface.json")["parameters"].items():
        for name, (default, *others) in parameters.items():
            setting = known[node][name]
            assert isinstance(default, list if isinstance(setting.default, tuple) else type(setting.default)), name
            for value in (default, *others):
                setting.parse(value)
