"""The humanoids on their field, in lock-step: commands go in, and feedback and fixes come out."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from camera_node.camera import FrameResult
from humanoid_node.body.physics import HumanoidPhysics
from humanoid_node.motion.walk import Walk
from humanoid_node.settings import HumanoidSettings
from humanoid_node.skeleton import CYCLE, Array
from simulator_node.view.renderer import Renderer
from soccer_core.field import BALL_RADIUS, DIVISION_B
from soccer_core.geometry import ZERO, Pose, Vec
from soccer_core.optics import Mount
from soccer_core.orders import Command, Feedbacks
from soccer_core.world import Ball, Robot, World
from soccer_match.humanoid.pictures import head_view
from soccer_match.humanoid.robot import LENS, PLACEMENT_NOISE, Humanoid

FIELD = DIVISION_B  # 9 × 6 m, as the Standard Platform League's was in 2014
LINE_UP = Pose(-1.0, 0.2), Pose(-2.2, -0.6), Pose(-2.0, 1.5), Pose(-4.0, 0.0)
FRAME_CYCLES, LATENCY_CYCLES = 10, 3  # a camera takes ten images a second, and each is processed 30 ms later
SETTLING_TIME = 0.3  # s for which the robots stand before they are switched on
THROW_IN_DISTANCE = 0.5  # m inside the lines, where a ball that went out is put back


class HeadImage(NamedTuple):
    """Holds an image, where the robot believed its camera to be, and the time at which it was taken."""

    image: Array
    mount: Mount
    time: float


class HumanoidPitch:
    """Simulates humanoids that are put down near their `starts`. We attack +x, and there is no opponent."""

    def __init__(self, settings: HumanoidSettings, starts: Sequence[Pose] = (), ball: Vec = ZERO) -> None:
        starts = starts or LINE_UP[: settings.players]
        self.physics = physics = HumanoidPhysics(FIELD, len(starts), settings.seed)
        self.renderer = Renderer(FIELD, settings.seed, LENS)
        self.goals = self.own_goals = self.throw_ins = 0
        self.images: dict[int, HeadImage] = {}  # each robot's latest
        random, (distance, angle) = np.random.default_rng(settings.seed), PLACEMENT_NOISE
        for body, start in zip(physics.robots, starts, strict=True):
            true_start = Pose(*random.normal(start, (distance, distance, angle)))
            body.place(true_start, Walk(settings).angles(), settings.walk.torso_height)
        physics.place_ball(ball)
        for _ in range(round(SETTLING_TIME / CYCLE)):
            physics.step()
        self.robots = [
            Humanoid(id, settings, FIELD, start, physics.robots[id].sense(), self.time)
            for id, start in enumerate(starts)
        ]
        self.cycles = 0

    @property
    def time(self) -> float:
        """The simulated time."""
        return self.physics.time

    @property
    def feedback(self) -> Feedbacks:
        """What the robots report."""
        return Feedbacks(tuple(robot.feedback for robot in self.robots))

    @property
    def truth(self) -> World:
        """What really is on the field, for viewers and tests: never for the robots."""
        x, y, z = self.physics.ball.tolist()
        ball = Ball(Vec(x, y), self.physics.ball_velocity, height=max(0.0, z - BALL_RADIUS))
        bodies = ((body.pose, body.velocity) for body in self.physics.robots)
        robots = (Robot(id, Vec(at.x, at.y), at.heading, velocity) for id, (at, velocity) in enumerate(bodies))
        return World(self.time, FIELD, ball, tuple(robots))

    def command(self, commands: Iterable[Command]) -> None:
        """Gives each robot its command. Those for other ids are ignored."""
        for command in commands:
            if 0 <= command.id < len(self.robots):
                self.robots[command.id].obey(command, self.time)

    def step(self) -> list[FrameResult]:
        """Advances by one cycle, and returns what the cameras found in it. They take turns, to spread the work."""
        results, now = [], self.time
        for robot, body in zip(self.robots, self.physics.robots, strict=True):
            body.actuate(robot.update(body.sense(), now))
            phase = (self.cycles + robot.id) % FRAME_CYCLES
            if not robot.motion.is_upright:
                self.images.pop(robot.id, None)
            elif phase == 0:
                image = head_view(self.renderer, self.physics, body)
                self.images[robot.id] = HeadImage(image, robot.motion.odometry.camera_mount(), now)
            elif phase == LATENCY_CYCLES and robot.id in self.images:
                results.append(robot.see(*self.images[robot.id], now))
        self.physics.step()
        self.cycles += 1
        self._referee()
        return results

    def _referee(self) -> None:
        """Counts a goal and puts the ball on the centre spot, or puts back a ball that has left the field."""
        ball = Vec(*self.physics.ball[:2].tolist())
        if FIELD.lines.grown(BALL_RADIUS).contains(ball):
            return
        if abs(ball.y) < FIELD.goal_width / 2:
            self.goals += ball.x > 0
            self.own_goals += ball.x < 0
            self.physics.place_ball(ZERO)
        else:
            self.throw_ins += 1
            self.physics.place_ball(FIELD.lines.grown(-THROW_IN_DISTANCE).nearest(ball))
