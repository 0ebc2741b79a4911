"""The frames of the ball since it was last kicked, and what they tell: flat or chipped, and the ball model."""

import math
from typing import NamedTuple

import numpy as np

from soccer_core.flight import GRAVITY
from soccer_core.world import BallState
from tracker_node.ball_filter import STAMP_ERROR, BallEstimate
from tracker_node.cameras import Cameras
from tracker_node.fits import SAMPLE, UNKNOWN, fit_flat, fit_hop
from tracker_node.hypothesis import Exposure
from tracker_node.kalman import Array
from tracker_node.learning import BallLearner, Roll

MOST_SAMPLES = 600
LONGEST_SHOT = 4.0
CHIP_WINDOW = 0.8  # a chip shows itself by then, or never
CHIP_EVIDENCE = 12.0  # by which the parabola's cost must be below the flat kick's
LEAST_CLIMB = 1.0
LAST_HOP = 0.6  # a hop that climbs slower is under 2 cm high
MODEL_ERROR = 0.0005  # added to the noise, for what neither fit knows


class Hop(NamedTuple):
    """One parabola, by the ball's state at its start."""

    time: float
    position: complex
    height: float
    velocity: complex
    climb: float
    bounces: int = 0

    @property
    def impact(self) -> float:
        return math.sqrt(max(0.0, self.climb**2 + 2 * GRAVITY * self.height))

    @property
    def lands(self) -> float:
        return self.time + (self.climb + self.impact) / GRAVITY

    def at(self, time: float) -> BallEstimate:
        dt = time - self.time
        height = max(0.0, self.height + (self.climb - GRAVITY * dt / 2) * dt)
        position = self.position + self.velocity * dt
        return BallEstimate(
            position, self.velocity, BallState.FLYING, 0.0, height, self.climb - GRAVITY * dt, self.bounces
        )


class KickEstimator:
    """From a kick until the next touch. `hop` is set while the ball is known to fly."""

    def __init__(self, time: float, origin: complex, by_kicker: bool, cameras: Cameras, learner: BallLearner) -> None:
        self.time, self.origin = time, origin
        self.hop: Hop | None = None
        self.over = False
        self._by_kicker, self._cameras, self._learner = by_kicker, cameras, learner
        self._samples = np.empty((MOST_SAMPLES, SAMPLE))
        self._count = self._fitted = 0
        self._untouched: int | None = None  # how many samples there were when the ball first came near something
        self._flew = False
        self._bounce: Hop | None = None  # what the model expects of this hop
        self._landed: Hop | None = None  # the hop before it

    @property
    def samples(self) -> Array:
        return self._samples[: self._count]

    def add(self, exposure: Exposure, place: complex) -> None:
        start, unsure = (self._bounce.time, 0.015) if self._bounce else (self.time, 0.0)
        if self._count < MOST_SAMPLES and exposure.time > start + unsure and abs(place - self.origin) > 0.04:
            camera, place = self._cameras.mount(exposure.slot), place - complex(*self._cameras.bias(exposure.slot))
            self._samples[self._count] = (
                exposure.time - start,
                place.real,
                place.imag,
                exposure.slot,
                *camera.position,
                camera.height,
            )
            self._count += 1

    def expects(self, exposure: Exposure) -> tuple[complex, float]:
        """Where this camera should report the flying ball, and to within how much."""
        assert self.hop
        slot, time, noise = exposure
        camera = self._cameras.mount(slot)
        ball = (self.hop if time < self.hop.lands else self._after(self.hop)).at(time)
        lift = camera.height / max(0.3, camera.height - ball.height)
        familiar = time < self.hop.lands - 0.03 and self.samples[-16:, 3].tolist().count(slot) >= 4
        below = complex(*camera.position)
        place = below + (ball.position - below) * lift + complex(*self._cameras.bias(slot))
        return place, (0.03 if familiar else 0.2) * lift + 5 * noise

    def update(self, time: float, ball: BallEstimate, touched: bool, noise: float) -> None:
        """Once a cycle. `ball` is what the filter over the ground makes of it."""
        age = time - self.time
        if touched and self._untouched is None and abs(ball.position - self.origin) > 0.25:
            self._untouched = self._count
        if self._count > self._fitted and self._count >= (1 if self._bounce else 6):
            self._fitted = self._count
            if self._bounce:
                self._refine(self._bounce, noise)
            elif self.hop or age < CHIP_WINDOW:
                self._judge(time, ball, noise)
        if self.hop and time >= self.hop.lands:
            self._land(self.hop)
        stopped = abs(ball.velocity) < 0.15 or self._untouched is not None
        if not self.hop and (self._flew or age > LONGEST_SHOT or (stopped and age > CHIP_WINDOW)):
            self.end(noise)

    def _fit(self, guess: Hop, place: float, velocity: float, climb: float, noise: float) -> tuple[Hop, float]:
        """The hop that fits the samples, given how far off each part of the guess may be."""
        means = (
            guess.position.real,
            guess.position.imag,
            guess.height,
            guess.velocity.real,
            guess.velocity.imag,
            guess.climb,
        )
        prior = np.array(list(zip(means, (place, place, 0.6 * place, velocity, velocity, climb), strict=True)))
        fit, cost = fit_hop(self.samples, noise + MODEL_ERROR, prior)
        x, y, height, vx, vy, rise = fit.tolist()
        return Hop(guess.time, complex(x, y), height, complex(vx, vy), rise, guess.bounces), cost

    def _judge(self, time: float, ball: BallEstimate, noise: float) -> None:
        """Lets a chip and a flat kick compete for the samples."""
        speed = abs(ball.velocity)
        guess = Hop(self.time, self.origin, 0.0, ball.velocity, min(speed, 5.0))
        hop, cost = self._fit(guess, 0.025 + noise, UNKNOWN, 1.5, noise)
        speed = abs(hop.velocity)  # nearer the truth than the projection's, and most kickers chip at about 45°
        hop, cost = self._fit(guess._replace(climb=speed), 0.025 + noise, UNKNOWN, 0.1 + 0.2 * speed, noise)
        misfit = cost / (2 * self._count)
        # A camera's published place is never exact, and the error grows with the ball's height.
        scatter = (noise + MODEL_ERROR) * math.sqrt(max(0.0, misfit))
        fits = scatter < 1.6 * noise + STAMP_ERROR * speed + 0.0004 * hop.climb**2
        steepness = hop.climb / max(abs(hop.velocity), 0.01)
        plausible = LEAST_CLIMB < hop.climb < 8.0 and 0.25 < steepness < 4.0
        if self.hop and time - self.time > 0.3 and plausible:
            self.hop = hop
        elif fits and plausible and time < hop.lands:
            prior = self._learner.prior(loose=not self._by_kicker)
            *_, flat_cost = fit_flat(self.samples, noise + MODEL_ERROR, prior, 2)
            evidence = (flat_cost - cost) / max(1.0, misfit)
            self.hop = hop if evidence > (CHIP_EVIDENCE / 3 if self.hop else CHIP_EVIDENCE) else None
        else:
            self.hop = None

    def _refine(self, bounce: Hop, noise: float) -> None:
        """A bounce far from the model's is a touch, and the filter over the ground follows it better."""
        doubt = 0.1 + 0.15 * bounce.climb
        hop, cost = self._fit(bounce, 0.03, 0.1 + 0.15 * abs(bounce.velocity), doubt, noise)
        self.hop = hop if abs(hop.climb - bounce.climb) < 4 * doubt and cost < 30 + 8 * self._count else None

    def _after(self, hop: Hop) -> Hop:
        model = self._learner.model
        kept = model.later_bounce if hop.bounces else model.first_bounce
        return Hop(
            hop.lands, hop.at(hop.lands).position, 0.0, hop.velocity * kept, hop.impact * model.rebound, hop.bounces + 1
        )

    def _land(self, hop: Hop) -> None:
        before = self._landed
        if before and self._count >= 15 and abs(before.velocity) > 0.5:
            kept = abs(hop.velocity) / abs(before.velocity)
            self._learner.note("later_bounce" if before.bounces else "first_bounce", min(1.0, kept))
            self._learner.note("rebound", hop.impact / before.impact)
        self._landed, self._bounce, self._flew = hop, self._after(hop), True
        self._count = self._fitted = 0
        self.hop = self._bounce if self._bounce.climb > LAST_HOP else None

    def end(self, noise: float) -> None:
        """Learns what a flat kick shows precisely enough."""
        flat = not (self.over or self.hop or self._flew)
        self.over, self.hop = True, None
        samples = self.samples[: self._untouched][:-2]
        if not flat or len(samples) < 15:
            return
        noise += MODEL_ERROR
        speed, slide, roll, switch, cost = fit_flat(samples, noise, self._learner.prior(loose=True), 3)
        scatter = noise * math.sqrt(max(0.0, cost) / (2 * len(samples)))
        if scatter > 2 * (noise + STAMP_ERROR * speed):
            return
        noise = max(noise, scatter)
        times = samples[:, 0]
        if times[-1] > 0.5 and speed > 0.5:
            self._learner.rolls.append(Roll(times.copy(), samples[:, 1:3].copy(), self._by_kicker))
        slid, rolled = times[times < switch], times[times >= switch]
        if _deceleration_error(rolled, noise) < 0.1 * roll:
            self._learner.note("roll", roll)
        if self._by_kicker and _deceleration_error(slid, noise) < 0.2 * slide and slide > 2 * roll:
            self._learner.note("slide", slide)
            if len(rolled) >= 8:
                self._learner.note("roll_share", 1 - slide * switch / speed)


def _deceleration_error(times: Array, noise: float) -> float:
    """The standard error of a parabola's second derivative, from evenly spread samples."""
    if len(times) < 4 or times[-1] <= times[0]:
        return math.inf
    return float(noise * math.sqrt(720 / len(times)) / (times[-1] - times[0]) ** 2)
