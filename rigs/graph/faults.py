"""Kills or freezes a node of the live graph, and times how soon robots stop and play resumes."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import psutil

from rigs.graph.relay import Launched, Relay

CONTROL = ("ssl_vision", "referee", "tracker", "strategy", "planner", "robot_bridge")
STILL = 0.4  # s. With no order to move for this long, the robots count as stopped
STOP_ORDERS = 3  # in a row, which also count, since a light node is started again sooner than that


class Outage(NamedTuple):
    """How long the team took to notice a fault, and to get over it."""

    stop: float  # from the fault to the first order to stop; with no bridge, to the last order of any kind
    told: bool  # whether there was such an order
    resume: float  # from the repair to the first order to move
    stop_frames: int  # `stop` in frames, which also stand still when the whole machine stalls


def outage(
    launched: Launched, relay: Relay, fault: Callable[[], object], repair: Callable[[], object] | None
) -> Outage:
    """Causes a fault in play and repairs it. With no `repair` the launcher must, and `resume` counts from the fault."""
    now = time.monotonic()
    launched.wait_for(lambda: relay.moved_since(now), "play")
    began, first = time.monotonic(), len(relay.heard)
    fault()

    def last_move() -> float | None:
        """Returns the time of the last order to move before the robots stopped, or None while they have not."""
        moved, stops = began, 0
        for each in relay.heard[first:]:
            if each.moving and not repair and (stops >= STOP_ORDERS or each.time - moved > STILL):
                return moved  # the launcher has mended the fault already
            moved, stops = (each.time, 0) if each.moving else (moved, stops + 1)
        return moved if time.monotonic() - moved > STILL else None

    try:
        moved = launched.wait_for(last_move, "the robots to stop", 10.0) or began
        order = next((each.time for each in relay.heard[first:] if each.time > moved and not each.moving), None)
    finally:
        repaired = time.monotonic() if repair else began
        if repair:
            repair()
    resumed = launched.wait_for(lambda: relay.moved_since(max(repaired, moved)), "play to resume")
    stopped = order or moved
    frames = sum(began < each <= stopped for each in relay.shown)
    return Outage(stopped - began, order is not None, (resumed or repaired) - repaired, frames)


@contextmanager
def suspended(launched: Launched) -> Iterator[None]:
    """Freezes a launcher and all its nodes, as a suspended machine would."""
    processes = [psutil.Process(launched.process.pid), *launched.nodes().values()]
    try:
        for process in processes:
            process.suspend()
        yield
    finally:
        for process in reversed(processes):
            process.resume()
