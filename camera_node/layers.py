"""What the camera shows of its work: layers on the field, and the segmented picture."""

import cmath
import math

import cv2

from camera_node.ball import SeenBall
from camera_node.colors import PAINTS
from camera_node.landmarks import Landmarks
from camera_node.projection import Array
from soccer_core.drawing import CYAN, ORANGE, VIOLET, WHITE, Canvas
from soccer_core.field import BALL_RADIUS, ROBOT_RADIUS
from soccer_core.geometry import Pose, Vec
from soccer_core.vision import Sighting


def placed(pose: Pose, offset: complex) -> Vec:
    """From the robot's frame to the field's."""
    return Vec(pose.x, pose.y) + Vec(offset.real, offset.imag).rotated(pose.heading)


def draw(canvas: Canvas, pose: Pose, covariance: Array, sighting: Sighting | None, landmarks: Landmarks) -> None:
    robot = Vec(pose.x, pose.y)
    if canvas.wants("sightings") and sighting:
        ball = placed(pose, complex(*sighting.offset))
        canvas.line("sightings", [robot, ball], ORANGE)
        canvas.circle("sightings", ball, BALL_RADIUS + sighting.error, ORANGE)
    if canvas.wants("landmarks"):
        canvas.circle("landmarks", robot, ROBOT_RADIUS + math.sqrt(covariance[:2, :2].trace()), CYAN)
        for stroke in landmarks.strokes:
            ends = [placed(pose, stroke.start), placed(pose, stroke.end)]
            canvas.line("landmarks", ends, VIOLET if stroke.is_wall else CYAN)
        for post in landmarks.posts:
            canvas.circle("landmarks", placed(pose, post.eye + cmath.rect(post.distance, post.bearing)), 0.05, WHITE)


def segmented(labels: Array, ball: SeenBall | None = None) -> Array:
    """In the colours that masks are painted in, with a red ring round the ball."""
    picture = PAINTS.take(labels, axis=0)
    if ball:
        x, y, width, _ = ball.blob
        cv2.circle(picture, (round(x), round(y)), round(width / 2) + 5, (0, 0, 255), 2)
    return picture
