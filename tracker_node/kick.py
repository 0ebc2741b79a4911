"""What the detections since a launch tell: whether the ball flies, where it lands, and the ball model.

A flat kick and a chip compete for the detections. The evidence for the chip is the flat kick's cost minus its own,
which is twice the logarithm of their likelihood ratio.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from soccer_core.field import WALL_HEIGHT
from soccer_core.flight import GRAVITY
from soccer_core.models import BallModel
from soccer_core.world import BallState
from tracker_node import fits, priors
from tracker_node.ball_filter import BallEstimate
from tracker_node.cameras import ONBOARD, Cameras
from tracker_node.fits import PathFit
from tracker_node.hypothesis import Exposure
from tracker_node.launch import Launch
from tracker_node.learning import BallLearner
from tracker_node.rebounds import wall_ahead, wall_within

MAX_SAMPLES, MIN_SAMPLES = 200, 2
MODEL_ERROR = 0.0005  # m, added to the noise for what neither model knows
MIN_TRAVEL = 0.04  # m: a detection nearer to the origin may be from before the launch
FLAT_SAMPLE_PERIOD = 0.025  # s: once a kick is known to be flat, fewer detections are kept
FIRST_ITERATIONS, ITERATIONS = 4, 1  # of a new fit, and with each cycle's detections
GATE, GATE_SIGMAS = 0.06, 5.0  # m, and deviations more: from a hop's projection, for a camera that knows the hop
FAMILIAR_SAMPLES, FAMILIAR_TIMEOUT = 3, 0.1  # it does after so many samples, until there is a gap of so many seconds
WIDE_GATE = 0.4  # m, for any other

CHIP_WINDOW = 0.8  # s: a chip shows itself by then, or never
LAUNCH_EVIDENCE, APEX_EVIDENCE, LANDING_EVIDENCE = 16.0, 1.5, 40.0  # that a chip needs then; see `_needed_evidence`
APEX_CLIMB = 0.2  # of its first climb: a ball that climbs or falls slower is at its apex
FEW_SAMPLES = 3  # with no more, one outlier can pass for a chip, which then needs LAUNCH_EVIDENCE more
UNOBSERVED_EVIDENCE = 40.0  # the least with no kicker in sight, or after a wall, which the flat fit ignores
UNOBSERVED_TIMING = 0.02  # s of timing noise are assumed then, so that only a bend in the path counts
PAST_WALL = 0.2  # m: a ball that is seen so far beyond a wall has not rebounded from it
FREE_SHIFT, EVIDENCE_PER_METRE = 0.5, 20.0  # a chip that would move the ball by more metres than that needs more
KEPT_SHARE = 0.3  # of the least evidence that it could need: with less, a chip is given up again (hysteresis)
DECISIVE_EVIDENCE = 60.0  # at which the flat kick is no longer fitted
FLAT_EVIDENCE = -25.0  # and the chip
DOUBTFUL_EVIDENCE = -3.0  # with more, a chip that is not shown is still in doubt
MAX_MISFIT = 3.0  # of a chip that is not yet certain
BLOCKED_MISFIT = 4.5  # a path that no chip fits better than this has met something, and is judged no further
MAX_BOUNCE_MISFIT = 6.0  # a bounce that is further from the model's was a touch
MIN_CLIMB, MAX_CLIMB = 1.0, 8.0  # m/s
MIN_STEEPNESS = 0.3
LAST_CLIMB = 0.6  # m/s: a hop that climbs slower is under 2 cm high
TOLERATED_SHIFT, MAX_DOUBTFUL_SHIFT = 0.15, 0.25  # m; see `hedged`

RECHARGE_TIME = 0.12  # s: no kicker fires twice so soon
MAX_DURATION = 4.0  # s
FREE_DISTANCE = 0.25  # m from the origin: what the ball comes near beyond that is not its kicker
STOPPED = 0.15  # m/s


class Hop(NamedTuple):
    """One parabola, by the ball's state as it leaves the ground."""

    time: float
    position: complex
    velocity: complex
    climb: float
    bounces: int

    @property
    def landing_time(self) -> float:
        """When the ball comes down again."""
        return self.time + 2 * self.climb / GRAVITY

    def at(self, time: float) -> BallEstimate:
        """Returns the ball at that time."""
        dt = time - self.time
        height, climb = max(0.0, (self.climb - GRAVITY * dt / 2) * dt), self.climb - GRAVITY * dt
        position = self.position + self.velocity * dt
        return BallEstimate(position, self.velocity, BallState.FLYING, 0.0, height, climb, self.bounces)

    def next(self, model: BallModel) -> "Hop":
        """Returns the hop that the model expects after this one."""
        kept, time = model.later_bounce if self.bounces else model.first_bounce, self.landing_time
        return Hop(time, self.at(time).position, self.velocity * kept, self.climb * model.rebound, self.bounces + 1)


class KickEstimator:
    """Follows the ball from a launch until the next touch."""

    def __init__(self, launch: Launch, cameras: Cameras, learner: BallLearner) -> None:
        self.launch = launch
        self.hop: Hop | None = None  # while the ball is shown as flying
        self.evidence = 0.0  # for a chip
        self.over = False
        self._cameras, self._learner = cameras, learner
        self._samples = np.empty(MAX_SAMPLES, fits.SAMPLE)
        self._count = self._fitted = 0  # of samples, and of those that the fits have seen
        self._last_sample = -math.inf
        self._untouched: int | None = None  # how many samples there were when the ball first came near something
        self._camera_samples: dict[int, int] = {}  # by slot, in the order of the cameras' parameters
        self._met_wall = False  # as seen on the ground, while the flat kick was still fitted
        self._last_hop: Hop | None = None  # the one that landed last
        self._doubtful: Hop | None = None  # a chip that may well be true, but is not yet shown
        self._flat: PathFit | None = None  # each is None once it is ruled out
        self._chip: PathFit | None = None
        if launch.kicker or (launch.unobserved and cameras.are_calibrated):
            self._flat = PathFit(priors.flat_priors(launch, learner.model, learner.knows_slide, launch.unobserved))
            self._chip = PathFit(priors.chip_priors(launch))

    @property
    def may_fly(self) -> bool:
        """Whether a chip has not been ruled out."""
        return self._chip is not None

    def is_repeated_by(self, launch: Launch | None, time: float, velocity: complex) -> bool:
        """Returns whether a new course, with that `launch` if any, comes too soon to be another kick of this robot's.

        Two cameras see a rising chip in different places, so each of their frames can look like one.
        """
        kicker = self.launch.kicker
        if not kicker or time - self.launch.time > RECHARGE_TIME or abs(velocity) < MIN_CLIMB:
            return False
        return launch is None or (launch.kicker is not None and launch.kicker.index == kicker.index)

    def claim(self, exposure: Exposure, places: list[complex], on_ground: complex) -> complex | None:
        """Takes the detection that fits best as a sample. Returns it if it lies where the chip should be seen.

        `on_ground` is where the filter over the ground has the ball.
        """
        slot, time, noise, timing = exposure
        if self._chip is None and time - self._last_sample < FLAT_SAMPLE_PERIOD:
            return None
        if self._chip and (self._fitted or self.hop) and (first := self._first_parameter(slot)):
            landed = self.hop is not None and time > self.hop.landing_time - priors.BOUNCE_TIME_ERROR
            expected = self._chip.projection(first, min(time, self.hop.landing_time) if self.hop else time)
            place = min(places, key=lambda each: abs(each - expected))
            familiar = self._camera_samples[slot] >= FAMILIAR_SAMPLES and time - self._last_sample < FAMILIAR_TIMEOUT
            speed = self._chip.values[fits.SPEED]
            if abs(place - expected) < (GATE if familiar and not landed else WIDE_GATE) + GATE_SIGMAS * (
                noise + timing * speed
            ):
                if not landed:
                    self.add(exposure, place)
                return place
        place = min(places, key=lambda each: abs(each - on_ground))
        if not self.hop and abs(place - on_ground) < WIDE_GATE:
            self.add(exposure, place)
        return None

    def add(self, exposure: Exposure, place: complex) -> None:
        """Keeps a detection as a sample."""
        slot, time, noise, timing = exposure
        usable = self._count < MAX_SAMPLES and slot != ONBOARD and abs(place - self.launch.origin) > MIN_TRAVEL
        if usable and (first := self._first_parameter(slot)):
            self._samples[self._count] = time, place, first, noise + MODEL_ERROR, timing
            self._count, self._last_sample = self._count + 1, time
            self._camera_samples[slot] += 1

    def _first_parameter(self, slot: int) -> int | None:
        """Returns the index of a camera's first parameter in the fits, or None if they have no room for it."""
        if slot not in self._camera_samples:
            if len(self._camera_samples) == fits.MAX_CAMERAS:
                return None
            self._camera_samples[slot] = 0
            for fit in filter(None, (self._flat, self._chip)):
                fit.add_camera(priors.camera_priors(self._cameras, slot))
        return fits.OF_PATH + fits.OF_CAMERA * list(self._camera_samples).index(slot)

    def update(self, time: float, ball: BallEstimate, near_contact: bool) -> None:
        """Fits the cycle's new samples. `ball` is what the filter over the ground makes of them."""
        age = time - self.launch.time
        if near_contact and self._untouched is None and abs(ball.position - self.launch.origin) > FREE_DISTANCE:
            self._untouched = self._count
        if self._flat and not self._met_wall:
            self._met_wall = wall_ahead(self._learner.physics, ball.position, ball.velocity)[0] != 0
        if self._chip and self._count > self._fitted and (self._count >= MIN_SAMPLES or self._last_hop):
            samples = self._samples[: self._count]
            if self.launch.unobserved and not self.hop:
                samples = samples.copy()
                samples["timing"] = UNOBSERVED_TIMING
            for fit in filter(None, (self._flat, self._chip)):
                fit.refine(samples, ITERATIONS if self._fitted else FIRST_ITERATIONS)
            self._fitted = self._count
        if self._chip and self._fitted:
            self._decide(self._chip, time, ball)
        if self.hop:
            if time >= self.hop.landing_time:
                self._land(self.hop)
        elif age > CHIP_WINDOW or self._last_hop:
            self._chip = self._flat = self._doubtful = None
            if self._last_hop or age > MAX_DURATION or abs(ball.velocity) < STOPPED or self._untouched is not None:
                self.end()

    def _decide(self, chip: PathFit, time: float, ball: BallEstimate) -> None:
        """Sets `hop` if the chip is plausible, fits the samples, and has enough evidence against the flat kick."""
        start, x, y, direction, speed, _, steepness = chip.values[: fits.STEEPNESS + 1].tolist()
        bounces = self._last_hop.bounces + 1 if self._last_hop else 0
        hop = Hop(start, complex(x, y), cmath.rect(speed, direction), speed * steepness, bounces)
        if self._flat is None:
            self.hop = hop if 0 < hop.climb < MAX_CLIMB and chip.misfit < MAX_BOUNCE_MISFIT else None
            return
        self.evidence = (self._flat.cost - chip.cost) / max(1.0, chip.misfit)
        plausible = MIN_CLIMB < hop.climb < MAX_CLIMB and steepness > MIN_STEEPNESS and chip.misfit < MAX_MISFIT
        plausible = plausible and (self.hop is not None or time < hop.landing_time)
        self.hop = hop if plausible and self.evidence > self._needed_evidence(hop, time, ball) else None
        self._doubtful = hop if plausible and self.evidence > DOUBTFUL_EVIDENCE and self.launch.kicker else None
        one_outlier = fits.MAX_COST / (2 * self._count)  # the most that it adds to the misfit
        if self.hop and self.evidence > DECISIVE_EVIDENCE:
            self._flat = None
        elif self.evidence < FLAT_EVIDENCE or chip.misfit > BLOCKED_MISFIT + one_outlier:
            self._chip = self._flat = None

    def _needed_evidence(self, hop: Hop, time: float, ball: BallEstimate) -> float:
        """Returns the evidence that the chip needs to be shown as flying.

        The threshold falls toward the apex, as in a sequential test with a deadline. Early on, a few noisy detections
        can mislead and waiting costs little. By the apex, a flat kick has nearly always shown itself. After it, the
        threshold rises again: evidence that comes only so late is more often from a flat kick that has met something.
        """
        may_have_rebounded = self._met_wall and not self._is_past_wall()
        least = APEX_EVIDENCE if self.launch.kicker and not may_have_rebounded else UNOBSERVED_EVIDENCE
        if self.hop:
            return KEPT_SHARE * least
        flying = hop.at(time)
        from_apex = max(0.0, abs(flying.climb) / hop.climb - APEX_CLIMB) / (1 - APEX_CLIMB)
        untimely = ((LAUNCH_EVIDENCE if flying.climb > 0 else LANDING_EVIDENCE) - APEX_EVIDENCE) * from_apex
        far = EVIDENCE_PER_METRE * max(0.0, abs(flying.position - ball.position) - FREE_SHIFT)
        return least + untimely + far + (LAUNCH_EVIDENCE if self._count <= FEW_SAMPLES else 0.0)

    def _is_past_wall(self) -> bool:
        """Returns whether the last sample lies well beyond a wall, where no ball on the ground could be seen."""
        way = self._samples["place"].item(self._count - 1) - self.launch.origin
        return wall_within(self._learner.physics, self.launch.origin, way) < abs(way) - PAST_WALL

    def hedged(self, ball: BallEstimate, time: float) -> BallEstimate:
        """Returns the ball on the ground, moved a little toward a chip that is in doubt, if that lies far from it.

        The ball is then not far off whichever is true.
        """
        if (
            self._doubtful
            and (distance := abs(way := self._doubtful.at(time).position - ball.position)) > TOLERATED_SHIFT
        ):
            shift = min(MAX_DOUBTFUL_SHIFT, distance - TOLERATED_SHIFT)
            return ball._replace(position=ball.position + way * (shift / distance))
        return ball

    def _land(self, hop: Hop) -> None:
        """Learns from a hop that has ended, and starts the fit of the next."""
        if before := self._last_hop:
            speeds, climbs = (abs(before.velocity), abs(hop.velocity)), (before.climb, hop.climb)
            self._learner.note_bounce(not before.bounces, speeds, climbs, self._count)
        elif self._chip and self._flat is None:
            for index, slot in enumerate(self._camera_samples):
                height = fits.OF_PATH + fits.OF_CAMERA * index + fits.HEIGHT
                self._cameras.note_height(slot, self._chip.values.item(height), self._chip.errors.item(height))
        bounce = hop.next(self._learner.model)
        self._last_hop, self._flat, self._doubtful, self._camera_samples = hop, None, None, {}
        self._count = self._fitted = 0
        self.hop = bounce if bounce.climb > LAST_CLIMB and bounce.velocity and not self._hits_wall(bounce) else None
        self._chip = PathFit(priors.bounce_priors(*bounce[:4])) if self.hop else None

    def _hits_wall(self, hop: Hop) -> bool:
        """Returns whether a hop meets a wall too low to clear it. The filter over the ground knows rebounds."""
        way = hop.velocity * (hop.landing_time - hop.time)
        distance = wall_within(self._learner.physics, hop.position - way / abs(way) * PAST_WALL, way)
        reached = hop.time + max(0.0, distance - PAST_WALL) / abs(hop.velocity)
        return distance < math.inf and hop.at(reached).height < WALL_HEIGHT

    def end(self) -> None:
        """Stops following the ball, and lets the learner have a flat kick."""
        flat = not (self.over or self.hop or self._doubtful or self._last_hop)
        self.over, self.hop, self._doubtful = True, None, None
        if flat:
            cameras = [priors.camera_priors(self._cameras, slot) for slot in self._camera_samples]
            self._learner.note_flat_kick(self.launch, self._samples[: self._count][: self._untouched], cameras)
