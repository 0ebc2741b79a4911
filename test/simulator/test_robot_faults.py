"""What each fault does to a robot of the built-in field, and the ways of giving one."""

import pytest

from simulator_node.fault_settings import FaultSettings, parse_schedule
from simulator_node.faults import FaultInjector
from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from simulator_node.truth import Player
from soccer_core.faults import RobotFault
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Color
from soccer_core.orders import Command, Commands, Kick
from soccer_core.parameter_files import configured, read_parameters
from soccer_core.settings import BadInput
from soccer_match.scene import Scene

BLUE = Color.BLUE
AT_MOUTH, AWAY = Vec(0.097, 0.0), Vec(0.0, 2.5)
FORWARD = Command(0, Vec(1.0, 0.0))


def field(fault=None, ball=AWAY, **options):
    simulator = Simulator(SimulatorSettings(preset="ideal", **options))
    simulator.place_ball(ball)
    simulator.place_robot(BLUE, 0, ZERO)
    if fault:
        simulator.break_robot(BLUE, 0, fault)
    simulator.advance(0.2)
    return simulator


def run(simulator, seconds, command, turning=False):
    """Returns the replies."""
    replies = []
    for _ in range(round(seconds * 100)):
        replies += simulator.command(BLUE, Commands(0, 0, (command,)), turning).robots
        simulator.advance(0.01)
    return replies


def robot(simulator):
    return simulator.truth.robots[BLUE, 0]


@pytest.mark.parametrize(("fault", "replies"), [("radio_dead", 0), ("wheels_blocked", 100)])
def test_a_robot_that_cannot_drive_stays_put_until_it_is_repaired(fault, replies):
    simulator = field(fault)
    assert len(run(simulator, 1.0, FORWARD._replace(spin=2.0))) == replies
    simulator.drive(BLUE, FORWARD)
    simulator.advance(0.05)
    assert robot(simulator)[:2] == (ZERO, 0.0)
    simulator.repair_robot(BLUE, 0)
    run(simulator, 0.5, FORWARD)
    assert robot(simulator).velocity == pytest.approx((1.0, 0.0))


def test_a_lossy_radio_loses_its_share():
    assert len(run(field("radio_lossy"), 10.0, Command(0))) == pytest.approx(300, abs=45)


def test_a_weak_wheel_slows_the_robot_and_turns_it():
    simulator = field("wheel_weak")
    run(simulator, 0.5, FORWARD)
    assert robot(simulator).velocity.length == pytest.approx(0.89, abs=0.02)
    assert robot(simulator).spin == pytest.approx(1.14, abs=0.02)


def test_a_sagging_battery_halves_the_drive_and_shows_in_the_reply():
    simulator = field("battery_sagging")
    assert run(simulator, 0.4, Command(0, Vec(3.0, 0.0)))[-1].battery == 12.8
    assert robot(simulator).velocity.x == pytest.approx(0.9)
    run(simulator, 1.0, Command(0, Vec(3.0, 0.0)))
    assert robot(simulator).velocity.x == pytest.approx(2.0)


@pytest.mark.parametrize(
    ("fault", "kick", "fires"),
    [
        (None, Kick(4.0), True),
        ("kicker_dead", Kick(4.0, forced=True), False),
        ("kicker_dead", Kick(4.0, chip=True), False),
        ("kicker_slow", Kick(4.0), False),
        ("no_chip", Kick(4.0, chip=True), False),
        ("no_chip", Kick(4.0), True),
        ("sensor_stuck_off", Kick(4.0), False),
        ("sensor_stuck_off", Kick(4.0, forced=True), True),
    ],
)
def test_which_kicks_fire(fault, kick, fires):
    simulator = field(fault, AT_MOUTH)
    run(simulator, 0.2, Command(0, kick=kick))
    assert (simulator.truth.ball.velocity.length > 1.0) == fires


def test_a_slow_kicker_says_that_it_is_charging_and_fires_in_the_end():
    simulator = field("kicker_slow", AT_MOUTH)
    assert not any(reply.kicker_ready for reply in run(simulator, 14.7, Command(0, kick=Kick(4.0))))
    run(simulator, 0.2, Command(0, kick=Kick(4.0)))
    assert simulator.truth.ball.velocity.length > 1.0


def test_a_sensor_that_is_stuck_on_fires_the_kicker_into_the_air():
    simulator = field("sensor_stuck_on")
    assert all(reply.has_ball for reply in run(simulator, 0.05, Command(0, kick=Kick(4.0))))
    assert simulator.sensed(BLUE)[0].has_ball
    assert not robot(simulator).has_ball
    assert not robot(simulator).kicker_ready


def test_the_leagues_packets_kick_whatever_the_sensor_reads():
    simulator = field("sensor_stuck_off", AT_MOUTH)
    assert not any(reply.has_ball for reply in run(simulator, 0.2, Command(0, kick=Kick(4.0)), turning=True))
    assert simulator.truth.ball.velocity.length > 1.0


@pytest.mark.parametrize("fault", [None, "dribbler_dead"])
def test_only_a_working_dribbler_takes_the_ball_backward(fault):
    simulator = field(fault, AT_MOUTH)
    run(simulator, 1.0, Command(0, Vec(-0.05, 0.0), dribble=1.0))
    assert robot(simulator).has_ball == (fault is None)


@pytest.mark.parametrize("fault", ["wheels_blocked", "wheel_weak", "kicker_dead", "no_chip", "dribbler_dead", "unseen"])
def test_a_fault_that_a_robot_cannot_sense_is_not_in_its_reply(fault):
    assert run(field(fault), 0.1, FORWARD) == run(field(), 0.1, FORWARD)


def test_an_unseen_robot_is_in_no_frame_but_still_drives():
    simulator = field("unseen")
    run(simulator, 0.5, FORWARD)
    frames = simulator.advance(0.05)
    assert [(len(frame.balls), frame.blue) for frame in frames] == [(1, ())] * 3
    assert robot(simulator).position.x > 0.3


def test_a_parameter_file_schedules_faults(tmp_path):
    file = tmp_path / "faults.yaml"
    file.write_text(
        "simulator:\n  ros__parameters:\n    faults.schedule: Blue 0 no chip from 1 to 2.5, blue 0 unseen,\n"
    )
    values = read_parameters([file], {"simulator": SimulatorSettings})["simulator"]
    simulator, seen = field(faults=configured(SimulatorSettings, values).faults), []
    for _ in range(3):
        seen.append(simulator.faults[BLUE, 0])
        run(simulator, 1.5, Command(0))
    assert seen == [{"unseen"}, {"unseen", "no_chip"}, {"unseen"}]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("blue 3 kiker_dead", "did you mean 'kicker_dead'"),
        ("red 3 unseen", "unknown colour 'red'"),
        ("blue 16 unseen", "between 0 and 15"),
        ("blue unseen", "cannot read"),
        ("blue 3 unseen from -1", "cannot read"),
        ("blue 3 unseen from 2,5", "cannot read '5'"),
        ("blue 3 unseen from 5 to 5", "must end after it starts"),
    ],
)
def test_a_bad_schedule_is_refused_with_its_cause(text, cause):
    with pytest.raises(BadInput, match=cause):
        configured(SimulatorSettings, {"faults.schedule": text})


def test_a_schedule_may_span_lines():
    assert [each.end for each in parse_schedule("blue 1 unseen to 3\nyellow 2 radio-dead to 4;")] == [3.0, 4.0]


def test_a_scene_breaks_and_repairs_robots():
    scene = Scene(blue={1: (-1.0, 0.0)}, yellow={2: (1.0, 0.0)}, playbook=None, faults={1: "radio_dead"})
    scene.break_robot(1, RobotFault.NO_CHIP)
    scene.break_robot(2, "unseen", Color.YELLOW)
    scene.repair_robot(1, "radio_dead")
    assert scene.simulator.faults == {(BLUE, 1): {"no_chip"}, (Color.YELLOW, 2): {"unseen"}}
    with pytest.raises(BadInput, match="no blue robot 7"):
        scene.break_robot(7, "unseen")


def history(seed, ids):
    """Returns the faults that are present, at every tenth second of 2000."""
    injector, present = FaultInjector(SimulatorSettings(preset="tournament"), seed), []
    for time in range(0, 2000, 10):
        injector.update(time, [Player(BLUE, id) for id in ids])
        present.append(injector.present)
    return present


def test_a_tournament_draws_every_fault_at_its_rate_and_by_the_seed_alone():
    whole, without_5 = history(1, range(6)), history(1, range(5))
    assert {fault for present in whole for faults in present.values() for fault in faults} == set(RobotFault)
    at_once = sum(len(faults) for present in whole for faults in present.values()) / len(whole)
    assert at_once == pytest.approx(6 * 0.5 / 60 * FaultSettings().duration, rel=0.3)
    assert without_5 == [{key: faults for key, faults in present.items() if key.id != 5} for present in whole]
    assert history(2, range(6)) != whole
