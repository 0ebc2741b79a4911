"""The Rao-Blackwellised particle filter of UPennalizers 4.3: sampled headings, each with a Gaussian position.

Once the heading is given, a line or a post is a linear measurement of the position, so a Kalman update is exact.
Positions and directions are complex numbers, x + yj, with one array element for each particle.
"""

import cmath
import math

import numpy as np

from camera_node.field_map import FieldMap, MapLines
from camera_node.landmarks import GoalPost, Landmarks, LineSegment
from camera_node.projection import Array
from soccer_core.geometry import Pose

PARTICLES = 200

# Process noise, as random walks: each standard deviation grows with the square root of the motion or of the time.
POSITION_NOISE, POSITION_DRIFT = 0.04, 0.01  # m/√m driven, and m/√s
HEADING_NOISE, HEADING_DRIFT = 0.015, 0.008  # rad/√rad turned, and rad/√s

CLUTTER = 0.02  # the likelihood of a landmark that is not on the map, where a perfect match has 1
CORRELATED_FRAMES = 4.0  # so many frames in a row share one error, and together count as one measurement
INLIER_SMOOTHING = 0.05  # the weight of each new landmark in the moving average `inlier_ratio`
WALL_MARGIN = 0.2  # m; a particle farther than this outside the walls is penalised
LINE_END_VARIANCE = 0.01  # m², added when a segment lies beyond the end of a map line
CIRCLE_PRIOR = 0.5  # how likely a segment is to be part of the centre circle, where a straight line has 1
CHORD_ANGLE_NOISE = 0.15  # rad, between a chord of the centre circle and the tangent at its middle
POST_NOISE, POST_BEARING_NOISE = 0.02, 0.012  # across the ray to a post, in m and rad
POST_RANGE_INFLATION = 2  # in the Kalman update, the noise of a post's distance counts this many times
EPSILON = 1e-9  # keeps a divisor from zero


class ParticleFilter:
    """Estimates the robot's pose from odometry and landmarks. `position_std` is each particle's initial uncertainty."""

    def __init__(self, positions: Array, headings: Array, position_std: float, random: np.random.Generator) -> None:
        self.positions, self.headings = positions, headings
        self.weights = np.full(len(positions), 1 / len(positions))
        self.inlier_ratio = 1.0  # the fraction of recent landmarks that matched the map
        self._covariances = np.outer([position_std**2, 0.0, position_std**2], np.ones(len(positions)))  # xx, xy, yy
        self._random = random

    @classmethod
    def around(
        cls, pose: Pose, position_std: float, heading_std: float, random: np.random.Generator
    ) -> "ParticleFilter":
        """Returns a filter that starts from a known pose, with these standard deviations."""
        headings = random.normal(pose.heading, heading_std, PARTICLES)
        return cls(np.full(PARTICLES, complex(pose.x, pose.y)), headings, position_std, random)

    def predict(self, step: complex, turn: float, dt: float) -> None:
        """Moves each particle by the odometry's step, given in the robot's frame, and adds process noise."""
        self.positions = self.positions + step * np.exp(1j * self.headings)
        noise = math.sqrt(HEADING_NOISE**2 * abs(turn) + HEADING_DRIFT**2 * dt)
        self.headings = self.headings + self._random.normal(turn, noise, len(self.headings))
        self._covariances[::2] += POSITION_NOISE**2 * abs(step) + POSITION_DRIFT**2 * dt

    def update(self, landmarks: Landmarks, field_map: FieldMap) -> float:
        """Corrects and reweights the particles by each landmark, and returns the landmarks' log-likelihood."""
        log_likelihood, facing = 0.0, np.exp(1j * self.headings)
        for segment in landmarks.segments:
            log_likelihood += self._reweight(self._update_by_segment(segment, facing, field_map))
        for post in landmarks.posts:
            log_likelihood += self._reweight(self._update_by_post(post, facing, field_map))
        walls = field_map.field.walls.grown(WALL_MARGIN)
        self.weights[(abs(self.positions.real) > walls.max_x) | (abs(self.positions.imag) > walls.max_y)] *= CLUTTER
        self.weights /= self.weights.sum()
        return log_likelihood

    def resample(self, count: int | None = None) -> None:
        """Draws new particles by stratified resampling: one from each equal slice of the cumulative weight."""
        count = count or len(self.weights)
        draws = (np.arange(count) + self._random.random(count)) / count
        kept = self.weights.cumsum()[:-1].searchsorted(draws)
        self.positions, self.headings = self.positions[kept], self.headings[kept]
        self._covariances, self.weights = self._covariances[:, kept], np.full(count, 1 / count)

    def mirror(self, which: Array | bool = True) -> None:
        """Rotates the chosen particles by 180° about the field's centre."""
        self.positions = np.where(which, -self.positions, self.positions)
        self.headings = self.headings + np.pi * which

    def estimate(self) -> tuple[Pose, Array]:
        """Returns the weighted mean pose, and the covariance of its x, y and heading."""
        position, facing = self.weights @ self.positions, self.weights @ np.exp(1j * self.headings)
        heading, offsets = cmath.phase(facing), self.positions - position
        errors = np.array([offsets.real, offsets.imag, _wrapped(self.headings - heading)])
        xx, xy, yy = self._covariances @ self.weights
        covariance = (errors * self.weights) @ errors.T + [[xx, xy, 0.0], [xy, yy, 0.0], [0.0, 0.0, 0.0]]
        return Pose(float(position.real), float(position.imag), heading), covariance

    def _reweight(self, likelihoods: Array) -> float:
        """Weights each particle by its likelihood of one landmark, and returns the log of their weighted mean."""
        self.inlier_ratio += INLIER_SMOOTHING * (float(self.weights @ (likelihoods > CLUTTER)) - self.inlier_ratio)
        mean = float(self.weights @ (likelihoods + CLUTTER))
        self.weights = self.weights * (likelihoods + CLUTTER) ** (1 / math.sqrt(CORRELATED_FRAMES))
        self.weights /= self.weights.sum()
        return math.log(mean)

    def _update_by_segment(self, segment: LineSegment, facing: Array, field_map: FieldMap) -> Array:
        """Corrects each particle by the map line that best explains the segment, and returns the likelihoods."""
        middles, length = self.positions + segment.middle * facing, abs(segment.end - segment.start)
        directions = (segment.end - segment.start) / length * facing
        lines = field_map.walls if segment.is_wall else field_map.lines
        normals, innovations, agreement = self._associate(lines, segment, facing)
        likelihoods = self._likelihood(normals, innovations, segment.error) * agreement
        radius = field_map.field.circle_radius
        if not segment.is_wall and length < 2 * radius:  # it may be a chord of the centre circle
            outward = middles / (abs(middles) + EPSILON)
            inset = length**2 / (12 * radius)  # the mean gap between an arc and its chord
            angle_variance = segment.angle_error**2 + CHORD_ANGLE_NOISE**2 + self._variance(1j * outward) / radius**2
            radial_innovations, angles = radius - inset - abs(middles), (directions * outward.conj()).real
            on_circle = CIRCLE_PRIOR * self._likelihood(outward, radial_innovations, segment.error + inset)
            on_circle *= np.exp(-0.5 * angles**2 / angle_variance)
            better = on_circle > likelihoods
            normals, innovations = np.where(better, outward, normals), np.where(better, radial_innovations, innovations)
            likelihoods = np.maximum(likelihoods, on_circle)
        self._kalman_update(normals, innovations, segment.error, likelihoods > CLUTTER)
        return likelihoods

    def _associate(self, lines: MapLines, segment: LineSegment, facing: Array) -> tuple[Array, Array, Array]:
        """Chooses for each particle the map line that is nearest to the segment, by Mahalanobis distance.

        Returns that line's normal, the innovation along it, and how well direction and extent agree, from 0 to 1.
        """
        to_line_frame = lines.directions.conj()[:, None]
        local = (self.positions + segment.middle * facing - lines.middles[:, None]) * to_line_frame
        along = segment.end - segment.start
        angles = (along / abs(along) * facing * to_line_frame).imag  # their sines, which serve for small angles
        variance = self._covariances[0] + self._covariances[2] + segment.error**2
        beyond_end = np.maximum(abs(local.real) - lines.half_lengths[:, None], 0.0)
        costs = (angles / segment.angle_error) ** 2 + beyond_end**2 / (variance + LINE_END_VARIANCE)
        best = (costs + local.imag**2 / variance).argmin(axis=0), np.arange(len(facing))
        return 1j * lines.directions[best[0]], -local.imag[best], np.exp(-0.5 * costs[best])

    def _update_by_post(self, post: GoalPost, facing: Array, field_map: FieldMap) -> Array:
        """Corrects each particle by the post's bearing and distance, and returns the likelihoods.

        The post is matched to the goal's outermost corner on that side, which from an angle is one at the goal's back.
        """
        rays, origins = facing * cmath.rect(1.0, post.bearing), self.positions + post.origin * facing
        goal = abs(np.angle((field_map.goals.mean(axis=1, keepdims=True) - origins) * rays.conj())).argmin(axis=0)
        corners = (field_map.goals[goal] - origins[:, None]) * rays.conj()[:, None]
        corner = corners[np.arange(len(rays)), (post.side * np.angle(corners)).argmax(axis=1)]
        across, along = corner.imag, corner.real - post.distance  # the innovations, relative to the ray
        across_noise = POST_NOISE + POST_BEARING_NOISE * abs(corner)
        likelihoods = self._likelihood(1j * rays, across, across_noise) * self._likelihood(rays, along, post.error)
        self._kalman_update(1j * rays, across, across_noise, likelihoods > CLUTTER)
        self._kalman_update(rays, along, POST_RANGE_INFLATION * post.error, likelihoods > CLUTTER)
        return likelihoods

    def _variance(self, directions: Array) -> Array:
        """Returns nᵀ P n, the variance of each particle's position along its unit direction n."""
        xx, xy, yy = self._covariances
        return xx * directions.real**2 + 2 * xy * directions.real * directions.imag + yy * directions.imag**2

    def _likelihood(self, normals: Array, innovations: Array, noise: Array | float) -> Array:
        """Returns the Gaussian likelihood of each innovation, scaled so that a certain, perfect match has 1."""
        variance = self._variance(normals) + noise**2
        return noise / np.sqrt(variance) * np.exp(-0.5 * innovations**2 / variance)

    def _kalman_update(self, normals: Array, innovations: Array, noise: Array | float, which: Array) -> None:
        """Applies the Kalman update to the chosen particles, for a measurement of the position along the normal n.

        With S = nᵀ P n + R and the gain K = P n / S, the position moves by K · innovation, and P ← P − K nᵀ P.
        """
        xx, xy, yy = self._covariances
        x, y = xx * normals.real + xy * normals.imag, xy * normals.real + yy * normals.imag  # P n
        inverse_variance = which / (x * normals.real + y * normals.imag + CORRELATED_FRAMES * noise**2)
        self.positions = self.positions + (x + 1j * y) * inverse_variance * innovations
        self._covariances = self._covariances - np.array([x * x, x * y, y * y]) * inverse_variance


def _wrapped(angles: Array) -> Array:
    return (angles + np.pi) % math.tau - np.pi
