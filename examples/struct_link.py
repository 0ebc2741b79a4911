"""A link to robots that take a packed C struct each, and answer with another. docs/links.md explains it.

Name this file in the `link` parameter, and change the two layouts to those of your own firmware.
"""

import struct
from collections.abc import Iterator, Sequence

from robot_bridge_node.kicker import power
from robot_bridge_node.link import Link
from soccer_core.orders import Command, Feedback

ORDER = struct.Struct("<BBhhhB?B")  # START, id, forward and left in mm/s, spin in 0.01 rad/s, kick, chip, dribbler
REPLY = struct.Struct("<BB?H")  # START, id, ball sensor, battery in mV
START = 0xA5  # each struct begins with this byte, and is followed by the low byte of the sum of its bytes


class StructLink(Link):
    """Sends one struct for each robot, and picks the robots' replies out of the bytes that come back."""

    unread = b""  # a serial port may deliver a reply in pieces

    def encode(self, commands: Sequence[Command], now: float) -> bytes:
        """Returns one struct and its checksum for each command."""
        data = b""
        for command in commands:
            motion = round(1000 * command.velocity.x), round(1000 * command.velocity.y), round(100 * command.spin)
            kick = command.kick
            kicker = (round(255 * power(kick, self.settings.kicker)), kick.chip) if kick else (0, False)
            order = ORDER.pack(START, command.id, *motion, *kicker, round(255 * command.dribble))
            data += order + bytes([sum(order) % 256])
        return data

    def decode(self, data: bytes, now: float) -> Iterator[Feedback]:
        """Yields the feedback in each whole reply, and skips any noise between replies."""
        self.unread += data
        while len(self.unread) > REPLY.size:
            reply, checksum = self.unread[: REPLY.size], self.unread[REPLY.size]
            is_sound = reply[0] == START and sum(reply) % 256 == checksum
            self.unread = self.unread[REPLY.size + 1 if is_sound else 1 :]
            if is_sound:
                _, id, has_ball, millivolts = REPLY.unpack(reply)
                yield Feedback(id, has_ball, battery=millivolts / 1000)
