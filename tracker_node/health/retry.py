"""Lets a part that has failed be tried again, since nothing else would show that it has recovered."""

import math

MAX_DOUBLINGS = 3


class Backoff:
    """The verdict on one part. After a failure it rests, and for twice as long after each further one."""

    def __init__(self) -> None:
        self.failures = 0  # since it last worked
        self._retry_at = -math.inf

    def fail(self, now: float, first_wait: float) -> None:
        self._retry_at = now + first_wait * 2 ** min(self.failures, MAX_DOUBLINGS)
        self.failures += 1

    def succeed(self) -> None:
        self.failures = 0

    def is_out(self, now: float, may_retry: bool = True) -> bool:
        """Whether the part is not to be used: it has failed, and is resting or may not be tried just now."""
        return self.failures > 0 and (now < self._retry_at or not may_retry)
