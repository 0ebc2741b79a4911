"""Settings of the bag player."""

from dataclasses import dataclass

from soccer_core.settings import setting


@dataclass
class BagPlayerSettings:
    """What to play, and what to compare it with."""

    log: str = setting("", "The bag to play", fixed=True)
    color: str = setting("blue", "The team to show, where the bag holds both", choices=("blue", "yellow"), fixed=True)
    playbook: str = setting("default", "The playbook that today's code plays", fixed=True)
    params: str = setting("", "The parameter files of today's code, with commas between", fixed=True)
