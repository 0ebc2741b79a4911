"""A robot's own camera, as a ROS node."""

import math
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseWithCovarianceStamped
from rclpy.exceptions import InvalidTopicNameException
from rclpy.node import Node
from rclpy.time import Time
from sensor_msgs.msg import Image

from camera_node import layers
from camera_node.camera import Camera, Findings
from camera_node.feed import Feed
from camera_node.projection import Array
from camera_node.settings import CameraSettings
from soccer_core.geometry import Pose, Vec
from soccer_core.settings import BadInput
from soccer_ros import Health, Part, Watch, canvas, declare, every, publisher, run, subscribe, topics
from soccer_ros.images import from_image, to_image

TOPIC = "topic:"
OLDEST_STAMP = 0.5  # an older one, or one from the future, comes from another clock


class CameraNode(Node):
    """Turns each picture into a sighting of the ball and a fix of the robot."""

    def __init__(self) -> None:
        super().__init__("camera")
        self._settings = settings = declare(self, CameraSettings)
        self._findings: Findings | None = None
        self._feed: Feed | None = None
        self._refusal = ""
        self._health = Health(self, parts=self._parts)
        try:
            self._start(settings)
        except BadInput as error:  # to exit would end the robot's whole graph, which can do without a camera
            self._refusal = str(error)

    def _start(self, settings: CameraSettings) -> None:
        if not settings.camera:
            raise BadInput("say which camera, as in camera:=/dev/video0")
        self._canvas = canvas(self)
        self._camera = camera = Camera(settings, self._canvas)
        self._send_sighting, self._send_fix = publisher(self, topics.SIGHTINGS), publisher(self, topics.FIXES)
        self._pose = self._outlet(PoseWithCovarianceStamped, topics.pose(settings.id))
        self._raw = self._outlet(Image, topics.raw_image(settings.id))
        self._segmented = self._outlet(Image, topics.segmented_image(settings.id))
        subscribe(self, topics.GEOMETRY, camera.set_geometry)
        subscribe(self, topics.GAME_STATE, camera.set_game)
        subscribe(self, topics.COMMANDS, lambda commands: camera.note_commands(commands, time.monotonic()))
        subscribe(self, topics.FIXES, lambda fix: camera.note_fix(fix, time.monotonic()))
        subscribe(self, topics.odometry(settings.id), self._on_odometry)
        if settings.camera.startswith(TOPIC):
            self._listen(settings.camera.removeprefix(TOPIC))
        else:
            self._feed = feed = Feed(settings.camera, camera.lens)
            self._watch = Watch(self, feed, lambda: self._on_picture(*feed.take()))
        self._health.awaits = f"pictures from {settings.camera}"

    def destroy_node(self) -> None:
        if self._feed:
            self._watch.cancel()
            self._feed.close()
        super().destroy_node()

    def _outlet(self, kind: type, topic: topics.Topic[Any]) -> Any:
        return self.create_publisher(kind, topic.name, topic.qos)

    def _listen(self, name: str) -> None:
        """Reliably if the driver allows it: a picture is sent in pieces, and best effort often loses one of them."""
        try:
            if self.resolve_topic_name(name) in (self._raw.topic_name, self._segmented.topic_name):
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

        timer = every(self, 1.0, match_driver)

    def _on_odometry(self, message: Any) -> None:
        twist = message.twist.twist
        taken = time.monotonic() - (self._age(message) or 0.0)
        self._camera.odometer.note(Vec(twist.linear.x, twist.linear.y), twist.angular.z, taken)

    def _on_image(self, message: Any) -> None:
        try:
            self._on_picture(from_image(message), time.monotonic(), self._age(message))
        except BadInput as error:
            self._health.dropped(error)

    def _on_picture(self, picture: Array, arrived: float, age: float | None = None) -> None:
        taken = arrived - (self._settings.latency if age is None else age)
        try:
            with self._health:
                self._findings = found = self._camera.see(picture, taken, time.monotonic())
        except BadInput as error:
            self._health.dropped(error)
            return
        if found.sighting:
            self._send_sighting(found.sighting)
        if found.fix and found.covariance is not None:
            self._send_fix(found.fix)
            self._pose.publish(self._pose_message(found.fix.pose, found.covariance))
        self._canvas.flush()
        stamp, frame = self._stamp(time.monotonic() - taken), f"robot_{self._settings.id}/camera"
        if self._raw.get_subscription_count():
            self._raw.publish(to_image(picture, stamp, frame))
        if self._segmented.get_subscription_count():
            self._segmented.publish(to_image(layers.segmented(found.labels, found.ball), stamp, frame))

    def _age(self, message: Any) -> float | None:
        age = (self.get_clock().now().nanoseconds - Time.from_msg(message.header.stamp).nanoseconds) / 1e9
        return age if 0 <= age < OLDEST_STAMP else None

    def _stamp(self, age: float = 0.0) -> Any:
        return Time(nanoseconds=max(0, self.get_clock().now().nanoseconds - round(age * 1e9))).to_msg()

    def _pose_message(self, pose: Pose, covariance: Array) -> Any:
        message = PoseWithCovarianceStamped()
        message.header.stamp, message.header.frame_id = self._stamp(), "field"
        place = message.pose.pose
        place.position.x, place.position.y = pose.x, pose.y
        place.orientation.z, place.orientation.w = math.sin(pose.heading / 2), math.cos(pose.heading / 2)
        message.pose.covariance.reshape(6, 6)[np.ix_((0, 1, 5), (0, 1, 5))] = covariance
        return message

    def _parts(self) -> Iterator[Part]:
        if problem := self._refusal or (self._feed and self._feed.problem):
            self._health.warn(f"{problem}; the robot carries on without its camera", problem, period=60.0)
            yield Part("source", problem)
        elif found := self._findings:
            problem = "" if found.fix and found.fix.sure else "lost, or perhaps mirrored"
            if not self._camera.odometer.is_live(time.monotonic()):
                problem = "no odometry from the bridge, so it looks only for the ball"
            values = {"strokes": len(found.landmarks.strokes), "posts": len(found.landmarks.posts)}
            yield Part("pose", problem, values | {"error_m": found.fix and round(found.fix.error, 3)})


if __name__ == "__main__":
    run(CameraNode)
