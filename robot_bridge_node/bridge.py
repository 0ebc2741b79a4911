"""One robot's bridge as a plain class: commands and the STM32's bytes in, bytes for the STM32 out."""

import math

from robot_bridge_node.dribbler import Dribbler
from robot_bridge_node.gate import TIMEOUT, StallGate, absurdity
from robot_bridge_node.kicker import KickGuard, power
from robot_bridge_node.link import Link
from robot_bridge_node.odometry import Odometry
from robot_bridge_node.settings import RobotSettings
from soccer_core.orders import Command, Commands, Feedback
from soccer_core.settings import BadInput
from soccer_core.wheels import Kinematics
from soccer_wire.serial import WHEELS, Drive, Fault, Trigger

PERIOD = 0.01  # call `hear` and `drive` this often


class Bridge:
    """`now` is any steady clock. Raises BadInput for wheels that cannot work."""

    def __init__(self, settings: RobotSettings | None = None) -> None:
        self.settings = settings or RobotSettings()
        if len(self.settings.wheels.angles) > WHEELS:
            raise BadInput(f"wheels.angles may name at most {WHEELS} wheels")
        self._kinematics = Kinematics(self.settings.wheels)
        self.gate, self.link, self.odometry = StallGate(), Link(), Odometry(self._kinematics)
        self.refusal = ""  # why the last command stopped the robot
        self._guard, self._dribbler = KickGuard(), Dribbler()
        self._command = Command(self.settings.id)
        self._commanded = -math.inf
        self._turned = 0.0  # the odometry's, when that command came
        self._shots: tuple[int, int] | None = None

    def command(self, commands: Commands, now: float) -> bool:
        """True if there is a new order for this robot, so that `drive` is worth calling at once."""
        own = [each for each in commands.robots if each.id == self.settings.id]
        if not (own or commands.emergency_stop) or not self.gate.admit(commands, now):
            return False
        self.refusal = "two commands for one robot" if len(own) > 1 else absurdity(own[0]) if own else ""
        self._command = Command(self.settings.id) if commands.emergency_stop or self.refusal else own[0]
        self._commanded, self._turned = now, self.odometry.turned(now)
        self._guard.ask(self._command.kick, now)
        return True

    def hear(self, data: bytes, now: float) -> None:
        """Takes bytes from the STM32, and brings the odometry up to date."""
        if reports := self.link.receive(data, now):
            report, taken = reports[-1], self.link.taken
            self.odometry.read(reports, taken, self.settings.compass)
            self._dribbler.measure(report.dribbler_speed, taken)
            shots = self.link.connections, report.shots  # a board that has restarted forgets whether it fired
            if self._shots and shots != self._shots:
                self._guard.spend(now)
            self._shots = shots
        if self._command.seen:  # here and not in `command`, so that the filter never delays an order
            self.odometry.see(self._command.seen, self._commanded - self._command.seen_age)

    def drive(self, now: float) -> bytes:
        """The next frame for the STM32."""
        report = self.link.report
        expiring = now + PERIOD > self._commanded + TIMEOUT  # the next frame would be too late to stop
        if expiring or report is None or not self.link.is_up(now):
            return self.stop(now)

        command, settings = self._command, self.settings
        # The command's direction holds over the ground, so the wheels aim for where the robot is about to face.
        turn = self.odometry.turned(now) - self._turned + self.odometry.ekf.spin * (settings.wheel_lag + PERIOD / 2)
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
        return self.link.send(drive, now)

    def stop(self, now: float) -> bytes:
        """A frame that stops wheels and dribbler, and disarms the kicker."""
        return self.link.send(Drive(), now)

    def feedback(self, now: float) -> Feedback:
        link, report = self.link, self.link.report
        if report is None or not link.is_up(now):
            return Feedback(self.settings.id, kicker_ready=False, faults="no link to the STM32", loss=1.0)
        has_ball = report.has_ball and not report.faults & Fault.BALL_SENSOR
        state = has_ball, report.kicker_ready, report.battery or None, fault_names(report.faults)
        return Feedback(self.settings.id, *state, link.loss(now), link.round_trip)


def fault_names(faults: int) -> str:
    """Such as "motor, low battery, bit 12"."""
    names = {fault.value: str(fault.name).lower().replace("_", " ") for fault in Fault} if faults else {}
    return ", ".join(names.get(1 << bit, f"bit {bit}") for bit in range(faults.bit_length()) if faults >> bit & 1)
