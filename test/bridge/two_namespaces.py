"""Run inside a fresh network namespace, which becomes the team's. It makes a second one for the robot.

Neither has a name, so both vanish with their processes, and with them the veth pair and the filter.
"""

import os
import subprocess
import sys
from pathlib import Path

from rigs.robot.rig import ID
from rigs.robot.stand import BenchStand
from soccer_core.geometry import Vec
from soccer_core.orders import Command
from soccer_ros.processes import environment


def shell(script, *before):
    subprocess.run([*before, "sh", "-ec", script], check=True)


def lose(percent):
    """Each way, as packets arrive: a sender would notice its own being dropped."""
    chance = f"numgen random mod 100 '<' {percent}" if percent < 100 else ""
    for side in ([], ROBOT_SIDE):
        shell(f"nft flush chain inet wifi air';' add rule inet wifi air iifname != lo {chance} drop", *side)


assert os.stat("/proc/self/ns/net").st_ino != int(sys.argv[2]), "this must have a namespace of its own"  # noqa: PTH116
os.environ.update(environment(beyond_this_machine=True))
os.environ.update(ROS_AUTOMATIC_DISCOVERY_RANGE="SUBNET", ROS_STATIC_PEERS="", FASTDDS_BUILTIN_TRANSPORTS="UDPv4")
with subprocess.Popen(["unshare", "-n", "sh", "-c", "echo; cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as pi:
    pi.stdout.readline()
    ROBOT_SIDE = ["nsenter", "-n", "-t", str(pi.pid)]
    shell(f"ip link add wifi type veth peer name wifi netns {pi.pid}")
    for host, side in enumerate(([], ROBOT_SIDE), 1):
        shell(f"ip address add 192.0.2.{host}/24 dev wifi; ip link set wifi up; ip link set lo up", *side)
        shell("nft add table inet wifi; nft add chain inet wifi air '{ type filter hook input priority 0; }'", *side)
    for side in ([], ROBOT_SIDE):  # DDS looks for interfaces only once, and the kernel takes a moment to see a carrier
        shell("until ip link show wifi | grep -q 'state UP'; do sleep 0.02; done", *side)
    lose(20)
    with BenchStand(Path(sys.argv[1])) as stand:
        stand.start(ROBOT_SIDE)
        stand.order = lambda: Command(ID, Vec(1.0, 0.0))
        found = stand.until(lambda: stand.rig.body.velocity.length > 0.8, 45)
        driving = stand.during(3.0, lambda: not stand.is_still)
        assert driving > 0.85
        stand.until(lambda: stand.feedback and 0.1 < float(stand.status.get("command_loss", 0)) < 0.3)

        lose(100)
        stand.until(lambda: stand.is_still, 0.3)
        assert stand.during(float(sys.argv[3]), lambda: stand.is_still) == 1
        assert stand.rig.body.velocity.length < 0.01

        lose(20)
        back = stand.until(lambda: not stand.is_still)
        stand.until(lambda: stand.rig.body.velocity.length > 0.8)
        print(f"found after {found:.1f} s, drove {driving:.1%} of the time, back {back:.2f} s after the cut")
