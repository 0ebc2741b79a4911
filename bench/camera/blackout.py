"""One robot finds the ball and scores with the overhead cameras off: the whole stack, on rendered images."""

import sys
from random import Random

from rigs.camera.blackout import BlackoutRig
from soccer_core.geometry import Vec

TIMEOUT = 40.0


def main(runs: int = 4, first: int = 100) -> None:
    """Prints the time to a goal in `runs` venues, from the seed `first` on."""
    print(f"{'venue':<7}{'robot':>14}{'ball':>14}{'goal after':>12}{'top speed':>12}")
    for seed in range(first, first + runs):
        draw = Random(seed).uniform
        robot, ball = Vec(draw(-3, -0.5), draw(-2, 2)), Vec(draw(0.5, 2.5), draw(-1.5, 1.5))
        blackout = BlackoutRig(robot, draw(-3, 3), ball, seed)
        time = blackout.play(TIMEOUT)
        places = "".join("{:.1f}, {:.1f}".format(*each).rjust(14) for each in (robot, ball))
        print(f"{seed:<7}{places}{time:10.1f} s{blackout.top_speed:8.2f} m/s", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
