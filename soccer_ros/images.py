"""sensor_msgs/Image to BGR arrays and back, with no cv_bridge."""

from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sensor_msgs.msg import Image

from soccer_core.settings import BadInput

# Bytes for each pixel, and where blue, green and red lie among them.
ENCODINGS = {"bgr8": (3, np.s_[:3]), "bgra8": (4, np.s_[:3]), "rgb8": (3, np.s_[2::-1]), "rgba8": (4, np.s_[2::-1])}


def to_image(picture: NDArray[np.uint8], stamp: Any, frame: str) -> Any:
    height, width, _ = picture.shape
    message = Image(height=height, width=width, encoding="bgr8", step=3 * width, data=array("B", picture.tobytes()))
    message.header.stamp, message.header.frame_id = stamp, frame
    return message


def from_image(message: Any) -> NDArray[np.uint8]:
    """Raises BadInput."""
    if message.encoding not in ENCODINGS:
        raise BadInput(f"cannot read images in {message.encoding[:20]!r}; have the driver send {', '.join(ENCODINGS)}")
    (depth, channels), width, height = ENCODINGS[message.encoding], message.width, message.height
    if not (0 < width * depth <= message.step and 0 < height * message.step == len(message.data)):
        raise BadInput(f"an image of {width} × {height} came with {len(message.data)} bytes, {message.step} to a row")
    rows = np.frombuffer(message.data, np.uint8).reshape(height, message.step)
    return np.ascontiguousarray(rows[:, : width * depth].reshape(height, width, depth)[..., channels])
