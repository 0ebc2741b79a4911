"""What can be tuned in the strategy."""

from dataclasses import dataclass

from soccer_core.settings import setting


@dataclass
class StrategySettings:
    playbook: str = setting("default", "A built-in playbook's name, or the path of a Python file", fixed=True)
    interception: str = setting(
        "search",
        "ZJUNlict's search along the ball's path, or Triton's model-free rule",
        choices=("search", "geometric"),
    )
    pass_arrival_speed: float = setting(2.4, "How fast a flat pass reaches its receiver", "m/s", (0.5, 5.0))
    chips: bool = setting(True, "Whether our robots have chip kickers")
    dribble_acceleration: float = setting(1.0, "The most that the dribbler bears sideways", "m/s²", (0.2, 6.0))
    dribble_spin: float = setting(4.0, "The fastest turn round a held ball", "rad/s", (0.5, 15.0))
    glance: float = setting(
        0.6, "Share of its sideways speed that a ball keeps in a one-touch kick; refined in play", "", (0.0, 1.0)
    )
