"""The serial codec, against bytes worked out by hand and against noise."""

import contextlib
from binascii import crc_hqx
from pathlib import Path

import pytest
from cobs import cobs
from hypothesis import given
from hypothesis import strategies as st

from soccer_wire import BadPacket, serial
from soccer_wire.serial import Drive, Report, Splitter, Trigger

DRIVE = Drive(258, 1_000_000, (10.0, -10.0, 0.5, 0.0, 0.0, 0.0), Trigger.ARMED, True, 7, 0.5, 0.012, 9.6)
DRIVE_BYTES = bytes.fromhex("01 01 0201 40420f00 e803 18fc 3200 0000 0000 0000 01 01 07 8813 b004 c003")
REPORT = Report(
    1, 2, 3, 4, 5, True, False, 64, (1000, 2**32 - 1, 0, 0, 0, 0),
    (0.0, 0.0, -1.0), (0.0, 0.0, 9.81), (20.0, 0.0, 0.0), 1200.0, 16.4, 200.0,
)  # fmt: skip
REPORT_BYTES = bytes.fromhex(
    "01 02 0100 02000000 0300 0400 05 01 4000 e8030000 ffffffff" + "00" * 16
    + "0000 0000 18fc  0000 0000 d503  c800 0000 0000  b004 6806 204e"
)  # fmt: skip


def sealed(data):
    return cobs.encode(data + crc_hqx(data, 0xFFFF).to_bytes(2, "little"))


def test_the_crc_is_ccitt_false():
    assert crc_hqx(b"123456789", 0xFFFF) == 0x29B1


def test_frames_are_the_bytes_that_the_manual_gives():
    assert serial.encode_drive(DRIVE) == b"\0" + sealed(DRIVE_BYTES) + b"\0"
    assert serial.encode_report(REPORT) == b"\0" + sealed(REPORT_BYTES) + b"\0"
    assert serial.decode_drive(sealed(DRIVE_BYTES)) == DRIVE
    assert serial.decode_report(sealed(REPORT_BYTES)) == REPORT


def test_values_saturate_and_counters_wrap():
    frame = serial.encode_drive(Drive(0x10001, 2**32 + 5, (400.0, -400.0), power=7.0))
    assert serial.decode_drive(frame[1:-1]) == Drive(1, 5, (327.67, -327.67, 0, 0, 0, 0), power=1.0)


def test_later_additions_are_passed_over():
    assert serial.decode_report(sealed(REPORT_BYTES + b"more")) == REPORT
    assert serial.decode_report(sealed(b"\x01\x09 a new kind")) is None


def test_another_version_is_named():
    with pytest.raises(serial.WrongVersion, match="version 2, not 1"):
        serial.decode_report(sealed(b"\x02" + REPORT_BYTES[1:]))


def test_no_flipped_bit_gets_through():
    frame = sealed(DRIVE_BYTES)
    for bit in range(8 * len(frame)):
        with pytest.raises(BadPacket):
            serial.decode_drive((int.from_bytes(frame, "big") ^ 1 << bit).to_bytes(len(frame), "big"))


@given(st.binary(max_size=300), st.integers(1, 80))
def test_a_frame_survives_any_noise_before_it_and_any_tearing(noise, size):
    stream, splitter, found = noise + serial.encode_report(REPORT), Splitter(), []
    for start in range(0, len(stream), size):
        for frame in splitter.split(stream[start : start + size]):
            with contextlib.suppress(BadPacket):
                found.append(serial.decode_report(frame))
    assert found == [REPORT]


@given(st.sampled_from([b"\1\1", b"\1\2"]), st.binary(max_size=140))
def test_a_sound_crc_round_nonsense_raises_only_bad_packet(head, body):
    for decode, kind in ((serial.decode_drive, Drive), (serial.decode_report, Report)):
        with contextlib.suppress(BadPacket):
            assert isinstance(decode(sealed(head + body)), kind | None)


def test_a_stream_with_no_delimiter_takes_no_memory():
    splitter = Splitter()
    for _ in range(100):
        assert not list(splitter.split(b"x" * 4096))
    assert [len(frame) for frame in splitter.split(b"\0")] == [serial.LONGEST_FRAME + 1]


def test_the_manuals_example_is_what_is_sent():
    assert serial.encode_drive(DRIVE).hex(" ") in (Path(__file__).parents[2] / "docs/serial-protocol.md").read_text()
