"""The tracker's parameters."""

import re
from dataclasses import dataclass, field

from soccer_core.addresses import PORTS, TRACKED_PORT, VISION_GROUP
from soccer_core.geometry import Rect
from soccer_core.models import BallModel, Limits
from soccer_core.settings import BadInput, setting
from tracker_node.health.settings import HealthSettings

MIN_REGION, MAX_COORDINATE = 0.5, 50.0  # m: a region's least length and width, and more than any field has


@dataclass
class TrackerSettings:
    """The tracker's settings. Noise and camera offsets are measured while running, and so have none."""

    ball: BallModel = field(default_factory=BallModel)
    limits: Limits = field(default_factory=Limits)
    blackout: bool = setting(False, "With no overhead vision, play on slowly by the robots' own cameras")
    blackout_limits: Limits = Limits(speed=0.8, acceleration=1.5, spin=3.0, spin_acceleration=15.0)
    learn_ball: bool = setting(True, "Refine the ball model from the kicks seen")
    delay: float = setting(0.04, "From a command to the first frame that shows it, until measured", "s", (0.0, 0.25))
    drive_acceleration: float = setting(
        6.0, "How hard a robot's drive chases a step in its command", "m/s²", (0.5, 50.0)
    )
    publish_tracked: bool = setting(False, "Send the league's tracked-vision packets", fixed=True)
    tracked_address: str = setting(VISION_GROUP, "Where they go: a multicast group, or one host", fixed=True)
    tracked_port: int = setting(TRACKED_PORT, "Port for them", "", PORTS, fixed=True)
    interface: str = setting("", "The network interface that they leave by; empty for the default", fixed=True)
    health: HealthSettings = field(default_factory=HealthSettings)
    region: str = setting("", "On a shared field, our part: XMIN,YMIN,XMAX,YMAX in metres, in the vision frame")

    def __post_init__(self) -> None:
        parse_region(self.region)


def parse_region(text: str) -> Rect | None:
    """Returns the rectangle that the `region` setting names, or None if it is empty. Raises BadInput."""
    if not (words := re.findall(r"[^\s,;\[\]()]+", text.replace("−", "-"))):
        return None
    try:
        region = Rect(*map(float, words))
    except (TypeError, ValueError):
        raise BadInput(f"region must be four numbers with decimal points, as in -4.5,-3,0,3, not {text!r}") from None
    if not all(abs(each) < MAX_COORDINATE for each in region):
        raise BadInput(f"region is in metres, and no field is as large as {text!r}")
    if min(region.max_x - region.min_x, region.max_y - region.min_y) < MIN_REGION:
        raise BadInput(f"region is XMIN,YMIN,XMAX,YMAX, each MAX at least {MIN_REGION} m above its MIN, not {text!r}")
    return region
