"""Turns the STM32's raw readings and the cameras' late pose into the robot's own idea of where it is."""

from collections.abc import Sequence

from robot_bridge_node.ahrs import Ahrs
from robot_bridge_node.ekf import Ekf
from soccer_core.geometry import Pose, Vec, wrap
from soccer_core.wheels import Kinematics
from soccer_wire.serial import ENCODER_STEP, Fault, Report, difference

LONGEST_GAP = 0.1  # s between two reports that can still be compared
FASTEST_WHEEL = 700.0  # rad/s; beyond it, a counter has jumped
MAX_TILT_ERROR = 2.0  # m/s² of false acceleration that a wrong tilt can explain; more has another cause


class Odometry:
    """Feeds the AHRS and the EKF. `time` is when the last reading was taken, on our clock."""

    def __init__(self, kinematics: Kinematics) -> None:
        self.ekf = Ekf()
        self.time = 0.0
        self._position = Vec(0.0, 0.0)  # by dead reckoning
        self._kinematics = kinematics
        self._ahrs: Ahrs | None = None
        self._last: Report | None = None
        self._seen: Pose | None = None

    @property
    def dead_reckoned(self) -> Pose:
        """The pose that the velocities add up to since the start. It drifts, but never jumps: REP 105's `odom`."""
        return Pose(*self._position, wrap(self.ekf.turned))

    def turned(self, now: float) -> float:
        """Returns how far the robot has turned since the start, extrapolated from the last reading."""
        return self.ekf.turned + self.ekf.spin * min(now - self.time, LONGEST_GAP)

    def read(self, reports: Sequence[Report], taken: float, use_compass: bool = False) -> None:
        """Advances the filters by one step, for all of a cycle's reports, so that more reports cost no more."""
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
        else:
            self._fuse(reports, dt, wheels, wheel_spin, use_compass)
        self._position += self.ekf.own_velocity.rotated(self.ekf.turned - self.ekf.spin * dt / 2) * dt

    def see(self, pose: Pose, taken: float) -> None:
        """Corrects the EKF by the cameras' pose, once: commands repeat a pose until there is a new one."""
        if pose != self._seen and self.time - taken > -LONGEST_GAP:
            self._seen = pose
            self.ekf.see(pose, self.time - taken)

    def _fuse(self, reports: Sequence[Report], dt: float, wheels: Vec, wheel_spin: float, use_compass: bool) -> None:
        """Advances the EKF and the AHRS by the mean of the IMU's readings."""
        self._ahrs = ahrs = self._ahrs or Ahrs()
        readings = zip(*(each.gyro + each.acceleration for each in reports), strict=True)
        roll, pitch, yaw, x, y, z = (sum(values) / len(reports) for values in readings)
        gyro, measured = (roll, pitch, yaw), ahrs.without_gravity((x, y, z))
        own = self.ekf.advance(dt, wheels, wheel_spin, measured, ahrs.spin(gyro))
        # A robot that speeds up feels just like one that is tilted. The EKF knows the wheels, and tells the two apart.
        own = measured + (own - measured).capped(MAX_TILT_ERROR)
        compass = reports[-1].compass if use_compass and any(reports[-1].compass) else None
        ahrs.update(gyro, (x - own.x, y - own.y, z), compass, dt)
