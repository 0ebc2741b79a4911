"""The child process of `bench.simulator.lockstep`: it plays matches, and times them, as its input tells it to.

It also runs in checkouts of earlier releases, so it uses only what all of them have.
"""

import gc
import importlib
import importlib.util
import json
import sys
from collections.abc import Callable
from time import thread_time
from typing import Any

from simulator_node.settings import SimulatorSettings
from soccer_core import heap


class TimedMatches:
    """Plays the default playbook against itself, and adds up the processor time by stage."""

    def __init__(self) -> None:
        self._match: Any = None
        self._stages: dict[str, float] = {}
        self._total = 0.0
        self._cycles: list[float] = []  # for each frame, the time that one team took
        self._collections: list[float] = []  # the start and the end of each garbage collection

    def start(self, seed: int, division: str, by_stage: bool) -> None:
        """Lines up a new match."""
        game = importlib.import_module(
            "soccer_match.game" if importlib.util.find_spec("soccer_match") else "soccer_cli.match"
        )
        self._match = match = game.prepare(game.Fixture(SimulatorSettings(division=division, seed=seed)))
        if by_stage:
            self._time("simulator", match.simulator, "advance", "command")
            self._time("auto-referee", match.referee, "watch")
            for team in match.teams:
                first = team is match.teams[0]
                self._time("trackers", team.tracker, "observe", "note_commands", "note_feedback", in_cycle=first)
                self._time("strategies", team.strategy, "decide", in_cycle=first)
                self._time("planners", team.planner, "plan", in_cycle=first)
        heap.settle()

    def play(self, frames: int) -> None:
        gc.callbacks.append(lambda *_: self._collections.append(thread_time()))
        start = thread_time()
        for _ in range(frames):
            self._cycles.append(0.0)
            self._match.step()
        self._total += thread_time() - start
        gc.callbacks.pop()

    def figures(self) -> dict[str, Any]:
        """Returns the times so far, in seconds."""
        rest = {"the rest": self._total - sum(self._stages.values())} if self._stages else {}
        pauses = (end - start for start, end in zip(self._collections[::2], self._collections[1::2], strict=True))
        spent = self._stages | rest | {"all": self._total}
        return {"spent": spent, "cycles": self._cycles, "longest_collection": max(pauses, default=0.0)}

    def _time(self, stage: str, owner: object, *methods: str, in_cycle: bool = False) -> None:
        """Wraps the methods, so that their time counts toward that stage."""
        stages, cycles = self._stages, self._cycles
        stages.setdefault(stage, 0.0)

        def timed(method: Callable[..., Any]) -> Callable[..., Any]:
            def wrapper(*arguments: object) -> Any:
                start = thread_time()
                result = method(*arguments)
                spent = thread_time() - start
                stages[stage] += spent
                if in_cycle:
                    cycles[-1] += spent
                return result

            return wrapper

        for name in methods:
            setattr(owner, name, timed(getattr(owner, name)))


def serve() -> None:
    """Calls the method that each line of input names, and prints its result. Both are JSON."""
    matches = TimedMatches()
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        print(json.dumps(getattr(matches, method)(*arguments)), flush=True)
