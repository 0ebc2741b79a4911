"""Decides whether a real-time game was a fair one."""

import os
from collections import defaultdict
from itertools import pairwise
from typing import Any

import psutil

from soccer_core.vision import Detections

PERIOD = 1.0  # s in each sample
MIN_RATE = 50.0  # Hz, from each camera; the league's simulators send 60 or more
MAX_GAP = 0.1  # s between two frames of a camera
MIN_CLOCK_RATE = 0.9  # simulated seconds in a real one
MAX_LOAD = 0.95  # share of the cores' time that is in use
MAX_SLOW_SHARE, MAX_BUSY_SHARE = 0.05, 0.1  # of the samples


def machine_load() -> float:
    """Returns the share of time for which the cores that we may use have been busy, since the last call."""
    loads, cores = psutil.cpu_percent(percpu=True), os.sched_getaffinity(0)
    ours = [load for core, load in enumerate(loads) if core in cores] or loads  # a container may renumber them
    return sum(ours) / len(ours) / 100


class ValidityCheck:
    """Counts the seconds in which vision ran slow, and those in which the machine was busy."""

    def __init__(self, now: float) -> None:
        self.due = now + PERIOD  # when to call `sample` next
        self._began = self._sampled = now
        self._slow = self._busy = self._load = 0.0  # s; and the load's integral over time
        self._frames: defaultdict[int, list[Detections]] = defaultdict(list)  # by camera, since the last sample

    def see(self, frame: Detections) -> None:
        """Takes a camera frame."""
        self._frames[frame.camera].append(frame)

    def sample(self, now: float, load: float) -> None:
        """Judges the time since the last sample, in which the machine had that load."""
        span = now - self._sampled
        is_slow = not self._frames or any(self._is_slow(frames, now) for frames in self._frames.values())
        self._slow += span * is_slow
        self._busy += span * (load > MAX_LOAD)
        self._load += span * load
        self._sampled, self.due = now, now + PERIOD
        for frames in self._frames.values():
            frames.clear()

    def figures(self) -> dict[str, Any]:
        """Returns the shares of slow and of busy time, and the mean load."""
        span = self._sampled - self._began or PERIOD
        shares = {"slow_vision": self._slow, "busy": self._busy, "load": self._load}
        return {name: round(seconds / span, 3) for name, seconds in shares.items()}

    def objections(self) -> list[str]:
        """Returns why the game is void, which is nothing if it is valid."""
        slow, busy, _ = self.figures().values()
        return [
            *[f"vision ran slow for {slow:.0%} of the game"] * (slow > MAX_SLOW_SHARE),
            *[f"the machine was busy for {busy:.0%} of the game"] * (busy > MAX_BUSY_SHARE),
        ]

    def _is_slow(self, frames: list[Detections], now: float) -> bool:
        if len(frames) < MIN_RATE * (now - self._sampled):
            return True
        arrivals = [self._sampled, *(frame.received for frame in frames), now]
        simulated, real = frames[-1].captured - frames[0].captured, frames[-1].received - frames[0].received
        return (
            max(after - before for before, after in pairwise(arrivals)) > MAX_GAP or simulated < MIN_CLOCK_RATE * real
        )
