"""The C firmware: under the sanitizers, on an emulated Cortex-M4 with the real bridge, and in a team's play."""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from rigs.robot.match import BridgedField
from robot_bridge_node.selftest import wheel_speeds
from robot_bridge_node.settings import RobotSettings
from simulator_node.settings import SimulatorSettings
from soccer_cli.selftest import Cable
from soccer_core.league import Color
from soccer_match.game import Fixture, prepare
from soccer_wire.serial import Drive

ROOT = Path(__file__).parents[2]


def make(folder, target):
    return ["make", "--silent", "-C", ROOT / "firmware", f"BUILD={folder}", target]


def test_the_core_builds_with_no_warning_and_passes_its_tests_under_the_sanitizers(tmp_path):
    result = subprocess.run(make(tmp_path, "test"), capture_output=True, text=True, check=False)
    assert result.returncode == 0 and "tests passed" in result.stdout, result.stderr


def test_six_copies_of_the_firmware_kick_off_and_score(tmp_path):
    match = prepare(Fixture(SimulatorSettings()))
    del match.teams[1]
    for id in match.simulator.truth.team(Color.YELLOW):
        match.simulator.remove_robot(Color.YELLOW, id)
    with BridgedField(match, tmp_path / "ports") as field:
        while not match.statistics.summary(Color.BLUE)["goals"]:
            assert match.simulator.time < 40
            match.step()
    assert field.faults.keys() <= {"", "no link to the STM32"}  # the second, before the first report


@pytest.fixture(scope="module")
def emulated_port(tmp_path_factory):
    """The serial port of the firmware's image, running in QEMU."""
    if not (shutil.which("arm-none-eabi-gcc") and shutil.which("qemu-system-arm")):
        pytest.skip("needs gcc-arm-none-eabi and qemu-system-arm")
    command = make(tmp_path_factory.mktemp("image"), "run")
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, start_new_session=True) as qemu:
        try:
            port = re.search(r"/dev/pts/\d+", qemu.stdout.readline().decode())[0]
            yield port
        finally:
            os.killpg(qemu.pid, signal.SIGKILL)


@pytest.mark.live
@pytest.mark.parametrize(
    ("test", "line"),
    [("wheels", "ok     watchdog"), ("chip", "ok     chip kick at power 0.1: 1 fired"), ("step", "wrote step-3.png")],
)
def test_the_self_test_passes_on_the_emulated_board(emulated_port, tmp_path, test, line):
    command = [sys.executable, "-m", "soccer_cli", "robot", "id:=3", f"port:={emulated_port}", "--self-test", test]
    result = subprocess.run(command, cwd=tmp_path, input="", capture_output=True, text=True, check=False)
    assert result.returncode == 0 and line in result.stdout, result.stdout + result.stderr


@pytest.mark.live
def test_the_emulated_wheels_stop_when_the_link_is_cut(emulated_port):
    fast = Drive(wheels=(40.0, -40.0, 40.0, -40.0))
    with closing(Cable(RobotSettings(port=emulated_port))) as cable:
        cable.connect()
        assert wheel_speeds(cable.hold(fast, 0.6)[-20:])[:4] == pytest.approx(fast.wheels, abs=1.0)
        reports = cable.hold(None, 1.0)
    last_accepted = [each for each in reports if each.accepted == reports[-1].accepted]
    # By the board's own clock, at 5 ms a report: it drives on for 100 ms, and has braked 150 ms later.
    assert wheel_speeds(last_accepted[12:16])[:4] == pytest.approx(fast.wheels, abs=1.0)
    assert wheel_speeds(last_accepted[22:26])[0] < 35
    assert wheel_speeds(last_accepted[50:])[:4] == pytest.approx([0.0] * 4, abs=1.0)
