"""Settings of the log player."""

from dataclasses import dataclass

from soccer_core.addresses import RefereeAddress, VisionAddress
from soccer_core.settings import setting


@dataclass
class PlayerSettings(RefereeAddress, VisionAddress):
    """What to play, and where the team listens for it."""

    log: str = setting("", "The league log to play, plain or gzip", fixed=True)
