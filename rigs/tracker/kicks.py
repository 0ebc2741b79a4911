"""Kicks the ball in front of the tracker, and scores what the tracker made of it."""

import bisect
import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from rigs.tracker.transcript import Output, Transcript
from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from soccer_core.flight import GRAVITY, Flight
from soccer_core.geometry import Vec, polar
from soccer_core.league import Color
from soccer_core.orders import Command, Kick
from soccer_core.world import BallState
from soccer_match.game import Fixture, prepare
from soccer_match.lockstep import FRAME

FLAT_SPEEDS, CHIP_SPEEDS = (2.0, 6.3), (2.5, 5.5)  # m/s
STEP, WATCH_TIME = 0.01, 2.3  # s: between two records of the truth, and from the start of each run-up
RUN_UP = 0.2  # m
GRACE_FRAMES = 2  # that show the ball after a kick; no tracker knows its speed before
PLACEMENT_GRACE = 1.0  # s after the ball is put somewhere in an instant, which no real ball is
WAIT = 0.5  # s from then to the run-up
MIN_CHIP_CLIMB = 0.5  # m/s


class KickScore(NamedTuple):
    """How one kick was tracked, until the ball was next touched."""

    time: float
    chip: bool
    ever_flying: bool  # it was shown as flying at some moment
    flying_by_half: bool  # in the last cycle before half of the first hop
    landing_error: float  # of the landing point that was foreseen then
    crosses_seam: bool  # more than one camera saw the first hop
    dropped: bool  # it was shown as flying, and then not, during the first hop


def practice(settings: SimulatorSettings, seed: int, flat_kicks: int, chips: int) -> Transcript:
    """Returns the transcript of an opponent's kicks from anywhere, in a random order.

    Flat kicks go in any direction, and so many meet a wall. Chips are aimed across the field.
    """
    simulator, random = Simulator(settings, seed), Random(seed)
    transcript, kinds = Transcript(simulator), [False] * flat_kicks + [True] * chips
    random.shuffle(kinds)

    def run(seconds: float, command: Command) -> None:
        for _ in range(round(seconds / STEP)):
            simulator.drive(Color.YELLOW, Command(0) if transcript.truth.kicks[done:] else command)
            frames = simulator.advance(STEP)
            transcript.truth.add(simulator.truth)
            for frame in frames:
                transcript.note("observe", frame)

    for chip in kinds:
        origin, target = (Vec(random.uniform(-4.0, 4.0), random.uniform(-2.5, 2.5)) for _ in range(2))
        heading = (target - origin).angle if chip else random.uniform(-math.pi, math.pi)
        kick, done = Kick(random.uniform(*(CHIP_SPEEDS if chip else FLAT_SPEEDS)), chip), len(transcript.truth.kicks)
        simulator.place_robot(Color.YELLOW, 0, origin - polar(heading, RUN_UP), heading)
        simulator.place_ball(origin)
        run(WAIT, Command(0))
        run(WATCH_TIME, Command(0, Vec(random.uniform(0.4, 1.0), random.uniform(-0.08, 0.08)), kick=kick))
    return transcript


def match_play(settings: SimulatorSettings, seconds: float) -> Transcript:
    """Returns the transcript of the blue team's tracker in a match."""
    match = prepare(Fixture(settings))
    transcript = Transcript(match.simulator)
    transcript.listen_to(match.teams[0].tracker)
    for _ in range(round(seconds / FRAME)):
        transcript.truth.add(match.simulator.truth)
        match.step()
    return transcript


def score_kicks(transcript: Transcript, outputs: list[Output]) -> Iterator[KickScore]:
    """Yields the score of each kick, but for a chip that a robot stops before half of its first hop."""
    truth, times = transcript.truth, [each.snapshot.time for each in outputs]
    frames = list(transcript.frames())
    for start in truth.kicks:
        ball, end = truth.ball(start + 0.03), truth.next_touch(start + 0.03)
        landing_time = (ball.climb + math.sqrt(ball.climb**2 + 2 * GRAVITY * ball.height)) / GRAVITY
        lands, chip = start + 0.03 + landing_time, ball.climb > MIN_CHIP_CLIMB
        own = outputs[bisect.bisect(times, start + 0.03) : bisect.bisect(times, end)]
        flying = [bool(each.snapshot.ball and each.snapshot.ball.state is BallState.FLYING) for each in own]
        half, whole = (
            sum(each.snapshot.time <= limit for each in own) for limit in ((start + lands) / 2, lands - 0.05)
        )
        if not chip:
            yield KickScore(start, False, any(flying), False, math.inf, False, False)
        elif half and end > (start + lands) / 2:
            world, snapshot, *_ = own[half - 1]
            landings = Flight(snapshot.ball, world.ball_model).landings if snapshot.ball else []
            error = landings[0].distance(ball.position + ball.velocity * landing_time) if landings else math.inf
            cameras = {
                frame.camera for time, frame in frames if start < time < lands and transcript.true_detection(frame)
            }
            dropped = any(flying[:whole]) and not all(flying[flying.index(True) : whole])
            yield KickScore(start, True, any(flying), flying[half - 1], error, len(cameras) > 1, dropped)


def ball_errors(transcript: Transcript, outputs: list[Output]) -> Iterator[tuple[float, float]]:
    """Yields the time and the ball's error in each cycle in which a camera saw it, but for those just after a kick.

    A ball that has flown over a wall is left out: the tracker follows none there.
    """
    truth, kicks_passed, frames_at_kick, frames_before = transcript.truth, 0, 0, 0
    for _, (time, ball, _, _), _, frames in outputs:
        if (passed := bisect.bisect(truth.kicks, time)) > kicks_passed:
            kicks_passed, frames_at_kick = passed, frames_before
        placed = [0.0, *truth.placements][bisect.bisect(truth.placements, time)]
        kicked = truth.kicks[passed - 1] if passed else 0.0
        if frames > max(frames_before, frames_at_kick + GRACE_FRAMES) and (
            time > placed + PLACEMENT_GRACE or kicked > placed
        ):
            place = truth.ball(time).position
            if transcript.geometry.field.walls.contains(place):
                yield time, ball.position.distance(place) if ball else math.inf
        frames_before = frames
