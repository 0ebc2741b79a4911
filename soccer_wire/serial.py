"""Frames between a robot's Pi and its STM32. docs/serial-protocol.md gives them byte by byte."""

import struct
from binascii import crc_hqx
from collections.abc import Iterable, Iterator
from enum import IntEnum, IntFlag
from typing import NamedTuple

from cobs import cobs

from soccer_wire import BadPacket

VERSION = 1
WHEELS = 6  # places in a frame; a robot with fewer wheels leaves the last ones at zero
LONGEST_FRAME = 128  # bytes between two delimiters
WATCHDOG = 100_000  # µs for which the STM32 follows one drive frame, and the oldest echo that it accepts
ENCODER_STEP = 0.001  # rad

Triple = tuple[float, float, float]

_DRIVE, _REPORT = 1, 2
_DRIVE_BODY = struct.Struct(f"<HI{WHEELS}hBBBHhh")
_REPORT_BODY = struct.Struct(f"<HIHHBBH{WHEELS}I3h3h3hhHH")
_SIGNED, _UNSIGNED = (-0x7FFF, 0x7FFF), (0, 0xFFFF)
_FULL_POWER = 10_000
_FIRST_WHEEL_BIT = 12  # with a stall or a lost motor, the fault bits from here on name the wheels


class Trigger(IntEnum):
    """When the kicker is to fire."""

    OFF = 0
    ARMED = 1  # fire when the ball sensor trips
    FORCED = 2  # fire now


class Fault(IntFlag):
    """The bits of a report's `faults`."""

    MOTOR = 1
    ENCODER = 2
    DRIBBLER = 4
    KICKER = 8
    BALL_SENSOR = 16
    IMU = 32
    LOW_BATTERY = 64
    OVERHEATED = 128
    STALL = 256
    MOTOR_LOST = 512
    WATCHDOG_RESET = 1024


class Drive(NamedTuple):
    """A frame from the Pi, which says what the motors and the kicker are to do. The default is to stop."""

    sequence: int = 0
    echo: int = 0  # the clock of the newest report: it proves to the STM32 that this frame is fresh
    wheels: tuple[float, ...] = (0.0,) * WHEELS  # rad/s
    trigger: Trigger = Trigger.OFF
    chip: bool = False
    shots: int = 0  # fire only while the STM32's own count equals this, so that no order fires twice
    power: float = 0.0  # share of the strongest kick
    dribbler_torque: float = 0.0
    dribbler_voltage: float = 0.0  # gives that torque, on a board with no current loop


class Report(NamedTuple):
    """A frame from the STM32, with its readings. Its counters wrap round. IMU axes are forward, left and up."""

    sequence: int = 0
    clock: int = 0  # µs
    acknowledged: int = 0  # sequence of the last drive frame accepted
    accepted: int = 0  # how many have been
    shots: int = 0
    has_ball: bool = False
    kicker_ready: bool = False
    faults: int = 0
    encoders: tuple[int, ...] = (0,) * WHEELS  # steps turned since the start
    gyro: Triple = (0.0, 0.0, 0.0)
    acceleration: Triple = (0.0, 0.0, 0.0)  # specific force: +9.81 upward at rest
    compass: Triple = (0.0, 0.0, 0.0)  # µT
    dribbler_speed: float = 0.0
    battery: float = 0.0
    capacitor: float = 0.0


class WrongVersion(BadPacket):
    """Raised for a sound frame of a protocol version that is not ours."""

    def __init__(self, version: int) -> None:
        super().__init__(f"serial protocol version {version}, not {VERSION}")
        self.version = version


def fault_names(faults: int) -> str:
    """Returns the set bits in words, such as "motor, stall, wheel 2" or "low battery, bit 12"."""
    names = {fault.value: str(fault.name).lower().replace("_", " ") for fault in Fault} if faults else {}
    if faults and faults & (Fault.STALL | Fault.MOTOR_LOST):
        names |= {1 << bit: f"wheel {bit - _FIRST_WHEEL_BIT}" for bit in range(_FIRST_WHEEL_BIT, 16)}
    return ", ".join(names.get(1 << bit, f"bit {bit}") for bit in range(faults.bit_length()) if faults >> bit & 1)


def difference(later: int, earlier: int, bits: int) -> int:
    """Returns `later - earlier` for a counter that wraps round. It is negative if `later` is in fact behind."""
    half = 1 << (bits - 1)
    return (later - earlier + half) % (2 * half) - half


def encode_drive(drive: Drive) -> bytes:
    """Returns a drive frame as it goes on the line. Values saturate, and never wrap."""
    wheels = (*drive.wheels, *(0.0,) * (WHEELS - len(drive.wheels)))
    body = _DRIVE_BODY.pack(
        drive.sequence & 0xFFFF,
        drive.echo & 0xFFFFFFFF,
        *_steps(wheels, 100),
        drive.trigger,
        drive.chip,
        drive.shots & 0xFF,
        *_steps([drive.power], _FULL_POWER, (0, _FULL_POWER)),
        *_steps([drive.dribbler_torque], 100_000),
        *_steps([drive.dribbler_voltage], 100),
    )
    return _pack(_DRIVE, body)


def decode_drive(frame: bytes) -> Drive | None:
    """Returns the drive frame between two delimiters, or None for a sound frame of another kind. Raises BadPacket."""
    if (fields := _unpack(frame, _DRIVE, _DRIVE_BODY)) is None:
        return None
    sequence, echo, *wheels, trigger, chip, shots, power, torque, voltage = fields
    if trigger > Trigger.FORCED or chip > 1 or power > _FULL_POWER:
        raise BadPacket("no such kick")
    kick = Trigger(trigger), bool(chip), shots, power / _FULL_POWER
    return Drive(sequence, echo, tuple(each / 100 for each in wheels), *kick, torque / 100_000, voltage / 100)


def encode_report(report: Report) -> bytes:
    """Returns a report as it goes on the line."""
    encoders = (*report.encoders, *(0,) * (WHEELS - len(report.encoders)))
    body = _REPORT_BODY.pack(
        report.sequence & 0xFFFF,
        report.clock & 0xFFFFFFFF,
        report.acknowledged & 0xFFFF,
        report.accepted & 0xFFFF,
        report.shots & 0xFF,
        report.has_ball | report.kicker_ready << 1,
        report.faults,
        *(each & 0xFFFFFFFF for each in encoders),
        *_steps(report.gyro, 1000),
        *_steps(report.acceleration, 100),
        *_steps(report.compass, 10),
        *_steps([report.dribbler_speed], 1),
        *_steps([report.battery, report.capacitor], 100, _UNSIGNED),
    )
    return _pack(_REPORT, body)


def decode_report(frame: bytes) -> Report | None:
    """Returns the report between two delimiters, or None for a sound frame of another kind. Raises BadPacket."""
    if (fields := _unpack(frame, _REPORT, _REPORT_BODY)) is None:
        return None
    sequence, clock, acknowledged, accepted, shots, flags, faults, *encoders = fields[: 7 + WHEELS]
    gx, gy, gz, ax, ay, az, mx, my, mz, dribbler_speed, battery, capacitor = fields[7 + WHEELS :]
    return Report(
        *(sequence, clock, acknowledged, accepted, shots, bool(flags & 1), bool(flags & 2), faults, tuple(encoders)),
        gyro=(gx / 1000, gy / 1000, gz / 1000),
        acceleration=(ax / 100, ay / 100, az / 100),
        compass=(mx / 10, my / 10, mz / 10),
        dribbler_speed=float(dribbler_speed),
        battery=battery / 100,
        capacitor=capacitor / 100,
    )


class Splitter:
    """Cuts a stream into frames, however it was torn on the way. Its memory is bounded."""

    def __init__(self) -> None:
        self._rest = b""

    def split(self, data: bytes) -> Iterator[bytes]:
        """Returns the frames that `data` completes, without their delimiters."""
        *frames, rest = (self._rest + data).split(b"\0")
        self._rest = rest[: LONGEST_FRAME + 1]  # enough to know later that it was too long
        return filter(None, frames)


def _steps(values: Iterable[float], per_unit: int, within: tuple[int, int] = _SIGNED) -> list[int]:
    """Returns the values as whole numbers of the protocol's units, clamped to a field's range."""
    low, high = within
    return [max(low, min(high, round(value * per_unit))) for value in values]


def _checksum(data: bytes) -> bytes:
    return crc_hqx(data, 0xFFFF).to_bytes(2, "little")


def _pack(kind: int, body: bytes) -> bytes:
    """Returns a body with header and CRC, in COBS, between two zeros. The first ends any noise that came before."""
    data = bytes((VERSION, kind)) + body
    return b"\0" + cobs.encode(data + _checksum(data)) + b"\0"


def _unpack(frame: bytes, kind: int, body: struct.Struct) -> tuple[int, ...] | None:
    """Checks a frame, and returns its body's fields, or None if it is of another kind. Raises BadPacket."""
    if len(frame) > LONGEST_FRAME:
        raise BadPacket("frame too long")
    try:
        data = cobs.decode(frame)
    except cobs.DecodeError:
        raise BadPacket("not COBS") from None
    if len(data) < 6 or data[-2:] != _checksum(data[:-2]):
        raise BadPacket("wrong CRC")
    if data[0] != VERSION:
        raise WrongVersion(data[0])
    if data[1] != kind:
        return None
    if len(data) < body.size + 4:
        raise BadPacket("frame too short")
    return body.unpack_from(data, 2)  # a later revision may add fields at the end
