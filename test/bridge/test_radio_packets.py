"""The radio formats, against bytes worked out from the papers' tables."""

import math
from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from rigs.papers.hamming import mended
from robot_bridge_node.bridge import Bridge
from robot_bridge_node.radio.link import BaseStationLink
from robot_bridge_node.settings import RadioSettings
from soccer_core.geometry import Vec, polar
from soccer_core.orders import Command, Commands, Kick
from soccer_wire.radio import Order, crc8, hamming_byte, robodragons, robodragons_hamming, zjunlict


def test_zjunlict_packet():
    # 150 cm/s is 1·128 + 22, 300 is 2·128 + 44, and 5 rad/s is 200 steps: 1·128 + 72.
    first = Order(5, Vec(1.5, -3.0), -5.0, power=1.0, chip=True, dribble=2 / 3)
    second = Order(11, Vec(-0.01, 0.0), 0.5)
    expected = [0b0100_1100, 0b0_1_10_0101, 22, 0x80 | 44, 0x80 | 72, 0b01_10_0001, 127, 11, 0x81, 0, 20, 0, 0]
    assert zjunlict([first, second]) == bytes(expected) + bytes(12)


def test_zjunlict_sends_four_robots_to_a_packet():
    packets = zjunlict([Order(id) for id in range(11)])
    assert len(packets) == 75 and list(packets[::25]) == [0x4F, 0x4F, 0x4E] and packets[51] == 8


def test_zjunlict_saturates_and_keeps_the_direction():
    assert zjunlict([Order(0, Vec(6.0, 1.2), 60.0)])[2:6] == bytes([127, 102, 127, 0b11_00_1111])  # 511 and 102


def test_robodragons_command():
    # 2500 mm/s is 0x9C4, direction 385 is 192·2 + 1, and 600°/s is 0x258.
    order = Order(3, polar(385 / 512 * math.tau, 2.5), -math.radians(600), 0.2, chip=True, forced=True, dribble=1.0)
    body = bytes([0x39, 0xC4, 192, 0b1111_1_010, 0x58, 51, 0b1_110_0000])
    assert robodragons([order]) == body + bytes([crc8(body)])
    assert robodragons([Order(0)]) == bytes(8)


def test_robodragons_saturates():
    assert robodragons([Order(15, Vec(7.0, -1e-9), 45.0, 1.0)])[:7] == bytes.fromhex("ff ff 00 07 ff ff 10")


def test_the_crc_has_its_published_check_value():
    assert crc8(b"123456789") == 0xF4


def test_the_hamming_format_adds_one_byte_to_each_command():
    link, order = BaseStationLink(RadioSettings(format="robodragons_hamming")), Order(2, Vec(1.0, 0.0))
    plain = robodragons([order])
    assert link.encode([Command(0), Command(2, order.velocity)], 0.0) == bytes(9) + plain + bytes([hamming_byte(plain)])
    # The lowest data bit has position 3 and the highest 71, and the top bit makes the parity even.
    assert [hamming_byte(word.to_bytes(8, "big")) for word in (1, 1 << 63)] == [0x80 | 3, 0x80 | 71]


def flipped(data, *bits):
    return (int.from_bytes(data, "big") ^ sum(1 << bit for bit in bits)).to_bytes(9, "big")


@given(st.integers(0, 15), st.floats(-4, 4), st.floats(-30, 30), st.floats(0, 1), st.integers(0, 71))
def test_the_hamming_code_mends_any_wrong_bit(id, speed, spin, power, bit):
    sent = robodragons_hamming([Order(id, Vec(speed, 1.0), spin, power)])
    assert mended(sent) == mended(flipped(sent, bit)) == sent[:8]


def test_the_hamming_code_detects_any_two_wrong_bits():
    sent = robodragons_hamming([Order(3, Vec(1.0, 2.0), 3.0, 0.5)])
    assert not any(mended(flipped(sent, *bits)) for bits in combinations(range(72), 2))


def radio():
    return Bridge(BaseStationLink(RadioSettings(format="robodragons")))


def test_silence_stops_every_robot_that_was_commanded():
    bridge = radio()
    moving = bridge.command(Commands(1, 1, (Command(2, Vec(1.0, 0.0)), Command(1))), 0.0)
    assert moving == robodragons([Order(1), Order(2, Vec(1.0, 0.0))])
    assert bridge.cycle(0.05) == b"" and bridge.cycle(0.1) == robodragons([Order(1), Order(2)])


def test_absurd_repeated_and_unnamed_robots_stop_and_the_others_drive():
    bridge, go = radio(), Vec(1.0, 0.0)
    bridge.command(Commands(1, 1, (Command(0, go),)), 0.0)
    robots = Command(1, Vec(math.nan, 0.0)), Command(2, go), Command(2, go), Command(3, go), Command(16, go)
    assert bridge.command(Commands(1, 2, robots), 0.01) == robodragons([Order(0), Order(1), Order(2), Order(3, go)])
    assert bridge.command(Commands(1, 3, robots, emergency_stop=True), 0.02) == bridge.stop(0.02)


def test_a_forced_kick_goes_on_air_once():
    bridge, kick = radio(), (Command(1, kick=Kick(4.0, forced=True)),)
    sent = [bridge.command(Commands(1, sequence, kick), 0.01 * sequence) for sequence in (1, 1, 2)]
    assert sent == [robodragons([Order(1, power=0.5, forced=True)]), b"", robodragons([Order(1)])]
