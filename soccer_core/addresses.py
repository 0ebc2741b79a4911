"""The league's network addresses and ports, as settings that several nodes share."""

from dataclasses import dataclass

from soccer_core.settings import setting

VISION_GROUP, REFEREE_GROUP = "224.5.23.2", "224.5.23.1"
VISION_PORT, SIMULATED_VISION_PORT, REFEREE_PORT, TRACKED_PORT = 10006, 10020, 10003, 10010
CONTROL_PORT, BLUE_PORT, YELLOW_PORT = 10300, 10301, 10302  # where a simulator listens
PORTS = (1, 65535)  # the range of valid ports


@dataclass
class _Interface:
    interface: str = setting("", "Name or address of the network interface to listen on; empty is all", fixed=True)


@dataclass
class VisionAddress(_Interface):
    """Where vision is sent."""

    vision_address: str = setting(VISION_GROUP, "The address that vision is sent to", fixed=True)
    vision_port: int = setting(VISION_PORT, "The port that vision is sent to", "", PORTS, fixed=True)


@dataclass
class RefereeAddress(_Interface):
    """Where the game controller sends."""

    referee_address: str = setting(REFEREE_GROUP, "The address that the game controller sends to", fixed=True)
    referee_port: int = setting(REFEREE_PORT, "The port that the game controller sends to", "", PORTS, fixed=True)
