"""How the ball and our robots move. The tracker owns these settings, and hands them on in each world."""

from dataclasses import dataclass

from soccer_core.settings import setting


@dataclass(frozen=True)
class BallModel:
    """The league's two-phase model of a flat kick, and its fixed-loss model of a chip."""

    slide: float = setting(3.0, "Deceleration while the ball slides", "m/s²", (0.1, 50.0))
    roll: float = setting(0.35, "Deceleration while the ball rolls", "m/s²", (0.02, 5.0))
    roll_share: float = setting(0.7, "Share of the kick's speed at which rolling begins", "", (0.1, 1.0))
    first_bounce: float = setting(0.7, "Share of ground speed kept at a chip's first bounce", "", (0.05, 1.0))
    later_bounce: float = setting(0.9, "Share of ground speed kept at later bounces", "", (0.05, 1.0))
    rebound: float = setting(0.5, "Share of vertical speed kept at each bounce", "", (0.0, 0.95))
    wall_restitution: float = setting(0.45, "Share of the speed into a wall that a rebound keeps", "", (0.05, 1.0))
    goal_restitution: float = setting(0.3, "Likewise, at the frame of a goal", "", (0.05, 1.0))


@dataclass(frozen=True)
class Limits:
    """What may be asked of our robots."""

    speed: float = setting(3.2, "Top speed", "m/s", (0.1, 6.0))
    acceleration: float = setting(3.5, "Greatest acceleration, also when braking", "m/s²", (0.1, 12.0))
    spin: float = setting(10.0, "Top turning rate", "rad/s", (0.1, 40.0))
    spin_acceleration: float = setting(35.0, "Greatest change of turning rate", "rad/s²", (0.1, 200.0))
