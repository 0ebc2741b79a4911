"""The camera as a process."""

import sys
import time
from contextlib import closing

import cv2
import pytest
import rclpy
from builtin_interfaces.msg import Time
from diagnostic_msgs.msg import DiagnosticStatus, KeyValue
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions

from rigs.camera.ball import scenes
from rigs.graph.relay import COLD_START, Launched, own_ports
from soccer_core.optics import PI_V2_FULL_SENSOR
from soccer_ros import subscribe, topics
from soccer_ros.images import Image, from_image, to_camera_info, to_image
from soccer_ros.processes import RosProgram

pytestmark = pytest.mark.live


@pytest.fixture
def hear(ros_domain):
    """Waits for a message that passes a test."""
    context = rclpy.Context()
    rclpy.init(context=context, args=[], signal_handler_options=SignalHandlerOptions.NO)
    node = rclpy.create_node("ear", namespace="blue", context=context)
    executor = SingleThreadedExecutor(context=context)
    executor.add_node(node)

    def wait(topic, passes=lambda _: True):
        heard, end = [], time.monotonic() + COLD_START
        subscription = subscribe(node, topic, lambda value: passes(value) and heard.append(value))
        while not heard:
            assert time.monotonic() < end, f"nothing on {topic.name}"
            executor.spin_once(0.1)
        node.destroy_subscription(subscription)
        return heard[0]

    wait.node = node
    yield wait
    node.destroy_node()
    context.try_shutdown()


def lens_entry(diagnostics):
    return next((each for each in diagnostics.status if each.name.endswith(": lens")), DiagnosticStatus())


def camera(**parameters):
    program = RosProgram("camera", "blue", "camera_3", parameters={"id": 3, **parameters})
    return closing(Launched(program.command(sys.executable, "-m", "camera_node.node")))


def test_a_missing_source_is_named_and_used_once_it_is_there(hear, tmp_path):
    view, ball = next(scenes(1, 1))
    with camera(camera=tmp_path / "view.png", full_sensor=True) as node:
        node.wait_for_line("no camera at", timeout=COLD_START)
        cv2.imwrite(str(tmp_path / "view.png"), view.image)
        assert hear(topics.SIGHTINGS).offset.distance(ball) < 0.05
        assert (from_image(hear(topics.raw_image(3))) == view.image).all()
        assert from_image(hear(topics.segmented_image(3)))[400, 320].tolist() == [0, 255, 0]


def test_a_driver_that_sends_by_best_effort_is_heard(hear):
    view, ball = next(scenes(1, 1))
    image = to_image(cv2.resize(view.image, (320, 240), interpolation=cv2.INTER_AREA), Time(), "camera")
    driver = hear.node.create_publisher(Image, "driver", topics.stream())
    hear.node.create_timer(0.1, lambda: driver.publish(image))
    with camera(camera="topic:driver", full_sensor=True):
        assert hear(topics.SIGHTINGS).offset.distance(ball) < 0.05


def test_the_drivers_camera_info_gives_the_lens_and_a_bad_one_is_named(hear):
    view, ball = next(scenes(1, 1))
    image, info = to_image(view.image, Time(), "camera"), to_camera_info(PI_V2_FULL_SENSOR, Time(), "camera")
    images = hear.node.create_publisher(Image, "/pi/image_raw", topics.RVIZ)
    infos = hear.node.create_publisher(type(info), "/pi/camera_info", topics.RVIZ)
    hear.node.create_timer(0.1, lambda: (images.publish(image), infos.publish(info)))

    with camera(camera="topic:/pi/image_raw"):
        assert hear(topics.SIGHTINGS).offset.distance(ball) < 0.05
        info.distortion_model, info.d = "equidistant", [0.1] * 4
        hear(topics.DIAGNOSTICS, lambda message: "camera_info: distortion_model must be" in lens_entry(message).message)
        assert hear(topics.SIGHTINGS).offset.distance(ball) < 0.05


def test_a_wrong_calibration_is_named_and_ends_nothing(hear, tmp_path):
    (tmp_path / "pi.yaml").write_text("name: pi")
    with camera(camera=tmp_path / "view.png", calibration=tmp_path / "pi.yaml") as node:
        hear(topics.DIAGNOSTICS, lambda message: "pi.yaml: no camera_matrix" in message.status[-1].message)
        assert node.process.poll() is None


def test_the_built_in_field_feeds_a_camera_which_publishes_its_pose(hear):
    ports = [f"{name}:={port}" for name, port in own_ports().items()]
    words = ["web:=false", "referee:=manual", "one_process:=true", "cameras:=1", *ports]
    with closing(Launched([sys.executable, "-m", "soccer_cli", "play", *words])):
        robot = hear(topics.WORLD, lambda world: len(world.friends) == 6).friends[1]
        pose = hear(topics.pose(1), lambda message: message.pose.covariance[0] < 0.001).pose
        hear(
            topics.DIAGNOSTICS,
            lambda message: KeyValue(key="source", value="camera_info") in lens_entry(message).values,
        )
    assert (pose.pose.position.x, pose.pose.position.y) == pytest.approx(robot.position, abs=0.1)
    assert pose.covariance[0] > 0 and 0 < pose.covariance[35] < 0.01
