"""The ball: an orange region that passes the checks of UPennalizers 4.2.3."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from camera_node.colors import Label
from camera_node.projection import TILT, Array, Projection
from soccer_core.field import BALL_RADIUS

MOST_REGIONS = 12  # the largest are looked at
LEAST_WIDTH = 3.0  # pixels
LEAST_FILL = 0.85  # of the ellipse with the region's own moments
MOST_STRETCH = 2.0  # major axis over minor; blur and half a ball come to less
MOST_PINK = 0.15  # for each orange pixel
LEAST_CARPET = 0.55  # of a strip next to it
WIDTH_NOISE, WIDTH_SHARE = 0.4, 0.025  # one standard deviation, in pixels and as a share
GATE = 3.0  # standard deviations between the width seen and the width due at that place
FARTHEST = 4.0


class Blob(NamedTuple):
    """In pixels."""

    x: float
    y: float
    width: float  # the minor axis, which neither blur nor a slanting view stretches
    stretch: float


class SeenBall(NamedTuple):
    place: complex
    error: float
    blob: Blob


def round_blobs(ycc: Array, labels: Array) -> list[Blob]:
    """The checks that need no calibration: fill, axis ratio, pink, and carpet below."""
    outlines, _ = cv2.findContours(
        (labels == Label.ORANGE.value).view(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE
    )
    boxes = sorted(map(cv2.boundingRect, outlines), key=lambda box: -box[2] * box[3])
    blobs: list[Blob] = []
    for x, y, width, height in boxes[:MOST_REGIONS]:
        known = any(math.hypot(x + width / 2 - each.x, y + height / 2 - each.y) < each.width for each in blobs)
        if known or width * height < 4 or not _on_carpet(labels, x, y, width, height):
            continue
        margin = 3 + max(width, height) // 3
        left, top = max(0, x - margin), max(0, y - margin)
        window = np.s_[top : y + height + margin, left : x + width + margin]
        orange, pink = (np.count_nonzero(labels[window] == label.value) for label in (Label.ORANGE, Label.PINK))
        if pink <= MOST_PINK * orange and (blob := _measured(ycc[window], labels[window])):
            blobs.append(blob._replace(x=blob.x + left, y=blob.y + top))
    return blobs


def _on_carpet(labels: Array, x: int, y: int, width: int, height: int) -> bool:
    """A sticker on a hull has carpet on one side at most. A ball has it just below or, with a shadow, on both sides."""

    def is_green(strip: Array) -> bool:
        return bool(np.count_nonzero(strip == Label.GREEN.value) >= LEAST_CARPET * strip.size)

    bottom, reach = y + height, max(3, height * 2 // 3)
    beside = labels[bottom - reach // 2 : bottom + reach // 2]
    flanked = is_green(beside[:, max(0, x - reach) : x]) and is_green(beside[:, x + width : x + width + reach])
    return flanked or is_green(labels[bottom + 1 : bottom + 1 + reach, x : x + width])


def _measured(ycc: Array, labels: Array) -> Blob | None:
    """The table's edge moves with the light, so the outline is drawn anew, between the ball's redness and the rest."""
    redness = ycc[..., 1].astype(np.float32)
    orange = labels == Label.ORANGE.value
    inside, outside = np.sort(redness[orange]), np.sort(redness[~orange])
    if not len(outside):
        return None
    level = (inside[len(inside) * 3 // 4] + outside[len(outside) // 2]) / 2
    zoom = max(1, 64 // max(labels.shape))
    fine = cv2.resize(redness, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_LINEAR)
    outlines, _ = cv2.findContours((fine > level).view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    if not outlines:
        return None
    outline = max(outlines, key=cv2.contourArea)
    moments = cv2.moments(outline)
    if (area := moments["m00"]) < 4:
        return None
    mean = (moments["mu20"] + moments["mu02"]) / 2
    spread = math.hypot((moments["mu20"] - moments["mu02"]) / 2, moments["mu11"])
    major, minor = (4 * math.sqrt(max(each, 0.0) / area) for each in (mean + spread, mean - spread))
    width = (minor + 1) / zoom  # an outline runs through the centres of the outermost pixels
    if width < LEAST_WIDTH or major > MOST_STRETCH * minor or area < LEAST_FILL * math.pi / 4 * major * minor:
        return None
    x, y = ((moments[axis] / area + 0.5) / zoom - 0.5 for axis in ("m10", "m01"))
    return Blob(x, y, width, major / minor)


def find_ball(ycc: Array, labels: Array, projection: Projection) -> SeenBall | None:
    """Of the round blobs whose size suits a ball on the carpet at that place, the one that suits best.

    Height in the picture and width each give the distance. Both are linear in its inverse, and are averaged there.
    """
    blobs = round_blobs(ycc, labels)
    drop = projection.mount.height - BALL_RADIUS
    pixel = 1 / (2 * BALL_RADIUS * projection.focal)
    found = []
    for blob in blobs:
        x, y, half = blob.x, blob.y, blob.width / 2
        points = projection.straightened([(x, y), (x - half, y), (x + half, y), (x, y - half), (x, y + half)])
        forward, left, up = projection.rays(points)[0].tolist()
        width = math.sqrt(math.dist(points[1], points[2]) * math.dist(points[3], points[4]))
        by_height, height_noise = -up / drop, TILT / drop
        by_width, width_noise = width * pixel, (WIDTH_NOISE + WIDTH_SHARE * width) * pixel
        width_noise += 0.15 * max(0.0, blob.stretch - 1.2) * by_width  # part of it may be hidden
        misfit = abs(by_width - by_height) / math.hypot(height_noise, width_noise)
        trust = height_noise**2 / (height_noise**2 + width_noise**2)
        nearness = by_height + trust * (by_width - by_height)
        if misfit < GATE and by_height > 0 and nearness > 1 / FARTHEST:
            error = math.hypot(0.005, math.sqrt(trust) * width_noise / nearness**2)
            ball = SeenBall(projection.foot + complex(forward, left) / nearness, error, blob)
            found.append((misfit + 2 * blob.stretch - math.log(width), ball))
    return min(found, key=lambda pair: pair[0])[1] if found else None
