"""All that runs on board one humanoid: motion, vision, localisation and the head."""

import math

from camera_node.camera import FrameResult, OnboardCamera
from camera_node.settings import CameraSettings
from humanoid_node.behavior.head import HeadMachine, Outlook
from humanoid_node.motion.controller import Activity, MotionController
from humanoid_node.motion.poses import compose, relative, to_inner
from humanoid_node.settings import HumanoidSettings
from humanoid_node.skeleton import CAMERA_FIELD_OF_VIEW, HEAD, LEFT, RIGHT, Array, Senses
from soccer_core.field import Field
from soccer_core.geometry import ZERO, Pose
from soccer_core.optics import Lens, Mount
from soccer_core.orders import Command, Feedback
from soccer_core.vision import Geometry

_FOCAL = Lens().width / 2 / math.tan(CAMERA_FIELD_OF_VIEW / 2)
LENS = Lens(focal_x=_FOCAL, focal_y=_FOCAL)
PLACEMENT_NOISE = 0.15, 0.15  # m and rad, one standard deviation: how well it knows its pose when put down or up again


class Humanoid:
    """Takes commands, senses and images, and gives joint targets, feedback and fixes. It never sees the truth.

    As in UPennalizers 4.3.1, localisation starts from the place where the robot is meant to be put down.
    """

    def __init__(
        self, id: int, settings: HumanoidSettings, field: Field, start: Pose, senses: Senses, now: float
    ) -> None:
        self.id, self.senses = id, senses
        self.motion, self.head = MotionController(settings, senses), HeadMachine(settings, now)
        self.camera = OnboardCamera(CameraSettings(id=id))
        self.camera.set_driver_lens(LENS)
        self.camera.set_geometry(Geometry(field))
        self.camera.assume(start, PLACEMENT_NOISE, now)
        self._settings, self._field = settings, field
        self._command, self._command_time = Command(id), -math.inf
        self._ball, self._ball_time = ZERO, -math.inf  # in the odometry's frame
        self._origin = start  # of the odometry's frame, on the field

    @property
    def feedback(self) -> Feedback:
        """Its report to the team. Being off its feet is a fault, and the kicker is ready except during a kick."""
        activity = self.motion.activity
        faults = "" if self.motion.is_upright else activity.value
        return Feedback(self.id, kicker_ready=activity is not Activity.KICKING, faults=faults)

    def obey(self, command: Command, now: float) -> None:
        """Takes a command, which holds until the next one or the timeout. A corrupt one means stop."""
        is_sound = command.velocity.is_finite and math.isfinite(command.spin)
        self._command, self._command_time = command if is_sound else Command(self.id), now

    def update(self, senses: Senses, now: float) -> Array:
        """Runs one cycle, and returns the joints' targets. It kicks with the foot on whose side it saw the ball."""
        motion, odometry, was_upright = self.motion, self.motion.odometry, self.motion.is_upright
        command = self._command if now - self._command_time < self._settings.command_timeout else Command(self.id)
        ball = to_inner(odometry.pose, self._ball)
        kick_side = None if command.kick is None else LEFT if ball.y > 0 else RIGHT
        self.senses, angles = senses, motion.update(senses, Pose(*command.velocity, command.spin), kick_side)
        self.camera.odometer.note(odometry.velocity, odometry.spin, now)
        if motion.is_upright:
            pose = compose(self._origin, odometry.pose)
            if not was_upright:
                self.camera.assume(pose, PLACEMENT_NOISE, now)
                self.head = HeadMachine(self._settings, now)
            goal, is_kicking = to_inner(pose, self._field.their_goal), motion.activity is Activity.KICKING
            angles[HEAD] = self.head.update(Outlook(ball, now - self._ball_time, goal, is_kicking), now)
        return angles

    def see(self, image: Array, mount: Mount, taken: float, now: float) -> FrameResult:
        """Finds the ball and its own pose in an image, which was taken when the camera was at `mount`."""
        self.camera.settings.mount = mount
        result = self.camera.see(image, taken, now)
        if fix := result.fix:
            self._origin = compose(fix.pose, relative(self.motion.odometry.pose, Pose()))
            if fix.ball:
                self._ball, self._ball_time = to_inner(self._origin, fix.ball), taken
        return result
