"""Settings of the bridge to a simulator."""

from dataclasses import dataclass

from soccer_core.settings import setting


@dataclass
class SimulatedBridgeSettings:
    """Where the simulator listens. The port decides the colour."""

    simulator_address: str = setting("127.0.0.1", "The simulator's machine", fixed=True)
    blue_port: int = setting(10301, "The simulator's port for blue robots", "", (1, 65535), fixed=True)
    yellow_port: int = setting(10302, "The simulator's port for yellow robots", "", (1, 65535), fixed=True)
