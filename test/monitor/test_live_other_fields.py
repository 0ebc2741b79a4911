"""The page with `field:=replay`, and with `field:=real` in a network namespace that has only loopback."""

import math
import os
import shutil
import socket
import subprocess
import sys
from contextlib import closing

import pytest

from rigs.graph.browser import CHROMIUM
from rigs.graph.isolation import free_port
from rigs.graph.relay import COLD_START, Launched, own_ports
from soccer_core.addresses import VISION_GROUP
from soccer_core.field import DIVISION_B
from soccer_core.geometry import Vec
from soccer_core.vision import BallDetection, Detections, Geometry
from soccer_wire import udp, vision
from soccer_wire.log import Kind, LogWriter, Record

pytestmark = pytest.mark.live

ALONE = ["unshare", "--map-root-user", "--net", "sh", "-ec"]
LOOPBACK_UP = 'ip link set lo up multicast on; ip route add 224.0.0.0/4 dev lo src 127.0.0.1; exec "$@"'

# The team as at a match. The built-in field stands in for the hall, with robot 5 behind a Pi's bridge and an STM32.
HALL = """
import sys
from soccer_cli.supervisor import supervise
from soccer_ros.graph import team
ours = team({"field": "real", "web": "true", "referee": "manual", "one_process": "true"})
hall = team({"bridge": "serial", "referee": "manual", "namespace": "team", "vision_port": "10006"})
field = next(each for each in hall if each.name == "simulator")
field.command[field.command.index("__ns:=/team")] = "__ns:=/hall"
sys.exit(supervise([*ours, field, *(each for each in hall if each.name == "robot_bridge_5")]))
"""


def test_a_log_can_be_paused_sought_and_sped_up(visit, ros_domain, tmp_path):
    with LogWriter(tmp_path / "walk.log") as log:
        for frame in range(600 * 20):
            time = frame / 20
            ball = BallDetection(Vec(-2.0 if time < 300 else 2.0, 1.0))
            picture = Detections(0, frame, time, time, time, (ball,))
            log.write(
                Record(time, Kind.VISION, vision.encode(picture, Geometry(DIVISION_B) if frame % 10 == 0 else None))
            )
    port = free_port(socket.SOCK_STREAM)
    arguments = own_ports() | {"field": "replay", "log": tmp_path / "walk.log", "web_port": port, "one_process": True}
    command = [sys.executable, "-m", "soccer_cli", "play", *(f"{name}:={value}" for name, value in arguments.items())]
    with closing(Launched(command)) as launched:
        launched.wait_for_line("http://", timeout=COLD_START)
        user = visit(port)
        user.sees_ball_at((-2.0, 1.0))
        user.sees("#position", "/ 10:00")
        user.button("Pause").click()
        user.sees("#pause", "Resume")
        user.page.locator("#seek").fill("420")
        user.page.reload()  # so that what follows comes from the player
        user.sees("#position", "7:00 /")
        user.page.locator("#speed").select_option("4")
        user.sees("#pause", "Pause")
        user.sees_ball_at((2.0, 1.0))
        user.page.reload()
        user.waits_for(lambda: user.page.locator("#speed").input_value() == "4")
        assert not user.page.locator("#referee").is_visible()


def test_the_stop_halts_a_robot_on_a_real_field(request, tmp_path, monkeypatch):
    if "SOCCER_TEST_ALONE" not in os.environ:
        rerun_alone(request.node)
        return
    monkeypatch.setenv("ROS_HOME", str(tmp_path))
    places = []
    with closing(Launched([sys.executable, "-c", HALL])) as launched, udp.listen(VISION_GROUP, 10006) as cameras:

        def way_made():
            """By robot 5, in the last sixty sightings. Cameras and noise disagree by less than 0.1 m."""
            for packet in udp.drain(cameras):
                if picture := vision.decode(packet.data, packet.time).detections:
                    places.extend(robot.position for robot in picture.blue if robot.id == 5)
            return max(place.distance(places[-1]) for place in places[-60:]) if len(places) >= 60 else math.nan

        launched.wait_for_line("http://", timeout=COLD_START)
        user = request.getfixturevalue("visit")(8090)
        user.button("Force start").click()
        user.waits_for(lambda: way_made() > 0.3)
        assert not user.page.locator("#pause").is_visible()
        user.button("Emergency stop").click()
        user.sees("#held", "every robot is held")
        user.waits_for(lambda: way_made() < 0.1)
        held_at, count = places[-1], len(places)
        user.waits_for(lambda: way_made() >= 0 and len(places) > count + 120)
        assert places[-1].distance(held_at) < 0.1
        user.button("Release").click()
        user.waits_for(lambda: way_made() > 0.3)


def rerun_alone(test):
    """`field:=real` speaks to the network, so it may run only where there is none."""
    if not CHROMIUM:
        pytest.skip("no chromium on PATH")
    if not shutil.which("unshare") or subprocess.run([*ALONE, LOOPBACK_UP, "sh", "true"], check=False).returncode:
        pytest.skip("this user may not make a network namespace")
    command = [*ALONE, LOOPBACK_UP, "sh", sys.executable, "-m", "pytest", "-q", f"{test.path}::{test.name}"]
    subprocess.run(command, env=os.environ | {"SOCCER_TEST_ALONE": "1"}, check=True)
