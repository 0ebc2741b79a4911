"""Humanoids score and share roles by their own cameras. Arguments: the number of seeds, and the first."""

import sys

from bench.humanoid.motion import summary
from rigs.humanoid.play import scoring_time, shares_roles

ROLE_SEEDS = 6


def main(count: int = 20, first: int = 100) -> None:
    """Prints how often one robot scores with a ball that starts behind it, and how often two share their roles."""
    seeds = range(first, first + count)
    print(f"{'goal':<8}{summary(map(scoring_time, seeds), 's')}", flush=True)
    print(f"{'roles':<8}{sum(map(shares_roles, seeds[:ROLE_SEEDS])):>2} of {min(count, ROLE_SEEDS)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
