"""The camera's parameters."""

from dataclasses import dataclass

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.optics import Mount
from soccer_core.settings import setting


@dataclass
class CameraSettings:
    """Of one robot's camera."""

    id: int = setting(0, "The number of this robot's vision pattern", "", (0, MAX_ROBOT_ID), fixed=True)
    camera: str = setting("", "A device such as /dev/video0, a video or picture file, or topic:NAME", fixed=True)
    calibration: str = setting("", "ROS's camera calibration file; empty is a Pi Camera v2 at 640 × 480", fixed=True)
    colors: str = setting("", "A colour table from `soccer colors`; empty is the default one", fixed=True)
    latency: float = setting(0.03, "Age of a picture that carries no usable stamp", "s", (0.0, 0.3))
    long_line: bool = setting(False, "The carpet has a line from goal to goal")
    mount: Mount = Mount()
