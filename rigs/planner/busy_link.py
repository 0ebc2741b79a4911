"""Carries messages as a busy computer does: late, in bunches, or not at all."""

from collections import deque
from collections.abc import Iterable
from random import Random
from typing import Any


class BusyLink:
    """Delays each message by `delay`, loses a share `loss`, and stalls again and again for up to `stall` seconds."""

    def __init__(self, delay: float = 0.0, stall: float = 0.0, loss: float = 0.0, seed: int = 0) -> None:
        self.is_faulty = bool(delay or stall or loss)
        self._delay, self._stall, self._loss, self._random = delay, stall, loss, Random(seed)
        self._queue: deque[tuple[float, Any]] = deque()
        self._stalled_until = 0.0

    def carry(self, messages: Iterable[Any], now: float) -> list[Any]:
        """Takes new messages, and returns those that arrive now, in their order."""
        self._queue.extend((now + self._delay, each) for each in messages if self._random.random() >= self._loss)
        arrived = []
        while self._queue and now >= max(self._queue[0][0], self._stalled_until):
            arrived.append(self._queue.popleft()[1])
        if arrived:
            self._stalled_until = now + self._random.uniform(0.0, self._stall)
        return arrived
