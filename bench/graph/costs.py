"""Measures the live graph from outside, over UDP: delay from frames to commands, CPU, memory and start-up time.

`--against FOLDER` compares this checkout with another, which has its own `.venv`, in one run.
`--by-node --seconds 3600 "6 a side"` shows whether memory stays flat for an hour.
"""

import argparse
import ctypes
import os
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
import psutil

from rigs.graph.costs import delays, megabytes
from rigs.graph.faults import suspended
from rigs.graph.isolation import own_domain
from rigs.graph.relay import FIELD_SIDE, Launched, Relay, relayed_match
from soccer_core.league import Stage

THAWING = 0.5  # s of play after a pause, before anything is measured
TURNS = 12  # the measuring time is cut into this many. Memory is sampled, and checkouts alternate, between them
CASES = {  # launch arguments, and cameras
    "6 a side": ({}, 2),
    "6, one process": ({"one_process": "true"}, 2),
    "11 a side": ({"division": "A"}, 4),
    "11, one process": ({"division": "A", "one_process": "true"}, 4),
}


class MeasuredMatch:
    """A running match, and what its team has cost so far."""

    def __init__(self, launched: Launched, relay: Relay, launched_at: float) -> None:
        self.launched, self._relay = launched, relay
        kicked_off = launched.wait_for(lambda: relay.kicked_off or 0.0, "the kick-off")
        self.start_up = relay.heard[0].time - launched_at, kicked_off - launched_at
        nodes = launched.nodes() | {"launcher": psutil.Process(launched.process.pid)}
        self.team = {name: process for name, process in nodes.items() if name not in FIELD_SIDE}
        self.shares = dict.fromkeys(self.team, 0.0)  # of one core, once all turns have been played
        self.answer_rate = 0.0  # below the cameras' 60 Hz, the machine was too busy for the figures to mean much
        self.delays: list[float] = []
        self.private_memory = [private_megabytes(self.team.values())]

    def play_turn(self, seconds: float) -> None:
        """Plays on, and adds what that cost."""
        start, used = time.monotonic(), {name: cpu_time(process) for name, process in self.team.items()}
        self._play(seconds)
        end = time.monotonic()
        for name, process in self.team.items():
            self.shares[name] += (cpu_time(process) - used[name]) / (end - start) / TURNS
        self.answer_rate += sum(start < each.time < end for each in self._relay.heard) / (end - start) / TURNS
        self.delays.extend(delays(self._relay, start, end))
        self.private_memory.append(private_megabytes(self.team.values()))

    def figures(self) -> np.ndarray:
        """Returns the share of a core, and the median and 99th percentile of the delay in milliseconds."""
        return np.array([sum(self.shares.values()), *np.percentile(self.delays, [50, 99])])

    def report(self, title: str, by_node: bool) -> None:
        """Prints a row of the table."""
        (cpu, median, p99), growth = self.figures(), np.subtract(self.private_memory, self.private_memory[0])
        with_field = megabytes([*self.launched.nodes().values(), self.team["launcher"]])
        print(
            f"{title:<16}{self.answer_rate:>4.0f}{cpu:>6.1%}{median:>10.1f}{p99:>8.1f}{megabytes(self.team.values()):>9.0f}{growth[-1]:>+8.1f}"
            f"{with_field:>12.0f}{self.start_up[0]:>11.1f}{self.start_up[1]:>12.1f}"
        )
        if by_node:
            print("   ", ", ".join(f"{name} {share:.1%}" for name, share in self.shares.items()))
            print("    growth in MB, at equal steps:", *(f"{each:.1f}" for each in growth[1:]))

    def _play(self, seconds: float) -> None:
        """Plays match after match. The team is not told of the final whistle, at which it would end."""
        launched, relay = self.launched, self._relay
        relay.calls = lambda packet: [] if packet.stage is Stage.POST_GAME else [packet]

        def is_over() -> bool:
            return relay.last_call is not None and relay.last_call.stage is Stage.POST_GAME

        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            if is_over():
                launched.nodes()["simulator"].terminate()  # and the launcher starts a new one
                launched.wait_for(lambda: not is_over(), "a new match")
            time.sleep(min(left, 1.0))


def cpu_time(process: psutil.Process) -> float:
    """Returns the seconds of CPU that a process has used, from its POSIX clock, which is finer than psutil's."""
    clock = ctypes.c_int()
    ctypes.CDLL(None).clock_getcpuclockid(process.pid, ctypes.byref(clock))
    return time.clock_gettime(clock.value)


def private_megabytes(processes: Iterable[psutil.Process]) -> float:
    """Returns resident memory without mapped files, whose share changes as other programs come and go."""
    return sum(info.rss - info.shared for info in map(psutil.Process.memory_info, processes)) / 1e6


@contextmanager
def started(case: str, checkout: Path | None = None) -> Iterator[MeasuredMatch]:
    """Yields a match of this case, in a ROS domain of its own."""
    arguments, cameras = CASES[case]
    with own_domain() as domain, tempfile.TemporaryDirectory() as folder:
        os.environ["ROS_DOMAIN_ID"] = str(domain)
        params = Path(folder, "field.yaml")
        params.write_text(f"simulator: {{ros__parameters: {{vision.cameras: {cameras}, duration: 86400}}}}")
        launched_at = time.monotonic()
        with relayed_match(checkout, params=str(params), **arguments) as (launched, relay):
            yield MeasuredMatch(launched, relay, launched_at)


def measure(case: str, seconds: float, by_node: bool) -> None:
    """Prints what this checkout costs."""
    with started(case) as match:
        for _ in range(TURNS):
            match.play_turn(seconds / TURNS)
        match.report(case, by_node)


def compare(case: str, seconds: float, by_node: bool, other: Path) -> None:
    """Prints what both checkouts cost. They take short turns, so a slow spell of the machine falls on both."""
    with ExitStack() as stack:
        theirs = stack.enter_context(started(case, other))
        with suspended(theirs.launched):
            ours = stack.enter_context(started(case))
        for playing, waiting in [(theirs, ours), (ours, theirs)] * TURNS:
            with suspended(waiting.launched):
                time.sleep(THAWING)
                playing.play_turn(seconds / TURNS)
        ours.report(case, by_node)
        theirs.report(f"  {other.name}", by_node)
        print("{:<20}{:>6.2f}{:>10.2f}{:>8.2f}".format("  ratio", *ours.figures() / theirs.figures()))


def main() -> None:
    """Runs the cases that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=" | ".join(CASES))
    parser.add_argument("--seconds", type=float, default=30.0, help="to measure each case for")
    parser.add_argument("--by-node", action="store_true", help="show each node's CPU, and how memory grew")
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="another checkout; by default for 6 a side")
    arguments = parser.parse_args()
    if arguments.against and not (arguments.against / ".venv/bin/python").exists():
        parser.error(f"{arguments.against} has no .venv: run `make install` there")
    print(f"{'':<16}  Hz   CPU median ms  p99 ms  team MB  growth  with field  command s  kick-off s")
    for case in arguments.cases or (["6 a side"] if arguments.against else CASES):
        if arguments.against:
            compare(case, arguments.seconds, arguments.by_node, arguments.against.resolve())
        else:
            measure(case, arguments.seconds, arguments.by_node)


if __name__ == "__main__":
    main()
