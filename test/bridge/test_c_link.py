"""firmware/soccer_link.c, compiled alone as a team's own firmware would, against the Python codec."""

import contextlib
import ctypes as c
import shutil
import subprocess
from binascii import crc_hqx
from pathlib import Path
from random import Random

import pytest
from cobs import cobs
from hypothesis import given
from hypothesis import strategies as st

from simulator_node.stm32.firmware import LinkMotors
from soccer_wire import BadPacket
from soccer_wire.serial import Drive, Report, Splitter, Trigger, decode_drive, decode_report, encode_drive

SOURCE = Path(__file__).parents[2] / "firmware" / "soccer_link.c"
FLAGS = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -O2 -shared -fPIC -nostdlib -fno-stack-protector"
FORWARD = Drive(1, 0, (10.0, 20.0, -30.0, -40.0, 0.0, 0.0))
KICK = FORWARD._replace(trigger=Trigger.FORCED, power=0.5)


class CKick(c.Structure):
    _fields_ = (("power", c.c_uint16), ("chip", c.c_bool))


class Sensors(c.Structure):
    _fields_ = (
        ("has_ball", c.c_bool), ("kicker_ready", c.c_bool), ("faults", c.c_uint16), ("encoders", c.c_uint32 * 6),
        ("imu", c.c_int16 * 9), ("dribbler", c.c_int16), ("battery", c.c_uint16), ("capacitor", c.c_uint16),
    )  # fmt: skip


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    if not shutil.which("cc"):
        pytest.skip("no C compiler")
    path = tmp_path_factory.mktemp("firmware") / "link.so"
    subprocess.run(["cc", *FLAGS.split(), SOURCE, "-o", path], check=True)
    library = c.CDLL(str(path))
    library.soccer_motors_now.restype, library.soccer_take_kick.restype = LinkMotors, CKick
    return library


class Chip:
    """The C side, with guard bytes behind its state."""

    def __init__(self, library):
        self._library, self._link = library, c.create_string_buffer(512)

    def receive(self, data, now):
        self._library.soccer_receive(self._link, data, c.c_size_t(len(data)), c.c_uint32(now))
        assert not any(self._link.raw[192:])

    def motors(self, now):
        motors = self._library.soccer_motors_now(self._link, c.c_uint32(now))
        return tuple(each / 100 for each in motors.wheels), motors.dribbler_torque / 1e5, motors.dribbler_voltage / 100

    def kick(self, now, has_ball=False, ready=True):
        kick = self._library.soccer_take_kick(self._link, c.byref(Sensors(has_ball, ready)), c.c_uint32(now))
        return (kick.power / 10_000, kick.chip) if kick.power else None

    def report(self, sensors, now):
        out = c.create_string_buffer(69)
        self._library.soccer_report(self._link, c.byref(sensors), c.c_uint32(now), out)
        return out.raw

    def is_still(self, now):
        return self.motors(now) == ((0.0,) * 6, 0.0, 0.0)


SIGNED, UNSIGNED, WIDE = st.integers(-32767, 32767), st.integers(0, 65535), st.integers(0, 2**32 - 1)


@given(st.tuples(*[SIGNED] * 8), st.integers(1, 10_000), st.booleans(), UNSIGNED, WIDE)
def test_c_reads_what_python_writes(library, raw, power, chip, sequence, now):
    motors = tuple(each / 100 for each in raw[:6]), raw[6] / 1e5, raw[7] / 100
    board = Chip(library)
    drive = Drive(sequence, now - 5, motors[0], Trigger.FORCED, chip, 0, power / 10_000, *motors[1:])
    for byte in encode_drive(drive):
        board.receive(bytes([byte]), now)
    assert board.motors(now) == motors and board.kick(now) == (drive.power, chip)


@given(
    st.booleans(), st.booleans(), st.tuples(*[WIDE] * 6), st.tuples(*[SIGNED] * 10), st.tuples(*[UNSIGNED] * 3), WIDE
)
def test_python_reads_what_c_writes(library, has_ball, ready, encoders, raw, unsigned, now):
    faults, battery, capacitor = unsigned
    frame = Chip(library).report(Sensors(has_ball, ready, faults, encoders, raw[:9], raw[9], battery, capacitor), now)
    imu = (tuple(each / scale for each in raw[at : at + 3]) for at, scale in ((0, 1000), (3, 100), (6, 10)))
    expected = Report(0, now, 0, 0, 0, has_ball, ready, faults, encoders, *imu, raw[9], battery / 100, capacitor / 100)
    assert frame[0] == frame[-1] == 0 and decode_report(frame[1:-1]) == expected


@pytest.mark.parametrize("start", [0, 2**32 - 50_000])
def test_the_watchdog_stops_and_disarms_after_100_ms_and_for_good(library, start):
    board = Chip(library)
    board.receive(encode_drive(KICK._replace(echo=start, trigger=Trigger.ARMED, dribbler_voltage=5.0)), start)
    assert not board.is_still(start + 99_999)
    assert board.is_still(start + 100_000) and not board.kick(start + 100_000, has_ball=True)
    assert board.is_still(start + 2**32 + 10)


def test_a_frame_that_lay_in_a_buffer_is_refused(library):
    board = Chip(library)
    board.receive(encode_drive(KICK), 100_000)
    assert board.is_still(100_000) and not board.kick(100_000)


def test_a_repeated_or_older_frame_neither_drives_nor_feeds_the_watchdog(library):
    board = Chip(library)
    board.receive(encode_drive(FORWARD._replace(sequence=5)), 0)
    board.receive(encode_drive(FORWARD._replace(sequence=5)) + encode_drive(KICK._replace(sequence=4)), 90_000)
    assert not board.kick(90_000) and board.is_still(100_000)


def test_one_order_fires_once_however_often_it_is_sent(library):
    board, kicks = Chip(library), []
    for sequence, shots in enumerate([0, 0, 0, 1, 1]):
        board.receive(encode_drive(KICK._replace(sequence=sequence, shots=shots)), 0)
        kicks += [bool(board.kick(0)) + bool(board.kick(0))]
    assert kicks == [1, 0, 0, 1, 0]


def test_an_armed_kick_waits_for_ball_and_charge(library):
    board = Chip(library)
    board.receive(encode_drive(KICK._replace(trigger=Trigger.ARMED)), 0)
    assert not board.kick(0) and not board.kick(0, has_ball=True, ready=False)
    assert board.kick(0, has_ball=True) == (0.5, False)


def mangled(frame, random):
    """Returns the frame as damaged on the line, or a sound frame with changed content."""
    if random.random() < 0.5:
        cut = random.randrange(len(frame))
        return frame[:cut] + random.randbytes(random.choice([0, 1, 300])) + frame[cut + random.randrange(3) :]
    data = bytearray(cobs.decode(frame[1:-1])[:-2])
    data[random.randrange(len(data))] = random.choice([0, 1, 2, 3, 255])
    data = bytes(data + random.randbytes(120))[: random.choice([3, 28, 29, 29, 29, 30, 125, 126])]
    return b"\0" + cobs.encode(data + crc_hqx(data, 0xFFFF).to_bytes(2, "little")) + b"\0"


def test_c_accepts_from_a_damaged_line_exactly_the_frames_that_python_does(library):
    random, accepted = Random(0), 0
    for _ in range(3000):
        wheels = tuple(random.uniform(-300, 300) for _ in range(6))
        line, board, expected = mangled(encode_drive(KICK._replace(wheels=wheels)), random), Chip(library), Drive()
        board.receive(line, 0)
        for frame in Splitter().split(line):
            with contextlib.suppress(BadPacket):
                if (drive := decode_drive(frame)) and drive.echo == 0:
                    expected, accepted = drive, accepted + 1
        assert board.motors(0) == (expected.wheels, expected.dribbler_torque, expected.dribbler_voltage)
    assert 500 < accepted < 2500
