"""The robot's pose and velocity: an extended Kalman filter that the IMU drives, and wheels and vision correct."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.geometry import ZERO, Pose, Vec, wrap

X, Y, HEADING, VX, VY, BIAS, SCALE = range(7)  # the gyro's bias, and what the wheels report for each metre gone

# Noise, as standard deviations. Those that drive the state are per root second.
ACCELEROMETER, BLIND_ACCELERATION = 0.08, 2.0
LEAN = 0.02  # more for each rad/s: the AHRS takes the accelerometer's bias for a lean, which goes wrong in a turn
GYRO, GYRO_SHARE, BIAS_DRIFT, SCALE_DRIFT = 0.002, 0.003, 0.0005, 0.003
WHEELS, CREEP = 0.03, 0.03  # m/s, and m/s more for each m/s² that the tyres pass on
GRIP, SKID = 0.12, 8.0  # m/s by which wheels and IMU may disagree, and noise for each m/s beyond that
VISION_POSITION, VISION_HEADING, VISION_TIMING = 0.005, 0.02, 0.008

OLDEST_PICTURE = 0.3
OUTLIER = 25.0  # squared Mahalanobis distance
PATIENCE = 4  # outliers in a row, after which the robot has really been moved, or the team has changed ends

Matrix = NDArray[np.float64]
_IDENTITY = np.eye(7)


class _Sums(NamedTuple):
    """The IMU's readings added up since the start. Two of these give the motion between their times."""

    time: float
    turn: float
    velocity: Vec
    travel: Vec


class Ekf:
    """Positions and velocities are in the team frame, once a camera has seen the robot."""

    def __init__(self) -> None:
        self._state = np.array([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0])
        self.covariance = np.diag(np.square([10.0, 10.0, 0.0, 3.0, 3.0, 0.03, 0.04]))
        self.located = False
        self.spin = 0.0
        self._history = deque([_Sums(0.0, 0.0, ZERO, ZERO)])
        self._outliers = 0

    @property
    def pose(self) -> Pose:
        x, y, heading = self._state[:3].tolist()
        return Pose(x, y, wrap(heading))

    @property
    def velocity(self) -> Vec:
        return Vec(*self._state[VX : VY + 1].tolist())

    @property
    def turned(self) -> float:
        """The whole turn since the start. Unlike the heading, no correction makes it jump."""
        return self._history[-1].turn

    def advance(self, dt: float, wheels: Vec, wheel_spin: float, acceleration: Vec | None, gyro: float | None) -> Vec:
        """Takes means over the last `dt`, in the robot's frame, and returns the acceleration that it then believes.

        With no IMU, the wheels alone carry the state.
        """
        before = self.velocity
        spin = wheel_spin / self._state[SCALE] if gyro is None else gyro - self._state[BIAS]
        self.spin = float(spin)
        midway = float(self._state[HEADING]) + self.spin * dt / 2
        gained = (acceleration or ZERO).rotated(midway) * dt
        self._predict(dt, gained, blind=gyro is None)

        scale = float(self._state[SCALE])
        expected = (self.velocity - gained / 2).rotated(-midway)
        error = wheels - expected * scale
        cos, sin = scale * math.cos(midway), scale * math.sin(midway)
        slopes = np.zeros((3, 7))
        slopes[0, HEADING:] = expected.y * scale, cos, sin, 0.0, expected.x
        slopes[1, HEADING:] = -expected.x * scale, -sin, cos, 0.0, expected.y
        slopes[2, BIAS] = 0.0 if gyro is None else -scale
        # Wheels that disagree with the IMU are slipping, so the disagreement itself counts as noise.
        slip = 0.0 if gyro is None else SKID * max(0.0, error.length - GRIP) + CREEP * gained.length / dt
        spin_error = wheel_spin - self.spin * scale
        spin_noise = 0.2 + 3 * abs(spin_error) + abs(self.spin) + 2 * wheels.length  # it tells the bias only at rest
        self._correct(np.array([*error, spin_error]), slopes, (WHEELS + slip, WHEELS + slip, spin_noise))
        return (self.velocity - before).rotated(-midway) / dt

    def see(self, pose: Pose, age: float) -> None:
        """Takes a picture from `age` before the last reading.

        The state is carried back to that time along the IMU's sums, which costs far less than replaying the filter.
        """
        if age > OLDEST_PICTURE:
            return
        now, then = self._history[-1], self._sums_before(age)
        travel = (self.velocity - now.velocity) * age + now.travel - then.travel
        turn = now.turn - then.turn
        own = self.pose
        error = np.array(
            [pose.x + travel.x - own.x, pose.y + travel.y - own.y, wrap(pose.heading + turn - own.heading)]
        )
        slopes = np.eye(3, 7)
        slopes[0, VX] = slopes[1, VY] = -age
        slopes[2, BIAS] = age
        place = VISION_POSITION + VISION_TIMING * self.velocity.length
        noise = place, place, VISION_HEADING + VISION_TIMING * abs(self.spin)
        if self.located and self._correct(error, slopes, noise, OUTLIER):
            self._outliers = 0
            return
        self._outliers += 1
        if not self.located or self._outliers >= PATIENCE:
            self._relocate(pose, travel, float(error[2]), noise)

    def _predict(self, dt: float, gained: Vec, blind: bool) -> None:
        travel = (self.velocity + gained / 2) * dt
        self._state[:BIAS] += *travel, self.spin * dt, *gained
        motion = _IDENTITY.copy()
        motion[X, VX] = motion[Y, VY] = dt
        motion[HEADING, BIAS] = 0.0 if blind else -dt
        motion[VX, HEADING], motion[VY, HEADING] = gained.left
        push = BLIND_ACCELERATION if blind else ACCELEROMETER + LEAN * abs(self.spin)
        turn = (GYRO + GYRO_SHARE * abs(self.spin)) * (10 if blind else 1)
        self.covariance = motion @ self.covariance @ motion.T
        self.covariance.flat[::8] += np.square([0.002, 0.002, turn, push, push, BIAS_DRIFT, SCALE_DRIFT]) * dt

        last = self._history[-1]
        summed = last.travel + (last.velocity + gained / 2) * dt
        self._history.append(_Sums(last.time + dt, last.turn + self.spin * dt, last.velocity + gained, summed))
        while self._history[1].time < last.time - OLDEST_PICTURE:
            self._history.popleft()

    def _correct(self, error: Matrix, slopes: Matrix, noise: tuple[float, ...], gate: float = math.inf) -> bool:
        shared = self.covariance @ slopes.T
        weight = np.linalg.inv(slopes @ shared + np.diag(np.square(noise)))
        if error @ weight @ error > gate:
            return False
        gain = shared @ weight
        self._state += gain @ error
        self._state[SCALE] = min(1.25, max(0.8, self._state[SCALE]))  # wheels spinning in the air teach nothing
        reduced = self.covariance - gain @ shared.T
        self.covariance = (reduced + reduced.T) / 2
        return True

    def _sums_before(self, age: float) -> _Sums:
        """Interpolated, or carried on from the nearest two."""
        time = self._history[-1].time - age
        later = earlier = self._history[-1]
        for sums in reversed(self._history):
            later, earlier = earlier, sums
            if sums.time <= time and later is not earlier:
                break
        share = (time - earlier.time) / (later.time - earlier.time) if later is not earlier else 0.0
        return _Sums(*(a + (b - a) * share for a, b in zip(earlier, later, strict=True)))  # type: ignore[operator]

    def _relocate(self, pose: Pose, travel: Vec, twist: float, noise: tuple[float, ...]) -> None:
        """Believes the picture, and turns all that was reckoned in the old frame by `twist`."""
        self._state[X : Y + 1] = Vec(pose.x, pose.y) + travel.rotated(twist)
        self._state[HEADING] += twist
        self._state[VX : VY + 1] = self.velocity.rotated(twist)
        self._history = deque(
            _Sums(time, turn, velocity.rotated(twist), gone.rotated(twist))
            for time, turn, velocity, gone in self._history
        )
        self.covariance = np.diag([*np.square([*noise, 0.3, 0.3]), *self.covariance.diagonal()[BIAS:]])
        self.located, self._outliers = True, 0
