"""One robot with its real bridge, its virtual STM32 and its own camera, in lock-step."""

import time

from camera_node.camera import FrameResult, OnboardCamera
from camera_node.projection import Array
from camera_node.settings import CameraSettings
from rigs.robot.rig import ID, ROBOT, RobotRig
from simulator_node.view.renderer import Renderer
from soccer_core.geometry import ZERO, Vec
from soccer_core.orders import Commands

CYCLE = 0.01  # s, the bridge's period
LATENCY_CYCLES = 3


class CameraRig(RobotRig):
    """Runs on a Division B field. It renders a frame every so many `cycles`, which the camera gets 30 ms later."""

    def __init__(self, seed: int = 0, start: Vec = ZERO, heading: float = 0.0, cycles: int = 10) -> None:
        super().__init__(seed, start, heading, division="B")
        self.camera = OnboardCamera(CameraSettings(id=ID, full_sensor=True))
        self.camera.set_geometry(self.field.geometry)
        self.durations: list[float] = []  # of the camera's work on each image
        self.wheel_error = 0.0  # a fraction added to the speed that the camera is told
        self._renderer = Renderer(self.field.geometry.field, seed)
        self._cycles, self._count = cycles, 0
        self._image: tuple[Array, float] | None = None

    def deliver(self, commands: Commands) -> None:
        """Gives the commands to the bridge and to the camera."""
        super().deliver(commands)
        self.camera.note_commands(commands, self.now)

    def cycle(self) -> FrameResult | None:
        """Advances by one cycle of the bridge, and returns the camera's result if a frame arrived in it."""
        self.wait(CYCLE)
        odometry = self.link.odometry
        velocity = odometry.ekf.velocity.rotated(-odometry.ekf.pose.heading) * (1 + self.wheel_error)
        self.camera.odometer.note(velocity, odometry.ekf.spin, odometry.time)
        phase, self._count = self._count % self._cycles, self._count + 1
        if phase == 0:
            self._image = self._renderer.render(self.field.truth, ROBOT).image, self.now
        if phase != LATENCY_CYCLES or self._image is None:
            return None
        began = time.process_time()
        result = self.camera.see(*self._image, self.now)
        self.durations.append(time.process_time() - began)
        return result
