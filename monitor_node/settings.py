"""The monitor's parameters."""

from dataclasses import dataclass

from soccer_core.addresses import CONTROL_PORT, PORTS
from soccer_core.settings import setting

FIELDS = ("builtin", "external", "real", "replay")


@dataclass
class MonitorSettings:
    """Where the page is served, and what it may steer."""

    web: bool = setting(True, "Serve the browser view", fixed=True)
    web_address: str = setting("127.0.0.1", "Where the browser view listens; it has no password", fixed=True)
    web_port: int = setting(8090, "The browser view's port", "", PORTS, fixed=True)
    field: str = setting("real", "The kind of field, which decides what the page may steer", choices=FIELDS, fixed=True)
    control_port: int = setting(CONTROL_PORT, "The built-in field's control port, on loopback", "", PORTS, fixed=True)
    rviz_layers: str = setting(
        "ball path, routes, trajectories, zones, pass map", "The layers that rviz shows, with commas between"
    )
    playbook: str = setting("default", "The playbook that an exported test plays", fixed=True)

    @property
    def rviz_layer_names(self) -> list[str]:
        """The names in `rviz_layers`."""
        return [name.strip() for name in self.rviz_layers.split(",") if name.strip()]
