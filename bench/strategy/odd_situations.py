"""A seeded sweep of odd situations, which lists each stall and each foul of ours."""

from argparse import ArgumentParser
from pathlib import Path

from rigs.strategy.odd_situations import draw, play


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=230)
    parser.add_argument("--first", type=int, default=0, help="seed")
    parser.add_argument("--plots", type=Path, metavar="FOLDER", help="draw each failure there")
    arguments = parser.parse_args()
    failures = 0
    for seed in range(arguments.first, arguments.first + arguments.seeds):
        scene, failure = play(seed)
        if failure:
            failures += 1
            call, (x, y), *_ = draw(seed)
            title = f"seed {seed}, {call.name}, ball from ({x:.2f}, {y:.2f}): {failure} at {scene.time:.1f} s"
            print(title, flush=True)
            if arguments.plots:
                scene.plot(arguments.plots / f"{seed}.png", title)
    print(f"{failures} of {arguments.seeds} situations had a stall or a foul of ours")


if __name__ == "__main__":
    main()
