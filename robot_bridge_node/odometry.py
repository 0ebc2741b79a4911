"""Turns the STM32's raw readings and the cameras' late pose into the robot's own idea of where it is."""

from collections.abc import Sequence

from robot_bridge_node.ahrs import Ahrs
from robot_bridge_node.ekf import Ekf
from soccer_core.geometry import Pose
from soccer_core.wheels import Kinematics
from soccer_wire.serial import ENCODER_STEP, Fault, Report, difference

LONGEST_GAP = 0.1  # between two reports that can still be compared
FASTEST_WHEEL = 700.0  # rad/s; beyond it, a counter has jumped
STEEPEST_LEAN = 2.0  # m/s²; a greater correction of the EKF's velocity has another cause


class Odometry:
    """Feeds the AHRS and the EKF. `time` is when the last reading was taken, on our clock."""

    def __init__(self, kinematics: Kinematics) -> None:
        self.ekf = Ekf()
        self.time = 0.0
        self._kinematics = kinematics
        self._ahrs: Ahrs | None = None
        self._last: Report | None = None
        self._seen: Pose | None = None

    def turned(self, now: float) -> float:
        """How far the robot has turned since the start, carried on from the last reading."""
        return self.ekf.turned + self.ekf.spin * min(now - self.time, LONGEST_GAP)

    def read(self, reports: Sequence[Report], taken: float, use_compass: bool = False) -> None:
        """All of one cycle's reports make one step, so that a talkative board costs no more."""
        report = reports[-1]
        last, self._last, self.time = self._last, report, taken
        dt = difference(report.clock, last.clock, 32) * 1e-6 if last else 0.0
        if last is None or not 0 < dt <= LONGEST_GAP:
            return
        steps = zip(report.encoders[: self._kinematics.count], last.encoders, strict=False)
        speeds = [difference(after, before, 32) * ENCODER_STEP / dt for after, before in steps]
        if max(map(abs, speeds)) > FASTEST_WHEEL:
            return
        wheels, wheel_spin = self._kinematics.to_body(speeds)
        if report.faults & Fault.IMU or not any(report.acceleration):
            self._ahrs = None
            self.ekf.advance(dt, wheels, wheel_spin, None, None)
            return
        self._ahrs = ahrs = self._ahrs or Ahrs()
        readings = zip(*(each.gyro + each.acceleration for each in reports), strict=True)
        roll, pitch, yaw, x, y, z = (sum(values) / len(reports) for values in readings)
        gyro, felt = (roll, pitch, yaw), ahrs.without_gravity((x, y, z))
        own = self.ekf.advance(dt, wheels, wheel_spin, felt, ahrs.spin(gyro))
        # A robot that speeds up feels just like one that leans. The EKF knows the wheels, and tells the two apart.
        own = felt + (own - felt).capped(STEEPEST_LEAN)
        compass = report.compass if use_compass and any(report.compass) else None
        ahrs.update(gyro, (x - own.x, y - own.y, z), compass, dt)

    def see(self, pose: Pose, taken: float) -> None:
        """Commands repeat the last picture until there is a new one, and it must count only once."""
        if pose != self._seen and self.time - taken > -LONGEST_GAP:
            self._seen = pose
            self.ekf.see(pose, self.time - taken)
