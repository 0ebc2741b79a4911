"""Pictures from a V4L2 device, a video or a picture file."""

import math
import stat
import time
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np

from camera_node.projection import Array
from soccer_core.optics import Lens
from soccer_core.settings import BadInput

PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".ppm", ".tif", ".tiff", ".webp")
MAX_SIZE = 64 << 20  # bytes of a picture file
USUAL_RATE = 30.0


def read_picture(path: Path, flags: int = cv2.IMREAD_COLOR) -> Array:
    """BGR. Raises BadInput."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_SIZE + 1)
        picture = cv2.imdecode(np.frombuffer(data, np.uint8), flags) if len(data) <= MAX_SIZE else None
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None
    except cv2.error:
        picture = None
    if picture is None:
        raise BadInput(f"{path}: not a readable picture; save it as PNG or JPEG, under {MAX_SIZE >> 20} MiB")
    return picture


def pictures(path: Path, lens: Lens) -> Iterator[Array]:
    """Without end, and in real time: a file is played again and again. Raises BadInput when the source fails."""
    try:
        is_device = stat.S_ISCHR(path.stat().st_mode)
    except OSError as error:
        raise BadInput(f"no camera at {path}: {error.strerror}; for an image topic, write topic:NAME") from None
    if is_device:
        yield from _from_device(path, lens)
    due = time.monotonic()
    while True:
        for picture, period in _from_file(path):
            due = max(due + period, time.monotonic())
            time.sleep(max(0.0, due - time.monotonic()))
            yield picture


def _from_device(path: Path, lens: Lens) -> Iterator[Array]:
    capture = cv2.VideoCapture(str(path), cv2.CAP_V4L2)
    try:
        if not capture.isOpened():
            raise BadInput(f"cannot open the camera {path}: it is no V4L2 camera, is in use, or needs the group video")
        capture.set(cv2.CAP_PROP_FRAME_WIDTH, lens.width)
        capture.set(cv2.CAP_PROP_FRAME_HEIGHT, lens.height)
        capture.set(cv2.CAP_PROP_FPS, USUAL_RATE)
        yield from _frames(capture)
        raise BadInput(f"the camera {path} gives no pictures")
    finally:
        capture.release()


def _from_file(path: Path) -> Iterator[tuple[Array, float]]:
    """Each picture, and how long it is shown."""
    if path.suffix.lower() in PICTURE_SUFFIXES:
        yield read_picture(path), 1 / USUAL_RATE
        return
    capture, picture = cv2.VideoCapture(str(path.absolute())), None
    try:
        rate = capture.get(cv2.CAP_PROP_FPS)
        for picture in _frames(capture):
            yield picture, 1 / (rate if math.isfinite(rate) and 1 <= rate <= 240 else USUAL_RATE)
    finally:
        capture.release()
    if picture is None:
        raise BadInput(f"{path}: not a readable video or picture")


def _frames(capture: cv2.VideoCapture) -> Iterator[Array]:
    while (read := capture.read())[0]:
        yield read[1]
