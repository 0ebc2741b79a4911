"""The tracker's parameters."""

from dataclasses import dataclass, field

from soccer_core.addresses import (
    PORTS,
    TRACKED_PORT,
    VISION_GROUP,
)
from soccer_core.models import BallModel, Limits
from soccer_core.settings import setting
from tracker_node.health.settings import HealthSettings


@dataclass
class TrackerSettings:
    """Noise and camera offsets are measured while running, and so have no parameter."""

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
