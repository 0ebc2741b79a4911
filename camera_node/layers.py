"""Debug output of the camera: drawing layers on the field, and the segmented image."""

import cmath
import math

import cv2

from camera_node.ball import SeenBall
from camera_node.colors import MASK_COLORS
from camera_node.landmarks import Landmarks
from camera_node.projection import Array
from soccer_core.drawing import CYAN, ORANGE, VIOLET, WHITE, Canvas
from soccer_core.field import BALL_RADIUS, ROBOT_RADIUS
from soccer_core.geometry import Pose, Vec
from soccer_core.vision import Sighting

POST_RADIUS = 0.05  # m
RING_GAP, RING_THICKNESS, RING_COLOR = 5, 2, (0, 0, 255)  # of the ring round the ball: pixels, pixels and BGR


def to_field(pose: Pose, offset: complex) -> Vec:
    """Returns the field position of a point that is given in the frame of a robot at `pose`."""
    return Vec(pose.x, pose.y) + Vec(offset.real, offset.imag).rotated(pose.heading)


def draw(canvas: Canvas, pose: Pose, covariance: Array, sighting: Sighting | None, landmarks: Landmarks) -> None:
    """Draws the ball, the landmarks and the pose's uncertainty, on the layers that someone is watching."""
    robot = Vec(pose.x, pose.y)
    if canvas.wants("sightings") and sighting:
        ball = to_field(pose, complex(*sighting.offset))
        canvas.line("sightings", [robot, ball], ORANGE)
        canvas.circle("sightings", ball, BALL_RADIUS + sighting.error, ORANGE)
    if canvas.wants("landmarks"):
        canvas.circle("landmarks", robot, ROBOT_RADIUS + math.sqrt(covariance[:2, :2].trace()), CYAN)
        for segment in landmarks.segments:
            ends = [to_field(pose, segment.start), to_field(pose, segment.end)]
            canvas.line("landmarks", ends, VIOLET if segment.is_wall else CYAN)
        for post in landmarks.posts:
            position = to_field(pose, post.origin + cmath.rect(post.distance, post.bearing))
            canvas.circle("landmarks", position, POST_RADIUS, WHITE)


def segmented(labels: Array, ball: SeenBall | None = None) -> Array:
    """Returns the labels as an image in the masks' colours, with a red ring round the ball."""
    image = MASK_COLORS.take(labels, axis=0)
    if ball:
        x, y, width, _ = ball.blob
        cv2.circle(image, (round(x), round(y)), round(width / 2) + RING_GAP, RING_COLOR, RING_THICKNESS)
    return image
