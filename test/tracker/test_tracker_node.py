"""The node as a process, over real DDS and UDP."""

import subprocess
import sys
import time

import pytest
import rclpy
from rclpy.executors import SingleThreadedExecutor

from rigs.graph.isolation import free_port
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState
from soccer_core.geometry import Vec
from soccer_core.vision import BallDetection, Detections, Geometry, RobotDetection
from soccer_ros import publisher, subscribe, topics
from soccer_wire import tracked, udp

VISION_CLOCK = 1e6  # ahead of ours


@pytest.mark.live
def test_worlds_are_in_the_team_frame_and_tracked_packets_in_the_vision_frame(ros_domain, request):
    port, context = free_port(), rclpy.Context()
    context.init(args=[])
    request.addfinalizer(context.shutdown)
    node, executor = rclpy.create_node("probe", context=context), SingleThreadedExecutor(context=context)
    request.addfinalizer(node.destroy_node)
    executor.add_node(node)
    audience = udp.listen("127.0.0.1", port)
    request.addfinalizer(audience.close)
    parameters = "publish_tracked:=true", "tracked_address:=127.0.0.1", f"tracked_port:={port}"
    words = [word for each in parameters for word in ("-p", each)]
    process = subprocess.Popen([sys.executable, "-m", "tracker_node.node", "--ros-args", *words])
    request.addfinalizer(process.wait)
    request.addfinalizer(process.kill)

    worlds, packets, stamps, send = [], [], [], publisher(node, topics.DETECTIONS)
    subscribe(node, topics.WORLD, worlds.append)
    publisher(node, topics.GEOMETRY)(Geometry(DIVISION_B))
    publisher(node, topics.GAME_STATE)(GameState(flipped=True))
    seen = (BallDetection(Vec(1.0, 2.0)),), (RobotDetection(4, Vec(-2.0, 1.0), 0.5),)
    while not (worlds and worlds[-1].ball and worlds[-1].ball.position.x < 0 and packets and packets[-1].blue):
        assert process.poll() is None
        now = time.monotonic()
        stamps.append(now + VISION_CLOCK)
        send(Detections(0, len(stamps), stamps[-1], stamps[-1], now, *seen))
        executor.spin_once(timeout_sec=0.02)
        packets += [tracked.decode(each.data) for each in udp.drain(audience)]

    assert worlds[-1].friends[0].position == pytest.approx((2.0, -1.0), abs=1e-3)
    assert packets[-1].blue[0].position == pytest.approx((-2.0, 1.0), abs=1e-3)
    assert min(abs(packets[-1].time - stamp) for stamp in stamps) < 0.02
