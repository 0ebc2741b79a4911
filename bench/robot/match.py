"""Plays a whole match in which blue's six robots each run the C firmware, against the same team driven directly."""

import argparse
import tempfile
from pathlib import Path

from rigs.robot.match import BridgedField
from simulator_node.settings import SimulatorSettings
from soccer_core.league import Color
from soccer_match.game import DURATION, Fixture, prepare


def main() -> None:
    """Prints each team's figures, and the faults that the firmware reported."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=DURATION, help="Of playing time")
    match = prepare(Fixture(SimulatorSettings(duration=parser.parse_args().seconds)))
    with tempfile.TemporaryDirectory() as folder, BridgedField(match, Path(folder) / "ports") as field:
        while not match.referee.is_over:
            match.step()
    print(f"{match.referee.clock.played:.0f} s of play in {match.simulator.time:.0f} s")
    for color, name in ((Color.BLUE, "through the firmware"), (Color.YELLOW, "direct")):
        print(f"{name}: {match.statistics.summary(color)}")
    for text, count in field.faults.most_common():
        print(f"{count / field.faults.total():8.3%} of feedback: {text or 'no fault'}")


if __name__ == "__main__":
    main()
