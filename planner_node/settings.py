"""The planner's parameters. Speed and acceleration limits come with each world."""

from dataclasses import dataclass

from soccer_core.rules import STOP_SPEED
from soccer_core.settings import setting


@dataclass
class PlannerSettings:
    router: str = setting(
        "jps", "Finds the way round when the direct one is blocked", choices=("jps", "theta_star", "parabola", "errt")
    )
    stop_speed: float = setting(
        1.3, f"Top speed in a stoppage, where the rules allow {STOP_SPEED}", "m/s", (0.1, STOP_SPEED - 0.05)
    )
    save_boost: float = setting(1.4, "Factor on the keeper's acceleration while a shot is coming", "", (1.0, 3.0))
    caution: float = setting(1.0, "Scales the room given to other robots at speed", "", (0.0, 3.0))
