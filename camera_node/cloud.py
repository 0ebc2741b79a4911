"""The Rao-Blackwellised filter of UPennalizers 4.3: sampled headings, each with a Gaussian position.

Once the heading is given, a line or a post says something linear about the position, so a Kalman update is exact.
Places and directions are complex numbers, with one array element for each particle.
"""

import cmath
import math

import numpy as np

from camera_node.chart import Chart, Edges
from camera_node.landmarks import Landmarks, Post, Stroke
from camera_node.projection import Array
from soccer_core.geometry import Pose

PARTICLES = 200
SLIP, CREEP = 0.04, 0.01  # of the position: m for each root metre, and for each root second
TWIST, DRIFT = 0.015, 0.008  # of the heading: rad for each root radian, and for each root second
CLUTTER = 0.02  # the likelihood of a landmark that is not on the chart, where a perfect match has 1
ALIKE = 4.0  # so many looks in a row share one error, and together count as one
BEARING_NOISE = 0.012


class Cloud:
    """`fit` is the share of recent landmarks that it could explain."""

    def __init__(self, places: Array, headings: Array, spread: float, random: np.random.Generator) -> None:
        self.places, self.headings = places, headings
        self.weights = np.full(len(places), 1 / len(places))
        self.fit = 1.0
        self._covariances = np.outer([spread**2, 0.0, spread**2], np.ones(len(places)))  # xx, xy, yy
        self._random = random

    @classmethod
    def around(cls, pose: Pose, spread: float, turn_spread: float, random: np.random.Generator) -> "Cloud":
        headings = random.normal(pose.heading, turn_spread, PARTICLES)
        return cls(np.full(PARTICLES, complex(pose.x, pose.y)), headings, spread, random)

    def move(self, step: complex, turn: float, dt: float) -> None:
        """By odometry, in the robot's frame."""
        self.places = self.places + step * np.exp(1j * self.headings)
        noise = math.sqrt(TWIST**2 * abs(turn) + DRIFT**2 * dt)
        self.headings = self.headings + self._random.normal(turn, noise, len(self.headings))
        self._covariances[::2] += SLIP**2 * abs(step) + CREEP**2 * dt

    def mirror(self, which: Array | bool = True) -> None:
        self.places = np.where(which, -self.places, self.places)
        self.headings = self.headings + np.pi * which

    def observe(self, landmarks: Landmarks, chart: Chart) -> float:
        """Returns the log-likelihood of the landmarks."""
        evidence, facing = 0.0, np.exp(1j * self.headings)
        for stroke in landmarks.strokes:
            evidence += self._weigh(self._see_stroke(stroke, facing, chart))
        for post in landmarks.posts:
            evidence += self._weigh(self._see_post(post, facing, chart))
        walls = chart.field.walls.grown(0.2)
        self.weights[(abs(self.places.real) > walls.max_x) | (abs(self.places.imag) > walls.max_y)] *= CLUTTER
        self.weights /= self.weights.sum()
        return evidence

    def resample(self, count: int | None = None) -> None:
        """Stratified: one draw from each equal slice of the weight."""
        count = count or len(self.weights)
        draws = (np.arange(count) + self._random.random(count)) / count
        kept = self.weights.cumsum()[:-1].searchsorted(draws)
        self.places, self.headings = self.places[kept], self.headings[kept]
        self._covariances, self.weights = self._covariances[:, kept], np.full(count, 1 / count)

    def estimate(self) -> tuple[Pose, Array]:
        """The mean, and the covariance of x, y and heading."""
        place, facing = self.weights @ self.places, self.weights @ np.exp(1j * self.headings)
        heading, off = cmath.phase(facing), self.places - place
        errors = np.array([off.real, off.imag, _wrapped(self.headings - heading)])
        xx, xy, yy = self._covariances @ self.weights
        covariance = (errors * self.weights) @ errors.T + [[xx, xy, 0.0], [xy, yy, 0.0], [0.0, 0.0, 0.0]]
        return Pose(float(place.real), float(place.imag), heading), covariance

    def _weigh(self, match: Array) -> float:
        self.fit += 0.05 * (float(self.weights @ (match > CLUTTER)) - self.fit)
        likelihood = float(self.weights @ (match + CLUTTER))
        self.weights = self.weights * (match + CLUTTER) ** (1 / math.sqrt(ALIKE))
        self.weights /= self.weights.sum()
        return math.log(likelihood)

    def _see_stroke(self, stroke: Stroke, facing: Array, chart: Chart) -> Array:
        """Each particle takes the stroke for the line that suits it best."""
        middles, length = self.places + stroke.middle * facing, abs(stroke.end - stroke.start)
        directions = (stroke.end - stroke.start) / length * facing
        normals, misses, turns = self._nearest_edge(chart.walls if stroke.is_wall else chart.lines, stroke, facing)
        match = self._match(normals, misses, stroke.error) * turns
        radius = chart.field.circle_radius
        if not stroke.is_wall and length < 2 * radius:  # it may be a chord of the centre circle
            outward, sag = middles / (abs(middles) + 1e-9), length**2 / (12 * radius)
            slack = stroke.turn_error**2 + 0.15**2 + self._variance(1j * outward) / radius**2
            inward, slant = radius - sag - abs(middles), (directions * outward.conj()).real
            on_circle = 0.5 * self._match(outward, inward, stroke.error + sag) * np.exp(-0.5 * slant**2 / slack)
            better = on_circle > match
            normals, misses = np.where(better, outward, normals), np.where(better, inward, misses)
            match = np.maximum(match, on_circle)
        self._correct(normals, misses, stroke.error, match > CLUTTER)
        return match

    def _nearest_edge(self, edges: Edges, stroke: Stroke, facing: Array) -> tuple[Array, Array, Array]:
        """Its normal, how far along that the robot must move, and how well direction and extent agree."""
        back = edges.directions.conj()[:, None]
        local = (self.places + stroke.middle * facing - edges.middles[:, None]) * back
        along = stroke.end - stroke.start
        slant = (along / abs(along) * facing * back).imag
        unsure = self._covariances[0] + self._covariances[2] + stroke.error**2
        beyond = np.maximum(abs(local.real) - edges.half_lengths[:, None], 0.0)
        costs = (slant / stroke.turn_error) ** 2 + beyond**2 / (unsure + 0.01)
        best = (costs + local.imag**2 / unsure).argmin(axis=0), np.arange(len(facing))
        return 1j * edges.directions[best[0]], -local.imag[best], np.exp(-0.5 * costs[best])

    def _see_post(self, post: Post, facing: Array, chart: Chart) -> Array:
        """From the side, the end of a goal's outline is a corner at its back."""
        rays, eyes = facing * cmath.rect(1.0, post.bearing), self.places + post.eye * facing
        goal = abs(np.angle((chart.goals.mean(axis=1, keepdims=True) - eyes) * rays.conj())).argmin(axis=0)
        corners = (chart.goals[goal] - eyes[:, None]) * rays.conj()[:, None]
        corner = corners[np.arange(len(rays)), (post.side * np.angle(corners)).argmax(axis=1)]
        across, along = 0.02 + BEARING_NOISE * abs(corner), post.error
        match = self._match(1j * rays, corner.imag, across) * self._match(rays, corner.real - post.distance, along)
        self._correct(1j * rays, corner.imag, across, match > CLUTTER)
        self._correct(rays, corner.real - post.distance, 2 * along, match > CLUTTER)
        return match

    def _variance(self, directions: Array) -> Array:
        xx, xy, yy = self._covariances
        return xx * directions.real**2 + 2 * xy * directions.real * directions.imag + yy * directions.imag**2

    def _match(self, normals: Array, misses: Array, noise: Array | float) -> Array:
        variance = self._variance(normals) + noise**2
        return noise / np.sqrt(variance) * np.exp(-0.5 * misses**2 / variance)

    def _correct(self, normals: Array, misses: Array, noise: Array | float, which: Array) -> None:
        """The Kalman update for "the robot is `misses` further along `normals`"."""
        xx, xy, yy = self._covariances
        x, y = xx * normals.real + xy * normals.imag, xy * normals.real + yy * normals.imag
        weight = which / (x * normals.real + y * normals.imag + ALIKE * noise**2)
        self.places = self.places + (x + 1j * y) * weight * misses
        self._covariances = self._covariances - np.array([x * x, x * y, y * y]) * weight


def _wrapped(angles: Array) -> Array:
    return (angles + np.pi) % math.tau - np.pi
