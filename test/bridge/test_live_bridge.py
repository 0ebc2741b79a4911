"""The bridge as a real process, over real DDS and a real pty."""

import math
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from random import Random

import pytest

from rigs.graph.relay import COLD_START, Launched, own_ports
from rigs.robot.rig import ID
from rigs.robot.stand import BenchStand
from simulator_node.stm32.pty import Pty
from soccer_core.geometry import Vec
from soccer_core.orders import Command, Commands, Kick
from soccer_ros import publisher, subscribe, topics
from soccer_wire import udp
from soccer_wire.radio import Order, zjunlict

pytestmark = pytest.mark.live

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
GO = Command(ID, Vec(1.0, 0.0), kick=Kick(3.0), dribble=1.0)


@pytest.fixture
def stand(ros_domain, tmp_path):
    with BenchStand(tmp_path) as stand:
        yield stand


@pytest.fixture
def pi(ros_domain, tmp_path):
    """The environment of a Pi that lacks the heavy libraries, and whose clock is five hours off."""
    for name in ("numba", "cv2", "aiohttp", "scipy", "matplotlib"):
        (tmp_path / f"{name}.py").write_text("raise ImportError('not on this Pi')")
    subprocess.run(["cc", "-shared", "-fPIC", HERE / "wrong_clock.c", "-o", tmp_path / "clock.so"], check=True)
    return os.environ | {"PYTHONPATH": f"{tmp_path}:{ROOT}", "LD_PRELOAD": str(tmp_path / "clock.so")}


def soccer_robot(stand, *words, **options):
    command = [sys.executable, "-m", "soccer_cli", "robot", f"id:={ID}", f"port:={stand.path}", *words]
    process = stand.enter_context(subprocess.Popen(command, stdin=subprocess.DEVNULL, text=True, cwd=ROOT, **options))
    stand.callback(process.terminate)
    return process


def drives(stand, timeout=60.0):
    stand.order = lambda: stand.rig.seen(GO)
    stand.until(lambda: not stand.is_still, timeout)


def test_a_bare_pi_with_a_wrong_clock_drives_and_reports(stand, pi):
    robot = soccer_robot(stand, env=pi)
    drives(stand)
    stand.until(lambda: stand.rig.body.velocity.length > 0.9 and stand.status.get("message") == "ok")
    stand.until(lambda: stand.feedback and stand.feedback.loss < 0.1)
    assert stand.feedback.id == ID and 15 < stand.feedback.battery < 17 and stand.feedback.round_trip > 0

    heard, dead_reckoned = [], []
    subscribe(stand.node, topics.field_odometry(ID), heard.append)
    subscribe(stand.node, topics.odometry(ID), dead_reckoned.append)
    stand.order = lambda: stand.rig.seen(Command(ID))
    stand.until(lambda: heard and stand.rig.body.velocity.length + abs(heard[-1].twist.twist.linear.x) < 0.02)
    stand.until(lambda: abs(heard[-1].pose.pose.position.x - stand.rig.body.position.x) < 0.02)
    assert heard[-1].header.frame_id == "field" and abs(time.time() - heard[-1].header.stamp.sec - 5 * 3600) < 60
    stand.until(lambda: dead_reckoned)
    assert {each.header.frame_id for each in dead_reckoned} == {"robot_3/odom"}

    robot.send_signal(signal.SIGINT)
    stand.until(lambda: robot.poll() is not None)
    assert robot.returncode == 0


def test_no_fault_of_the_line_or_the_team_blocks_it_and_its_death_stops_the_robot(stand):
    bridge = stand.start()
    drives(stand)

    stand.order = lambda: GO._replace(spin=math.nan)
    stand.until(lambda: stand.is_still)
    drives(stand, 1.0)

    stand.order = None
    stand.until(lambda: stand.is_still, 0.5)
    send = publisher(stand.node, topics.Topic("/others/commands", Commands, topics.COMMANDS.qos, ""))
    assert stand.during(0.5, lambda: send(Commands(time.monotonic_ns(), 1, (GO,))) or stand.is_still) == 1
    drives(stand, 1.0)

    stand.unplug()
    stand.until(lambda: stand.is_still and "check the cable" in stand.status.get("message", ""))
    with closing(Pty(stand.path.with_name("squatter"))):  # it takes the old device's name
        stand.pty = Pty(stand.path)
        drives(stand, 1.0)

    stand.pty.write(Random(0).randbytes(3000))
    stand.until(lambda: int(stand.status["bad_frames"]) > 5 and not stand.is_still)

    stand.reading = False
    with stand.path.open("wb", buffering=0) as line:  # fills the buffer now, which would take the bridge 10 s
        os.set_blocking(line.fileno(), False)
        while line.write(bytes(64)):
            pass
    stand.until(lambda: stand.is_still and "accepts no frame" in stand.status["message"])
    stand.reading = True
    drives(stand, 1.0)

    assert bridge.poll() is None
    bridge.kill()
    stand.until(lambda: stand.is_still, 0.5)


def test_the_radio_sends_packets_and_then_stops(stand):
    options = f"--ros-args -r __ns:=/team -p port:={stand.path}".split()
    radio = stand.enter_context(
        subprocess.Popen([sys.executable, "-m", "robot_bridge_node.radio.node", *options], cwd=ROOT)
    )
    stand.callback(radio.terminate)
    stand.reading, stand.order = False, lambda: GO
    others = [Order(id) for id in range(4, 9)]
    stand.until(lambda: zjunlict([Order(ID, GO.velocity, power=3 / 8, dribble=1.0), *others]) in stand.pty.read())
    stand.order = None
    stand.until(lambda: zjunlict([Order(ID), *others]) in stand.pty.read(), 1.0)


def test_a_link_from_a_file_drives_by_udp_and_its_feedback_is_published(stand, pi, tmp_path):
    firmware, orders = stand.enter_context(udp.listen(udp.LOOPBACK, 0)), []
    stand.path = f"udp://127.0.0.1:{firmware.getsockname()[1]}"
    (tmp_path / "robot.yaml").write_text("robot_bridge: {ros__parameters: {link: examples/struct_link.py}}")
    soccer_robot(stand, f"params:={tmp_path}/robot.yaml", env=pi)

    def last_order():
        for data, sender, _ in udp.drain(firmware):
            orders.append(data.hex(" "))
            udp.send(firmware, bytes.fromhex("a5 03 01 b8 3d 9e"), sender)
        return orders[-1] if orders else ""

    stand.order = lambda: GO
    stand.until(lambda: last_order() == "a5 03 e8 03 00 00 00 00 60 00 ff f2" and stand.feedback, 60.0)
    assert stand.feedback.has_ball and stand.feedback.battery == pytest.approx(15.8)
    stand.order = None
    stand.until(lambda: last_order() == "a5 03 00 00 00 00 00 00 00 00 00 a8", 1.0)


def test_the_self_test_fires_one_kick(stand, pi):
    robot = soccer_robot(stand, "--self-test=chip", "--power=0.2", env=pi, stdout=subprocess.PIPE)
    stand.until(lambda: robot.poll() is not None)
    assert "ok     chip kick at power 0.2: 1 fired" in robot.stdout.read() and robot.returncode == 0


def test_across_two_network_namespaces_with_loss_and_a_cut(tmp_path):
    probe = "unshare -n sh -ec 'ip link add near type veth peer name far; nft add table inet t; nsenter -V'"
    if not shutil.which("unshare") or subprocess.run(probe, shell=True, capture_output=True, check=False).returncode:
        pytest.skip("needs the privilege to make network namespaces, and ip, nft and nsenter")
    own = Path("/proc/self/ns/net").stat().st_ino
    # As the first process of its own PID namespace, the script takes all its children with it, however it ends.
    apart = ["unshare", "--net", "--pid", "--kill-child", "--mount-proc"]
    script = [sys.executable, HERE / "two_namespaces.py", tmp_path, str(own), "1.5"]
    subprocess.run([*apart, *script], env=os.environ | {"PYTHONPATH": str(ROOT)}, check=True, timeout=120)


def test_a_team_scores_through_bridges_and_ptys(ros_domain):
    ports = [f"{name}:={port}" for name, port in own_ports().items()]
    play = [sys.executable, "-m", "soccer_cli", "play", "bridge:=serial", "opponent:=none", "web:=false", *ports]
    with closing(Launched(play)) as match:
        match.wait_for_line(" 0 : 0 ", timeout=COLD_START)
        bridges = sorted(name for name in match.nodes() if name.startswith("robot_bridge"))
        match.wait_for_line("blue 1 : 0 yellow", timeout=120.0)
    assert bridges == [f"robot_bridge_{id}" for id in range(6)] and match.process.returncode == 0
