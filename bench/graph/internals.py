"""Shows whether two pieces of our own pay, each against the public way that it falls back to.

They are the message codec, against rclpy's message objects, and the kernel cache, against Numba's `cache=True`.
"""

import resource
import subprocess
import sys
import time
import timeit
from collections.abc import Callable

from rclpy.serialization import deserialize_message, serialize_message

from soccer_core.field import DIVISION_B
from soccer_core.geometry import Vec
from soccer_core.world import Ball, Robot, World
from soccer_ros import codec, conversion

ROBOTS = tuple(Robot(id, Vec(1.0, 2.0)) for id in range(6))
WORLD = World(0.0, DIVISION_B, Ball(Vec(1.0, 1.0)), ROBOTS, ROBOTS)
REPEATS = 500
STARTS = 3
START = """
import soccer_core.jit
{}
from tracker_node.settings import TrackerSettings
from tracker_node.tracker import Tracker
Tracker(TrackerSettings())
"""


def microseconds(work: Callable[[], object]) -> float:
    """Returns the CPU time of one call."""
    return 1e6 * timeit.timeit(work, timer=time.process_time, number=REPEATS) / REPEATS


def start_time(change: str) -> float:
    """Returns the CPU seconds in which a new process makes a tracker from a full cache, after that change."""
    times = []
    for _ in range(1 + STARTS):  # the first fills the cache
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run([sys.executable, "-c", START.format(change)], check=True)
        times.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return min(times)


def main() -> None:
    """Prints the table."""
    encode, decode, message_type = codec.encoder(World), codec.decoder(World), codec.message_type(World)
    data = encode(WORLD)
    rows = {
        "encoding a world, µs": (
            microseconds(lambda: encode(WORLD)),
            microseconds(lambda: serialize_message(conversion.to_message(WORLD))),
        ),
        "decoding it, µs": (
            microseconds(lambda: decode(data)),
            microseconds(lambda: conversion.from_message(World, deserialize_message(data, message_type))),
        ),
        "starting a tracker, ms": (1e3 * start_time(""), 1e3 * start_time("soccer_core.jit.NEWEST_TRIED = (0, 0)")),
    }
    print(f"{'CPU time':<24}{'ours':>8}{'public':>8}")
    for title, (ours, public) in rows.items():
        print(f"{title:<24}{ours:>8.0f}{public:>8.0f}")


if __name__ == "__main__":
    main()
