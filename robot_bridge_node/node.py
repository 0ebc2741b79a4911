"""The bridge on a robot's Pi, as a ROS node."""

import math
from typing import Any

from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.time import Time

from robot_bridge_node.ekf import HEADING, VX, X, Y
from robot_bridge_node.link import load_link
from robot_bridge_node.serial_link import SerialLink
from robot_bridge_node.settings import RobotSettings
from robot_bridge_node.telemetry import TelemetryLog
from robot_bridge_node.udp_port import open_port
from robot_bridge_node.wiring import BridgeWiring
from soccer_core.geometry import Pose
from soccer_ros import declare, publisher, run, topics


class RobotBridgeNode(Node):
    """Drives one robot, through its STM32 or through a user's link, and publishes what it reports."""

    def __init__(self) -> None:
        super().__init__("robot_bridge")
        settings = declare(self, RobotSettings)
        port, name = open_port(settings.port, settings.baud), f"robot {settings.id}"
        self._log: TelemetryLog | None = None
        if settings.link:
            self._wiring = BridgeWiring(self, name, load_link(settings.link, settings), port, settings.id)
            return
        self._link = SerialLink(settings)
        self._wiring = BridgeWiring(self, name, self._link, port, settings.id, self._after_cycle)
        self._send_odometry = publisher(self, topics.odometry(settings.id))
        self._send_field_odometry = publisher(self, topics.field_odometry(settings.id))
        if settings.telemetry.folder:
            self._log = TelemetryLog(settings.telemetry, settings.id)
            self._link.on_cycle = self._log.add

    def destroy_node(self) -> None:
        """Stops the robot, and writes the rest of the telemetry."""
        self._wiring.close()
        if self._log:
            self._log.close()
        super().destroy_node()

    def _after_cycle(self, now: float) -> None:
        """Publishes the odometry to whoever listens, and warns if the telemetry cannot be written."""
        if self._log and self._log.problem:
            self._wiring.health.warn(self._log.problem, "telemetry")
        if not self._link.session.is_up(now):
            return
        odometry = self._link.odometry
        if self._send_odometry.has_subscribers:
            frame = f"robot_{self._link.settings.id}/odom"
            self._send_odometry(self._odometry_message(frame, odometry.dead_reckoned, now))
        if self._send_field_odometry.has_subscribers and odometry.ekf.located:
            message = self._odometry_message("field", odometry.ekf.pose, now)
            message.pose.covariance[[0, 7, 35]] = odometry.ekf.covariance.diagonal()[[X, Y, HEADING]]
            self._send_field_odometry(message)

    def _odometry_message(self, frame: str, pose: Pose, now: float) -> Any:
        """Returns a nav_msgs/Odometry with this pose in this coordinate frame, and the velocity in the robot's own."""
        ekf, message = self._link.odometry.ekf, Odometry()
        age = round((now - self._link.odometry.time) * 1e9)
        message.header.stamp = Time(nanoseconds=max(0, self.get_clock().now().nanoseconds - age)).to_msg()
        message.header.frame_id, message.child_frame_id = frame, f"robot_{self._link.settings.id}"
        place, twist = message.pose.pose, message.twist.twist
        place.position.x, place.position.y, heading = pose
        place.orientation.z, place.orientation.w = math.sin(heading / 2), math.cos(heading / 2)
        (twist.linear.x, twist.linear.y), twist.angular.z = ekf.own_velocity, ekf.spin
        message.twist.covariance[[0, 7]] = ekf.covariance[VX, VX]
        return message


if __name__ == "__main__":
    run(RobotBridgeNode)
