"""One robot on an empty field: how near to the fastest it drives, and how it stops."""

import argparse
from collections.abc import Sequence
from dataclasses import replace

from bench.planner.league_driving import league_runs
from rigs.planner.driving import LEGS, StopResult, free_runs
from simulator_node.settings import SimulatorSettings


def report(name: str, stops: Sequence[StopResult]) -> None:
    shares = "".join(f"{stop.share:7.2f}" for stop in stops)
    overshoot, error = (1e3 * max(stop[column] for stop in stops) for column in (1, 2))
    print(f"{name:26}{shares}{overshoot:14.1f}{error:12.1f}{sum(stop.rings for stop in stops):7}")


def heading() -> str:
    lengths = "".join(f"{leg.length:5.1f} m" for leg in LEGS)
    return f"{'time over the bound':26}{lengths}  overshoot mm  at rest mm  rings"


def main() -> None:
    def realistic(**changes: dict[str, float]) -> SimulatorSettings:
        settings = SimulatorSettings(division="A")
        for group, values in changes.items():
            setattr(settings, group, replace(getattr(settings, group), **values))
        return settings

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--league", action="store_true", help="drive in a running grSim or ER-Force simulator instead")
    league = parser.parse_args().league
    print(heading())
    if league:
        report("league simulator", league_runs())
        return
    report("realistic", free_runs(realistic()))
    report("harsh", free_runs(SimulatorSettings("harsh", "A")))
    report("realistic, 30 Hz", free_runs(realistic(vision={"rate": 30.0})))
    report("realistic, 100 Hz", free_runs(realistic(vision={"rate": 100.0})))
    report("realistic, 80 ms drive lag", free_runs(realistic(chassis={"lag": 0.08})))


if __name__ == "__main__":
    main()
