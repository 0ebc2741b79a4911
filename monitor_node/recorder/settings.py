"""Settings of the recorder."""

from dataclasses import dataclass

from soccer_core.addresses import RefereeAddress, VisionAddress
from soccer_core.settings import setting


@dataclass
class RecorderSettings(RefereeAddress, VisionAddress):
    """What to listen to, and where to keep it."""

    record: str = setting("", "The log to write; a name that ends in .gz is packed", fixed=True)
