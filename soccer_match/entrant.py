"""One side of a game: a playbook, and the parameters that it plays with."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from simulator_node.settings import SimulatorSettings
from soccer_core.files import warn
from soccer_core.league import Color
from soccer_match.team import Parameters, Team
from soccer_ros.graph import read_files
from strategy_node import playbook

TEAM_NODES = ("tracker", "strategy", "planner")  # the nodes whose parameters count in lock-step


class Entrant(NamedTuple):
    """A team as it is entered for a game. It is plain data, so that it can be sent to a worker."""

    playbook: str = "default"  # as it was typed
    parameters: Parameters | None = None
    label: str = ""  # for reports, where the playbook alone does not tell two teams apart
    path: Path | None = None  # of a user's playbook; absolute, since a worker may run in another folder

    @property
    def name(self) -> str:
        """What reports call it."""
        return self.label or self.playbook

    def team(self, color: Color) -> Team:
        """Returns a new team that plays in `color`."""
        return Team(color, self.source, self.parameters)

    @property
    def source(self) -> str:
        """The playbook's name or path, as any process can load it."""
        return str(self.path or self.playbook)


def enter(typed: str | None, shared: Sequence[str] = (), own: Sequence[str] = (), color: Color = Color.BLUE) -> Entrant:
    """Returns the team with the `typed` playbook, checked. Raises BadInput.

    Its parameters come from the `shared` files and then from its `own`, by the sections for `color`. With no typed
    playbook, its own files may name one.
    """
    values, own_values = (read_files(paths, [color.value]) for paths in (shared, own))
    if own and not any(own_values[node] for node in TEAM_NODES):
        warn(f"{', '.join(own)} sets nothing in {', '.join(TEAM_NODES)}, so it does not change how the team plays")
    name = own_values["strategy"].get("playbook", "default") if typed is None else typed
    playbook.load(name)
    path = playbook.find(name)
    parameters = {node: values[node] | own_values[node] for node in TEAM_NODES}
    return Entrant(name, parameters, "+".join([name, *(Path(file).name for file in own)]), path and path.absolute())


def field_values(paths: Sequence[str]) -> dict[str, Any]:
    """Returns what parameter files say of the field itself, without the live simulator's ports. Raises BadInput."""
    own = SimulatorSettings.__dataclass_fields__
    return {name: value for name, value in read_files(paths)["simulator"].items() if name.partition(".")[0] in own}
