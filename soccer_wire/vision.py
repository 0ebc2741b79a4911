"""SSL-Vision's packets: detection frames, and now and then the geometry."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.geometry import Vec
from soccer_core.vision import BallDetection, Detections, Geometry, RobotDetection
from soccer_wire import BadPacket
from soccer_wire.geometry import MAX_CAMERA_ID, read_geometry, write_geometry
from soccer_wire.packets import FARTHEST, FRAME_NUMBERS, MAX_TIMESTAMP, MM, parse
from soccer_wire.proto.vision_pb2 import Vision

MAX_DETECTIONS = 64  # of each kind in one frame; the most confident are kept
_new = tuple.__new__  # half the cost of a NamedTuple's constructor, on the path of every frame


class VisionPacket(NamedTuple):
    """Holds one camera's detections, the geometry, or both."""

    detections: Detections | None = None
    geometry: Geometry | None = None
    faults: tuple[str, ...] = ()  # one line for each part that was left out, so that a bad robot costs no frame


def decode(data: bytes, received: float) -> VisionPacket:
    """Returns the valid parts of a vision packet that arrived at `received`. Raises BadPacket if there are none."""
    packet = parse(Vision, data, "vision", whole=False)
    detections = geometry = None
    faults: list[str] = []
    if packet.HasField("detection"):
        try:
            detections = _detections(packet.detection, received, faults)
        except BadPacket as fault:
            faults.append(str(fault))
    if packet.HasField("geometry"):
        try:
            geometry = read_geometry(packet.geometry)
        except BadPacket as fault:
            faults.append(str(fault))
    if detections is None and geometry is None:
        raise BadPacket(faults[0] if faults else "empty vision packet")
    return VisionPacket(detections, geometry, tuple(faults))


def encode(detections: Detections | None = None, geometry: Geometry | None = None) -> bytes:
    """Returns a vision packet with the detections, the geometry, or both."""
    packet = Vision()
    if detections is not None:
        _write_frame(packet.detection, detections)
    if geometry is not None:
        write_geometry(packet.geometry, geometry)
    return packet.SerializeToString()


def _detections(frame: Any, received: float, faults: list[str]) -> Detections:
    camera, captured, sent = frame.camera, frame.captured, frame.sent
    if not (abs(captured) < MAX_TIMESTAMP and abs(sent) < MAX_TIMESTAMP):
        raise BadPacket("frame with no valid time")
    if camera > MAX_CAMERA_ID:
        raise BadPacket(f"frame with no camera id, or one above {MAX_CAMERA_ID}")
    balls, blue, yellow = _balls(frame.balls, faults), _robots(frame.blue, faults), _robots(frame.yellow, faults)
    return Detections(camera, frame.number, captured, sent, received, balls, blue, yellow)


def _balls(seen: Sequence[Any], faults: list[str]) -> tuple[BallDetection, ...]:
    balls = []
    for ball in _most_confident(seen, faults):
        x, y, confidence = ball.x / MM, ball.y / MM, ball.confidence
        if abs(x) + abs(y) + abs(confidence) < FARTHEST:
            balls.append(_new(BallDetection, (_new(Vec, (x, y)), _clamped(confidence))))
        else:
            faults.append("ball with NaN or a number out of range")
    return tuple(balls)


def _robots(seen: Sequence[Any], faults: list[str]) -> tuple[RobotDetection, ...]:
    robots = []
    for robot in _most_confident(seen, faults):
        number, x, y, heading, confidence = robot.id, robot.x / MM, robot.y / MM, robot.heading, robot.confidence
        if math.isnan(heading) and not robot.HasField("heading"):
            heading = None
        if number > MAX_ROBOT_ID:
            faults.append(f"robot with no id, or one above {MAX_ROBOT_ID}")
        elif abs(x) + abs(y) + abs(confidence) < FARTHEST and abs(heading or 0.0) < MAX_TIMESTAMP:
            robots.append(_new(RobotDetection, (number, _new(Vec, (x, y)), heading, _clamped(confidence))))
        else:
            faults.append("robot with NaN or a number out of range")
    return tuple(robots)


def _most_confident(seen: Sequence[Any], faults: list[str]) -> Sequence[Any]:
    """Returns at most MAX_DETECTIONS of the detections, and notes a fault if there were more."""
    if len(seen) <= MAX_DETECTIONS:
        return seen[:]  # a slice is one call, where iterating is one per item and an exception at the end
    faults.append(f"more than {MAX_DETECTIONS} detections of one kind")
    return sorted(seen, key=lambda each: -each.confidence)[:MAX_DETECTIONS]


def _clamped(confidence: float) -> float:
    return 0.0 if confidence < 0.0 else min(confidence, 1.0)


def _write_frame(frame: Any, detections: Detections) -> None:
    frame.camera, frame.number = detections.camera, detections.frame % FRAME_NUMBERS
    frame.captured, frame.sent = detections.captured, detections.sent
    for (x, y), confidence in detections.balls:
        frame.balls.add(confidence=confidence, x=x * MM, y=y * MM, pixel_x=0.0, pixel_y=0.0)
    for add, robots in ((frame.blue.add, detections.blue), (frame.yellow.add, detections.yellow)):
        for number, (x, y), heading, confidence in robots:
            add(confidence=confidence, id=number, x=x * MM, y=y * MM, heading=heading, pixel_x=0.0, pixel_y=0.0)
