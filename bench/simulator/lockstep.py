"""How fast a lock-step match runs, which stage the time goes to, and how that compares with another checkout.

Each checkout plays in a process of its own, under its own .venv. They take turns, a few seconds of the match at a
time, so that both meet the same machine. All times are processor time.
"""

import argparse
import json
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from statistics import quantiles
from typing import Any

CHILD = f"import runpy; runpy.run_path({str(Path(__file__).with_name('timed_match.py'))!r})['serve']()"
FRAME_RATE = 60
TURN = 2  # seconds of the match


class Checkout:
    """One version of the project, playing one match after another in a child process."""

    def __init__(self, python: Path, folder: Path, stack: ExitStack) -> None:
        pipe = subprocess.PIPE
        self._process = stack.enter_context(
            subprocess.Popen([python, "-B", "-c", CHILD], cwd=folder, stdin=pipe, stdout=pipe, text=True)
        )

    def ask(self, method: str, *arguments: object) -> Any:
        """Calls a method of the child's `TimedMatches`, and returns the result."""
        assert self._process.stdin
        assert self._process.stdout
        print(json.dumps([method, *arguments]), file=self._process.stdin, flush=True)
        if not (answer := self._process.stdout.readline()):
            sys.exit("a match has failed")
        return json.loads(answer)


def report(figures: list[dict[str, Any]], frames: int) -> None:
    """Prints the figures of this checkout, and beside them those of the other, if there is one."""
    own, *others = (each["spent"] for each in figures)
    print(f"{'stage':<14}{'ms a frame':>12}{'share':>8}" + f"{'the other':>12}{'speed-up':>10}" * len(others))
    for stage, spent in own.items():
        beside = "".join(f"{1e3 * other[stage] / frames:>12.3f}{other[stage] / spent:>10.2f}" for other in others)
        print(f"{stage:<14}{1e3 * spent / frames:>12.3f}{spent / own['all']:>8.0%}{beside}")
    for name, each in zip(("this checkout", "the other"), figures, strict=False):
        print(f"{name}: {frames / FRAME_RATE / each['spent']['all']:.1f} times real time, with both teams on one core")
        if any(each["cycles"]):
            percentiles = quantiles(each["cycles"], n=100)
            print(f"  one team's cycle: median {1e3 * percentiles[49]:.2f} ms, p99 {1e3 * percentiles[98]:.2f} ms")
        print(f"  longest garbage collection: {1e3 * each['longest_collection']:.2f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60, help="of each match, stoppages included")
    parser.add_argument("--matches", type=int, default=1, help="each takes the next seed")
    parser.add_argument("--division", default="B")
    parser.add_argument("--against", type=Path, metavar="DIR", help="another checkout, with its own .venv")
    parser.add_argument("--total-only", action="store_true", help="leave out the stages' timers, which take time too")
    arguments = parser.parse_args()
    if arguments.against and not (arguments.against / ".venv/bin/python").exists():
        parser.error(f"{arguments.against} has no .venv; run `make install` there")
    turns = max(1, arguments.seconds // TURN)
    with ExitStack() as stack:
        checkouts = [Checkout(Path(sys.executable), Path.cwd(), stack)]
        if other := arguments.against:
            checkouts.append(Checkout(other.absolute() / ".venv/bin/python", other, stack))
        for seed in range(1, arguments.matches + 1):
            for checkout in checkouts:
                checkout.ask("start", seed, arguments.division, not arguments.total_only)
            for checkout in checkouts * turns:
                checkout.ask("play", TURN * FRAME_RATE)
        report([checkout.ask("figures") for checkout in checkouts], arguments.matches * turns * TURN * FRAME_RATE)


if __name__ == "__main__":
    main()
