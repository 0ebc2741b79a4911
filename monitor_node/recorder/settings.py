"""Settings of the recorder."""

from dataclasses import dataclass

from soccer_core.settings import setting
from soccer_wire.addresses import RefereeAddress, VisionAddress


@dataclass
class RecorderSettings(RefereeAddress, VisionAddress):
    """What to listen to, and where to keep it."""

    record: str = setting("", "The log to write; a name that ends in .gz is packed", fixed=True)
