"""The tracker against the truth on the `realistic` field, beside a plain constant-velocity Kalman filter.

The plain filter gets every favour: the detection nearest to the truth, and the process noise that suits it best.
"""

import argparse
import math
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from rigs.tracker.kicks import landing_error, shoot
from rigs.tracker.rig import History, TrackerRig
from simulator_node.settings import SimulatorSettings, Vision
from soccer_cli.calibrate.ball import Run, fit_ball, travelled
from soccer_cli.calibrate.tables import free_runs, read_track
from soccer_core.flight import Flight
from soccer_core.geometry import Vec
from soccer_core.models import BallModel
from soccer_core.orders import Kick
from soccer_core.vision import Detections
from soccer_core.world import Ball, BallState
from soccer_match.game import Fixture, prepare
from tracker_node.tracker import Tracker

Row = tuple[str, str, str, str]  # what, tracker, plain filter, target
Series = list[tuple[float, Vec]]
PROCESS_NOISES = (0.003, 0.03, 0.3, 3.0)  # m²/s³


def plain_filter(seen: Series, times: list[tuple[float, float]], process: float) -> Iterator[tuple[Vec, Vec]]:
    """For each (newest frame, wanted time), position and velocity."""
    (last, position), velocity, index = seen[0], Vec(0.0, 0.0), 0
    pp, pv, vv = 1.0, 0.0, 10.0
    for newest, wanted in times:
        while index < len(seen) and seen[index][0] <= newest + 1e-3:
            dt, last = seen[index][0] - last, seen[index][0]
            pp += dt * (2 * pv + dt * vv) + process * abs(dt) ** 3 / 3
            pv, vv = pv + dt * vv + process * dt**2 / 2, vv + process * abs(dt)
            position += velocity * dt
            miss, variance = seen[index][1] - position, pp + 0.0014**2
            position, velocity = position + miss * (pp / variance), velocity + miss * (pv / variance)
            pp, pv, vv = pp - pp * pp / variance, pv - pp * pv / variance, vv - pv * pv / variance
            index += 1
        yield position + velocity * (wanted - last), velocity


def kicks(count: int) -> Iterator[Row]:
    errors: defaultdict[float, list[tuple[float, float]]] = defaultdict(list)  # by process noise; the tracker is 0
    landings, false_chips = [], 0
    for number in range(count):
        if number % 25 == 0:
            rig = TrackerRig(seed=number)
            rig.add_wanderers(1, lane=2.2)
            rig.run(2.0)
        rig.frames.clear()
        _, samples = shoot(rig, Kick(rig.random.uniform(2.0, 6.3)))
        balls = [each.snapshot.ball for each in samples if each.snapshot.ball]
        false_chips += any(ball.state is BallState.FLYING for ball in balls)
        times = [(each.snapshot.time, each.snapshot.time) for each in samples]
        seen, truths = _true_detections(rig), [rig.truth.ball(at) for at, _ in times]
        estimates = {process: list(plain_filter(seen, times, process)) for process in PROCESS_NOISES}
        for process, states in (estimates | {0.0: [ball[:2] for ball in balls]}).items():
            pairs = zip(states, truths, strict=True)
            errors[process] += [(at.distance(true.position), v.distance(true.velocity)) for (at, v), true in pairs]
        if number % 2:
            landings.append(landing_error(rig, *shoot(rig, Kick(rig.random.uniform(2.5, 5.5), chip=True))))
    own, *plain = (np.median(errors[process], axis=0) for process in (0.0, *PROCESS_NOISES))
    best = np.min(plain, axis=0)
    yield "ball after a kick, median position error", f"{1e3 * own[0]:.1f} mm", f"{1e3 * best[0]:.1f} mm", "5 mm"
    yield "  velocity error", f"{own[1]:.3f} m/s", f"{best[1]:.3f} m/s", "0.07, and half"
    hits = sum(error < 0.2 for error in landings)
    yield "chips with the landing within 0.2 m by half-way", f"{hits} of {len(landings)}", "", "9 of 10"
    yield "flat kicks ever taken for a chip", f"{false_chips} of {count}", "", "under 1 of 100"


def _true_detections(rig: TrackerRig) -> Series:
    seen = []
    for frame in rig.frames:
        true = rig.truth.ball(frame.captured).position
        seen += [(frame.captured, ball.position) for ball in frame.balls if ball.position.distance(true) < 0.05]
    return seen


def match_play(seconds: float) -> Iterator[Row]:
    """Against the truth at the moment when the radio delivers the command that answers each world."""
    match, truth = prepare(Fixture(SimulatorSettings(seed=1), "default", "default")), History()
    team, radio = match.teams[0], match.simulator.settings.radio
    seen: defaultdict[int, Series] = defaultdict(list)
    asked: defaultdict[int, list[tuple[float, float, Vec]]] = defaultdict(list)
    answer = team.answer

    def watched(frame: Detections) -> Any:
        for robot in getattr(frame, team.color.value):
            seen[robot.id].append((frame.captured, robot.position))
        if (commands := answer(frame)) and team.world:
            for friend in team.world.friends:
                place = -friend.position if team.game.flipped else friend.position
                asked[friend.id].append((frame.captured, frame.received + radio.delay, place))
        return commands

    team.answer = watched  # type: ignore[method-assign,assignment]
    for _ in range(round(60 * seconds)):
        match.step()
        truth.add(match.simulator.truth)
    squares: defaultdict[float, list[float]] = defaultdict(list)
    for id, every_world in asked.items():
        worlds = every_world[60:-5]
        truths = [truth.robot(team.color, id, acts).position for _, acts, _ in worlds]
        times = [world[:2] for world in worlds]
        estimates = {each: [at for at, _ in plain_filter(seen[id], times, each)] for each in PROCESS_NOISES}
        for process, places in (estimates | {0.0: [world[2] for world in worlds]}).items():
            squares[process] += [at.distance(true) ** 2 for at, true in zip(places, truths, strict=True)]
    own, *plain = (1e3 * math.sqrt(np.mean(squares[process])) for process in (0.0, *PROCESS_NOISES))
    yield "our robots as a command acts, rms in a match", f"{own:.1f} mm", f"{min(plain):.1f} mm", "15 mm"


def cycle_times() -> Iterator[Row]:
    for per_side, cameras in ((6, 2), (11, 1), (11, 2), (11, 4), (11, 8)):
        rig = TrackerRig(SimulatorSettings(division="A", vision=Vision(cameras=cameras)))
        rig.add_wanderers(per_side)
        rig.simulator.place_ball(Vec(-4.0, 3.5), Vec(3.0, 0.0))
        rig.run(3.0)
        durations = []
        for _ in range(3):
            tracker = Tracker()
            tracker.set_geometry(rig.simulator.geometry)
            began, worlds = time.thread_time(), 0
            for frame in rig.frames:
                worlds += tracker.observe(frame) is not None
                if commands := rig.answers.get(frame.received):
                    tracker.note_commands(commands, frame.received)
            durations.append((time.thread_time() - began) / worlds)
        target = "1 ms" if per_side == 11 else ""
        yield f"one cycle, {2 * per_side} robots, cameras: {cameras}", f"{1e3 * min(durations):.2f} ms", "", target


def real_kicks(folder: Path) -> Iterator[Row]:
    """Each kick by the model of the others. They all rebound from a wall, so the stop is foretold from the rebound."""
    tracks = {path.stem: read_track(str(path)) for path in sorted(folder.glob("*.csv"))}
    runs = {name: free_runs(*track) for name, track in tracks.items()}
    for name, own in runs.items():
        if fit := fit_ball([run for other in runs if other != name for run in runs[other]]):
            wall = _foretold(own[0], fit.model).at(own[0].times[-1]).position.distance(Vec(*own[0].places[-1]))
            last, stop = _foretold(own[-1].settled, fit.model), Vec(*tracks[name][1][-1])
            figures = f"{last.end.distance(stop):.2f} m in {stop.distance(last.ball.position):.2f} m"
            yield f"real kick {name}: stop (at the wall: {wall:.2f} m)", figures, "", ""


def _foretold(run: Run, model: BallModel) -> Flight:
    """The flight that best fits the run's first half second."""
    early = Run(run.times[run.times <= 0.5], run.places[run.times <= 0.5], run.kicked)
    speeds, share = np.arange(0.05, 8.0, 0.005), model.roll_share if run.kicked else 1.0
    misses = early.distances - travelled(early.times, speeds[:, None], model.slide, model.roll, np.array(share))
    best = misses.std(axis=1).argmin()
    direction = Vec(*(early.places[-1] - early.places[0])).unit
    start, speed = Vec(*early.places[0]) + direction * misses[best].mean(), float(speeds[best])
    return Flight(Ball(start, direction * speed, BallState.SLIDING, speed * share), model)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kicks", type=int, default=100, help="flat kicks; there are half as many chips")
    parser.add_argument("--seconds", type=float, default=30.0, help="of match play")
    parser.add_argument("--tables", type=Path, default=Path("../shared/data/kicks"), help="a folder of real kicks")
    arguments = parser.parse_args()
    parts = kicks(arguments.kicks), match_play(arguments.seconds), cycle_times(), real_kicks(arguments.tables)
    for part in ([("", "tracker", "plain filter", "target")], *parts):
        for row in part:
            print("{:<50}{:>18}{:>14}{:>16}".format(*row), flush=True)


if __name__ == "__main__":
    main()
