"""The self-test passes a sound robot and names what is wrong with another; the kicker's fit finds a known curve."""

import math
import sys

import numpy as np
import pytest

from rigs.robot.rig import RobotRig
from robot_bridge_node.kicker import power
from robot_bridge_node.selftest import check_kicker, check_wheels
from robot_bridge_node.session import SerialSession
from robot_bridge_node.settings import Kicker, RobotSettings
from robot_bridge_node.step_response import step_response
from soccer_cli.calibrate.trials import fit_kicker
from soccer_cli.main import dispatch
from soccer_cli.selftest import check_steps
from soccer_core.orders import Kick
from soccer_core.settings import BadInput
from soccer_ros.graph import read_files
from soccer_wire.serial import Drive, Report


def failures(checks, damage=lambda report: report):
    """Returns the names of the checks that fail on a virtual robot whose reports pass through `damage`."""
    rig, link = RobotRig(), SerialSession()
    rig.wait(0.01)

    def hold(drive, seconds):
        reports = []
        for _ in range(round(seconds / 0.005)):
            reports += map(damage, link.receive(rig.step(), rig.now))
            if drive:
                rig.board.receive(link.send(drive, rig.now))
        return reports

    return [check.text.partition(":")[0] for check in checks(hold) if not check.passed]


def wheels(hold):
    return check_wheels(hold, RobotSettings())


def test_a_sound_robot_passes():
    assert failures(wheels) == failures(lambda hold: check_kicker(hold, False, 0.5)) == []


def test_a_reversed_encoder_is_named():
    def reversed_third(report):
        return report._replace(encoders=tuple(-at if wheel == 2 else at for wheel, at in enumerate(report.encoders)))

    assert failures(wheels, reversed_third) == ["wheel 2 at -125°"] * 2


def test_a_missing_watchdog_is_found():
    def driving_on_in_silence(hold):
        return wheels(lambda drive, seconds: hold(drive or Drive(wheels=(10.0,) * 4), seconds))

    assert failures(driving_on_in_silence) == ["watchdog"]


def test_a_kicker_that_never_charges_is_not_fired():
    assert failures(lambda hold: check_kicker(hold, True, 0.5), lambda r: r._replace(kicker_ready=False)) == ["kicker"]


def responding(speed):
    """Returns the response to a step to 20 rad/s, where `speed` gives the share of that by the time since the step."""
    times = np.arange(-0.02, 0.6, 1e-4)
    angles = np.cumsum(np.where(times > 0, 20 * speed(np.maximum(times, 0)), 0.0)) * 1e-4
    samples = zip(times[::50] * 1e6 % 2**32, angles[::50] * 1e3, strict=True)
    return step_response([Report(clock=round(time), encoders=(round(angle),)) for time, angle in samples], 0, 20.0)


def test_a_first_order_lag_has_the_textbooks_figures():
    response = responding(lambda time: 1 - np.exp(-time / 0.04))
    assert response.rise_time == pytest.approx(0.04 * math.log(9), abs=0.003) and response.overshoot < 0.011
    assert response.settling_time == pytest.approx(0.04 * math.log(20), abs=0.01)


def test_a_damping_ratio_of_a_half_overshoots_by_16_percent():
    damped = 40 * math.sqrt(0.75)
    response = responding(lambda t: 1 - np.exp(-20 * t) * (np.cos(damped * t) + 20 / damped * np.sin(damped * t)))
    assert response.overshoot == pytest.approx(0.163, abs=0.01)
    assert response.rise_time == pytest.approx(1.638 / 40, abs=0.003)
    assert response.settling_time == pytest.approx(5.29 / 40, abs=0.01)


def test_a_wheel_that_stands_or_rings_never_settles():
    assert str(responding(lambda time: 0 * time)) == "wheel 0: rise time never, overshoot 0%, settling time never"
    assert responding(lambda time: 1 - np.cos(60 * time)).settling_time == math.inf


def test_with_no_matplotlib_the_steps_are_still_measured_and_saved(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert failures(lambda hold: check_steps(hold, 4, 20.0, tmp_path / "step.png")) == []
    table = np.loadtxt(tmp_path / "step.csv", delimiter=",", skiprows=1)
    assert set(table[:, 0]) == {0, 1, 2, 3} and table[-1, 3] == pytest.approx(20, abs=0.5)
    assert "needs matplotlib" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--speed 20", "need --self-test step"),
        ("--self-test step --speed nan", "--speed must lie between 5 and wheels.top_speed"),
        ("--self-test step --plot step.csv", "--plot must end in"),
        ("--self-test step --plot nowhere/step.png", "there is no folder"),
        ("port:=udp://127.0.0.1:9 --self-test wheels", "only the serial protocol"),
    ],
)
def test_a_self_test_that_cannot_work_is_refused_before_anything_moves(capsys, words, cause):
    assert dispatch(["robot", "id:=3", *words.split()]) == 2 and cause in capsys.readouterr().err


def fitted(tmp_path, text):
    (tmp_path / "trials.csv").write_text(text)
    return fit_kicker(tmp_path / "trials.csv")


def test_the_fit_finds_a_known_curve_through_noise(tmp_path):
    speeds = np.repeat(np.arange(1.0, 7.0), 5)
    measured = speeds + np.random.default_rng(0).normal(0.0, 0.05, len(speeds))
    rows = [f"{0.05 + 0.06 * v + 0.012 * v * v},{m}" for v, m in zip(speeds, measured, strict=True)]
    curve = fitted(tmp_path, "\n".join(["power,speed", "0.02,0", *rows]))
    assert (curve.kicker, len(curve.trials)) == ("flat", 30) and curve.error == pytest.approx(0.05, abs=0.02)
    assert power(Kick(4.0), Kicker(flat=curve.coefficients)) == pytest.approx(0.482, abs=0.005)


def test_soccer_calibrate_turns_two_tables_into_a_file_that_robots_load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "chip.csv").write_text("Distance (m);Power\n1;0,2\n2;0,5\n3;1,0\n")
    (tmp_path / "flat.csv").write_text("power,speed\n0.2,2\n0.4,4\n0.6,6\n")
    assert dispatch(["calibrate", "chip.csv", "flat.csv"]) == 0
    values = read_files(["calibration.yaml"])["robot_bridge_3"]
    assert values == {"kicker.chip": (0.1, 0.0, 0.1), "kicker.flat": (0.0, 0.1, 0.0)}
    assert dispatch(["calibrate", "flat.csv", "flat.csv", "--output", "other.yaml"]) == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("power,speed\n20,2\n40,4\n60,5", "power must be a share, from 0 to 1, not 20"),
        ("power,distance\n.2,100\n.4,200\n.6,300", "distance must be in m"),
        ("power,speed\n.2,2\n.2,2.1\n.6,5", "three different powers"),
        ("power,speed\n.2,5\n.4,4\n.6,2", "does not rise"),
        ("power,speed,distance\n.2,5,1", "either speed"),
        ("power,speed\n#DIV/0!,1\n.2,2\n.4,4\n.6,5", "line 2: power must be a number"),
        (".2,2\n.4,4\n.6,5", "either speed"),
    ],
)
def test_a_table_that_cannot_be_right_is_refused(tmp_path, text, cause):
    with pytest.raises(BadInput, match=cause):
        fitted(tmp_path, text)
