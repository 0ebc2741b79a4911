"""The Pi's log of each cycle: what it holds, and that it keeps to its budget and never stops the robot."""

import csv

import pytest

from rigs.robot.rig import ID, RobotRig
from robot_bridge_node.settings import TelemetrySettings
from robot_bridge_node.telemetry import TelemetryLog
from soccer_core.geometry import Vec
from soccer_core.orders import Command
from soccer_core.settings import BadInput
from soccer_wire.serial import Drive, Report


def rows(folder):
    files = sorted(folder.glob(f"robot-{ID}-*.csv"))
    return [row for file in files for row in csv.DictReader(file.read_text().splitlines())]


def test_each_cycle_has_a_row_with_its_command_and_its_report(tmp_path):
    rig, log = RobotRig(), TelemetryLog(TelemetrySettings(str(tmp_path / "new")), ID)
    rig.link.on_cycle = log.add
    rig.hold(Command(ID, Vec(1.0, 0.0)), 0.6)
    rig.up = lambda data: b""
    rig.wait(0.02)
    log.close()
    *driving, _, silent = rows(tmp_path / "new")
    before, last = driving[-11], driving[-1]
    assert len(driving) == 60 and (last["forward"], silent["battery"]) == ("1", "") and None not in last
    speed = (float(last["angle_0"]) - float(before["angle_0"])) / (float(last["clock"]) - float(before["clock"]))
    assert speed == pytest.approx(float(last["wheel_0"]), rel=0.02) == pytest.approx(-32.8, rel=0.03)


def test_the_oldest_rows_go_so_that_all_runs_together_keep_to_the_budget(tmp_path):
    others = [tmp_path / "notes.csv", tmp_path / "robot-13-000001.csv"]
    for file in others:
        file.write_text("precious")
    for run in range(3):
        log = TelemetryLog(TelemetrySettings(str(tmp_path), budget=0.1), ID)
        for cycle in range(1000):
            log.add(0.0, Command(ID, spin=1000 * run + cycle), Drive(), Report())
        log.close()
    kept = [int(row["spin"]) for row in rows(tmp_path)]
    assert 80_000 < sum(file.stat().st_size for file in tmp_path.glob(f"robot-{ID}-*")) <= 100_000
    assert kept == list(range(kept[0], 3000)) and all(file.exists() for file in others)


def test_a_folder_that_fails_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(BadInput, match=r"cannot write .*file"):
        TelemetryLog(TelemetrySettings(str(tmp_path / "file/logs")), ID)
    log = TelemetryLog(TelemetrySettings(str(tmp_path / "gone")), ID)
    (tmp_path / "gone").rmdir()
    log.add(0.0, Command(ID), Drive(), None)
    log.close()
    assert log.problem.startswith(f"cannot write telemetry to {tmp_path}/gone")
