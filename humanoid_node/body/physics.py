"""Humanoids and a ball on a carpet, in MuJoCo."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import mujoco
import numpy as np

from humanoid_node.body.model import TIME_STEP, describe_world
from humanoid_node.skeleton import CYCLE, JOINTS, LINKS, Array, Senses
from soccer_core.field import BALL_RADIUS, Field
from soccer_core.geometry import ZERO, Pose, Vec

SUBSTEPS = round(CYCLE / TIME_STEP)
FRICTION_RANGE = (0.6, 1.0)  # of the carpet; sampled once
ENCODER_STEP = math.tau / 4096  # rad; the encoders have 12 bits
ENCODER_OFFSET = 0.002  # rad, what calibration leaves; sampled once. This and the next are standard deviations
GYRO_NOISE, GYRO_BIAS = 0.01, 0.002  # rad/s
ACCELEROMETER_NOISE, ACCELEROMETER_BIAS = 0.2, 0.03  # m/s²
PRESSURE_NOISE = 1.0  # N
SENSOR_NOISE = np.repeat([GYRO_NOISE, ACCELEROMETER_NOISE, PRESSURE_NOISE], [3, 3, 2])
SENSOR_BIAS = np.repeat([GYRO_BIAS, ACCELEROMETER_BIAS, 0.0], [3, 3, 2])
MAX_CHANGE = CYCLE * np.array([link.motor.speed for link in LINKS])  # of a servo's target in one cycle


class PlacedShape(NamedTuple):
    """Describes one of a robot's shapes as it lies on the field."""

    link: str
    centre: Array
    rotation: Array
    half_sizes: Array  # of a box; a capsule has only a length, along its z
    radius: float  # 0 for a box


class Biped:
    """One simulated robot. Its controller may use `sense` and `actuate`; the rest is for referees and pictures."""

    def __init__(self, physics: "HumanoidPhysics", id: int, random: np.random.Generator) -> None:
        model, data = physics.model, physics.data
        self._model, self._data, self._random = model, data, random
        count, free = len(JOINTS), model.joint(f"{id}/Torso")
        self._torso, self._camera = data.body(f"{id}/Torso"), data.site(f"{id}/camera")
        self._base = data.qpos[free.qposadr[0] :][:7]
        self._speeds = data.qvel[free.dofadr[0] :][: 6 + count]
        self._addresses = np.array([model.joint(f"{id}/{name}").qposadr[0] for name in JOINTS])
        self._targets = data.ctrl[id * count :][:count]
        self._sensors = physics.readings.reshape(-1, len(SENSOR_NOISE))[id]
        self._geoms = np.flatnonzero(model.body_rootid[model.geom_bodyid] == self._torso.id).tolist()
        self._offsets, self._bias = random.normal(0.0, ENCODER_OFFSET, count), random.normal(0.0, SENSOR_BIAS)
        self._pending = np.zeros(count)

    def sense(self) -> Senses:
        """Returns the sensors' readings, with their noise."""
        angles = np.rint((self._data.qpos[self._addresses] + self._offsets) / ENCODER_STEP) * ENCODER_STEP
        values = self._sensors + self._bias + SENSOR_NOISE * self._random.standard_normal(len(SENSOR_NOISE))
        return Senses(angles, values[:3], values[3:6], values[6:])

    def actuate(self, angles: Array) -> None:
        """Gives the servos new targets. They act one cycle later, and move no faster than the motors can."""
        self._targets += np.minimum(np.maximum(self._pending - self._targets, -MAX_CHANGE), MAX_CHANGE)
        self._pending = angles - self._offsets

    def place(self, pose: Pose, angles: Array, height: float, pitch: float = 0.0) -> None:
        """Puts the robot down at rest, with its torso at that pose, height and pitch."""
        self._base[:3] = pose.x, pose.y, height
        mujoco.mju_euler2Quat(self._base[3:], np.array([pose.heading, pitch, 0.0]), "zyx")
        self._data.qpos[self._addresses] = self._targets[:] = self._pending = angles
        self._speeds[:] = 0.0
        mujoco.mj_forward(self._model, self._data)

    def carry(self, position: Vec) -> None:
        """Moves the robot, just as it is, to another place."""
        self._base[:2] = position

    def push(self, force: Vec) -> None:
        """Pushes the torso with a horizontal force, in N, until it is called again with none."""
        self._data.xfrc_applied[self._torso.id, :2] = force

    @property
    def pose(self) -> Pose:
        """The torso's true position and heading."""
        x, y, _ = self._torso.xpos.tolist()
        return Pose(x, y, math.atan2(-self._torso.xmat[1], self._torso.xmat[4]))

    @property
    def velocity(self) -> Vec:
        """The torso's true velocity over the ground."""
        return Vec(*self._speeds[:2].tolist())

    @property
    def tilt(self) -> float:
        """The true angle between the torso's axis and the vertical."""
        return math.acos(min(1.0, self._torso.xmat[8]))

    @property
    def height(self) -> float:
        """The true height of the torso's origin."""
        return float(self._base[2])

    @property
    def camera(self) -> tuple[Array, Array]:
        """The camera's true position and rotation. It looks along its own x."""
        return self._camera.xpos.copy(), self._camera.xmat.reshape(3, 3).copy()

    @property
    def camera_spin(self) -> float:
        """How fast the camera turns about the vertical, which blurs its image."""
        return float(self._data.cvel[self._model.site_bodyid[self._camera.id], 2])

    def shapes(self) -> Iterator[PlacedShape]:
        """Yields the shapes from which the robot is built."""
        model, data = self._model, self._data
        for index in self._geoms:
            link, size = model.body(model.geom_bodyid[index]).name.partition("/")[2], model.geom_size[index]
            is_box = model.geom_type[index] == mujoco.mjtGeom.mjGEOM_BOX
            half_sizes, radius = (size, 0.0) if is_box else (np.array([0.0, 0.0, size[1]]), size[0])
            yield PlacedShape(link, data.geom_xpos[index], data.geom_xmat[index].reshape(3, 3), half_sizes, radius)


class HumanoidPhysics:
    """Simulates a field with so many robots, which must each be placed before the first step."""

    def __init__(self, field: Field, robots: int, seed: int = 0) -> None:
        random = np.random.default_rng(seed)
        self.model = mujoco.MjModel.from_xml_string(describe_world(field, robots, random.uniform(*FRICTION_RANGE)))
        self.data = mujoco.MjData(self.model)
        self.readings = np.zeros(self.model.nsensordata)  # each sensor's mean over the last cycle
        self.robots = [Biped(self, id, random) for id in range(robots)]
        self._ball = self.data.joint("ball")

    @property
    def time(self) -> float:
        """The simulated time."""
        return float(self.data.time)

    @property
    def ball(self) -> Array:
        """The position of the ball's centre."""
        return self._ball.qpos[:3].copy()

    @property
    def ball_velocity(self) -> Vec:
        """The ball's velocity over the ground."""
        return Vec(*self._ball.qvel[:2].tolist())

    def place_ball(self, position: Vec, velocity: Vec = ZERO) -> None:
        """Puts the ball on the carpet."""
        self._ball.qpos[:3] = *position, BALL_RADIUS
        self._ball.qvel[:] = *velocity, 0.0, 0.0, 0.0, 0.0

    def step(self) -> None:
        """Advances by one cycle of the controller."""
        self.readings[:] = 0.0
        for _ in range(SUBSTEPS):
            mujoco.mj_step(self.model, self.data)
            self.readings += self.data.sensordata
        self.readings /= SUBSTEPS
