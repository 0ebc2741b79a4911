"""The camera's parameters."""

from dataclasses import dataclass

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.optics import Mount
from soccer_core.settings import setting


@dataclass
class CameraSettings:
    """Holds the parameters of one robot's on-board camera."""

    id: int = setting(0, "The number of this robot's vision pattern", "", (0, MAX_ROBOT_ID), fixed=True)
    camera: str = setting("", "A device such as /dev/video0, a video or image file, or topic:NAME", fixed=True)
    calibration: str = setting(
        "", "ROS's camera calibration file; empty uses the driver's `camera_info`, or else a Pi Camera v2", fixed=True
    )
    colors: str = setting("", "A colour table from `soccer colors`; empty is the default one", fixed=True)
    latency: float = setting(0.03, "Age of a frame that carries no usable stamp", "s", (0.0, 0.3))
    long_line: bool = setting(False, "The carpet has a line from goal to goal")
    mount: Mount = Mount()
    full_sensor: bool = setting(False, "An uncalibrated Pi Camera v2 shows its whole sensor at 640 × 480, not a crop")
