"""The bridge on a robot's Pi, as a ROS node."""

import math
import time
from typing import Any

from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.time import Time

from robot_bridge_node.bridge import PERIOD, Bridge
from robot_bridge_node.ekf import HEADING, VX, X, Y
from robot_bridge_node.port import Port
from robot_bridge_node.settings import RobotSettings
from soccer_core.orders import Commands, Feedback, Feedbacks
from soccer_ros import Health, Part, declare, every, publisher, run, subscribe, topics

FEEDBACK_PERIOD = 0.045  # and at once when the ball sensor or the kicker changes


class RobotBridgeNode(Node):
    """Drives one robot's STM32, and publishes what it reports."""

    def __init__(self) -> None:
        super().__init__("robot_bridge")
        self._settings = settings = declare(self, RobotSettings)
        self._bridge = Bridge(settings)
        self._port = Port(settings.port, settings.baud)
        self._feedback, self._fed_back = Feedback(settings.id), -math.inf
        self._was_well = self._odometry_is_heard = False
        self._health = Health(self, f"commands for robot {settings.id} in {self.get_namespace()}", self._parts)
        self._send_feedback = publisher(self, topics.FEEDBACK)
        topic = topics.odometry(settings.id)
        self._odometry = self.create_publisher(Odometry, topic.name, topic.qos)
        subscribe(self, topics.COMMANDS, self._on_commands)
        every(self, PERIOD, self._cycle)

    def destroy_node(self) -> None:
        self._port.write(self._bridge.stop(time.monotonic()))
        self._port.close()
        super().destroy_node()

    def _on_commands(self, commands: Commands) -> None:
        now = time.monotonic()
        if self._bridge.command(commands, now):
            with self._health:
                self._port.write(self._bridge.drive(now))
            if self._bridge.refusal:
                self._health.dropped(f"stopped for {self._bridge.refusal}")

    def _cycle(self) -> None:
        now = time.monotonic()
        self._bridge.hear(self._port.read(now), now)
        self._port.write(self._bridge.drive(now))
        feedback = self._bridge.feedback(now)
        if feedback[:3] != self._feedback[:3] or now - self._fed_back >= FEEDBACK_PERIOD:
            self._feedback, self._fed_back = feedback, now
            self._send_feedback(Feedbacks((feedback,)))
            self._odometry_is_heard = self._odometry.get_subscription_count() > 0  # too costly to ask every cycle
        if self._odometry_is_heard and self._bridge.link.is_up(now):
            self._odometry.publish(self._odometry_message(now))

    def _odometry_message(self, now: float) -> Any:
        ekf, message = self._bridge.odometry.ekf, Odometry()
        age = round((now - self._bridge.odometry.time) * 1e9)
        message.header.stamp = Time(nanoseconds=max(0, self.get_clock().now().nanoseconds - age)).to_msg()
        message.header.frame_id = "field" if ekf.located else f"robot_{self._settings.id}/odom"
        message.child_frame_id = f"robot_{self._settings.id}"
        pose, twist = message.pose.pose, message.twist.twist
        pose.position.x, pose.position.y, heading = ekf.pose
        pose.orientation.z, pose.orientation.w = math.sin(heading / 2), math.cos(heading / 2)
        (twist.linear.x, twist.linear.y), twist.angular.z = ekf.velocity.rotated(-heading), ekf.spin
        message.pose.covariance[[0, 7, 35]] = ekf.covariance.diagonal()[[X, Y, HEADING]]
        message.twist.covariance[[0, 7]] = ekf.covariance[VX, VX]
        return message

    def _parts(self) -> list[Part]:
        now, bridge = time.monotonic(), self._bridge
        feedback = bridge.feedback(now)
        problem = self._port.problem or bridge.link.problem(now) or feedback.faults
        if problem:
            self._health.warn(problem, problem)
        elif not self._was_well:
            self.get_logger().info(f"the STM32 on {self._port.name} is well")
        self._was_well = not problem
        values = {
            "port": self._port.name,
            "battery_v": feedback.battery,
            "capacitor_v": bridge.link.report and bridge.link.report.capacitor,
            "serial_loss": round(feedback.loss, 3),
            "round_trip_ms": round(1e3 * feedback.round_trip, 1),
            "bad_frames": bridge.link.bad_frames,
            "command_loss": round(bridge.gate.loss, 3),
            "refused_commands": bridge.gate.refused,
        }
        return [Part(f"robot {feedback.id}", problem, values)]


if __name__ == "__main__":
    run(RobotBridgeNode)
