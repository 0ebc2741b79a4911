"""The emergency stop, which outlives a restart of the monitor, of the planner, or of both at once.

A new monitor or planner learns it from a file that marks the stop for this launch. Failing that, the monitor's latched
topic tells a new planner, and the planner's echo tells a new monitor.
"""

import math
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

ECHO_TIMEOUT = 0.5  # s


class EmergencyStop:
    """Holds the stop, and never announces a release that nobody asked for."""

    def __init__(self, announce: Callable[[bool], None], mark: Path) -> None:
        self._announce, self._mark = announce, mark
        self._held = self.is_known = False
        self._echoed_at = -math.inf
        if os.access(mark, os.F_OK):
            self.set(True)

    def set(self, held: bool) -> None:
        """Presses or releases the stop."""
        self._announce(held)
        self._held, self.is_known = held, True
        with suppress(OSError):  # on a full disk the planner's echo still remembers
            if held:
                self._mark.parent.mkdir(parents=True, exist_ok=True)
                self._mark.touch()
            else:
                self._mark.unlink(missing_ok=True)

    def hear_echo(self, held: bool, now: float) -> None:
        """Takes the stop that the planner's commands carry. A new monitor adopts one that is held."""
        if held and not self.is_known:
            self.set(True)
        self._echoed_at, self.is_known = now if held else -math.inf, True

    def is_held(self, now: float) -> bool:
        """Returns whether the stop is held, by us or by anyone else who publishes on the topic."""
        return self._held or self.is_confirmed(now)

    def is_confirmed(self, now: float) -> bool:
        """Returns whether the planner echoes the stop."""
        return now - self._echoed_at < ECHO_TIMEOUT
