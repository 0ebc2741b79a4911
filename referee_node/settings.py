"""Settings of the referee node."""

from dataclasses import dataclass

from referee_node.signing import signer
from soccer_core.addresses import RefereeAddress
from soccer_core.field import MAX_ROBOT_ID
from soccer_core.settings import setting

NO_KEEPER = -1


@dataclass
class RefereeSettings(RefereeAddress):
    """Who we are, and where the referee speaks."""

    color: str = setting("blue", "Our colour, unless the referee lists our name", choices=("blue", "yellow"))
    team_name: str = setting("", "Our name in the game controller; it gives our colour, and registers us")
    referee: str = setting("league", "Who gives the commands", choices=("league", "manual"), fixed=True)
    blue_defends_positive: bool = setting(False, "Blue's goal lies at +x, where no game controller says otherwise")
    keeper: int = setting(
        NO_KEEPER, "The keeper to ask the referee for; -1 asks for no change", "", (NO_KEEPER, MAX_ROBOT_ID)
    )
    silence: float = setting(1.0, "Halt when the referee has been silent for this long", "s", (0.1, 5.0))
    referee_host: str = setting("", "Obey only the game controller at this address; empty is any", fixed=True)
    team_port: int = setting(
        10008, "The game controller's TCP port for teams; 0 is no link", "", (0, 65535), fixed=True
    )
    private_key: str = setting("", "A PEM file with the RSA key that signs our requests; empty is unsigned", fixed=True)
    replace_keeper: bool = setting(True, "Ask for another keeper while ours cannot drive or kick")
    substitutions: int = setting(
        3, "Most substitutions to ask for in a half, for robots that cannot drive; the rules allow 5", "", (0, 5)
    )

    def __post_init__(self) -> None:
        if self.private_key:
            signer(self.private_key)  # refuses a bad key before any node starts
