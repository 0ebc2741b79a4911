"""The tracker against the truth on the built-in field, and on tables of real kicks, beside a plain Kalman filter."""

import argparse
from pathlib import Path

import numpy as np

from rigs.tracker.forecasts import PERCENTILES, ForecastErrors, add_ball, add_robots, real_kicks
from rigs.tracker.kicks import KickScore, ball_errors, match_play, practice, score_kicks
from rigs.tracker.steps import STEPS, velocity_change
from rigs.tracker.transcript import HORIZONS, Transcript
from simulator_node.settings import PRESETS, SimulatorSettings
from soccer_core.league import Color

KICKS_PER_FIELD = 5  # of each kind; then new cameras are hung, and a new tracker starts
FAR_OFF, NEAR_LANDING = 0.3, 0.2  # m


def report_forecasts(what: str, errors: ForecastErrors) -> None:
    """Prints the errors at each horizon, with the plain filter's in brackets."""
    for horizon in HORIZONS:
        pairs = zip(*errors.percentiles(horizon), strict=True)
        print(f"{what:<12}{horizon:>4} s" + "".join(f"{f'{1e3 * a:.1f} ({1e3 * b:.1f})':>20}" for a, b in pairs))


def report_play(title: str, transcripts: list[Transcript], with_robots: bool) -> None:
    """Prints how kicks were told, how far off the ball was, and the forecasts' errors."""
    kicks: list[KickScore] = []
    errors: list[float] = []
    forecasts = {name: ForecastErrors() for name in ("ball", "our robots", "opponents")[: 3 if with_robots else 1]}
    for transcript in transcripts:
        outputs = transcript.replay()
        kicks += score_kicks(transcript, outputs)
        errors += (error for _, error in ball_errors(transcript, outputs))
        add_ball(forecasts["ball"], transcript, outputs)
        if with_robots:
            add_robots(forecasts["our robots"], transcript, outputs, Color.BLUE)
            add_robots(forecasts["opponents"], transcript, outputs, Color.YELLOW)
    flat, chips = [each for each in kicks if not each.chip], [each for each in kicks if each.chip]
    print(f"\n{title}\nflat kicks ever shown as flying: {sum(each.ever_flying for each in flat)} of {len(flat)}")
    for name, some in (("chips", chips), ("chips across a seam", [each for each in chips if each.crosses_seam])):
        told, near = sum(each.flying_by_half for each in some), sum(each.landing_error < NEAR_LANDING for each in some)
        dropped = sum(each.dropped for each in some)
        print(
            f"{name}: {len(some)}; told by half-way {told}, landing within {NEAR_LANDING} m {near}, dropped {dropped}"
        )
    figures = ", ".join(f"{1e3 * each:.0f}" for each in np.percentile(errors, PERCENTILES))
    print(
        f"the seen ball's error: {figures} mm; over {FAR_OFF} m in {np.greater(errors, FAR_OFF).sum()} of {len(errors)}"
    )
    for name, each in forecasts.items():
        report_forecasts(name, each)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--preset", choices=PRESETS, default="harsh")
    parser.add_argument("--kicks", type=int, default=100, help="flat kicks; there are as many chips")
    parser.add_argument("--seconds", type=float, default=60.0, help="of match play")
    parser.add_argument("--seed", type=int, default=100)
    parser.add_argument("--tables", type=Path, help="a folder of tables of real kicks")
    arguments = parser.parse_args()
    settings = SimulatorSettings(arguments.preset, seed=arguments.seed)
    print(f"Errors are in mm, at the percentiles {PERCENTILES}; the plain filter's are in brackets.")
    if arguments.tables:
        report_forecasts("real kicks", real_kicks(arguments.tables))
    worst = max(velocity_change(step, angle) for step in STEPS for angle in (0.0, np.pi / 2, np.pi))
    print(f"a shift of up to {max(STEPS)} m changes a robot's velocity by at most {worst:.2f} m/s")
    if seeds := range(arguments.seed, arguments.seed + arguments.kicks // KICKS_PER_FIELD):
        transcripts = [practice(settings, seed, KICKS_PER_FIELD, KICKS_PER_FIELD) for seed in seeds]
        report_play("Kicks from rest", transcripts, with_robots=False)
    if arguments.seconds:
        report_play("Match play", [match_play(settings, arguments.seconds)], with_robots=True)


if __name__ == "__main__":
    main()
