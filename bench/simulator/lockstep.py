"""How fast a lock-step match runs, and which stage the time goes to."""

import argparse
import gc
import time
from collections import Counter
from collections.abc import Callable
from statistics import quantiles
from typing import Any

from simulator_node.settings import SimulatorSettings
from soccer_core import heap
from soccer_match.game import Fixture, prepare
from soccer_match.lockstep import FRAME


class Stopwatch:
    """Adds up processor time by stage, so that other programs on the machine do not count."""

    def __init__(self) -> None:
        self.spent = Counter[str]()

    def attach(self, stage: str, owner: object, *methods: str) -> None:
        for name in methods:
            setattr(owner, name, self._timed(stage, getattr(owner, name)))

    def _timed(self, stage: str, method: Callable[..., Any]) -> Callable[..., Any]:
        def timed(*arguments: object) -> Any:
            start = time.thread_time_ns()
            result = method(*arguments)
            self.spent[stage] += time.thread_time_ns() - start
            return result

        return timed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60.0, help="of the match, stoppages included")
    parser.add_argument("--division", default="B")
    arguments = parser.parse_args()
    match, watch = prepare(Fixture(SimulatorSettings(division=arguments.division, seed=1))), Stopwatch()
    watch.attach("simulator", match.simulator, "advance", "command")
    watch.attach("auto-referee", match.referee, "watch")
    blue, yellow = Stopwatch(), Stopwatch()
    for team, own in zip(match.teams, (blue, yellow), strict=True):
        own.attach("trackers", team.tracker, "observe", "note_commands", "note_feedback")
        own.attach("strategies", team.strategy, "decide")
        own.attach("planners", team.planner, "plan")
    heap.settle()
    collections: list[int] = []  # the start and the end of each
    gc.callbacks.append(lambda *_: collections.append(time.thread_time_ns()))
    frames, cycles, start = round(arguments.seconds / FRAME), [], time.thread_time_ns()
    for _ in range(frames):
        before = blue.spent.total()
        match.step()
        cycles.append(blue.spent.total() - before)
    total = time.thread_time_ns() - start
    watch.spent += blue.spent + yellow.spent
    print(f"{'stage':<14}{'ms a frame':>12}{'share':>8}")
    for stage, spent in (*watch.spent.items(), ("the rest", total - watch.spent.total()), ("all", total)):
        print(f"{stage:<14}{spent / frames / 1e6:>12.3f}{spent / total:>8.0%}")
    print(f"{frames * FRAME / (total / 1e9):.1f} times real time, with both teams on one core")
    percentiles = quantiles(cycles, n=100)
    print(f"one team's cycle: median {percentiles[49] / 1e6:.2f} ms, p99 {percentiles[98] / 1e6:.2f} ms")
    pauses = [end - begin for begin, end in zip(collections[::2], collections[1::2], strict=True)]
    print(f"longest garbage collection: {max(pauses, default=0) / 1e6:.2f} ms")


if __name__ == "__main__":
    main()
