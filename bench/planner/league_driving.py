"""The free runs of bench.planner.driving in grSim or ER-Force's simulator, which must be running here, in Division A.

They are judged on the frames of one camera at a time, by the simulator's own clock, so its delay counts too.
"""

import select
import sys
from collections.abc import Iterator
from contextlib import ExitStack

import numpy as np

from planner_node.planner import Planner
from rigs.planner.driving import LEGS, StopResult, judge
from rigs.planner.practice import RUNNING
from robot_bridge_node.simulated.link import SimulatorLink
from soccer_core.addresses import (
    BLUE_PORT,
    CONTROL_PORT,
    SIMULATED_VISION_PORT,
    VISION_GROUP,
)
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Color
from soccer_core.orders import Intent, Intents
from soccer_core.vision import Detections
from soccer_wire import simulation, udp, vision
from tracker_node.tracker import Tracker

CONTROL, BLUE = (udp.LOOPBACK, CONTROL_PORT), (udp.LOOPBACK, BLUE_PORT)


class LeagueDrive:
    """Drives blue robot 0 of the simulator, through our tracker and planner."""

    def __init__(self, sockets: ExitStack) -> None:
        self._tracker, self._planner, self._link = Tracker(), Planner(), SimulatorLink()
        self._outlet = sockets.enter_context(udp.sender())
        self._inlet = sockets.enter_context(udp.listen(VISION_GROUP, SIMULATED_VISION_PORT, "lo"))

    def clear_field(self) -> None:
        ends = ((Color.BLUE, -1), (Color.YELLOW, 1))
        places = [(color, id, Vec(end * (0.5 + 0.3 * id), -4.3)) for color, end in ends for id in range(11)]
        for color, id, place in (*places, (Color.BLUE, 0, ZERO)):
            teleport = simulation.RobotTeleport(color=color, id=id, position=place)
            udp.send(self._outlet, simulation.encode_control(simulation.Control(robots=(teleport,))), CONTROL)
        ball = simulation.BallTeleport(position=Vec(5.0, 4.0))
        udp.send(self._outlet, simulation.encode_control(simulation.Control(ball=ball)), CONTROL)

    def drive(self, intent: Intent, seconds: float) -> np.ndarray:
        """Returns rows of time, x and y."""
        rows: list[tuple[float, float, float]] = []
        camera = None
        for frame in self._frames():
            for robot in frame.blue:
                fresh = not rows or frame.captured > rows[-1][0] + (0.001 if frame.camera == camera else 0.025)
                if robot.id == 0 and fresh:
                    rows.append((frame.captured, *robot.position))
                    camera = frame.camera
            if world := self._tracker.observe(frame):
                world = world._replace(friends=world.friends[:1])
                commands = self._planner.plan(world, RUNNING, Intents(world.time, robots=(intent,)))
                self._tracker.note_commands(commands, frame.received)
                udp.send(self._outlet, self._link.encode(commands.obeyed, frame.received), BLUE)
            if rows and rows[-1][0] - rows[0][0] > seconds:
                break
        return np.array(rows)

    def _frames(self) -> Iterator[Detections]:
        while select.select([self._inlet], (), (), 10.0)[0]:
            for data, _, arrived in udp.drain(self._inlet):
                detections, geometry, _ = vision.decode(data, arrived)
                if geometry:
                    self._tracker.set_geometry(geometry)
                if detections:
                    yield detections
        sys.exit("no vision on 224.5.23.2:10020: start grSim or ER-Force's simulator first")


def league_runs() -> list[StopResult]:
    with ExitStack() as sockets:
        run = LeagueDrive(sockets)
        run.drive(Intent(0), 0.5)
        run.clear_field()
        for corner in (ZERO, Vec(1.0, 1.0), Vec(-1.0, 1.0), ZERO):  # lets the tracker measure the delay
            run.drive(Intent(0, corner), 2.0)
        stops, target = [], ZERO
        for leg in LEGS:
            target += leg
            rows = run.drive(Intent(0, target, heading=leg.angle), 4.0)
            stops.append(judge(rows[:, 0] - rows[0, 0], rows[:, 1:], target))
    return stops
