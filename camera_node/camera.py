"""The camera node's plain class: takes images, and returns the ball's position and the robot's own pose."""

import math
from typing import NamedTuple

import cv2

from camera_node import layers
from camera_node.ball import SeenBall, find_ball
from camera_node.calibration import default_lens, read_lens
from camera_node.colors import read_table, to_ycc
from camera_node.field_map import FieldMap
from camera_node.landmarks import Landmarks, find_landmarks
from camera_node.localizer import Localizer
from camera_node.odometer import Odometer
from camera_node.projection import MAX_WIDTH, Array, Projection, scaled_lens
from camera_node.settings import CameraSettings
from camera_node.training import default_table
from soccer_core.drawing import Canvas
from soccer_core.field import Field
from soccer_core.game import GameState
from soccer_core.geometry import Pose, Vec
from soccer_core.optics import Lens
from soccer_core.orders import Commands
from soccer_core.vision import Fix, Geometry, Sighting

LOCALIZATION_PERIOD = 0.095  # s: the pose is updated ten times a second, while the ball is sought in every frame
MAX_AGE = 0.2  # s; an older overhead pose, or keeper's sighting of the ball, is of no use
MAX_POSE_NORM = 99  # an overhead pose beyond this is corrupt


class FrameResult(NamedTuple):
    """Holds all that was found in one frame."""

    labels: Array  # the colour of each pixel
    ball: SeenBall | None
    landmarks: Landmarks  # the latest, which may be from a frame or two before
    sighting: Sighting | None
    fix: Fix | None  # None without the field's dimensions, odometry, or any estimate of the pose
    covariance: Array | None  # of the fix's x, y and heading


class OnboardCamera:
    """Finds the ball and localises the robot. Raises BadInput if the calibration or colour table cannot be read."""

    def __init__(self, settings: CameraSettings | None = None, canvas: Canvas | None = None) -> None:
        self.settings = settings = settings or CameraSettings()
        self.is_calibrated = bool(settings.calibration)  # by a file or by the driver; otherwise `lens` is a guess
        self.lens = lens = (
            read_lens(settings.calibration) if self.is_calibrated else default_lens(MAX_WIDTH, settings.full_sensor)
        )
        self.odometer = Odometer()
        self._table = read_table(settings.colors) if settings.colors else default_table()
        self._canvas = canvas or Canvas()
        self._projection = Projection(scaled_lens(lens, lens.width, lens.height), settings.mount)
        self._localizer = Localizer(settings.id)
        self._field: Field | None = None
        self._game = GameState()
        self._landmarks, self._localized_at = Landmarks(), -math.inf
        self._overhead: tuple[Pose, float] | None = None  # with the time at which it was measured
        self._keepers_ball: tuple[Vec, float] | None = None  # with the time at which it arrived

    def set_driver_lens(self, lens: Lens) -> None:
        """Uses the lens that the camera's driver reports, unless a calibration file was given."""
        if not self.settings.calibration:
            self.lens, self.is_calibrated = lens, True

    def set_geometry(self, geometry: Geometry) -> None:
        """Stores the field's dimensions, without which the robot cannot localise itself."""
        self._field = geometry.field

    def set_game(self, game: GameState) -> None:
        """Stores the game state, and rotates the pose with the team frame when the teams change ends."""
        if game.flipped != self._game.flipped:
            self._localizer.mirror()
        self._game = game

    def note_commands(self, commands: Commands, now: float) -> None:
        """Takes this robot's latest overhead pose from the commands. The next frame resets the filter to it."""
        for each in commands.robots:
            is_recent = each.id == self.settings.id and abs(each.seen_age) < MAX_AGE
            if is_recent and each.seen and math.hypot(*each.seen) < MAX_POSE_NORM:
                self._overhead = each.seen, now - each.seen_age

    def assume(self, pose: Pose, noise: tuple[float, float], now: float) -> None:
        """Restarts localisation from a guess, with these standard deviations of position and heading."""
        self._localizer.reset(pose, self.odometer.at(now), noise)

    def note_fix(self, fix: Fix, now: float) -> None:
        """Stores where the keeper sees the ball. The fixes of other team-mates are ignored."""
        if fix.robot == self._game.us.keeper != self.settings.id and fix.sure and fix.ball:
            self._keepers_ball = fix.ball, now

    def see(self, picture: Array, taken: float, now: float) -> FrameResult:
        """Returns the ball and the pose, from a BGR image that was captured at the time `taken`.

        Raises BadInput if the image's shape does not suit the calibration.
        """
        ycc = to_ycc(self._prepare(picture))
        labels = self._table.segment(ycc)
        ball = find_ball(ycc, labels, self._projection)
        if self._overhead:
            (pose, time), self._overhead = self._overhead, None
            self._localizer.reset(pose, self.odometer.at(time))
        if not 0 <= taken - self._localized_at < LOCALIZATION_PERIOD:
            self._landmarks, self._localized_at = find_landmarks(ycc, labels, self._projection), taken
            if self._field:
                field_map = FieldMap(self._field, self.settings.long_line)
                self._localizer.update(self._landmarks, self.odometer.at(taken), field_map)
        sighting = None
        if ball:
            sighting = Sighting(self.settings.id, Vec(ball.position.real, ball.position.imag), ball.error, now - taken)
        return FrameResult(labels, ball, self._landmarks, sighting, *self._fix(sighting, taken, now))

    def _prepare(self, image: Array) -> Array:
        """Returns the image at its working size, and brings the projection in line with it and with the settings."""
        height, width = image.shape[:2]
        if not self.is_calibrated:
            self.lens = default_lens(width, self.settings.full_sensor)
        lens = scaled_lens(self.lens, width, height)
        if (lens, self.settings.mount) != (self._projection.lens, self._projection.mount):
            self._projection = Projection(lens, self.settings.mount)
        if (width, height) == (lens.width, lens.height):
            return image
        return cv2.resize(image, (lens.width, lens.height), interpolation=cv2.INTER_AREA)

    def _fix(self, sighting: Sighting | None, taken: float, now: float) -> tuple[Fix | None, Array | None]:
        """Returns the pose, carried forward by odometry from the frame's time to `now`, and its covariance."""
        localizer, odometer = self._localizer, self.odometer
        if not (then := localizer.estimate(odometer.at(taken))):
            return None, None
        layers.draw(self._canvas, *then, sighting, self._landmarks)
        if not (self._field and odometer.is_live(now)):
            return None, None
        if self.settings.id == self._game.us.keeper and localizer.may_be_mirrored:
            localizer.may_be_mirrored = False  # a keeper is put down in its own half
            if then[0].x > 0:
                localizer.mirror()
        elif sighting and self._keepers_ball and now - self._keepers_ball[1] < MAX_AGE:
            localizer.compare_balls(layers.to_field(then[0], complex(*sighting.offset)), self._keepers_ball[0])
        pose, covariance = localizer.estimate(odometer.at(now)) or then
        ball = None
        if sighting:
            step, turn = odometer.at(taken).motion_to(odometer.at(now))
            ball = layers.to_field(pose, complex(*(sighting.offset - Vec(step.real, step.imag)).rotated(-turn)))
        error, velocity = math.sqrt(covariance[:2, :2].trace()), odometer.velocity.rotated(pose.heading)
        return Fix(self.settings.id, pose, error, localizer.is_sure, velocity, odometer.spin, ball), covariance


Camera = OnboardCamera  # its released name
