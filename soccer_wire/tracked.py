"""The league's tracked vision: one tracker's estimate of the ball and the robots, for other programs."""

from typing import Any, NamedTuple

from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_core.world import Ball, BallState, Robot
from soccer_wire import BadPacket
from soccer_wire.packets import FRAME_NUMBERS, MAX_TIMESTAMP, TEAM_NUMBERS, check_numbers, color, parse, robot_id, text
from soccer_wire.proto.tracked_pb2 import Tracked

_SEES_FLYING_BALLS = 1  # the league's number for this capability
_ROBOT_LIMIT = 1e3  # on each of a robot's numbers
_AIRBORNE = 0.03  # some senders give the height of the ball's centre, so any lower is on the ground


class TrackedFrame(NamedTuple):
    """Holds one packet's filtered ball and robots, in vision coordinates."""

    source: str  # the same for one run of the sender
    number: int
    time: float  # on the vision clock
    ball: Ball | None = None
    blue: tuple[Robot, ...] = ()
    yellow: tuple[Robot, ...] = ()


def encode(tracked: TrackedFrame) -> bytes:
    """Returns the frame as a tracked vision packet."""
    packet = Tracked(source=tracked.source.encode(), program=b"soccer")
    frame = packet.frame
    frame.number, frame.time = tracked.number % FRAME_NUMBERS, tracked.time
    frame.capabilities.append(_SEES_FLYING_BALLS)
    if ball := tracked.ball:
        position = ball.position._asdict() | {"z": ball.height}
        velocity = ball.velocity._asdict() | {"z": ball.climb}
        frame.balls.add(position=position, velocity=velocity, visibility=ball.confidence)
    for team, robots in ((Color.BLUE, tracked.blue), (Color.YELLOW, tracked.yellow)):
        for robot in robots:
            frame.robots.add(
                id={"id": robot.id, "team": TEAM_NUMBERS[team]},
                position=robot.position._asdict(),
                heading=robot.heading,
                velocity=robot.velocity._asdict(),
                spin=robot.spin,
                visibility=robot.confidence,
            )
    return packet.SerializeToString()


def decode(data: bytes) -> TrackedFrame:
    """Returns the frame in a tracked vision packet, with its first ball only. Raises BadPacket."""
    packet = parse(Tracked, data, "tracked vision")
    if not packet.HasField("frame"):
        raise BadPacket("tracked vision packet with no frame")
    frame = packet.frame
    check_numbers("a tracked frame", frame.time, limit=MAX_TIMESTAMP)
    teams: dict[Color, list[Robot]] = {Color.BLUE: [], Color.YELLOW: []}
    for robot in frame.robots:
        teams[color(robot.id.team)].append(_robot(robot))
    ball = _ball(frame.balls[0]) if frame.balls else None
    blue, yellow = tuple(teams[Color.BLUE]), tuple(teams[Color.YELLOW])
    return TrackedFrame(text(packet.source), frame.number, frame.time, ball, blue, yellow)


def _ball(ball: Any) -> Ball:
    at, velocity = ball.position, ball.velocity
    check_numbers("a tracked ball", at.x, at.y, at.z, velocity.x, velocity.y, velocity.z, ball.visibility)
    height = max(at.z, 0.0)
    state = BallState.FLYING if height > _AIRBORNE else BallState.ROLLING
    over_ground = Vec(velocity.x, velocity.y)
    return Ball(Vec(at.x, at.y), over_ground, state, height=height, climb=velocity.z, confidence=ball.visibility)


def _robot(robot: Any) -> Robot:
    position, velocity = Vec(robot.position.x, robot.position.y), Vec(robot.velocity.x, robot.velocity.y)
    numbers = *position, *velocity, robot.heading, robot.spin, robot.visibility
    check_numbers("a tracked robot", *numbers, limit=_ROBOT_LIMIT)
    return Robot(robot_id(robot.id.id), position, robot.heading, velocity, robot.spin, confidence=robot.visibility)
