"""ssl-simulation-protocol: commands to a simulator's robots, its answers, and control of the simulator itself."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.geometry import ZERO, Vec, clamp
from soccer_core.league import Color
from soccer_core.orders import CHIP_ANGLE, Command, Feedback, Kick
from soccer_wire import BadPacket
from soccer_wire.packets import TEAM_NUMBERS, check_numbers, color, parse, robot_id, text
from soccer_wire.proto.simulation_pb2 import RobotControl, SimulatorAnswer, SimulatorCommand

DRIBBLER_RPM = 1500.0  # stands for full torque
MAX_ROBOTS = 2 * (MAX_ROBOT_ID + 1)  # in one packet


class Answer(NamedTuple):
    """A simulator's answer, on any of its ports."""

    robots: tuple[Feedback, ...] = ()
    errors: tuple[str, ...] = ()


class BallTeleport(NamedTuple):
    """Where the ball is put, and how it then moves."""

    position: Vec | None = None  # None leaves it where it is
    velocity: Vec = ZERO
    height: float = 0.0
    climb: float = 0.0


class RobotTeleport(NamedTuple):
    """Where a robot is put, and how it then moves. None leaves a value as it is."""

    color: Color
    id: int
    position: Vec | None = None
    heading: float | None = None
    velocity: Vec = ZERO
    spin: float = 0.0
    present: bool | None = None  # True adds the robot, False removes it


class Control(NamedTuple):
    """Teleports, in the vision frame, and the simulator's speed."""

    ball: BallTeleport | None = None
    robots: tuple[RobotTeleport, ...] = ()
    speed: float | None = None  # of the simulator's time; 0 pauses


def encode_commands(commands: Iterable[Command]) -> bytes:
    """Returns a RobotControl packet.

    A simulator holds each velocity in the robot's frame, and kicks only what its ball sensor has.
    """
    packet = RobotControl()
    for command in commands:
        robot = packet.robots.add(id=command.id, kick_speed=0.0, dribbler=command.dribble * DRIBBLER_RPM)
        local = robot.move.local
        (local.forward, local.left), local.spin = command.velocity, command.spin
        if kick := command.kick:
            robot.kick_speed, robot.kick_angle = kick.speed, math.degrees(CHIP_ANGLE) if kick.chip else 0.0
    return packet.SerializeToString()


def decode_commands(data: bytes) -> tuple[Command, ...]:
    """Returns the commands in a RobotControl packet. Raises BadPacket."""
    return tuple(_command(robot) for robot in _few(parse(RobotControl, data, "robot control").robots))


def encode_answer(answer: Answer) -> bytes:
    """Returns the packet with which a simulator answers on any of its ports."""
    packet = SimulatorAnswer()
    for error in answer.errors:
        packet.errors.add(code=b"SOCCER_REFUSED", message=error.encode())
    for robot in answer.robots:
        packet.robots.add(id=robot.id, has_ball=robot.has_ball)
    return packet.SerializeToString()


def decode_answer(data: bytes) -> Answer:
    """Returns the ball sensors and the errors in a simulator's answer. Raises BadPacket.

    A busy simulator answers many commands at once, and then each robot's last entry counts.
    """
    packet = parse(SimulatorAnswer, data, "simulator")
    newest = {robot.id: robot.has_ball for robot in packet.robots if robot.id <= MAX_ROBOT_ID}
    robots = tuple(Feedback(id, has_ball) for id, has_ball in newest.items())
    return Answer(robots, tuple(text(error.message or error.code) for error in packet.errors[:MAX_ROBOTS]))


def encode_control(control: Control) -> bytes:
    """Returns a SimulatorCommand packet."""
    ball = None
    if control.ball is not None:
        ball = _motion_fields(control.ball) | {"z": control.ball.height, "vz": control.ball.climb}
    robots = [
        _motion_fields(robot)
        | {"id": {"id": robot.id, "team": TEAM_NUMBERS[robot.color]}}
        | {"heading": robot.heading, "spin": robot.spin, "present": robot.present}
        for robot in control.robots
    ]
    return SimulatorCommand(control={"ball": ball, "robots": robots, "speed": control.speed}).SerializeToString()


def decode_control(data: bytes) -> Control:
    """Returns the teleports and the speed in a SimulatorCommand, but not its configuration. Raises BadPacket."""
    control = parse(SimulatorCommand, data, "simulator control").control
    check_numbers("the simulation's speed", control.speed)
    if control.speed < 0:
        raise BadPacket("the simulation's speed is negative")
    ball = None
    if control.HasField("ball"):
        check_numbers("a teleport", control.ball.z, control.ball.vz)
        ball = BallTeleport(*_motion(control.ball), max(control.ball.z, 0.0), control.ball.vz)
    return Control(ball, tuple(map(_robot_teleport, _few(control.robots))), _given(control, "speed"))


def _command(robot: Any) -> Command:
    if robot.move.WhichOneof("kind") not in ("local", None):
        raise BadPacket("only local velocities are understood")
    local, dribble = robot.move.local, robot.dribbler / DRIBBLER_RPM
    numbers = (local.forward, local.left, local.spin, robot.kick_speed, robot.kick_angle, dribble)
    check_numbers("a robot command", *numbers, limit=1e3)
    kick = Kick(robot.kick_speed, chip=robot.kick_angle > 0) if robot.kick_speed > 0 else None
    return Command(robot_id(robot.id), Vec(local.forward, local.left), local.spin, kick, clamp(dribble, 0.0, 1.0))


def _robot_teleport(robot: Any) -> RobotTeleport:
    check_numbers("a teleport", robot.heading, robot.spin, limit=1e3)
    position, velocity = _motion(robot)
    heading, present = _given(robot, "heading"), _given(robot, "present")
    return RobotTeleport(color(robot.id.team), robot_id(robot.id.id), position, heading, velocity, robot.spin, present)


def _motion(teleport: Any) -> tuple[Vec | None, Vec]:
    """Returns a teleport's position, if it has one, and its velocity."""
    check_numbers("a teleport", teleport.x, teleport.y, teleport.vx, teleport.vy)
    if teleport.HasField("x") != teleport.HasField("y"):
        raise BadPacket("a teleport needs both x and y, or neither")
    return Vec(teleport.x, teleport.y) if teleport.HasField("x") else None, Vec(teleport.vx, teleport.vy)


def _motion_fields(teleport: BallTeleport | RobotTeleport) -> dict[str, object]:
    position = {} if teleport.position is None else teleport.position._asdict()
    return position | {"vx": teleport.velocity.x, "vy": teleport.velocity.y}


def _given(message: Any, name: str) -> Any:
    return getattr(message, name) if message.HasField(name) else None


def _few(robots: Any) -> Any:
    """Returns a packet's robots as a list. Raises BadPacket if there are more than a field can hold."""
    if len(robots) > MAX_ROBOTS:
        raise BadPacket(f"more than {MAX_ROBOTS} robots in one packet")
    return robots[:]
