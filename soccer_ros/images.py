"""Converts sensor_msgs/Image to BGR arrays and back, with no cv_bridge, and a lens to sensor_msgs/CameraInfo."""

from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sensor_msgs.msg import CameraInfo, Image

from soccer_core.optics import NO_DISTORTION, Lens
from soccer_core.settings import BadInput

# Bytes for each pixel, and where blue, green and red lie among them.
ENCODINGS = {"bgr8": (3, np.s_[:3]), "bgra8": (4, np.s_[:3]), "rgb8": (3, np.s_[2::-1]), "rgba8": (4, np.s_[2::-1])}


def to_image(image: NDArray[np.uint8], stamp: Any, frame: str) -> Any:
    """Returns a BGR array as a message."""
    height, width, _ = image.shape
    message = Image(height=height, width=width, encoding="bgr8", step=3 * width, data=array("B", image.tobytes()))
    message.header.stamp, message.header.frame_id = stamp, frame
    return message


def to_camera_info(lens: Lens, stamp: Any, frame: str) -> Any:
    """Returns the message that describes a lens with plumb_bob distortion, or with none."""
    message = CameraInfo(height=lens.height, width=lens.width, distortion_model="plumb_bob")
    message.header.stamp, message.header.frame_id = stamp, frame
    message.d = list(lens.distortion or NO_DISTORTION)
    message.k, message.r, message.p = lens.matrix.ravel(), np.eye(3).ravel(), (lens.matrix @ np.eye(3, 4)).ravel()
    return message


def from_image(message: Any) -> NDArray[np.uint8]:
    """Returns a message's pixels as a BGR array. Raises BadInput."""
    if message.encoding not in ENCODINGS:
        raise BadInput(f"cannot read images in {message.encoding[:20]!r}; have the driver send {', '.join(ENCODINGS)}")
    (depth, channels), width, height = ENCODINGS[message.encoding], message.width, message.height
    if not (0 < width * depth <= message.step and 0 < height * message.step == len(message.data)):
        raise BadInput(f"an image of {width} × {height} came with {len(message.data)} bytes, {message.step} to a row")
    rows = np.frombuffer(message.data, np.uint8).reshape(height, message.step)
    return np.ascontiguousarray(rows[:, : width * depth].reshape(height, width, depth)[..., channels])
