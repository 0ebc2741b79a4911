"""Kicks the ball in front of the tracker, and measures how well it foresees the landing."""

import math

from rigs.tracker.rig import Sample, TrackerRig
from soccer_core.flight import GRAVITY, Flight
from soccer_core.geometry import Vec
from soccer_core.orders import Kick


def shoot(rig: TrackerRig, kick: Kick) -> tuple[float, list[Sample]]:
    """A kick from anywhere toward the far end, and the second after it, as far as the ball stays in the field."""
    uniform = rig.random.uniform
    origin = Vec(uniform(-4.0, 4.0), uniform(-1.5, 1.5))
    start = rig.kick(origin, (Vec(-math.copysign(4.0, origin.x), uniform(-1.5, 1.5)) - origin).angle, kick)
    samples = [each for each in rig.run(1.3) if start < each.snapshot.time <= start + 1.0]
    return start, [each for each in samples if abs(rig.truth.ball(each.snapshot.time).position.x) < 4.4]


def landing_error(rig: TrackerRig, start: float, samples: list[Sample]) -> float:
    """By the last frame taken before half of the first hop."""
    ball = rig.truth.ball(start + 0.03)
    left = (ball.climb + math.sqrt(ball.climb**2 + 2 * GRAVITY * ball.height)) / GRAVITY
    world, snapshot = [each for each in samples if each.snapshot.time <= start + (0.03 + left) / 2][-1]
    landings = Flight(snapshot.ball, world.ball_model).landings if snapshot.ball else []
    return landings[0].distance(ball.position + ball.velocity * left) if landings else math.inf
