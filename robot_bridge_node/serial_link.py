"""The link from a robot's Pi to its STM32, by the serial protocol."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence

from robot_bridge_node.dribbler import Dribbler
from robot_bridge_node.kicker import KickGuard, power
from robot_bridge_node.link import Link
from robot_bridge_node.odometry import Odometry
from robot_bridge_node.session import SerialSession
from robot_bridge_node.settings import RobotSettings
from soccer_core.orders import Command, Feedback
from soccer_core.settings import BadInput
from soccer_core.wheels import Kinematics
from soccer_wire.serial import WHEELS, Drive, Fault, Report, Trigger, fault_names


class SerialLink(Link):
    """Turns one robot's command into wheel speeds, and its STM32's reports into feedback and odometry.

    Raises BadInput for wheels that cannot work.
    """

    period = 0.01
    guards_kicks = True  # by the STM32's count of kicks, so that a lost frame does not lose the kick
    shows_age = True  # by each frame's echo of the STM32's clock
    settings: RobotSettings

    def __init__(self, settings: RobotSettings | None = None) -> None:
        super().__init__(settings or RobotSettings())
        if len(self.settings.wheels.angles) > WHEELS:
            raise BadInput(f"wheels.angles may name at most {WHEELS} wheels")
        self._kinematics = Kinematics(self.settings.wheels)
        self.session, self.odometry = SerialSession(), Odometry(self._kinematics)
        self.on_cycle: Callable[[float, Command, Drive, Report | None], object] | None = None  # for a telemetry log
        self._guard, self._dribbler = KickGuard(), Dribbler()
        self._command, self._drive = Command(self.settings.id), Drive()
        self._commanded_at = -math.inf
        self._turned = 0.0  # the odometry's total turn when that command came
        self._shots: tuple[int, int] | None = None  # the number of the connection, and the STM32's count of kicks

    def encode(self, commands: Sequence[Command], now: float) -> bytes:
        """Returns the drive frame for this robot's new command."""
        (self._command,) = commands
        self._commanded_at, self._turned = now, self.odometry.turned(now)
        self._guard.ask(self._command.kick, now)
        return self.idle(now)

    def idle(self, now: float) -> bytes:
        """Returns a drive frame for the last command, corrected for the robot's turn since it came."""
        report = self.session.report
        if report is None or not self.session.is_up(now + self.period):  # the next frame would be too late to stop
            return self._send(Drive(), now)

        command, settings = self._command, self.settings
        # The command's direction holds over the ground, so the wheels aim for where the robot is about to face.
        coming_turn = self.odometry.ekf.spin * (settings.wheel_lag + self.period / 2)
        turn = self.odometry.turned(now) - self._turned + coming_turn
        torque = command.dribble * settings.dribbler.torque
        drive = Drive(
            wheels=self._kinematics.to_wheels(command.velocity.rotated(-turn), command.spin),
            dribbler_torque=torque,
            dribbler_voltage=self._dribbler.voltage(torque, settings.dribbler, report.battery),
        )
        if kick := self._guard.kick:
            trigger = Trigger.FORCED if kick.forced else Trigger.ARMED
            strength = power(kick, settings.kicker)
            drive = drive._replace(trigger=trigger, chip=kick.chip, shots=report.shots, power=strength)
        return self._send(drive, now)

    def stop(self, ids: Sequence[int], now: float) -> bytes:
        """Returns a frame that stops wheels and dribbler, and disarms the kicker."""
        self._command = Command(self.settings.id)
        return self._send(Drive(), now)

    def decode(self, data: bytes, now: float) -> Iterable[Feedback]:
        """Updates the odometry from the STM32's bytes, and returns the robot's feedback."""
        if reports := self.session.receive(data, now):
            report, taken = reports[-1], self.session.taken
            self.odometry.read(reports, taken, self.settings.compass)
            self._dribbler.measure(report.dribbler_speed, taken)
            shots = self.session.connections, report.shots  # a board that has restarted forgets whether it fired
            if self._shots and shots != self._shots:
                self._guard.spend(now)
            self._shots = shots
        if self._command.seen:  # here and not in `encode`, so that the filter never delays a command
            self.odometry.see(self._command.seen, self._commanded_at - self._command.seen_age)
        if self.on_cycle:
            self.on_cycle(now, self._command, self._drive, reports[-1] if reports else None)
        return (self.feedback(now),)

    def feedback(self, now: float) -> Feedback:
        """Returns the robot's state by its newest report, or a fault if the STM32 is silent."""
        session, report = self.session, self.session.report
        if report is None or not session.is_up(now):
            return Feedback(self.settings.id, kicker_ready=False, faults="no link to the STM32", loss=1.0)
        has_ball = report.has_ball and not report.faults & Fault.BALL_SENSOR
        state = has_ball, report.kicker_ready, report.battery or None, fault_names(report.faults)
        return Feedback(self.settings.id, *state, session.loss(now), session.round_trip)

    def problem(self, now: float) -> str:
        """Returns what is wrong with the line, or else the faults that the STM32 reports."""
        return self.session.problem(now) or self.feedback(now).faults

    def statistics(self, now: float) -> Mapping[str, object]:
        """Returns the voltages and the quality of the line."""
        feedback, report = self.feedback(now), self.session.report
        return {
            "battery_v": feedback.battery,
            "capacitor_v": report and report.capacitor,
            "serial_loss": round(feedback.loss, 3),
            "round_trip_ms": round(1e3 * feedback.round_trip, 1),
            "bad_frames": self.session.bad_frames,
        }

    def _send(self, drive: Drive, now: float) -> bytes:
        self._drive = drive
        return self.session.send(drive, now)
