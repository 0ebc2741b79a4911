"""Listens on the ROS graph for the robots."""

import dataclasses
import os
import time

import rclpy
from rclpy.exceptions import InvalidTopicNameException
from rclpy.signals import SignalHandlerOptions

from soccer_core.orders import Feedback
from soccer_core.settings import BadInput
from soccer_ros import subscribe, topics


def hear_robots(namespaces: list[str], seconds: float, beyond_machine: bool) -> dict[int, Feedback]:
    """Returns each robot's last feedback. Nothing is sent to them."""
    if not beyond_machine:
        os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    robots: dict[int, Feedback] = {}
    rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
    try:
        node = rclpy.create_node("doctor")
        for namespace in namespaces:
            topic = dataclasses.replace(topics.FEEDBACK, name=f"/{namespace.strip('/')}/{topics.FEEDBACK.name}")
            subscribe(node, topic, lambda heard: robots.update({robot.id: robot for robot in heard.robots}))
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            rclpy.spin_once(node, timeout_sec=min(left, 0.1))
    except InvalidTopicNameException:
        raise BadInput(f"{namespaces[0]!r} is not a ROS namespace: use letters, digits and _") from None
    finally:
        rclpy.try_shutdown()
    return robots
