"""Localisation: tracks the robot's pose, finds it again after the robot is carried, and resolves the field's symmetry.

The field looks the same when rotated by 180°. A pose that is rotated so is called its mirror image here.
"""

import cmath
import math

import numpy as np

from camera_node.field_map import FieldMap
from camera_node.landmarks import Landmarks
from camera_node.odometer import OdometryPose
from camera_node.particle_filter import PARTICLES, ParticleFilter
from camera_node.projection import Array
from soccer_core.geometry import Pose, Vec, wrap

OVERHEAD_NOISE = 0.02, 0.02  # of position and heading, in m and rad, one standard deviation

# Thresholds on a filter's inlier ratio. The gap between the last two is the hysteresis of searching.
LOST_RATIO = 0.3  # below this, a filter has lost the pose
SEARCH_RATIO = 0.6  # below this, a global search starts
GOOD_RATIO = 0.75  # above this, a filter is trusted

SEARCH_PARTICLES = 800
SEARCH_TIMEOUT = 60  # updates, after which a search that has not won starts again
MAX_START_ANGLE_ERROR = 0.12  # rad; a search starts only from a segment whose direction is known this well
WINNING_LOG_RATIO = 30.0  # the log-likelihood ratio over the tracking filter that a search needs to replace it
NO_POSE_LOG_LIKELIHOOD = -3.0  # of each landmark, in that ratio, while there is no tracking filter
CONVERGED_STD = 0.25  # m; below this, a search has converged on one pose
RESAMPLE_FACTOR = 4  # a search is resampled once its effective sample size has fallen by this factor
GOLDEN_RATIO = 0.618034  # its multiples, modulo 1, cover an interval evenly

SAME_BALL_DISTANCE = 0.7  # m between two robots' sightings of one ball
VOTES = 5  # comparisons with the keeper that must agree in a row


class Localizer:
    """Tracks the pose with one particle filter. While that matches too few landmarks, a second searches the field."""

    def __init__(self, seed: int = 0) -> None:
        self.may_be_mirrored = False  # the pose came from a search, and so may be the mirror image of the true one
        self._random = np.random.default_rng(seed)
        self._tracking: ParticleFilter | None = None
        self._search: ParticleFilter | None = None
        self._odometry = OdometryPose(0.0, 0j, 0.0)  # at the filters' last update
        self._log_ratio = 0.0  # of the search's likelihood over the tracking filter's
        self._search_updates = 0
        self._votes = 0  # positive for the pose, negative for its mirror image

    @property
    def is_sure(self) -> bool:
        """Whether the pose matches the landmarks, is not being overtaken by a search, and cannot be mirrored."""
        overtaken = self._search is not None and self._log_ratio > WINNING_LOG_RATIO / 2
        matches = self._tracking is not None and self._tracking.inlier_ratio > LOST_RATIO
        return matches and not (overtaken or self.may_be_mirrored)

    def reset(self, pose: Pose, odometry: OdometryPose, noise: tuple[float, float] = OVERHEAD_NOISE) -> None:
        """Restarts from the pose that held when the odometer read `odometry`, known to within `noise`."""
        self._tracking = ParticleFilter.around(pose, *noise, self._random)
        self._search, self._odometry, self.may_be_mirrored = None, odometry, False

    def update(self, landmarks: Landmarks, odometry: OdometryPose, field_map: FieldMap) -> None:
        """Runs one cycle of predict, update and resample, and starts, continues or ends the global search."""
        for particles in filter(None, (self._tracking, self._search)):
            particles.predict(*self._odometry.motion_to(odometry), abs(odometry.time - self._odometry.time))
        self._odometry = odometry
        log_likelihood = (len(landmarks.segments) + len(landmarks.posts)) * NO_POSE_LOG_LIKELIHOOD
        if tracking := self._tracking:
            log_likelihood = tracking.update(landmarks, field_map)
            tracking.resample()
            if tracking.inlier_ratio > (GOOD_RATIO if self._search else SEARCH_RATIO):
                self._search = None
                return
        if self._search is None:
            self._search, self._log_ratio, self._search_updates = self._start_search(landmarks, field_map), 0.0, 0
        if search := self._search:
            self._log_ratio += search.update(landmarks, field_map) - log_likelihood
            self._search_updates += 1
            self._review_search(search)

    def estimate(self, odometry: OdometryPose) -> tuple[Pose, Array] | None:
        """Returns the pose when the odometer read `odometry`, and its covariance, or None if there is no estimate."""
        if self._tracking is None:
            return None
        (x, y, heading), covariance = self._tracking.estimate()
        step, turn = self._odometry.motion_to(odometry)
        step *= cmath.rect(1.0, heading)
        return Pose(x + step.real, y + step.imag, wrap(heading + turn)), covariance

    def mirror(self) -> None:
        """Replaces the pose by its mirror image."""
        if self._tracking:
            self._tracking.mirror()
        self._votes = 0

    def compare_balls(self, own: Vec, keepers: Vec) -> None:
        """Votes for the pose or its mirror image, by where this robot and the keeper see the ball (UPennalizers 4.3.3).

        A ball near the centre gives no vote, since it is its own mirror image.
        """
        same, opposite = own.distance(keepers) < SAME_BALL_DISTANCE, own.distance(-keepers) < SAME_BALL_DISTANCE
        if keepers.length < SAME_BALL_DISTANCE or same == opposite:
            return
        self._votes = max(0, self._votes) + 1 if same else min(0, self._votes) - 1
        if abs(self._votes) >= VOTES:
            self.may_be_mirrored = False
            if opposite:
                self.mirror()

    def _start_search(self, landmarks: Landmarks, field_map: FieldMap) -> ParticleFilter | None:
        """Returns a filter whose particles cover the field evenly, or None if no segment gives a clear direction.

        Every straight line runs along or across the field, which leaves two headings and their mirror images.
        """
        segment = min(landmarks.segments, key=lambda each: each.angle_error, default=None)
        if segment is None or segment.angle_error > MAX_START_ANGLE_ERROR:
            return None
        walls, index = field_map.field.walls, np.arange(SEARCH_PARTICLES)
        x, y = 2 * index / SEARCH_PARTICLES - 1, 2 * (index // 2 * GOLDEN_RATIO % 1) - 1
        headings = self._random.normal(index % 2 * math.pi / 2, segment.angle_error / 2)
        headings -= cmath.phase(segment.end - segment.start)
        area = (2 * walls.max_x) * (2 * walls.max_y)
        spacing = math.sqrt(area / (SEARCH_PARTICLES / 2))  # between the particles of one heading
        search = ParticleFilter(walls.max_x * x + 1j * walls.max_y * y, headings, spacing, self._random)
        search.inlier_ratio = SEARCH_RATIO
        return search

    def _review_search(self, search: ParticleFilter) -> None:
        """Adopts the search if it has won, drops it if it has failed, and otherwise resamples it when that is due."""
        best = search.weights.argmax()
        search.mirror(np.cos(search.headings - search.headings[best]) < 0)  # or mirror images would average out
        pose, covariance = search.estimate()
        converged = covariance.trace() < CONVERGED_STD**2
        if self._log_ratio > WINNING_LOG_RATIO and search.inlier_ratio > GOOD_RATIO and converged:
            before = self._tracking.estimate()[0] if self._tracking else None
            if before and pose.x * before.x + pose.y * before.y < 0:  # the nearer of the two is the better guess
                search.mirror()
            search.resample(PARTICLES)
            self._tracking, self._search, self.may_be_mirrored, self._votes = search, None, True, 0
        elif search.inlier_ratio < LOST_RATIO or self._search_updates > SEARCH_TIMEOUT:
            self._search = None
        elif search.weights @ search.weights > RESAMPLE_FACTOR / SEARCH_PARTICLES:
            search.resample()  # any sooner would discard poses that are still possible
