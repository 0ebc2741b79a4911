"""The port, on real pseudo-terminals. The list of USB devices is a stand-in, so no real device is touched."""

import errno
import os
import select
from types import SimpleNamespace

import pytest
import serial

from robot_bridge_node import port as module
from robot_bridge_node.port import RETRY, Port
from simulator_node.stm32.pty import Pty


@pytest.fixture(autouse=True)
def usb(monkeypatch):
    devices = []
    monkeypatch.setattr(module.list_ports, "comports", lambda: devices)
    return devices


@pytest.fixture
def plug(tmp_path, usb):
    ptys = []

    def plug(name, vid=0x0483, serial_number="A1"):
        ptys.append(pty := Pty(tmp_path / name))
        usb.append(SimpleNamespace(device=str(pty.path), vid=vid, pid=0x5740, serial_number=serial_number, location=""))
        return pty

    yield plug
    for pty in ptys:
        if pty.path.is_symlink():
            pty.close()


def carries(port, pty, now):
    port.read(now)
    return port.write(b"\0\n\r\x03\x11") and select.select([pty], [], [], 5)[0] and pty.read() == b"\0\n\r\x03\x11"


def test_it_is_found_by_its_usb_id_and_again_under_another_name(plug, usb):
    port = Port("", 460800)
    assert port.read(0.0) == b"" and "no USB device 0483:5740" in port.problem
    plug("mouse", vid=1)
    first = plug("ttyACM0")
    assert carries(port, first, RETRY) and not port.problem
    second = plug("ttyACM1")
    first.close()
    del usb[1]
    assert port.read(1.0) == b"" and "has gone" in port.problem and not port.write(b"x")
    assert carries(port, second, 1.0 + RETRY) and not port.problem


def test_a_port_named_by_its_path_is_known_again_by_its_serial_number(plug, usb):
    first = plug("ttyACM0")
    usb[0].device = str(first.path.resolve())
    port = Port(str(first.path), 460800)
    assert carries(port, first, 0.0)
    _, second = plug("ttyACM1", serial_number="B2"), plug("ttyACM2")
    first.close()
    del usb[0]
    assert not port.write(b"x") and carries(port, second, 1.0)


def test_it_does_not_guess_between_two_boards(plug):
    plug("ttyACM0"), plug("ttyACM1")
    port = Port("", 460800)
    port.read(0.0)
    assert not port.name and "choose one" in port.problem


def test_a_peer_that_stops_reading_blocks_nothing(plug):
    pty = plug("ttyACM0")
    port = Port(str(pty.path), 460800)
    port.read(0.0)
    assert not all([port.write(bytes(34)) for _ in range(10_000)])  # noqa: C419 - all of them must be tried
    while select.select([pty], [], [], 0.05)[0]:
        pty.read()
    assert carries(port, pty, 1.0)


def test_each_failure_says_what_to_do(plug, tmp_path, monkeypatch):
    def problem(path):
        port = Port(str(path), 460800)
        port.read(0.0)
        return port.problem

    def forbidden(*_, **__):
        raise serial.SerialException(errno.EACCES, os.strerror(errno.EACCES))  # root is never refused

    assert "does not exist; check the cable" in problem(tmp_path / "absent")
    (tmp_path / "file").write_text("precious")
    assert "cannot be used as a serial port" in problem(tmp_path / "file")
    assert (tmp_path / "file").read_text() == "precious"
    holder = Port(str(plug("ttyACM0").path), 460800)
    holder.read(0.0)
    assert "stop the other bridge" in problem(holder.name)
    monkeypatch.setattr(serial, "Serial", forbidden)
    assert "dialout" in problem(holder.name)
