"""A robot's on-board camera, as a ROS node."""

import math
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseWithCovarianceStamped
from rclpy.exceptions import InvalidTopicNameException
from rclpy.node import Node
from rclpy.time import Time
from sensor_msgs.msg import CameraInfo, Image

from camera_node import layers
from camera_node.calibration import lens_from_camera_info
from camera_node.camera import FrameResult, OnboardCamera
from camera_node.capture import CaptureThread
from camera_node.projection import Array
from camera_node.settings import CameraSettings
from soccer_core.geometry import Pose, Vec
from soccer_core.settings import BadInput
from soccer_ros import Health, Part, Watch, canvas, declare, every, publisher, run, subscribe, topics
from soccer_ros.images import from_image, to_image

TOPIC = "topic:"
MAX_STAMP_AGE = 0.5  # s; an older stamp, or one from the future, comes from another clock
CAMERA_INFO_TIMEOUT = 1.0  # s from a driver's first image, after which it is taken to have no calibration
QOS_CHECK_PERIOD = 1.0  # s between looks at whether the driver sends by best effort
WARNING_PERIOD = 60.0  # s between log lines about one problem
PLANAR_AXES = (0, 1, 5)  # x, y and yaw, among the six of a ROS covariance


class CameraNode(Node):
    """Turns each frame into a sighting of the ball and a fix of the robot."""

    def __init__(self) -> None:
        super().__init__("camera")
        self._settings = settings = declare(self, CameraSettings)
        self._result: FrameResult | None = None
        self._capture: CaptureThread | None = None
        self._start_error = self._camera_info_error = ""
        self._first_image_at = math.inf
        self._health = Health(self, parts=self._parts)
        try:
            self._start(settings)
        except BadInput as error:  # to exit would end the robot's whole graph, which can do without a camera
            self._start_error = str(error)

    def _start(self, settings: CameraSettings) -> None:
        """Creates the camera, its topics and its source of frames. Raises BadInput."""
        if not settings.camera:
            raise BadInput("say which camera, as in camera:=/dev/video0")
        self._canvas = canvas(self)
        self._camera = camera = OnboardCamera(settings, self._canvas)
        self._send_sighting, self._send_fix = publisher(self, topics.SIGHTINGS), publisher(self, topics.FIXES)
        self._send_pose = publisher(self, topics.pose(settings.id))
        self._send_raw = publisher(self, topics.raw_image(settings.id))
        self._send_segmented = publisher(self, topics.segmented_image(settings.id))
        subscribe(self, topics.GEOMETRY, camera.set_geometry)
        subscribe(self, topics.GAME_STATE, camera.set_game)
        subscribe(self, topics.COMMANDS, lambda commands: camera.note_commands(commands, time.monotonic()))
        subscribe(self, topics.FIXES, lambda fix: camera.note_fix(fix, time.monotonic()))
        subscribe(self, topics.odometry(settings.id), self._on_odometry)
        if settings.camera.startswith(TOPIC):
            self._listen(settings.camera.removeprefix(TOPIC))
        else:
            self._capture = capture = CaptureThread(settings.camera, camera.lens)
            self._watch = Watch(self, capture, lambda: self._on_frame(*capture.take()))
        self._health.awaits = f"images from {settings.camera}"

    def destroy_node(self) -> None:
        """Stops capturing, and then destroys the node."""
        if self._capture:
            self._watch.cancel()
            self._capture.close()
        super().destroy_node()

    def _listen(self, name: str) -> None:
        """Subscribes to a driver's images, and to the `camera_info` beside them unless a calibration file was given.

        Images come reliably if the driver allows it: each is sent in pieces, and best effort often loses one of them.
        """
        own = topics.raw_image(self._settings.id), topics.segmented_image(self._settings.id)
        try:
            if self.resolve_topic_name(name) in (self.resolve_topic_name(each.name) for each in own):
                raise BadInput(f"this node itself publishes {name}; give the driver's topic another name")
            reliable = self.create_subscription(Image, name, self._on_image, topics.RVIZ)
        except (InvalidTopicNameException, RuntimeError):
            raise BadInput(f"{name!r} is no topic's name") from None

        def match_driver() -> None:
            offers = (each.qos_profile for each in self.get_publishers_info_by_topic(reliable.topic_name))
            if any(offer.reliability == topics.stream().reliability for offer in offers):
                timer.cancel()
                self.destroy_subscription(reliable)
                self.create_subscription(Image, name, self._on_image, topics.stream())

        timer = every(self, QOS_CHECK_PERIOD, match_driver)
        if not self._settings.calibration:
            namespace, _, base_name = reliable.topic_name.rpartition("/")
            on_info = partial(self._on_camera_info, rectified=base_name.startswith("image_rect"))
            self.create_subscription(CameraInfo, f"{namespace}/camera_info", on_info, topics.stream())

    def _on_camera_info(self, message: Any, rectified: bool) -> None:
        try:
            if lens := lens_from_camera_info(message, rectified):
                self._camera.set_driver_lens(lens)
            self._camera_info_error = ""
        except BadInput as error:
            self._camera_info_error = f"camera_info: {error}"
            self._health.dropped(self._camera_info_error)

    def _on_odometry(self, message: Any) -> None:
        twist = message.twist.twist
        taken = time.monotonic() - (self._age(message) or 0.0)
        self._camera.odometer.note(Vec(twist.linear.x, twist.linear.y), twist.angular.z, taken)

    def _on_image(self, message: Any) -> None:
        now = time.monotonic()
        self._first_image_at = min(self._first_image_at, now)
        if not self._camera.is_calibrated and now - self._first_image_at < CAMERA_INFO_TIMEOUT:
            return  # camera_info may be on its way, and a wrong lens would misplace the ball
        try:
            self._on_frame(from_image(message), now, self._age(message))
        except BadInput as error:
            self._health.dropped(error)

    def _on_frame(self, image: Array, arrived: float, age: float | None = None) -> None:
        """Processes one frame, and publishes what was found. Without an `age`, the setting `latency` stands for it."""
        taken = arrived - (self._settings.latency if age is None else age)
        try:
            with self._health:
                self._result = result = self._camera.see(image, taken, time.monotonic())
        except BadInput as error:
            self._health.dropped(error)
            return
        if result.sighting:
            self._send_sighting(result.sighting)
        if result.fix and result.covariance is not None:
            self._send_fix(result.fix)
            self._send_pose(self._pose_message(result.fix.pose, result.covariance))
        self._canvas.flush()
        stamp, frame = self._stamp(time.monotonic() - taken), f"robot_{self._settings.id}/camera"
        if self._send_raw.has_subscribers:
            self._send_raw(to_image(image, stamp, frame))
        if self._send_segmented.has_subscribers:
            self._send_segmented(to_image(layers.segmented(result.labels, result.ball), stamp, frame))

    def _age(self, message: Any) -> float | None:
        """Returns the age of a message by its stamp, or None if the stamp is not on our clock."""
        age = (self.get_clock().now().nanoseconds - Time.from_msg(message.header.stamp).nanoseconds) / 1e9
        return age if 0 <= age < MAX_STAMP_AGE else None

    def _stamp(self, age: float = 0.0) -> Any:
        """Returns the ROS time stamp of `age` seconds ago."""
        return Time(nanoseconds=max(0, self.get_clock().now().nanoseconds - round(age * 1e9))).to_msg()

    def _pose_message(self, pose: Pose, covariance: Array) -> Any:
        message = PoseWithCovarianceStamped()
        message.header.stamp, message.header.frame_id = self._stamp(), "field"
        place = message.pose.pose
        place.position.x, place.position.y = pose.x, pose.y
        place.orientation.z, place.orientation.w = math.sin(pose.heading / 2), math.cos(pose.heading / 2)
        message.pose.covariance.reshape(6, 6)[np.ix_(PLANAR_AXES, PLANAR_AXES)] = covariance
        return message

    def _parts(self) -> Iterator[Part]:
        """Yields the node's entries on /diagnostics."""
        if problem := self._start_error or (self._capture and self._capture.problem):
            self._health.warn(f"{problem}; the robot carries on without its camera", problem, period=WARNING_PERIOD)
            yield Part("source", problem)
        elif result := self._result:
            lens, source = self._camera.lens, "camera_info" if self._camera.is_calibrated else "default"
            field_of_view = round(math.degrees(2 * math.atan2(lens.width / 2, lens.focal_x)))
            source = self._settings.calibration or source
            yield Part("lens", self._camera_info_error, {"source": source, "field_of_view_deg": field_of_view})
            problem = "" if result.fix and result.fix.sure else "lost, or perhaps mirrored"
            if not self._camera.odometer.is_live(time.monotonic()):
                problem = "no odometry from the bridge, so it looks only for the ball"
            values = {"segments": len(result.landmarks.segments), "posts": len(result.landmarks.posts)}
            yield Part("pose", problem, values | {"error_m": result.fix and round(result.fix.error, 3)})


if __name__ == "__main__":
    run(CameraNode)
