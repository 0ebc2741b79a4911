"""Ball detection: the ball is an orange region that passes the checks of UPennalizers 4.2.3."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from camera_node.colors import Label
from camera_node.projection import TILT_NOISE, Array, Projection
from soccer_core.field import BALL_RADIUS

MAX_REGIONS = 12  # only the largest orange regions are examined
MIN_AREA = 4  # pixels
MIN_WIDTH = 3.0  # pixels
MIN_FILL = 0.85  # the region's area over that of the ellipse with the same moments
MAX_AXIS_RATIO = 2.0  # major axis over minor; motion blur and a half-hidden ball come to less
MAX_PINK = 0.15  # pink pixels for each orange one
MIN_CARPET = 0.55  # the green fraction of a strip beside the region
MIN_MARGIN = 3  # pixels examined round a region, at least
REGIONS_PER_MARGIN = 3  # the margin in which the outline is sought grows by the region's size over this
CARPET_STRIP = 2 / 3  # the depth of a strip that must be carpet, in heights of the region
BALL_REDNESS_QUANTILE = 0.75  # of the orange pixels' Cr; the lower ones are blurred with the background
UPSAMPLED_SIZE = 64  # pixels; a smaller window is enlarged, to find the outline to a fraction of a pixel

WIDTH_NOISE, RELATIVE_WIDTH_NOISE = 0.4, 0.025  # one standard deviation, in pixels and as a fraction of the width
ROUND_AXIS_RATIO = 1.2  # a blob with a higher axis ratio may be partly hidden
OCCLUSION_NOISE = 0.15  # added relative noise of the width, for each unit of axis ratio above that
GATE = 3.0  # standard deviations by which the two measurements of the distance may differ
MAX_DISTANCE = 4.0  # m
MIN_ERROR = 0.005  # m
AXIS_RATIO_COST = 2  # in choosing among blobs, a unit of axis ratio weighs as this many standard deviations


class Blob(NamedTuple):
    """Describes a round orange region of the image, in pixels."""

    x: float
    y: float
    width: float  # the minor axis, which neither motion blur nor a slanting view stretches
    axis_ratio: float


class SeenBall(NamedTuple):
    """Holds the ball's position in the robot's frame, and the blob from which it was measured."""

    position: complex
    error: float  # one standard deviation
    blob: Blob


def find_ball(ycc: Array, labels: Array, projection: Projection) -> SeenBall | None:
    """Returns the round blob whose width best suits a ball on the carpet at its place in the image, if any does.

    The angle below the horizon and the width each measure the inverse of the distance, with Gaussian noise. A blob is
    rejected if the two disagree. Otherwise they are fused, each weighted by the inverse of its variance.
    """
    lens_above_ball = projection.mount.height - BALL_RADIUS
    per_pixel = 1 / (2 * BALL_RADIUS * projection.focal)  # inverse distance for each pixel of width
    candidates = []
    for blob in round_blobs(ycc, labels):
        x, y, half = blob.x, blob.y, blob.width / 2
        points = projection.undistort([(x, y), (x - half, y), (x + half, y), (x, y - half), (x, y + half)])
        forward, left, up = projection.rays(points)[0].tolist()
        width = math.sqrt(math.dist(points[1], points[2]) * math.dist(points[3], points[4]))
        by_angle, angle_noise = -up / lens_above_ball, TILT_NOISE / lens_above_ball
        by_width, width_noise = width * per_pixel, (WIDTH_NOISE + RELATIVE_WIDTH_NOISE * width) * per_pixel
        width_noise += OCCLUSION_NOISE * max(0.0, blob.axis_ratio - ROUND_AXIS_RATIO) * by_width
        disagreement = abs(by_width - by_angle) / math.hypot(angle_noise, width_noise)
        gain = angle_noise**2 / (angle_noise**2 + width_noise**2)
        inverse_distance = by_angle + gain * (by_width - by_angle)
        if disagreement < GATE and by_angle > 0 and inverse_distance > 1 / MAX_DISTANCE:
            error = math.hypot(MIN_ERROR, math.sqrt(gain) * width_noise / inverse_distance**2)
            ball = SeenBall(projection.origin + complex(forward, left) / inverse_distance, error, blob)
            candidates.append((disagreement + AXIS_RATIO_COST * blob.axis_ratio - math.log(width), ball))
    return min(candidates, key=lambda pair: pair[0])[1] if candidates else None


def round_blobs(ycc: Array, labels: Array) -> list[Blob]:
    """Returns the orange regions that pass the checks which need no calibration: shape, no pink, and carpet nearby."""
    outlines, _ = cv2.findContours(
        (labels == Label.ORANGE.value).view(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE
    )
    boxes = sorted(map(cv2.boundingRect, outlines), key=lambda box: -box[2] * box[3])
    blobs: list[Blob] = []
    for x, y, width, height in boxes[:MAX_REGIONS]:
        known = any(math.hypot(x + width / 2 - each.x, y + height / 2 - each.y) < each.width for each in blobs)
        if known or width * height < MIN_AREA or not _on_carpet(labels, x, y, width, height):
            continue
        margin = MIN_MARGIN + max(width, height) // REGIONS_PER_MARGIN
        left, top = max(0, x - margin), max(0, y - margin)
        window = np.s_[top : y + height + margin, left : x + width + margin]
        orange, pink = (np.count_nonzero(labels[window] == label.value) for label in (Label.ORANGE, Label.PINK))
        if pink <= MAX_PINK * orange and (blob := _fit_ellipse(ycc[window], labels[window])):
            blobs.append(blob._replace(x=blob.x + left, y=blob.y + top))
    return blobs


def _on_carpet(labels: Array, x: int, y: int, width: int, height: int) -> bool:
    """Returns whether this bounding box has carpet just below it or, since a shadow may lie there, on both sides.

    An orange sticker on a robot has carpet on one side at most.
    """

    def is_green(strip: Array) -> bool:
        return bool(np.count_nonzero(strip == Label.GREEN.value) >= MIN_CARPET * strip.size)

    bottom, depth = y + height, max(MIN_MARGIN, int(height * CARPET_STRIP))
    beside = labels[bottom - depth // 2 : bottom + depth // 2]
    flanked = is_green(beside[:, max(0, x - depth) : x]) and is_green(beside[:, x + width : x + width + depth])
    return flanked or is_green(labels[bottom + 1 : bottom + 1 + depth, x : x + width])


def _fit_ellipse(ycc: Array, labels: Array) -> Blob | None:
    """Returns the ellipse with the same moments as this window's orange region, or None if the region is not round.

    The edge that the colour table finds moves with the light. So the outline is traced again, where the red chroma
    (Cr) is half way between the ball's and the background's.
    """
    redness = ycc[..., 1].astype(np.float32)
    orange = labels == Label.ORANGE.value
    inside, outside = np.sort(redness[orange]), np.sort(redness[~orange])
    if not len(outside):
        return None
    threshold = (inside[int(len(inside) * BALL_REDNESS_QUANTILE)] + outside[len(outside) // 2]) / 2
    zoom = max(1, UPSAMPLED_SIZE // max(labels.shape))
    upsampled = cv2.resize(redness, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_LINEAR)
    outlines, _ = cv2.findContours((upsampled > threshold).view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    if not outlines:
        return None
    moments = cv2.moments(max(outlines, key=cv2.contourArea))
    if (area := moments["m00"]) < MIN_AREA:
        return None
    # The second moments have the eigenvalues mean ± half_gap, and each axis is 4 √(eigenvalue / area) long.
    mean = (moments["mu20"] + moments["mu02"]) / 2
    half_gap = math.hypot((moments["mu20"] - moments["mu02"]) / 2, moments["mu11"])
    major, minor = (4 * math.sqrt(max(each, 0.0) / area) for each in (mean + half_gap, mean - half_gap))
    width = (minor + 1) / zoom  # an outline runs through the centres of the outermost pixels
    if width < MIN_WIDTH or major > MAX_AXIS_RATIO * minor or area < MIN_FILL * math.pi / 4 * major * minor:
        return None
    x, y = ((moments[axis] / area + 0.5) / zoom - 0.5 for axis in ("m10", "m01"))
    return Blob(x, y, width, major / minor)
