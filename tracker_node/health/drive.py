"""Finds a robot that does not move as it is told to."""

import math

from soccer_core.field import ROBOT_RADIUS
from soccer_core.geometry import Pose, Vec, wrap
from soccer_core.orders import Command
from soccer_core.world import Robot, World
from tracker_node.health.contact import FRESH, obstacles_near

STILL = 0.025  # m: a robot whose rim stays within this of where it was has not moved
LEAST_SPEED = 0.25  # m/s: a slower command may not overcome a sound robot's friction
SMOOTHING = 0.08  # s: the time constant of the commands' low-pass filter, so that jitter is no order to move
IN_THE_WAY = -0.2  # an obstacle may block a motion when the cosine of the angle between them is greater
FOLLOWS = 0.5  # a motion follows its command when that cosine is greater
STEPS_TO_RECOVER = 2  # motions of STILL in a row that follow the command; one could be a jump between cameras

_NO_MOTION = (0.0, 0.0, 0.0)


class DriveCheck:
    """Compares the commands of one robot with the poses at which the cameras see it.

    The drive has failed when the robot stands still though it is told to move and nothing is in its way. It works again
    once the robot moves the way it is told. Motions are (forward, left, turn), the last as the way that the rim covers.
    """

    def __init__(self, robot: Robot) -> None:
        self.failed = False
        self._anchor = robot.seen  # where it last moved to
        self._wanted = _NO_MOTION  # the filtered command
        self._stalled = 0.0  # for how long it should have left the anchor
        self._steps_followed = 0

    def update(self, world: World, robot: Robot, command: Command, dt: float, timeout: float, silent: bool) -> None:
        """Takes the robot's pose and command. For one that has gone `silent`, an obstacle is no excuse."""
        (x, y, heading), (anchor_x, anchor_y, anchor_heading) = robot.seen, self._anchor
        turn = wrap(heading - anchor_heading) * ROBOT_RADIUS
        moved = math.hypot(x - anchor_x, y - anchor_y, turn) > STILL
        if moved and not self.failed:
            self._anchor, self._stalled, self._wanted = robot.seen, 0.0, _NO_MOTION
            return
        (forward, left), gain = command.velocity, dt / (dt + SMOOTHING)
        old_forward, old_left, old_turn = self._wanted
        self._wanted = wanted = (
            old_forward + gain * (forward - old_forward),
            old_left + gain * (left - old_left),
            old_turn + gain * (command.spin * ROBOT_RADIUS - old_turn),
        )
        if moved:
            self._note_step(robot.seen, turn)
        elif math.hypot(*wanted) < LEAST_SPEED or robot.seen_age > world.delay + FRESH:
            self._stalled = 0.0
        elif not self.failed:
            self._stalled = self._stalled + dt if silent or not self._is_pinned(world, robot) else 0.0
            self.failed = self._stalled > world.delay + timeout

    def _is_pinned(self, world: World, robot: Robot) -> bool:
        """Whether something that the robot touches may keep it from going the way it is told."""
        direction = Vec(*self._wanted[:2]).rotated(robot.heading).unit
        touching = obstacles_near(world, robot, Vec(*robot.seen[:2]), ROBOT_RADIUS)
        return any(direction.dot(obstacle) > IN_THE_WAY for obstacle in touching)

    def _note_step(self, seen: Pose, turn: float) -> None:
        """Moves the anchor, and clears the failure if the robot keeps going the way it is told."""
        step = (*Vec(seen.x - self._anchor.x, seen.y - self._anchor.y).rotated(-seen.heading), turn)
        along = sum(moved * wanted for moved, wanted in zip(step, self._wanted, strict=True))
        follows = along > FOLLOWS * math.hypot(*step) * max(math.hypot(*self._wanted), LEAST_SPEED / 2)
        self._anchor, self._stalled = seen, 0.0
        self._steps_followed = self._steps_followed + 1 if follows else 0
        if self._steps_followed >= STEPS_TO_RECOVER:
            self.failed, self._steps_followed = False, 0
