"""The self-test passes a sound robot and names what is wrong with another; the kicker's fit finds a known curve."""

import numpy as np
import pytest

from rigs.robot.rig import RobotRig
from robot_bridge_node.kicker import power
from robot_bridge_node.selftest import check_kicker, check_wheels
from robot_bridge_node.session import SerialSession
from robot_bridge_node.settings import Kicker, RobotSettings
from simulator_node.stm32 import firmware
from soccer_cli.calibrate.trials import fit_kicker
from soccer_cli.main import dispatch
from soccer_core.orders import Kick
from soccer_core.settings import BadInput
from soccer_ros.graph import read_files


def failures(checks, damage=lambda report: report):
    """On a stand: the body stays where it is."""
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


def test_a_missing_watchdog_is_found(monkeypatch):
    monkeypatch.setattr(firmware, "WATCHDOG", 10**9)
    assert failures(wheels) == ["watchdog"]


def test_a_kicker_that_never_charges_is_not_fired():
    assert failures(lambda hold: check_kicker(hold, True, 0.5), lambda r: r._replace(kicker_ready=False)) == ["kicker"]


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
