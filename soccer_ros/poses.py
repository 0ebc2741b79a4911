"""Publishes the world in ROS's standard messages, for tools that do not know ours: /tf, poses and twists."""

import importlib.util
import math
import time
from typing import Any, NamedTuple

from geometry_msgs.msg import PoseStamped, TransformStamped, TwistStamped
from rclpy.node import Node
from rclpy.time import Time
from std_msgs.msg import Header

from soccer_core.field import BALL_RADIUS
from soccer_core.world import Robot, World
from soccer_ros import codec, topics
from soccer_ros.wiring import Sender, publisher

FRAME = "field"
SURVEY_PERIOD = 1.0  # s between two looks for new robots and new subscribers


class BodyState(NamedTuple):
    """Where the ball or a robot is, and how it moves."""

    position: tuple[float, float, float]
    velocity: tuple[float, float, float]
    heading: float = 0.0
    spin: float = 0.0


class PosePublisher:
    """Gives each body its topics when it is first seen, and builds a message only for a topic with a subscriber."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._send_tf = publisher(node, topics.TF) if importlib.util.find_spec("tf2_msgs") else None
        self._senders: dict[str, tuple[Sender[Any], Sender[Any]]] = {}
        self._surveyed_at = -math.inf
        self._has_subscribers = False

    def publish(self, world: World) -> None:
        """Publishes what is listened to, stamped with the moment that the world is predicted for."""
        now = time.monotonic()
        if now - self._surveyed_at >= SURVEY_PERIOD:
            self._surveyed_at = now
            self._survey(world)
        if not self._has_subscribers:
            return
        stamp = Time(nanoseconds=max(0, self._node.get_clock().now().nanoseconds + round(1e9 * (world.time - now))))
        header, bodies = Header(stamp=stamp.to_msg(), frame_id=FRAME), _bodies(world)
        if self._send_tf and self._send_tf.has_subscribers:
            transforms = [_transform(header, name, body) for name, body in bodies.items()]
            self._send_tf(codec.message_type(topics.TF.kind)(transforms=transforms))
        for name in bodies.keys() & self._senders.keys():
            for send, make in zip(self._senders[name], (_pose, _twist), strict=True):
                if send.has_subscribers:
                    send(make(header, bodies[name]))

    def _survey(self, world: World) -> None:
        """Makes the topics of new bodies, and notes whether anybody listens."""
        for name in _bodies(world).keys() - self._senders.keys():
            pose, twist = topics.tracked_pose(name), topics.tracked_twist(name)
            self._senders[name] = publisher(self._node, pose), publisher(self._node, twist)
        senders = (self._send_tf, *(send for pair in self._senders.values() for send in pair))
        self._has_subscribers = any(send and send.has_subscribers for send in senders)


def _bodies(world: World) -> dict[str, BodyState]:
    """Returns the ball and the robots, by the names of their frames."""
    bodies = {f"robot_{robot.id}": _robot(robot) for robot in world.friends}
    bodies |= {f"opponent_{robot.id}": _robot(robot) for robot in world.foes}
    if ball := world.ball:
        bodies["ball"] = BodyState((*ball.position, ball.height + BALL_RADIUS), (*ball.velocity, ball.climb))
    return bodies


def _robot(robot: Robot) -> BodyState:
    return BodyState((*robot.position, 0.0), (*robot.velocity, 0.0), robot.heading, robot.spin)


def _pose(header: Any, body: BodyState) -> Any:
    message = PoseStamped(header=header)
    _place(message.pose.position, message.pose.orientation, body)
    return message


def _transform(header: Any, frame: str, body: BodyState) -> Any:
    message = TransformStamped(header=header, child_frame_id=frame)
    _place(message.transform.translation, message.transform.rotation, body)
    return message


def _place(point: Any, quaternion: Any, body: BodyState) -> None:
    point.x, point.y, point.z = map(float, body.position)
    quaternion.z, quaternion.w = math.sin(body.heading / 2), math.cos(body.heading / 2)


def _twist(header: Any, body: BodyState) -> Any:
    message = TwistStamped(header=header)
    linear = message.twist.linear
    linear.x, linear.y, linear.z, message.twist.angular.z = map(float, (*body.velocity, body.spin))
    return message
