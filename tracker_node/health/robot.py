"""All the checks of one robot, and what they have found."""

import math

from soccer_core.orders import Command, Feedback, Kick
from soccer_core.world import Ball, Robot, World
from tracker_node.health.ball_sensor import BallSensorCheck
from tracker_node.health.contact import FRESH, is_at_dribbler
from tracker_node.health.dribbler import DribblerCheck
from tracker_node.health.drive import DriveCheck
from tracker_node.health.kicker import LEAVING_SPEED, KickerCheck
from tracker_node.health.settings import HealthSettings

NEAR_BALL = 0.3  # m; further off, a robot cannot have it
FOLLOW_UP = 1.0  # s after a robot was near the ball, for which its handling of it is still watched
REPLY_TIMEOUT = 0.5  # s
LOW_BATTERY = 0.8  # share of the highest voltage reported: 3.4 V for a lithium cell that began at 4.2 V

Finding = tuple[str, tuple[str, ...]]  # a reason, and the fields of RobotHealth that it turns off

KICKING = ("kicks", "chips")
# The faults of the serial protocol that take an ability away. Any other is passed on as a reason alone.
_REPORTED = {"kicker": KICKING, "dribbler": ("dribbles",), "ball sensor": ("senses_ball",)}


class RobotChecks:
    """Follows one of our robots, from when it is first seen."""

    def __init__(self, robot: Robot) -> None:
        self.last_seen = self._last_heard = self._last_at_ball = -math.inf
        self._kick: Kick | None = None  # ordered since the update before
        self._drive, self._sensor = DriveCheck(robot), BallSensorCheck()
        self._kicker, self._dribbler = KickerCheck(), DribblerCheck()
        self._report: Feedback | None = None
        self._fullest_battery = 0.0

    def note_kick(self, kick: Kick) -> None:
        """Takes an order to kick. A forced one is kept, since it fires whatever follows."""
        if not (self._kick and self._kick.forced):
            self._kick = kick

    def note_report(self, report: Feedback, now: float) -> None:
        """Takes the robot's latest reply."""
        self._report, self._last_heard = report, now
        if report.battery and report.battery > self._fullest_battery:
            self._fullest_battery = report.battery

    def update(self, world: World, robot: Robot, command: Command, dt: float, settings: HealthSettings) -> None:
        """Compares the robot with the command in force. `dt` has passed since the update before."""
        self.last_seen = now = world.time
        report, unheard = self._report, now - self._last_heard
        self._drive.update(world, robot, command, dt, settings.response_time, bool(report) and unheard > REPLY_TIMEOUT)
        if ball := world.ball:
            reading = report.has_ball if report and unheard < FRESH else None
            near = math.dist(robot.position, ball.position) < NEAR_BALL
            if near or reading or self._kick or self._sensor.stuck_at:
                self._last_at_ball = now
            if now - self._last_at_ball < FOLLOW_UP:
                self._check_ball_handling(world, robot, ball, command, reading, dt, settings)
        if report and not unheard:  # after the kick order, which explains an empty kicker
            self._kicker.note_charge(report.kicker_ready, now, settings.charge_time)
        self._kick = None

    def findings(self, now: float, in_open_play: bool) -> list[Finding]:
        """Returns all that is wrong with the robot."""
        if now > self.last_seen:
            return [("answers, but is not seen", ())] if now - self._last_heard < REPLY_TIMEOUT else []
        found = self._reported(self._report, now) if self._report else []
        kicker, stuck_at = self._kicker, self._sensor.stuck_at
        if self._drive.failed:
            found.append(("does not move as commanded", ("drives",)))
        if stuck_at is not None:
            found.append((f"ball sensor is stuck {'on' if stuck_at else 'off'}", ("senses_ball",)))
        if kicker.flat.failures or kicker.chip.failures or self._dribbler.verdict.failures:
            found += self._failures(now, in_open_play)
        return found

    def _check_ball_handling(
        self,
        world: World,
        robot: Robot,
        ball: Ball,
        command: Command,
        reading: bool | None,
        dt: float,
        settings: HealthSettings,
    ) -> None:
        kick, sensor, near = self._kick, self._sensor, math.dist(robot.position, ball.position) < NEAR_BALL
        at_dribbler = near and is_at_dribbler(robot, ball, sensor.at_dribbler)
        sensor.update(robot, ball, at_dribbler, reading, dt, world.delay)
        by_sight = reading is None or sensor.stuck_at is not None
        has_ball = sensor.pushes_ball if by_sight else bool(reading and at_dribbler)
        in_reach = near or ball.velocity.length > LEAVING_SPEED  # a fast ball may have come and gone between updates
        may_fire = kick and (kick.forced or reading or (in_reach and sensor.stuck_at is None))
        self._kicker.update(world, robot, ball, kick if may_fire else None, has_ball, dt, settings)
        self._dribbler.update(world, robot, ball, command.dribble > 0 and not kick, has_ball, dt, settings.retry_time)

    def _reported(self, report: Feedback, now: float) -> list[Finding]:
        """Returns what the robot's own replies show."""
        found: list[Finding] = []
        if now - self._last_heard > REPLY_TIMEOUT:
            found.append(("does not answer", ()))
        if self._kicker.uncharged:
            found.append(("kicker does not charge", KICKING))
        if report.battery and report.battery < LOW_BATTERY * self._fullest_battery:
            found.append(("battery is low", ()))
        if report.faults:
            found += [(f"reports {fault}", _REPORTED.get(fault, ())) for fault in report.faults.split(", ")]
        return found

    def _failures(self, now: float, in_open_play: bool) -> list[Finding]:
        """Returns the parts that have failed, and are not to be tried just now.

        A kicker is tried only in open play, since a failed kick at a restart is an offence. A dribbler is tried at any
        time: a placement is its best test.
        """
        found: list[Finding] = []
        if self._kicker.flat.is_out(now, in_open_play):
            found.append(("a kick did not happen", KICKING))
        if self._kicker.flat.failures and self._report is None:  # so that the next try is a forced kick
            found.append(("its ball sensor may be at fault", ("senses_ball",)))
        if self._kicker.chip.is_out(now, in_open_play):
            found.append(("a chip did not happen", ("chips",)))
        if self._dribbler.verdict.is_out(now):
            found.append(("dribbler keeps losing the ball", ("dribbles",)))
        return found
