"""What robots can do with the ball, on the built-in field or on a league simulator.

    python -m bench.simulator.ball_handling             # the built-in field
    python -m bench.simulator.ball_handling --external  # a simulator on this machine; takes 3 minutes

The robot follows a script, and everything is read from cameras and ball sensor, so that all fields are measured alike.
"""

import argparse
import math
import select
import time
from collections.abc import Callable
from itertools import takewhile

from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from soccer_core.addresses import BLUE_PORT, CONTROL_PORT, SIMULATED_VISION_PORT, VISION_GROUP
from soccer_core.geometry import ZERO, Vec, polar
from soccer_core.league import Color
from soccer_core.orders import Command, Commands, Kick
from soccer_core.vision import Detections
from soccer_wire import BadPacket, simulation, udp, vision

PERIOD = 1 / 60
HOME = Vec(-3.3, 0.1)  # almost under a camera of ER-Force's simulator, so that the robot does not hide the ball
MOUTH = 0.1
STALL = 0.07
HOLD = Command(0, dribble=1.0)


class BuiltInField:
    """The built-in simulator, on its `ideal` preset."""

    stalled = has_ball = False

    def __init__(self) -> None:
        self._simulator = Simulator(SimulatorSettings(preset="ideal", division="A"))

    def place(self, ball: Vec, velocity: Vec) -> None:
        self._simulator.place_robot(Color.BLUE, 0, HOME)
        self._simulator.place_ball(ball, velocity)

    def step(self, command: Command) -> list[Detections]:
        if reply := self._simulator.command(Color.BLUE, Commands(0, 0, (command,)), turning=True):
            self.has_ball = reply.robots[0].has_ball
        return self._simulator.advance(PERIOD)


class ExternalField:
    """A league simulator on this machine, reached by its packets."""

    def __init__(self) -> None:
        self.stalled = False  # the robot went without commands, which spoils a trial
        self.has_ball = False
        self._sent = time.monotonic()
        self._vision, self._outlet = udp.listen(VISION_GROUP, SIMULATED_VISION_PORT), udp.sender()
        others = [(color, id) for color in Color for id in range(11) if (color, id) != (Color.BLUE, 0)]
        self._control(
            simulation.Control(robots=tuple(simulation.RobotTeleport(*each, present=False) for each in others))
        )

    def place(self, ball: Vec, velocity: Vec) -> None:
        robot = simulation.RobotTeleport(Color.BLUE, 0, HOME, 0.0, present=True)
        self._control(simulation.Control(simulation.BallTeleport(ball, velocity), (robot,)))

    def step(self, command: Command) -> list[Detections]:
        self.stalled |= time.monotonic() - self._sent > STALL
        self._sent = time.monotonic()
        udp.send(self._outlet, simulation.encode_commands([command]), (udp.LOOPBACK, BLUE_PORT))
        if not select.select([self._vision], (), (), 3.0)[0]:
            raise SystemExit("no vision on port 10020")
        time.sleep(0.003)  # for the other cameras of this cycle
        try:
            for reply in udp.drain(self._outlet):
                for robot in simulation.decode_answer(reply.data).robots:
                    self.has_ball = robot.has_ball if robot.id == 0 else self.has_ball
            packets = [vision.decode(each.data, each.time) for each in udp.drain(self._vision)]
        except BadPacket:
            return []
        return [packet.detections for packet in packets if packet.detections]

    def _control(self, control: simulation.Control) -> None:
        udp.send(self._outlet, simulation.encode_control(control), (udp.LOOPBACK, CONTROL_PORT))


AnyField = BuiltInField | ExternalField


class HandlingTrial:
    """One scripted trial, in which blue 0 starts at HOME and faces +x."""

    def __init__(self, field: AnyField, ball: Vec, velocity: Vec = ZERO, command: Command = HOLD) -> None:
        self._field = field
        self.balls: list[tuple[float, Vec]] = []
        self._sensed: list[bool] = []
        for _ in range(2):
            field.place(HOME + Vec(0.0, -1.0), ZERO)
            self.run(0.3, lambda _: command)
        field.place(HOME + ball, velocity)
        field.stalled = False
        self.run(0.08, lambda _: command)
        self.balls.clear()

    def run(self, seconds: float, script: Callable[[float], Command]) -> "HandlingTrial":
        """Sends the script's command for each moment, for that long."""
        start, elapsed = math.inf, 0.0
        while elapsed < seconds:
            for frame in self._field.step(script(elapsed)):
                start = min(start, frame.captured)
                elapsed = frame.captured - start
                self.balls += [(frame.captured, each.position) for each in frame.balls[:1]]
            self._sensed.append(self._field.has_ball)
        return self

    @property
    def outcome(self) -> str:
        return "held" if any(self._sensed[-4:]) else "lost"

    def velocity(self, start: float, end: float) -> Vec:
        """Returns the ball's mean velocity on its way out, between two distances ahead of HOME."""
        turn = min(range(len(self.balls)), key=lambda index: self.balls[index][1].distance(HOME))
        seen = [(when, place) for when, place in self.balls[turn:] if start <= place.x - HOME.x <= end]
        return (seen[-1][1] - seen[0][1]) / (seen[-1][0] - seen[0][0]) if len(seen) > 1 else ZERO


def holding(field: AnyField) -> HandlingTrial:
    """Returns a trial in which the robot has just picked the ball up."""
    trial = HandlingTrial(field, Vec(0.14, 0.0))
    return trial.run(0.5, lambda _: HOLD._replace(velocity=Vec(0.15, 0.0))).run(0.3, lambda _: HOLD)


def reception(field: AnyField, speed: float) -> str:
    """Returns whether a ball that arrives at that speed is held. It starts faster, to make up for its slide."""
    trial = HandlingTrial(field, Vec(0.8, 0.0), Vec(-math.sqrt(speed**2 + 2 * 3.4 * 0.7), 0.0)).run(1.2, lambda _: HOLD)
    return trial.outcome


def carrying(field: AnyField, motion: Callable[[float], tuple[float, float, float]]) -> str:
    """Returns whether the ball is held through a motion, given as (forward, left, spin) for each moment."""

    def script(elapsed: float) -> Command:
        forward, left, spin = motion(elapsed)
        return HOLD._replace(velocity=Vec(forward, left), spin=spin)

    return holding(field).run(0.9, script).outcome


def _dash(time: float, braking: float) -> float:
    """Returns the speed of a run up to 1.2 m/s and down again."""
    return max(0.0, min(4 * time, 1.2 - braking * (time - 0.3)))


def one_touch(field: AnyField, degrees: float) -> str:
    """Returns the share of the ball's sideways speed that it keeps through a kick at 5 m/s."""
    toward, armed = polar(math.radians(degrees)), Command(0, kick=Kick(5.0))
    trial = HandlingTrial(field, Vec(MOUTH, 0.0) + toward * 0.8, toward * -3.5, armed).run(0.7, lambda _: armed)
    inbound = takewhile(lambda seen: seen[1].y - HOME.y > 0.05, trial.balls)
    arriving = [(when, place) for when, place in inbound if place.y - HOME.y < 0.35 * toward.y]
    if len(arriving) < 2:
        return "-"
    sideways = (arriving[-1][1].y - arriving[0][1].y) / (arriving[-1][0] - arriving[0][0])
    leaving = trial.velocity(0.3, 1.0)
    return f"{leaving.y / sideways:.2f} ({leaving.x:.1f} m/s)"


def running_kick(field: AnyField, speed: float) -> str:
    """Returns the ball's speed about 0.6 m after a kick at 4 m/s, by a robot that drives at `speed`."""
    command = Command(0, Vec(speed, 0.0), kick=Kick(4.0))
    start = 0.15 + 0.3 * speed
    trial = HandlingTrial(field, Vec(start, 0.0), command=Command(0)).run(1.2, lambda _: command)
    return f"{trial.velocity(start + 0.3, start + 0.9).x:.2f}"


def kick_range(field: AnyField, speed: float) -> str:
    """Returns how far a ball rolls that is kicked from the dribbler."""
    trial = holding(field).run(0.2, lambda _: Command(0, kick=Kick(speed))).run(2.6 * speed, lambda _: Command(0))
    return f"{trial.balls[-1][1].x - HOME.x - 0.15:.2f}"


def undisturbed(field: AnyField, measure: Callable[[float], str], value: float) -> str:
    """Returns a measurement, tried twice if commands came with gaps, and marked with ? if they did again."""
    for _ in range(2):
        result = measure(value)
        if not field.stalled:
            return result
    return f"{result}?"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--external", action="store_true")
    field = ExternalField() if parser.parse_args().external else BuiltInField()
    rows: dict[str, tuple[tuple[float, ...], Callable[[float], str]]] = {
        "reception at m/s": ((2, 3, 3.5, 4, 5), lambda speed: reception(field, speed)),
        "turning at rad/s": ((2, 4, 6, 9), lambda top: carrying(field, lambda t: (0, 0, min(top, 15 * t)))),
        "sudden turn, rad/s": ((2, 4, 6), lambda spin: carrying(field, lambda t: (0, 0, spin))),
        "backing at m/s²": ((1, 2, 3, 4.5), lambda rate: carrying(field, lambda t: (-min(0.8, rate * t), 0, 0))),
        "backing at m/s": ((0.9, 1.3), lambda top: carrying(field, lambda t: (-min(top, 2 * t), 0, 0))),
        "braking at m/s²": ((1, 2, 3, 4.5), lambda rate: carrying(field, lambda t: (_dash(t, rate), 0, 0))),
        "sideways at m/s²": ((0.5, 1, 2, 3), lambda rate: carrying(field, lambda t: (0, min(2, rate * t), 0))),
        "one-touch at degrees": ((30, 45, 60), lambda degrees: one_touch(field, degrees)),
        "4 m/s kick, moving at": ((0.2, 1.5), lambda speed: running_kick(field, speed)),
        "range of kick at m/s": ((1, 2), lambda speed: kick_range(field, speed)),
    }
    for name, (values, measure) in rows.items():
        print(
            f"{name:<24}"
            + "".join(f"{f'{value:g}: {undisturbed(field, measure, value)}':<22}" for value in values).rstrip(),
            flush=True,
        )


if __name__ == "__main__":
    main()
