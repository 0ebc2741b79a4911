"""For each fault on the robot nearest to the ball: how much later we score in an open goal than without that robot."""

from argparse import ArgumentParser
from statistics import median

from rigs.strategy.broken import ALLOWED_DELAY, open_goal, time_to_goal
from soccer_core.faults import RobotFault


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("faults", nargs="*", type=RobotFault, default=list(RobotFault), metavar="FAULT")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first", type=int, default=0, help="seed")
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.seeds)
    absent = {seed: time_to_goal(open_goal(seed, None)) for seed in seeds}
    print(f"without that robot: median {median(absent.values()):.1f} s, longest {max(absent.values()):.1f} s")
    print(f"{'fault':<18}{'in time':>9}{'median delay':>14}  late seeds")
    for fault in arguments.faults:
        delays = {seed: time_to_goal(open_goal(seed, fault)) - absent[seed] for seed in seeds}
        late = [f"{seed}: {delay:.1f} s" for seed, delay in delays.items() if not delay <= ALLOWED_DELAY]
        in_time = f"{len(seeds) - len(late)} of {len(seeds)}"
        print(f"{fault.value:<18}{in_time:>9}{median(delays.values()):>12.1f} s  {', '.join(late)}", flush=True)


if __name__ == "__main__":
    main()
