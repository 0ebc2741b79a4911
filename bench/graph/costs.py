"""The live graph from outside, over UDP: delay from pictures to commands, CPU, memory and start-up time.

`python -m bench.graph.costs --by-node --seconds 3600 "6 a side"` shows whether memory stays flat for an hour.
"""

import argparse
import os
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import psutil

from rigs.graph.costs import delays, megabytes
from rigs.graph.isolation import own_domain
from rigs.graph.relay import FIELD_SIDE, Launched, Relay, relayed_match
from soccer_core.league import Stage

SETTLING = 2.0
SAMPLES = 12  # of memory
CASES = {  # launch arguments, and cameras
    "6 a side": ({}, 2),
    "6, one process": ({"one_process": "true"}, 2),
    "11 a side": ({"division": "A"}, 4),
    "11, one process": ({"division": "A", "one_process": "true"}, 4),
}


def cpu_time(processes: Iterable[psutil.Process]) -> float:
    return sum(sum(each.cpu_times()[:2]) for each in processes)


def own_megabytes(processes: Iterable[psutil.Process]) -> float:
    """Without mapped files, whose share changes as other programs come and go."""
    return sum(info.rss - info.shared for info in map(psutil.Process.memory_info, processes)) / 1e6


def play_on(launched: Launched, relay: Relay, seconds: float) -> None:
    """Match after match. The team is not told of the final whistle, at which it would end."""
    relay.calls = lambda packet: [] if packet.stage is Stage.POST_GAME else [packet]
    end = time.monotonic() + seconds
    while (left := end - time.monotonic()) > 0:
        if relay.last_call and relay.last_call.stage is Stage.POST_GAME:
            launched.nodes()["simulator"].terminate()  # and the launcher starts a new one
            launched.wait_for(lambda: relay.last_call and relay.last_call.stage is not Stage.POST_GAME, "a new match")
        time.sleep(min(left, 1.0))


def measure(name: str, seconds: float, by_node: bool) -> None:
    arguments, cameras = CASES[name]
    with tempfile.TemporaryDirectory() as folder:
        params = Path(folder, "field.yaml")
        params.write_text(f"simulator: {{ros__parameters: {{vision.cameras: {cameras}, duration: 86400}}}}")
        launched_at = time.monotonic()
        with relayed_match(params=str(params), **arguments) as (launched, relay):
            start_up = relay.heard[0].time - launched_at, (relay.moved_since(0.0) or 0.0) - launched_at
            time.sleep(SETTLING)
            nodes = launched.nodes() | {"launcher": psutil.Process(launched.process.pid)}
            team = {node: process for node, process in nodes.items() if node not in FIELD_SIDE}
            own = [own_megabytes(team.values())]
            start, used = time.monotonic(), {node: cpu_time([process]) for node, process in team.items()}
            for _ in range(SAMPLES):
                play_on(launched, relay, seconds / SAMPLES)
                own.append(own_megabytes(team.values()))
            end = time.monotonic()
            shares = {node: (cpu_time([process]) - used[node]) / (end - start) for node, process in team.items()}
            memory, with_field = megabytes(team.values()), megabytes([*launched.nodes().values(), nodes["launcher"]])
    median, p99 = np.percentile(delays(relay, start, end), [50, 99])
    print(
        f"{name:<16}{sum(shares.values()):>5.0%}{median:>10.1f}{p99:>8.1f}{memory:>9.0f}{own[-1] - own[0]:>+8.1f}"
        f"{with_field:>12.0f}{start_up[0]:>11.1f}{start_up[1]:>8.1f}"
    )
    if by_node:
        print("   ", ", ".join(f"{node} {share:.1%}" for node, share in shares.items()))
        print("    growth in MB, at equal steps:", *(f"{each - own[0]:.1f}" for each in own[1:]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), metavar="CASE", help=" | ".join(CASES))
    parser.add_argument("--seconds", type=float, default=30.0, help="to measure each case for")
    parser.add_argument("--by-node", action="store_true", help="show each node's CPU, and how memory grew")
    arguments = parser.parse_args()
    print(f"{'':<16}  CPU median ms  p99 ms  team MB  growth  with field  command s  move s")
    with own_domain() as domain:
        os.environ["ROS_DOMAIN_ID"] = str(domain)
        for name in arguments.cases:
            measure(name, arguments.seconds, arguments.by_node)


if __name__ == "__main__":
    main()
