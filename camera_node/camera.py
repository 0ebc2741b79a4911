"""Pictures in; the ball and the robot's own pose out."""

import math
from typing import NamedTuple

import cv2

from camera_node import layers
from camera_node.ball import SeenBall, find_ball
from camera_node.calibration import read_lens
from camera_node.chart import Chart
from camera_node.colors import read_table, to_ycc
from camera_node.landmarks import Landmarks, find_landmarks
from camera_node.localizer import Localizer
from camera_node.odometer import Odometer
from camera_node.projection import Array, Projection, fitted
from camera_node.settings import CameraSettings
from camera_node.training import default_table
from soccer_core.drawing import Canvas
from soccer_core.field import Field
from soccer_core.game import GameState
from soccer_core.geometry import Pose, Vec
from soccer_core.optics import Lens
from soccer_core.orders import Commands
from soccer_core.vision import Fix, Geometry, Sighting

LOOK_PERIOD = 0.095  # landmarks are sought, and the filter resampled, ten times a second; the ball in every picture
FRESH = 0.2  # an older overhead pose, or keeper's view, is of no use


class Findings(NamedTuple):
    """All that one picture gave."""

    labels: Array
    ball: SeenBall | None
    landmarks: Landmarks  # the latest, which may be from a picture or two before
    sighting: Sighting | None
    fix: Fix | None  # None without the field's sizes, odometry, or any idea of the pose
    covariance: Array | None  # of the fix's x, y and heading


class Camera:
    """Raises BadInput if the calibration or the colour table cannot be read."""

    def __init__(self, settings: CameraSettings | None = None, canvas: Canvas | None = None) -> None:
        self.settings = settings = settings or CameraSettings()
        self.lens = read_lens(settings.calibration) if settings.calibration else Lens()
        self.odometer = Odometer()
        self._table = read_table(settings.colors) if settings.colors else default_table()
        self._canvas = canvas or Canvas()
        self._projection = Projection(fitted(self.lens, self.lens.width, self.lens.height), settings.mount)
        self._localizer = Localizer(settings.id)
        self._field: Field | None = None
        self._game = GameState()
        self._landmarks, self._looked = Landmarks(), -math.inf
        self._overhead: tuple[Pose, float] | None = None
        self._keepers_ball: tuple[Vec, float] | None = None

    def set_geometry(self, geometry: Geometry) -> None:
        self._field = geometry.field

    def set_game(self, game: GameState) -> None:
        if game.flipped != self._game.flipped:
            self._localizer.mirror()
        self._game = game

    def note_commands(self, commands: Commands, now: float) -> None:
        """They carry the overhead cameras' last pose."""
        for each in commands.robots:
            if each.id == self.settings.id and each.seen and abs(each.seen_age) < FRESH and math.hypot(*each.seen) < 99:
                self._overhead = each.seen, now - each.seen_age

    def note_fix(self, fix: Fix, now: float) -> None:
        """From any robot of the team."""
        if fix.robot == self._game.us.keeper != self.settings.id and fix.sure and fix.ball:
            self._keepers_ball = fix.ball, now

    def see(self, picture: Array, taken: float, now: float) -> Findings:
        """Takes a BGR picture. Raises BadInput if its shape does not suit the calibration."""
        lens = fitted(self.lens, picture.shape[1], picture.shape[0])
        if (lens, self.settings.mount) != (self._projection.lens, self._projection.mount):
            self._projection = Projection(lens, self.settings.mount)
        if picture.shape[:2] != (lens.height, lens.width):
            picture = cv2.resize(picture, (lens.width, lens.height), interpolation=cv2.INTER_AREA)
        ycc = to_ycc(picture)
        labels = self._table.segment(ycc)
        ball = find_ball(ycc, labels, self._projection)
        if self._overhead:
            (pose, time), self._overhead = self._overhead, None
            self._localizer.start(pose, self.odometer.at(time))
        if not 0 <= taken - self._looked < LOOK_PERIOD:
            self._landmarks, self._looked = find_landmarks(ycc, labels, self._projection), taken
            if self._field:
                chart = Chart(self._field, self.settings.long_line)
                self._localizer.look(self._landmarks, self.odometer.at(taken), chart)
        sighting = None
        if ball:
            sighting = Sighting(self.settings.id, Vec(ball.place.real, ball.place.imag), ball.error, now - taken)
        return Findings(labels, ball, self._landmarks, sighting, *self._fix(sighting, taken, now))

    def _fix(self, sighting: Sighting | None, taken: float, now: float) -> tuple[Fix | None, Array | None]:
        localizer, odometer = self._localizer, self.odometer
        if not (then := localizer.estimate(odometer.at(taken))):
            return None, None
        layers.draw(self._canvas, *then, sighting, self._landmarks)
        if not (self._field and odometer.is_live(now)):
            return None, None
        if self.settings.id == self._game.us.keeper and localizer.confused:  # a keeper is put down in its own half
            localizer.confused = False
            if then[0].x > 0:
                localizer.mirror()
        elif sighting and self._keepers_ball and now - self._keepers_ball[1] < FRESH:
            localizer.compare(layers.placed(then[0], complex(*sighting.offset)), self._keepers_ball[0])
        pose, covariance = localizer.estimate(odometer.at(now)) or then
        ball = None
        if sighting:
            step, turn = odometer.at(taken).to(odometer.at(now))
            ball = layers.placed(pose, complex(*(sighting.offset - Vec(step.real, step.imag)).rotated(-turn)))
        error, velocity = math.sqrt(covariance[:2, :2].trace()), odometer.velocity.rotated(pose.heading)
        return Fix(self.settings.id, pose, error, localizer.is_sure, velocity, odometer.spin, ball), covariance
