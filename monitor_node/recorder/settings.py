"""Settings of the recorder."""

from dataclasses import dataclass

from soccer_core.addresses import RefereeAddress, VisionAddress
from soccer_core.settings import setting


@dataclass
class RecorderSettings(RefereeAddress, VisionAddress):
    """What to listen to, and where to keep it."""

    record: str = setting("", "A new bag (.mcap) or league log (.gz is packed); or `auto`", fixed=True)
    disk_budget: float = setting(4.0, "The most that all `auto` bags take together", "GB", (0.01, 1e4), fixed=True)
