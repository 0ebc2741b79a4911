"""Settings of the bridge to a simulator."""

from dataclasses import dataclass

from soccer_core.addresses import (
    BLUE_PORT,
    PORTS,
    YELLOW_PORT,
)
from soccer_core.settings import setting


@dataclass
class SimulatedBridgeSettings:
    """Where the simulator listens. The port decides the colour."""

    simulator_address: str = setting("127.0.0.1", "The simulator's machine", fixed=True)
    blue_port: int = setting(BLUE_PORT, "The simulator's port for blue robots", "", PORTS, fixed=True)
    yellow_port: int = setting(YELLOW_PORT, "The simulator's port for yellow robots", "", PORTS, fixed=True)
