"""Packets for the tests, and a protobuf reader and writer that know nothing of our schemas."""

import struct

from soccer_core.field import DIVISION_B
from soccer_core.geometry import Vec
from soccer_core.league import Call, RefereePacket, Stage, TeamInfo
from soccer_core.vision import BallDetection, Camera, Detections, Geometry, RobotDetection

GEOMETRY = Geometry(DIVISION_B, (Camera(0, Vec(1.0, -0.5), 4.0),))


def camera_frame(frame=0, camera=0, ball=(1.0, 0.5)):
    robots = (RobotDetection(3, Vec(-1.0, 2.0), 0.5),), (RobotDetection(0, Vec(2.0, 0.0), None, 0.5),)
    return Detections(camera, frame, frame / 60, frame / 60, frame / 60, (BallDetection(Vec(*ball)),), *robots)


def call(name, counter=1, time=100.0, **changes):
    teams = TeamInfo("Us", keeper=1), TeamInfo("Them", keeper=2)
    packet = RefereePacket(time, Stage.NORMAL_FIRST_HALF, Call[name], counter, time, *teams, False, source="gc")
    return packet._replace(**changes)


class Double(float):
    pass


def varint(number):
    number %= 2**64
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def message(fields):
    """{number: value}; a dict is a message, a list repeats, and a float has 32 bits unless it is a Double."""
    data = b""
    for number, values in fields.items():
        for value in values if isinstance(values, list) else [values]:
            if isinstance(value, float):
                wide = isinstance(value, Double)
                data += varint(number << 3 | (1 if wide else 5)) + struct.pack("<d" if wide else "<f", value)
            elif isinstance(value, int):
                data += varint(number << 3) + varint(value)
            else:
                body = message(value) if isinstance(value, dict) else value
                data += varint(number << 3 | 2) + varint(len(body)) + body
    return data


def fields(data, *path):
    """{number: last value} of the message that lies at `path`."""
    stream, found = iter(data), {}

    def read_varint(first):
        return first if first < 128 else first & 127 | read_varint(next(stream)) << 7

    def take(count):
        return bytes(next(stream) for _ in range(count))

    for byte in stream:
        number, kind = divmod(read_varint(byte), 8)
        if kind in (1, 5):
            (found[number],) = struct.unpack("<d", take(8)) if kind == 1 else struct.unpack("<f", take(4))
        else:
            value = read_varint(next(stream))
            found[number] = take(value) if kind == 2 else value
    return fields(found[path[0]], *path[1:]) if path else found
