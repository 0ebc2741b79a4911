"""The page with `field:=replay`, and with `field:=real` in a network namespace that has only loopback."""

import math
import os
import shutil
import subprocess
import sys
from contextlib import closing

import pytest

from rigs.graph.browser import CHROMIUM, playing
from rigs.graph.relay import COLD_START, Launched
from soccer_core.addresses import VISION_GROUP
from soccer_core.field import DIVISION_B
from soccer_core.geometry import Vec
from soccer_core.league import Call, RefereePacket, Stage, TeamInfo
from soccer_core.vision import BallDetection, Detections, Geometry, RobotDetection
from soccer_match.bags.recording import Recording
from soccer_ros import topics
from soccer_wire import referee, udp, vision
from soccer_wire.log import LogWriter, Record, RecordKind

pytestmark = pytest.mark.live

SILENCE = 3.0  # s after which a live node warns of a missing input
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


def test_a_league_log_is_labelled_and_can_be_sought_and_inspected_while_paused(visit, ros_domain, tmp_path):
    with LogWriter(tmp_path / "walk.log") as log:
        for frame in range(120 * 60):
            time, is_late = frame / 60, frame >= 60 * 60
            ball, robot = BallDetection(Vec(2.0 if is_late else -2.0, 1.0)), RobotDetection(3, Vec(0.0, -1.0), 0.0)
            detections, geometry = Detections(0, frame, time, time, time, (ball,), (robot,)), Geometry(DIVISION_B)
            log.write(Record(time, RecordKind.VISION, vision.encode(detections, None if frame % 10 else geometry)))
            call = RefereePacket(time, Stage.NORMAL_FIRST_HALF, Call.FORCE_START, 1, 0.0, TeamInfo(score=int(is_late)))
            log.write(Record(time, RecordKind.REFEREE, referee.encode(call)))
    with playing(field="replay", log=tmp_path / "walk.log", one_process=True) as (launched, port):
        user = visit(port)
        user.sees_ball_at((-2.0, 1.0))
        user.sees("#position", "/ 2:00")
        user.sees("#source", "choices by today's code")
        user.page.locator("#timeline .goal").click()
        user.sees("#pause", "Resume")
        user.sees("#position", "1:00.")
        user.button("+1 s").click()
        user.sees_ball_at((2.0, 1.0))
        user.sees("#position", "1:01.")
        before = float(user.page.locator("#seek").input_value())
        user.button("One frame back").click()
        user.waits_for(
            lambda: float(user.page.locator("#seek").input_value()) == pytest.approx(before - 1 / 60, abs=0.002)
        )

        user.page.mouse.click(*user.pixel(0.0, -1.0))
        user.sees("#reasons .today", "Skill")
        start = len(launched.lines)
        user.page.wait_for_timeout(1000 * (SILENCE + 1.5))  # an alarm would have come by then
        assert user.page.locator("#reasons .today .options li").count()
        assert "All well" in user.page.inner_text("#verdict") and not user.page.locator(".banner:visible").count()
        assert not [line for line in launched.lines[start:] if " no " in line]

        user.page.locator("#seek").fill("20")
        user.sees_ball_at((-2.0, 1.0))
        user.page.locator("#speed").select_option("4")
        user.page.reload()  # so that what follows comes from the player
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
                if frame := vision.decode(packet.data, packet.time).detections:
                    places.extend(robot.position for robot in frame.blue if robot.id == 5)
            return max(place.distance(places[-1]) for place in places[-60:]) if len(places) >= 60 else math.nan

        launched.wait_for_line("http://", timeout=COLD_START)
        user = request.getfixturevalue("visit")(8090)
        user.button("Force start").click()
        user.waits_for(lambda: way_made() > 0.3)
        assert not user.page.locator("#hold").is_visible()
        user.button("Emergency stop").click()
        user.sees("#held", "every robot is held")
        way_made()
        places.clear()  # these sightings waited in the socket, and may be from before the stop
        user.waits_for(lambda: way_made() < 0.1)
        held_at, count = places[-1], len(places)
        user.waits_for(lambda: way_made() >= 0 and len(places) > count + 120)
        assert places[-1].distance(held_at) < 0.1
        user.button("Release").click()
        user.waits_for(lambda: way_made() > 0.3)
    (bag,) = (tmp_path / "soccer" / "bags").iterdir()  # which nobody asked for
    with closing(Recording(bag, warn=pytest.fail)) as recording:
        assert [held for _, held in recording.read(topics.EMERGENCY_STOP, 0.0, recording.duration)][-2:] == [
            True,
            False,
        ]


def rerun_alone(test):
    """`field:=real` speaks to the network, so it may run only where there is none."""
    if not CHROMIUM:
        pytest.skip("no chromium on PATH")
    if not shutil.which("unshare") or subprocess.run([*ALONE, LOOPBACK_UP, "sh", "true"], check=False).returncode:
        pytest.skip("this user may not make a network namespace")
    command = [*ALONE, LOOPBACK_UP, "sh", sys.executable, "-m", "pytest", "-q", f"{test.path}::{test.name}"]
    subprocess.run(command, env=os.environ | {"SOCCER_TEST_ALONE": "1"}, check=True)
