"""What rqt sees of a node: its parameters and its diagnostics."""

import math
import socket
import subprocess
import sys
import time

import pytest
import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter

from simulator_node.settings import SimulatorSettings
from soccer.msg import Intents as IntentsMessage
from soccer_core.drawing import Layers
from soccer_core.field import DIVISION_B
from soccer_core.geometry import ZERO, Vec
from soccer_core.orders import Intents
from soccer_core.settings import BadInput
from soccer_core.world import Ball, Robot, World
from soccer_ros import (
    Health,
    Part,
    Tap,
    Watch,
    canvas,
    declare,
    every,
    publisher,
    repeat,
    subscribe,
    subscribe_bytes,
    topics,
)
from soccer_ros.aggregator import Aggregator
from soccer_ros.codec import decoder
from soccer_ros.poses import PosePublisher
from tracker_node.settings import TrackerSettings


@pytest.fixture
def make_node(ros_domain):
    context, nodes = rclpy.Context(), []
    rclpy.init(context=context, args=[], signal_handler_options=rclpy.SignalHandlerOptions.NO)

    def make(**given):
        overrides = [Parameter(name, value=value) for name, value in given.items()]
        nodes.append(rclpy.create_node("probe", namespace="blue", context=context, parameter_overrides=overrides))
        return nodes[-1]

    yield make
    for node in nodes:
        node.destroy_node()
    rclpy.shutdown(context=context, uninstall_handlers=False)


def spin_until(node, condition):
    executor, deadline = SingleThreadedExecutor(context=node.context), time.monotonic() + 30.0
    executor.add_node(node)
    while not condition():
        assert time.monotonic() < deadline
        executor.spin_once(0.1)


def change(node, name, value):
    return node.set_parameters([Parameter(name, value=value)])[0]


def test_a_parameter_has_a_slider_and_acts_at_once(make_node):
    node = make_node(**{"limits.speed": 2})
    settings = declare(node, TrackerSettings)
    descriptor = node.describe_parameter("limits.speed")
    assert descriptor.description == "Top speed (m/s)" and descriptor.floating_point_range[0].to_value == 6.0
    assert settings.limits.speed == 2.0
    assert change(node, "limits.speed", 1).successful and settings.limits.speed == 1.0


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [("limits.speed", 9.0, "out of range"), ("limits.speed", float("nan"), "nan"), ("tracked_port", 9, "read-only")],
)
def test_a_bad_change_is_refused_with_the_reason(make_node, name, value, reason):
    node = make_node()
    settings = declare(node, TrackerSettings)
    result = change(node, name, value)
    assert not result.successful and reason in result.reason
    assert settings == TrackerSettings()


def test_a_mistyped_parameter_is_refused_at_the_start(make_node):
    with pytest.raises(BadInput, match=r"did you mean 'limits\.speed'"):
        declare(make_node(**{"limits.sped": 2.0}), TrackerSettings)


def test_another_nodes_parameter_in_a_shared_file_is_passed_over(make_node):
    assert declare(make_node(playbook="rush", **{"limits.speed": 2.0}), TrackerSettings).limits.speed == 2.0


def test_a_preset_fills_in_what_is_not_given(make_node):
    settings = declare(make_node(**{"vision.cameras": 3, "preset": "ideal"}), SimulatorSettings)
    assert (settings.vision.cameras, settings.vision.delay) == (3, 0.0)


@pytest.mark.parametrize("direct", [False, True])
def test_diagnostics_carry_work_drops_and_parts(make_node, direct):
    node, reports = make_node(), []
    health = Health(node, "vision", lambda: [Part("camera 0", "dark", {"rate_hz": 60})])
    subscribe(node, topics.DIAGNOSTICS, reports.append)
    ours, theirs = socket.socketpair()

    def on_packet():
        with health:
            health.dropped(ours.recv(16).decode())

    with ours, theirs:
        watch = Watch(node, ours, on_packet, direct=direct)
        theirs.send(b"junk")
        spin_until(node, lambda: any("junk" in report.status[0].message for report in reports))
        watch.cancel()
    own, camera = reports[-1].status
    values = {each.key: float(each.value) for each in own.values}
    assert own.name == "/blue/probe" and values["dropped"] == 1 and values["rate_hz"] > 0 and values["time_ms"] > 0
    assert (camera.name, camera.level, camera.message) == ("/blue/probe: camera 0", camera.WARN, "dark")


def test_a_canvas_sends_only_watched_layers(make_node):
    node, drawings = make_node(), []
    sheet = canvas(node)
    subscribe(node, topics.DRAWINGS, drawings.append)
    publisher(node, topics.WATCHED_LAYERS)(Layers(("zones",)))

    def draw():
        sheet.circle("zones", ZERO, 1.0)
        sheet.circle("routes", ZERO, 1.0)
        sheet.flush()

    every(node, 0.01, draw)
    spin_until(node, lambda: drawings and drawings[-1].shapes)
    assert drawings[-1].layers == ("routes", "zones")
    assert [shape.layer for shape in drawings[-1].shapes] == ["zones"]


def test_a_tap_listens_only_while_it_is_wanted(make_node):
    node, heard = make_node(), []
    publisher(node, topics.WATCHED_LAYERS)(Layers(("zones",)))
    tap = Tap(node, topics.WATCHED_LAYERS, heard.append)
    for times in (1, 2):
        assert not list(node.subscriptions)
        tap.want(True)
        tap.want(True)
        spin_until(node, lambda times=times: len(heard) == times)
        tap.want(False)
    assert heard == [Layers(("zones",))] * 2


def test_a_stream_reaches_a_subscriber_with_default_qos_and_one_that_wants_bytes(make_node):
    node, messages, raw = make_node(), [], []
    send = publisher(node, topics.INTENTS)
    assert not send.has_subscribers
    node.create_subscription(IntentsMessage, "intents", messages.append, 10)
    subscribe_bytes(node, topics.INTENTS, raw.append)
    every(node, 0.01, lambda: send.has_subscribers and send(Intents(1.5, "attack")))
    spin_until(node, lambda: messages and raw)
    assert messages[0].play == "attack" and decoder(Intents)(raw[0]) == Intents(1.5, "attack")


def test_standard_poses_and_twists_reach_a_subscriber(make_node):
    node, poses, twists = make_node(), [], []
    world = World(0.0, DIVISION_B, Ball(ZERO, Vec(2.0, 0.0), climb=1.0), foes=(Robot(4, Vec(1.0, -2.0), math.pi),))
    publish = PosePublisher(node).publish
    every(node, 0.01, lambda: publish(world._replace(time=time.monotonic())))
    subscribe(node, topics.tracked_pose("opponent_4"), poses.append)
    subscribe(node, topics.tracked_twist("ball"), twists.append)
    spin_until(node, lambda: poses and twists)
    header, pose, linear = poses[0].header, poses[0].pose, twists[0].twist.linear
    assert header.frame_id == "field" and header.stamp.sec == pytest.approx(time.time(), abs=30)
    assert (pose.position.x, pose.position.y, pose.orientation.z, linear.x, linear.z) == (1.0, -2.0, 1.0, 2.0, 1.0)


def test_the_diagnostics_tree_passes_a_warning_up(make_node):
    node, trees = make_node(), []
    Health(node, parts=lambda: [Part("camera 0", "dark")])
    Aggregator(node)
    subscribe(node, topics.DIAGNOSTICS_TREE, trees.append)
    spin_until(node, lambda: trees)
    assert {each.name: each.message for each in trees[0].status} == {
        "/blue": "Warning",
        "/blue/probe": "Warning",
        "/blue/probe/camera 0": "dark",
        "/blue/probe/node": "ok",
    }


LATE_SIGNAL = """
import signal, threading, rclpy.node, soccer_ros
def make():
    node = rclpy.node.Node("ending")
    soccer_ros.every(node, 0.1, lambda: signal.pthread_kill(threading.get_ident(), signal.SIGINT))
    return node
soccer_ros.run(make)
"""


def test_a_signal_that_does_not_interrupt_the_main_threads_wait_still_ends_a_node(ros_domain):
    """One that lands just before the wait begins is like that. Here it goes to another thread, to the same effect."""
    assert subprocess.run([sys.executable, "-c", LATE_SIGNAL], timeout=60.0, check=False).returncode == 0


def test_callbacks_on_different_threads_take_turns_and_an_error_in_one_ends_the_spin(make_node):
    node, events = make_node(), []

    def work():
        events.append("begin")
        time.sleep(0.001)  # which lets any other thread run
        events.append("end")

    def work_and_fail():
        work()
        if len(events) > 100:
            raise ZeroDivisionError

    every(node, 0.002, work)
    repeat(node, 0.002, work_and_fail)
    with pytest.raises(ZeroDivisionError):
        spin_until(node, lambda: False)
    assert events == ["begin", "end"] * (len(events) // 2)
