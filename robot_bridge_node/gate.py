"""Keeps old and repeated commands from the robots."""

from collections import deque

from soccer_core.orders import Commands

_RUNS_REMEMBERED = 16


class Gate:
    """Admits only commands that are newer than all before. It needs no clock, so a Pi's wrong one does no harm."""

    def __init__(self) -> None:
        self._run: int | None = None
        self._sequence = 0
        self._ended_runs: deque[int] = deque(maxlen=_RUNS_REMEMBERED)

    def admit(self, commands: Commands) -> bool:
        """A restarted planner is obeyed at once, and from then on its predecessor's stragglers are not."""
        if commands.run == self._run:
            if commands.sequence <= self._sequence:
                return False
        elif commands.run in self._ended_runs:
            return False
        elif self._run is not None:
            self._ended_runs.append(self._run)
        self._run, self._sequence = commands.run, commands.sequence
        return True
