"""Keeps the robot's pose, finds it again after the robot is carried, and undoes the field's mirror image."""

import cmath
import math

import numpy as np

from camera_node.chart import Chart
from camera_node.cloud import PARTICLES, Cloud
from camera_node.landmarks import Landmarks
from camera_node.odometer import Reading
from camera_node.projection import Array
from soccer_core.geometry import Pose, Vec, wrap

DOUBT, LOST, GOOD = 0.6, 0.3, 0.75  # of a cloud's fit
SEARCHERS = 800
LEAD = 30.0  # in log-likelihood, for a search to win
PATIENCE = 60  # looks, after which a search that has not won begins anew
FOUND = 0.25  # m; a search has narrowed to one place
SAME_BALL = 0.7  # m between two robots' views of one ball
VOTES = 5


class Localizer:
    """While the belief explains too little of what is seen, a second cloud searches the whole field."""

    def __init__(self, seed: int = 0) -> None:
        self.confused = False  # the pose came from a search, and so may be the mirror image of the true one
        self._random = np.random.default_rng(seed)
        self._belief: Cloud | None = None
        self._search: Cloud | None = None
        self._reading = Reading(0.0, 0j, 0.0)  # at which the clouds stand
        self._lead, self._looks, self._votes = 0.0, 0, 0

    @property
    def is_sure(self) -> bool:
        outdone = self._search is not None and self._lead > LEAD / 2
        return self._belief is not None and self._belief.fit > LOST and not (outdone or self.confused)

    def start(self, pose: Pose, reading: Reading) -> None:
        """From an overhead camera's pose."""
        self._belief, self._search = Cloud.around(pose, 0.02, 0.02, self._random), None
        self._reading, self.confused = reading, False

    def look(self, landmarks: Landmarks, reading: Reading, chart: Chart) -> None:
        for cloud in filter(None, (self._belief, self._search)):
            cloud.move(*self._reading.to(reading), abs(reading.time - self._reading.time))
        self._reading = reading
        evidence = (len(landmarks.strokes) + len(landmarks.posts)) * -3.0
        if belief := self._belief:
            evidence = belief.observe(landmarks, chart)
            belief.resample()
            if belief.fit > (GOOD if self._search else DOUBT):
                self._search = None
                return
        if self._search is None:
            self._search, self._lead, self._looks = self._everywhere(landmarks, chart), 0.0, 0
        if search := self._search:
            self._lead += search.observe(landmarks, chart) - evidence
            self._looks += 1
            self._judge(search)

    def estimate(self, reading: Reading) -> tuple[Pose, Array] | None:
        """The pose at that reading, and its covariance."""
        if self._belief is None:
            return None
        (x, y, heading), covariance = self._belief.estimate()
        step, turn = self._reading.to(reading)
        step *= cmath.rect(1.0, heading)
        return Pose(x + step.real, y + step.imag, wrap(heading + turn)), covariance

    def mirror(self) -> None:
        if self._belief:
            self._belief.mirror()
        self._votes = 0

    def compare(self, own: Vec, keepers: Vec) -> None:
        """Two views of the ball at one time (UPennalizers 4.3.3). Near the centre they tell nothing."""
        same, opposite = own.distance(keepers) < SAME_BALL, own.distance(-keepers) < SAME_BALL
        if keepers.length < SAME_BALL or same == opposite:
            return
        self._votes = max(0, self._votes) + 1 if same else min(0, self._votes) - 1
        if abs(self._votes) >= VOTES:
            self.confused = False
            if opposite:
                self.mirror()

    def _everywhere(self, landmarks: Landmarks, chart: Chart) -> Cloud | None:
        """Every straight line runs along or across the field, which leaves two headings and their mirror images."""
        stroke = min(landmarks.strokes, key=lambda each: each.turn_error, default=None)
        if stroke is None or stroke.turn_error > 0.12:
            return None
        walls, index = chart.field.walls, np.arange(SEARCHERS)
        places = walls.max_x * (2 * index / SEARCHERS - 1) + 1j * walls.max_y * (2 * (index // 2 * 0.618034 % 1) - 1)
        headings = self._random.normal(index % 2 * math.pi / 2, stroke.turn_error / 2)
        spacing = math.sqrt(8 * walls.max_x * walls.max_y / SEARCHERS)
        search = Cloud(places, headings - cmath.phase(stroke.end - stroke.start), spacing, self._random)
        search.fit = DOUBT
        return search

    def _judge(self, search: Cloud) -> None:
        best = search.weights.argmax()
        search.mirror(np.cos(search.headings - search.headings[best]) < 0)
        pose, covariance = search.estimate()
        if self._lead > LEAD and search.fit > GOOD and covariance.trace() < FOUND**2:
            before = self._belief.estimate()[0] if self._belief else None
            if before and pose.x * before.x + pose.y * before.y < 0:  # the nearer of the two is the better guess
                search.mirror()
            search.resample(PARTICLES)
            self._belief, self._search, self.confused, self._votes = search, None, True, 0
        elif search.fit < LOST or self._looks > PATIENCE:
            self._search = None
        elif search.weights @ search.weights > 4 / SEARCHERS:  # any sooner would throw away places that still may be
            search.resample()
