"""Reads frames from a V4L2 device, a video or an image file."""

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

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".ppm", ".tif", ".tiff", ".webp")
MAX_SIZE = 64 << 20  # bytes of an image file
DEFAULT_RATE = 30.0  # frames a second
MIN_RATE, MAX_RATE = 1, 240  # a video that claims another rate is played at the default


def read_image(path: Path, flags: int = cv2.IMREAD_COLOR) -> Array:
    """Returns an image file's pixels, by default as BGR. Raises BadInput."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_SIZE + 1)
        image = cv2.imdecode(np.frombuffer(data, np.uint8), flags) if len(data) <= MAX_SIZE else None
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None
    except cv2.error:
        image = None
    if image is None:
        raise BadInput(f"{path}: not a readable image; save it as PNG or JPEG, under {MAX_SIZE >> 20} MiB")
    return image


def frames(path: Path, lens: Lens) -> Iterator[Array]:
    """Yields frames in real time and without end, playing a file in a loop. Raises BadInput when the source fails."""
    try:
        is_device = stat.S_ISCHR(path.stat().st_mode)
    except OSError as error:
        raise BadInput(f"no camera at {path}: {error.strerror}; for an image topic, write topic:NAME") from None
    if is_device:
        yield from _from_device(path, lens)
    due = time.monotonic()
    while True:
        for image, period in _from_file(path):
            due = max(due + period, time.monotonic())
            time.sleep(max(0.0, due - time.monotonic()))
            yield image


def _from_device(path: Path, lens: Lens) -> Iterator[Array]:
    """Yields a V4L2 device's frames, after asking it for the size of the lens's calibration."""
    capture = cv2.VideoCapture(str(path), cv2.CAP_V4L2)
    try:
        if not capture.isOpened():
            raise BadInput(f"cannot open the camera {path}: it is no V4L2 camera, is in use, or needs the group video")
        capture.set(cv2.CAP_PROP_FRAME_WIDTH, lens.width)
        capture.set(cv2.CAP_PROP_FRAME_HEIGHT, lens.height)
        capture.set(cv2.CAP_PROP_FPS, DEFAULT_RATE)
        yield from _read_all(capture)
        raise BadInput(f"the camera {path} gives no frames")
    finally:
        capture.release()


def _from_file(path: Path) -> Iterator[tuple[Array, float]]:
    """Yields each frame of a file, with how long it is shown."""
    if path.suffix.lower() in IMAGE_SUFFIXES:
        yield read_image(path), 1 / DEFAULT_RATE
        return
    capture, image = cv2.VideoCapture(str(path.absolute())), None
    try:
        rate = capture.get(cv2.CAP_PROP_FPS)
        for image in _read_all(capture):
            yield image, 1 / (rate if math.isfinite(rate) and MIN_RATE <= rate <= MAX_RATE else DEFAULT_RATE)
    finally:
        capture.release()
    if image is None:
        raise BadInput(f"{path}: not a readable video or image")


def _read_all(capture: cv2.VideoCapture) -> Iterator[Array]:
    while (read := capture.read())[0]:
        yield read[1]
