"""Packets for a radio base station, laid out as two teams' papers give them. Values saturate, and never wrap."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from soccer_core.geometry import ZERO, Vec

_ZJUNLICT_TYPE = 4  # the paper names this field, but gives it no value
# Each data bit's position in a Hamming code word, from the lowest bit. The powers of two are the check bits'.
HAMMING_POSITIONS = tuple(position for position in range(1, 72) if position.bit_count() > 1)


class Order(NamedTuple):
    """A command in the robot's frame, with its kick turned into power. The default is to stop."""

    id: int
    velocity: Vec = ZERO
    spin: float = 0.0
    power: float = 0.0  # share of the strongest kick; 0 is no kick
    chip: bool = False
    forced: bool = False
    dribble: float = 0.0


def zjunlict(orders: Sequence[Order]) -> bytes:
    """Returns 25 bytes for every four robots (ZJUNlict 2019, table 3). A forced kick is only armed."""
    packets = b""
    for first in range(0, len(orders), 4):
        group = orders[first : first + 4]
        present = 0xF0 >> len(group) & 0x0F
        packets += bytes([_ZJUNLICT_TYPE << 4 | present]) + b"".join(map(_zjunlict_robot, group)).ljust(24, b"\0")
    return packets


def _zjunlict_robot(order: Order) -> bytes:
    excess = max(1.0, abs(order.velocity.x) / 5.11, abs(order.velocity.y) / 5.11)
    forward, left = (round(100 * each / excess) for each in order.velocity)
    spin = max(-2047, min(2047, round(40 * order.spin)))
    return bytes(
        [
            order.chip << 6 | _level(order.dribble, 3) << 4 | order.id,
            *((each < 0) << 7 | abs(each) & 0x7F for each in (forward, left, spin)),
            abs(forward) >> 7 << 6 | abs(left) >> 7 << 4 | abs(spin) >> 7,
            _level(order.power, 127),
        ]
    )


def robodragons(orders: Sequence[Order]) -> bytes:
    """Returns 8 bytes for each robot (RoboDragons 2015, table 2), with the dribbler's field read as four bits."""
    return b"".join(map(_robodragons_robot, orders))


def robodragons_hamming(orders: Sequence[Order]) -> bytes:
    """Returns 9 bytes for each robot: RoboDragons' 8, and the check byte of a Hamming code (2015, 2.3)."""
    return b"".join(command + bytes([hamming_byte(command)]) for command in map(_robodragons_robot, orders))


def _robodragons_robot(order: Order) -> bytes:
    speed = min(4095, round(1000 * order.velocity.length))
    direction = round(order.velocity.angle / math.tau * 512) % 512 if speed else 0
    spin = max(-2047, min(2047, round(math.degrees(order.spin))))
    kick = order.forced << 2 | (2 if order.chip else 1) if order.power > 0 else 0
    data = bytes(
        [
            order.id << 4 | speed >> 8,
            speed & 0xFF,
            direction >> 1,
            _level(order.dribble, 15) << 4 | (spin < 0) << 3 | abs(spin) >> 8,
            abs(spin) & 0xFF,
            _level(order.power, 255),
            (direction & 1) << 7 | kick << 4,
        ]
    )
    return data + bytes([crc8(data)])


def crc8(data: bytes) -> int:
    """Returns the CRC-8/SMBUS: polynomial 0x07, starting from 0. The paper names no polynomial."""
    crc = 0
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc << 1 ^ (0x07 if crc & 0x80 else 0)) & 0xFF
    return crc


def hamming_byte(data: bytes) -> int:
    """Returns the check bits of the extended Hamming (72, 64) code, which mends one wrong bit and detects two.

    Bits 0 to 6 are the exclusive or of the positions of the data's set bits. Bit 7 makes the parity of all 72 even.
    """
    word, check = int.from_bytes(data, "big"), 0
    for bit, position in enumerate(HAMMING_POSITIONS):
        check ^= position * (word >> bit & 1)
    return (word.bit_count() + check.bit_count()) % 2 << 7 | check


def _level(share: float, top: int) -> int:
    """Returns a share as a whole number from 0 to `top`. A share above zero never rounds down to "off"."""
    return max(1, min(top, round(share * top))) if share > 0 else 0


FORMATS: dict[str, Callable[[Sequence[Order]], bytes]] = {
    "zjunlict": zjunlict,
    "robodragons": robodragons,
    "robodragons_hamming": robodragons_hamming,
}
