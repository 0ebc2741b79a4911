"""The bridge's rules hold for every link: our own three, the example, and a user's that misbehaves."""

import math
import re
import struct
from pathlib import Path

import pytest

from robot_bridge_node.bridge import Bridge
from robot_bridge_node.link import Link, load_link
from robot_bridge_node.radio.link import BaseStationLink
from robot_bridge_node.serial_link import SerialLink
from robot_bridge_node.settings import RadioSettings, RobotSettings
from robot_bridge_node.simulated.link import SimulatorLink
from robot_bridge_node.udp_port import open_port
from soccer_core.geometry import ZERO, Vec
from soccer_core.orders import Command, Commands, Feedback, Kick
from soccer_core.settings import BadInput
from soccer_wire import radio, simulation
from soccer_wire.serial import Report, decode_drive, encode_report

ROOT = Path(__file__).parents[2]
EXAMPLE = str(ROOT / "examples/struct_link.py")
GO = Command(3, Vec(2.0, 0.0), kick=Kick(4.0), dribble=1.0)
EXAMPLE_STOP = bytes.fromhex("a5 03 0000 0000 0000 00 00 00 a8")

# Each link, and whether its bytes tell robot 3 to stop.
LINKS = {
    "serial": (lambda: SerialLink(RobotSettings(id=3)), lambda data: not any(decode_drive(data[1:-1]).wheels)),
    "simulator": (SimulatorLink, lambda data: simulation.decode_commands(data) == (Command(3),)),
    "radio": (lambda: BaseStationLink(RadioSettings()), lambda data: data == radio.zjunlict([radio.Order(3)])),
    "example": (lambda: load_link(EXAMPLE, RadioSettings()), lambda data: data == EXAMPLE_STOP),
}


class Driving:
    """A bridge that has just told robot 3 to drive, at time 0."""

    def __init__(self, name):
        make, self._is_stop = LINKS[name]
        self.dropped = []
        self.bridge = Bridge(make(), dropped=self.dropped.append)
        assert self.send(Commands(1, 1, (GO,)), 0.0) == "go"

    def send(self, commands, now):
        self._keep_serial_up(now)
        return self._meaning(self.bridge.command(commands, now))

    def cycle(self, now):
        self._keep_serial_up(now)
        return self._meaning(self.bridge.cycle(now))

    def _keep_serial_up(self, now):
        if isinstance(self.bridge.link, SerialLink):
            self.bridge.hear(encode_report(Report(clock=round(now * 1e6))), now)

    def _meaning(self, data):
        return "nothing" if not data else "stop" if self._is_stop(data) else "go"


@pytest.fixture(params=LINKS)
def driving(request):
    return Driving(request.param)


def test_silence_stops_within_100_ms_and_again_and_again(driving):
    period = driving.bridge.link.period
    assert driving.cycle(0.07) != "stop"
    assert [driving.cycle(now) for now in (0.1001 - period, 0.1, 0.5)] == ["stop"] * 3


@pytest.mark.parametrize(
    "commands",
    [
        Commands(1, 2),
        Commands(1, 2, (GO,), emergency_stop=True),
        Commands(1, 2, (GO._replace(spin=math.nan),)),
        Commands(1, 2, (GO._replace(velocity=Vec(9.0, 0.0)),)),
        Commands(1, 2, (GO, GO, GO)),
        Commands(1, 2, (GO._replace(id=16),)),
    ],
    ids=["left out", "emergency stop", "NaN", "too fast", "twins", "no such robot"],
)
def test_a_robot_with_no_sound_command_is_stopped_at_once(driving, commands):
    assert driving.send(commands, 0.02) == "stop"
    assert driving.send(Commands(1, 3, (GO,)), 0.04) == "go"


def test_old_commands_are_ignored_and_a_new_run_is_obeyed_at_once(driving):
    stamps = [(1, 1), (1, 0), (1, 9), (2, 0), (1, 10), (2, 1)]
    obeyed = [driving.send(Commands(*stamp, (GO,)), 0.01) == "go" for stamp in stamps]
    assert obeyed == [False, False, True, True, False, True]


def test_a_backlog_is_not_obeyed_but_the_live_commands_after_it_are(driving):
    assert {driving.send(Commands(1, sequence, (GO,)), 1.0) for sequence in range(2, 60)} == {"nothing"}
    assert [driving.send(Commands(1, 60 + step, (GO,)), 1.02 + step / 60) for step in range(6)][-1] == "go"


def test_noise_from_the_robots_stops_nothing(driving):
    driving.bridge.hear(b"\xff" * 300, 0.01)
    assert driving.send(Commands(1, 2, (GO,)), 0.02) == "go"


def test_a_forced_kick_reaches_a_link_once_until_it_is_asked_anew():
    bridge, fire = Bridge(load_link(EXAMPLE, RadioSettings())), Command(3, kick=Kick(8.0, forced=True))
    commands = [fire, fire, fire, Command(3), fire]
    powers = [bridge.command(Commands(1, step, (each,)), step / 60)[8] for step, each in enumerate(commands)]
    assert powers == [255, 0, 0, 0, 255]


def test_a_link_on_a_pi_gets_only_its_own_robot_and_stops_from_the_start():
    bridge = Bridge(load_link(EXAMPLE, RobotSettings(id=3)), only=3)
    assert bridge.cycle(0.0) == EXAMPLE_STOP
    assert bridge.command(Commands(1, 1, (GO._replace(id=2), Command(3))), 0.0) == EXAMPLE_STOP


def test_the_example_packs_a_command_and_finds_a_torn_reply_in_noise():
    bridge = Bridge(load_link(EXAMPLE, RadioSettings()))
    command = Command(5, Vec(1.0, -0.5), 2.0, Kick(2.0), 1.0)
    assert bridge.command(Commands(1, 1, (command,)), 0.0) == bytes.fromhex("a5 05 e803 0cfe c800 40 00 ff a6")
    for piece in ("a5 ff a5 05", "01 b8 3d", "a0 a5"):
        bridge.hear(bytes.fromhex(piece), 0.0)
    assert bridge.report(0.0).robots == (Feedback(5, has_ball=True, battery=15.8),)


class FragileLink(Link):
    """Fails on any speed over 1.27 m/s, and hands back whatever `answer` holds."""

    answer = ()

    def encode(self, commands, now):
        return b"".join(struct.pack("bb", each.id, round(100 * each.velocity.x)) for each in commands)

    def decode(self, data, now):
        return self.answer


def test_a_link_that_raises_stops_the_robots_and_says_why():
    dropped = []
    bridge = Bridge(FragileLink(), dropped=dropped.append)
    assert bridge.command(Commands(1, 1, (Command(1, Vec(1.0, 0.0)),)), 0.0) == bytes([1, 100])
    assert bridge.command(Commands(1, 2, (GO,)), 0.01) == bridge.cycle(0.02) == bytes([1, 0, 3, 0])
    assert len(dropped) == 1 and "the link failed with error: byte format requires" in dropped[0]


@pytest.mark.parametrize("answer", [None, [None], [Feedback(99)], [Feedback(1, battery="full")]])
def test_feedback_that_no_message_can_hold_is_dropped(answer):
    dropped, link = [], FragileLink()
    bridge, link.answer = Bridge(link, dropped=dropped.append), answer
    bridge.hear(b"", 0.0)
    assert bridge.report(0.0) is None and len(dropped) == 1


def test_a_change_in_feedback_is_reported_at_once_and_the_rest_now_and_then():
    link, idle, holding = FragileLink(), Feedback(1), Feedback(1, has_ball=True)
    bridge = Bridge(link)

    def report(answer, now):
        link.answer = answer
        bridge.hear(b"", now)
        return (feedbacks := bridge.report(now)) and feedbacks.robots

    assert report([idle, Feedback(2)] * 20, 0.0) == (idle, Feedback(2))
    assert report([idle, Feedback(2)], 0.02) is None
    assert report([holding], 0.04) == (holding, Feedback(2))
    assert report([holding], 0.06) is None
    assert report([holding], 0.12) == (holding,)
    assert report([], 1.0) is None


def test_the_manuals_link_passes_the_manuals_test(tmp_path, monkeypatch):
    link, test = re.findall(r"```python\n(.*?)```", (ROOT / "docs/links.md").read_text(), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    Path("my_link.py").write_text(link)
    exec(test + "\ntest_a_robot_drives_and_then_stops()", {})


HEAD = "from robot_bridge_node.link import Link\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "there is no link file"),
        (HEAD, "must define one subclass of robot_bridge_node.link.Link, not 0"),
        (HEAD + "class A(Link): pass\nclass B(Link): pass", "not 2"),
        (HEAD + "class A(Link): pass", "abstract method.*encode"),
        (HEAD + "\nundefined", "line 3: NameError"),
        (HEAD + "class A(Link):\n period = 0.5\n encode = None", "period must lie between 0.001 and 0.05 s"),
    ],
)
def test_a_wrong_link_file_is_refused_with_its_cause(tmp_path, text, cause):
    if text:
        (tmp_path / "mine.py").write_text(text)
    with pytest.raises(BadInput, match=cause):
        load_link(str(tmp_path / "mine.py"), RadioSettings())


@pytest.mark.parametrize("name", ["udp://127.0.0.1", "udp://127.0.0.1:99999", "udp://:5000", "UDP:5000"])
def test_a_wrong_udp_port_is_refused(name):
    with pytest.raises(BadInput, match="udp://HOST:PORT"):
        open_port(name, 0)


@pytest.mark.parametrize("period", [1 / 30, 1 / 100])
def test_in_a_simulator_a_spinning_robot_keeps_its_direction_over_the_ground(period):
    link = SimulatorLink()
    for step in range(100):
        (sent,) = simulation.decode_commands(link.encode([GO._replace(spin=10.0)], step * period))
    travel = sum((sent.velocity.rotated(10.0 * period * (step + 0.5) / 50) for step in range(50)), ZERO)
    assert travel.angle == pytest.approx(0.0, abs=1e-4)


def test_a_simulators_robots_are_left_alone_after_a_second_of_stops():
    driving = Driving("simulator")
    assert [driving.cycle(now) for now in (0.1, 1.0, 1.2)] == ["stop", "stop", "nothing"]
