"""Commands on their way to a simulator."""

import math

import pytest

from robot_bridge_node.simulated.bridge import SimulatedBridge
from soccer_core.geometry import ZERO, Vec
from soccer_core.orders import Command, Commands, Feedback, Kick

DRIVE = Command(3, Vec(2.0, 0.0), kick=Kick(4.0), dribble=1.0)


def test_old_commands_are_ignored_and_a_new_run_is_obeyed_at_once():
    bridge = SimulatedBridge()
    stamps = [(7, 5), (7, 5), (7, 4), (7, 9), (2, 0), (7, 10), (2, 1)]
    obeyed = [bridge.relay(Commands(*stamp, (DRIVE,)), 0.0) is not None for stamp in stamps]
    assert obeyed == [True, False, False, True, True, False, True]


@pytest.mark.parametrize("period", [1 / 30, 1 / 100])
def test_a_spinning_robot_keeps_its_direction_over_the_ground(period):
    bridge = SimulatedBridge()
    for sequence in range(100):
        (sent,) = bridge.relay(Commands(1, sequence, (DRIVE._replace(spin=10.0),)), sequence * period)
    travel = sum((sent.velocity.rotated(10.0 * period * (step + 0.5) / 50) for step in range(50)), ZERO)
    assert travel.angle == pytest.approx(0.0, abs=1e-4)


def test_silence_stops_the_robots_again_and_again():
    bridge = SimulatedBridge()
    bridge.relay(Commands(1, 1, (DRIVE,)), 0.0)
    assert [bridge.watch(now) for now in (0.09, 0.11, 0.5, 5.0)] == [[], [Command(3)], [Command(3)], []]


@pytest.mark.parametrize(
    "commands",
    [Commands(1, 2), Commands(1, 2, (DRIVE,), emergency_stop=True), Commands(1, 2, (DRIVE._replace(spin=math.nan),))],
    ids=["left out", "emergency stop", "NaN"],
)
def test_a_robot_with_no_sound_command_is_stopped(commands):
    bridge = SimulatedBridge()
    assert bridge.relay(Commands(1, 1, (DRIVE,)), 0.0) == [DRIVE]
    assert bridge.relay(commands, 0.02) == [Command(3)]


def test_our_planner_is_heard_again_when_a_stray_one_has_gone():
    bridge = SimulatedBridge()
    stamps = [(7, 1, 0.0), (2, 0, 0.01), (7, 2, 0.02), (7, 9, 0.15)]
    obeyed = [bridge.relay(Commands(run, sequence, (DRIVE,)), now) is not None for run, sequence, now in stamps]
    assert obeyed == [True, True, False, True]


def test_a_change_in_feedback_is_reported_at_once_and_the_rest_now_and_then():
    bridge, idle, holding = SimulatedBridge(), Feedback(1), Feedback(1, has_ball=True)
    assert bridge.report([idle, Feedback(2)], 0.0).robots == (idle, Feedback(2))
    assert bridge.report([idle, Feedback(2)], 0.02) is None
    assert bridge.report([holding], 0.04).robots == (holding, Feedback(2))
    assert bridge.report([holding], 0.06) is None
    assert bridge.report([holding], 0.12).robots == (holding,)
    assert bridge.report([], 1.0) is None
