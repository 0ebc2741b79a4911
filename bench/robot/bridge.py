"""What a robot's bridge costs: the delay from publishing a command to its frame on the port, CPU and memory."""

import os
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

from rigs.graph.isolation import own_domain
from rigs.robot.rig import ID
from rigs.robot.stand import BenchStand
from soccer_core.geometry import Vec
from soccer_core.orders import Command
from soccer_ros import subscribe, topics

SECONDS = 10.0
MARKS = 50  # each command is told from its neighbours by its dribbler strength


def measure(stand: BenchStand, process: psutil.Process) -> tuple[list[float], float]:
    """Returns the delay of each command, and the bridge's share of a core."""
    rig = stand.rig
    delays: dict[int, float] = {}

    def on_bytes() -> None:
        share = rig.board.drive.dribbler_torque / rig.link.settings.dribbler.torque
        if round(share * MARKS) == rig.sequence % MARKS:
            delays.setdefault(rig.sequence, time.monotonic() - stand.commanded)

    stand.order = lambda: rig.seen(Command(ID, Vec(1.0, 0.0), 1.0, dribble=rig.sequence % MARKS / MARKS))
    stand.until(lambda: not stand.is_still)
    stand.during(1.0)
    stand.on_bytes, first = on_bytes, rig.sequence + 1
    process.cpu_percent()
    stand.during(SECONDS)
    stand.on_bytes = tuple
    return [delays.get(sequence, np.inf) for sequence in range(first, rig.sequence)], process.cpu_percent()


def main() -> None:
    """Prints the figures, without and with a subscriber to the odometry."""
    print(f"{'':<20}{'delay ms: median':>17}{'99%':>7}{'CPU %':>7}{'memory MB':>11}")
    with own_domain() as domain, tempfile.TemporaryDirectory() as folder:
        os.environ.update(
            ROS_DOMAIN_ID=str(domain), ROS_AUTOMATIC_DISCOVERY_RANGE="LOCALHOST", OPENBLAS_NUM_THREADS="1"
        )
        with BenchStand(Path(folder)) as stand:
            process = psutil.Process(stand.start().pid)
            for name in ("driving", "with odometry heard"):
                delays, cpu = measure(stand, process)
                median, slow = 1e3 * np.percentile(delays, [50, 99], method="nearest")
                print(f"{name:<20}{median:17.2f}{slow:7.2f}{cpu:7.1f}{process.memory_info().rss / 1e6:11.0f}")
                subscribe(stand.node, topics.odometry(ID), id)
    print(f"{'target, under':<20}{2:17}{'':7}{15:7}{120:11}")


if __name__ == "__main__":
    main()
