"""Settings of the vision node."""

from dataclasses import dataclass

from soccer_core.addresses import VisionAddress
from soccer_core.settings import setting


@dataclass
class VisionSettings(VisionAddress):
    """Where SSL-Vision sends, and whose packets are taken."""

    vision_hosts: str = setting("", "Take vision only from these addresses, with commas; empty is any", fixed=True)
