"""The robot's pose and velocity: an extended Kalman filter that the IMU drives, and wheels and vision correct."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.geometry import ZERO, Pose, Vec, clamp, wrap

X, Y, HEADING, VX, VY, BIAS, SCALE = range(7)  # the gyro's bias, and what the wheels report for each metre gone

# Noise, as standard deviations. Those that drive the state are per root second.
POSITION_NOISE = 0.002
ACCELEROMETER_NOISE, ACCELERATION_NOISE_WITHOUT_IMU = 0.08, 2.0
TILT_NOISE = 0.02  # more for each rad/s: the AHRS takes the accelerometer's bias for a tilt, which is wrong in a turn
GYRO_NOISE, GYRO_SCALE_NOISE = 0.002, 0.003  # the second is for each rad/s
TURN_NOISE_WITHOUT_IMU = 10  # times the gyro's
BIAS_DRIFT, SCALE_DRIFT = 0.0005, 0.003
WHEEL_NOISE, CREEP_NOISE = 0.03, 0.03  # m/s, and m/s more for each m/s² that the tyres pass on
SKID_THRESHOLD, SKID_NOISE = 0.12, 8.0  # m/s by which wheels and IMU may disagree, and noise for each m/s beyond that
WHEEL_SPIN_NOISE = 0.2  # rad/s, at rest
SPIN_SKID_NOISE, SPIN_SPEED_NOISE = 3.0, 2.0  # rad/s more for each rad/s of disagreement, and for each m/s of speed
VISION_POSITION, VISION_HEADING, VISION_TIMING = 0.005, 0.02, 0.008  # m, rad and s
RELOCATED_VELOCITY_NOISE = 0.3  # m/s

SCALE_RANGE = (0.8, 1.25)  # beyond it the wheels are spinning in the air, which says nothing of their size
MAX_VISION_AGE = 0.3  # s
OUTLIER_GATE = 25.0  # squared Mahalanobis distance
MAX_OUTLIERS = 4  # outliers in a row, after which the robot has really been moved, or the team has changed ends

Matrix = NDArray[np.float64]
_IDENTITY = np.eye(7)


class _Integrals(NamedTuple):
    """The IMU's readings, integrated since the start. Two of these give the motion between their times."""

    time: float
    turn: float
    velocity: Vec
    travel: Vec


class Ekf:
    """Estimates pose, velocity, gyro bias and wheel scale: in the team frame, once a camera has seen the robot."""

    def __init__(self) -> None:
        self._state = np.array([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0])
        self.covariance = np.diag(np.square([10.0, 10.0, 0.0, 3.0, 3.0, 0.03, 0.04]))
        self.located = False
        self.spin = 0.0
        self._history = deque([_Integrals(0.0, 0.0, ZERO, ZERO)])
        self._outliers = 0

    @property
    def pose(self) -> Pose:
        """The position and the heading."""
        x, y, heading = self._state[:3].tolist()
        return Pose(x, y, wrap(heading))

    @property
    def velocity(self) -> Vec:
        """The velocity over the ground."""
        return Vec(*self._state[VX : VY + 1].tolist())

    @property
    def own_velocity(self) -> Vec:
        """The velocity in the robot's frame: forward and left."""
        return self.velocity.rotated(-float(self._state[HEADING]))

    @property
    def turned(self) -> float:
        """The whole turn since the start. Unlike the heading, no correction makes it jump."""
        return self._history[-1].turn

    def advance(self, dt: float, wheels: Vec, wheel_spin: float, acceleration: Vec | None, gyro: float | None) -> Vec:
        """Predicts by the IMU, updates by the wheels, and returns the estimated acceleration.

        The arguments are means over the last `dt`, in the robot's frame. With no IMU, the wheels alone carry the state.
        """
        before = self.velocity
        spin = wheel_spin / self._state[SCALE] if gyro is None else gyro - self._state[BIAS]
        self.spin = float(spin)
        midway = float(self._state[HEADING]) + self.spin * dt / 2
        gained = (acceleration or ZERO).rotated(midway) * dt
        self._predict(dt, gained, has_imu=gyro is not None)

        scale = float(self._state[SCALE])
        expected = (self.velocity - gained / 2).rotated(-midway)
        innovation = wheels - expected * scale
        cos, sin = scale * math.cos(midway), scale * math.sin(midway)
        jacobian = np.zeros((3, 7))
        jacobian[0, HEADING:] = expected.y * scale, cos, sin, 0.0, expected.x
        jacobian[1, HEADING:] = -expected.x * scale, -sin, cos, 0.0, expected.y
        jacobian[2, BIAS] = 0.0 if gyro is None else -scale
        # Wheels that disagree with the IMU are slipping, so the disagreement itself counts as noise.
        slip = SKID_NOISE * max(0.0, innovation.length - SKID_THRESHOLD) + CREEP_NOISE * gained.length / dt
        noise = WHEEL_NOISE + (0.0 if gyro is None else slip)
        spin_innovation = wheel_spin - self.spin * scale
        # This noise grows with any motion, so that the wheels correct the gyro's bias only at rest.
        spin_noise = WHEEL_SPIN_NOISE + SPIN_SKID_NOISE * abs(spin_innovation) + abs(self.spin)
        spin_noise += SPIN_SPEED_NOISE * wheels.length
        self._update(np.array([*innovation, spin_innovation]), jacobian, (noise, noise, spin_noise))
        return (self.velocity - before).rotated(-midway) / dt

    def see(self, pose: Pose, age: float) -> None:
        """Updates by the cameras' pose, which was measured `age` before the last reading.

        The state is carried back to that time along the IMU's integrals, which is cheaper than replaying the filter.
        """
        if age > MAX_VISION_AGE:
            return
        now, then = self._history[-1], self._integrals_before(age)
        travel = (self.velocity - now.velocity) * age + now.travel - then.travel
        turn = now.turn - then.turn
        own = self.pose
        innovation = np.array(
            [pose.x + travel.x - own.x, pose.y + travel.y - own.y, wrap(pose.heading + turn - own.heading)]
        )
        jacobian = np.eye(3, 7)
        jacobian[0, VX] = jacobian[1, VY] = -age
        jacobian[2, BIAS] = age
        place = VISION_POSITION + VISION_TIMING * self.velocity.length
        noise = place, place, VISION_HEADING + VISION_TIMING * abs(self.spin)
        if self.located and self._update(innovation, jacobian, noise, OUTLIER_GATE):
            self._outliers = 0
            return
        self._outliers += 1
        if not self.located or self._outliers >= MAX_OUTLIERS:
            self._relocate(pose, travel, float(innovation[2]), noise)

    def _predict(self, dt: float, gained: Vec, has_imu: bool) -> None:
        """Applies the Kalman prediction x ← f(x), P ← F P Fᵀ + Q. `gained` is the change of velocity over `dt`."""
        travel = (self.velocity + gained / 2) * dt
        self._state[:BIAS] += *travel, self.spin * dt, *gained
        transition = _IDENTITY.copy()
        transition[X, VX] = transition[Y, VY] = dt
        transition[HEADING, BIAS] = -dt if has_imu else 0.0
        transition[VX, HEADING], transition[VY, HEADING] = gained.left
        acceleration = ACCELEROMETER_NOISE + TILT_NOISE * abs(self.spin) if has_imu else ACCELERATION_NOISE_WITHOUT_IMU
        turn = (GYRO_NOISE + GYRO_SCALE_NOISE * abs(self.spin)) * (1 if has_imu else TURN_NOISE_WITHOUT_IMU)
        self.covariance = transition @ self.covariance @ transition.T
        process_noise = [POSITION_NOISE, POSITION_NOISE, turn, acceleration, acceleration, BIAS_DRIFT, SCALE_DRIFT]
        self.covariance.flat[::8] += np.square(process_noise) * dt  # the diagonal

        last = self._history[-1]
        summed = last.travel + (last.velocity + gained / 2) * dt
        self._history.append(_Integrals(last.time + dt, last.turn + self.spin * dt, last.velocity + gained, summed))
        while self._history[1].time < last.time - MAX_VISION_AGE:
            self._history.popleft()

    def _update(self, innovation: Matrix, jacobian: Matrix, noise: tuple[float, ...], gate: float = math.inf) -> bool:
        """Applies the Kalman update x ← x + K y, P ← P − K H P, with K = P Hᵀ S⁻¹ and S = H P Hᵀ + R.

        Returns False, and changes nothing, if yᵀ S⁻¹ y exceeds `gate`.
        """
        cross_covariance = self.covariance @ jacobian.T
        inverse = np.linalg.inv(jacobian @ cross_covariance + np.diag(np.square(noise)))
        if innovation @ inverse @ innovation > gate:
            return False
        gain = cross_covariance @ inverse
        self._state += gain @ innovation
        self._state[SCALE] = clamp(self._state[SCALE], *SCALE_RANGE)
        reduced = self.covariance - gain @ cross_covariance.T
        self.covariance = (reduced + reduced.T) / 2
        return True

    def _integrals_before(self, age: float) -> _Integrals:
        """Returns the integrals as they stood `age` ago, interpolated or extrapolated from the nearest two."""
        time = self._history[-1].time - age
        later = earlier = self._history[-1]
        for integrals in reversed(self._history):
            later, earlier = earlier, integrals
            if integrals.time <= time and later is not earlier:
                break
        share = (time - earlier.time) / (later.time - earlier.time) if later is not earlier else 0.0
        return _Integrals(*(a + (b - a) * share for a, b in zip(earlier, later, strict=True)))  # type: ignore[operator]

    def _relocate(self, pose: Pose, travel: Vec, rotation: float, noise: tuple[float, ...]) -> None:
        """Resets the pose to the cameras', and turns all that was estimated in the old frame by `rotation`."""
        self._state[X : Y + 1] = Vec(pose.x, pose.y) + travel.rotated(rotation)
        self._state[HEADING] += rotation
        self._state[VX : VY + 1] = self.velocity.rotated(rotation)
        self._history = deque(
            _Integrals(time, turn, velocity.rotated(rotation), gone.rotated(rotation))
            for time, turn, velocity, gone in self._history
        )
        deviations = (*noise, RELOCATED_VELOCITY_NOISE, RELOCATED_VELOCITY_NOISE)
        self.covariance = np.diag([*np.square(deviations), *self.covariance.diagonal()[BIAS:]])
        self.located, self._outliers = True, 0
