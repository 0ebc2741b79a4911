"""Measures the live graph from outside: its delay and its memory."""

from collections.abc import Iterable

import numpy as np
import psutil

from rigs.graph.relay import Relay


def delays(relay: Relay, start: float, end: float) -> np.ndarray:
    """Returns the milliseconds from each set of frames to the next commands. A skipped set waits for a later one."""
    shown, heard = np.array(relay.shown), np.array([each.time for each in relay.heard])
    shown = shown[(start < shown) & (shown < min(end, heard[-1]))]
    return 1e3 * (heard[heard.searchsorted(shown)] - shown)


def megabytes(processes: Iterable[psutil.Process]) -> float:
    """Returns the proportional set size, which counts a shared library once."""
    return sum(each.memory_full_info().pss for each in processes) / 1e6
