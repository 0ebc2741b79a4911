"""What shapes the papers' methods that are alternatives to our own. docs/papers.md compares them."""

from dataclasses import dataclass

from soccer_core.settings import setting, weight


@dataclass(frozen=True)
class FourStageSettings:
    """The fields of `soccer_core.four_stages.FourStages`, by default as fitted to the built-in field's robots."""

    forward_speed: float = setting(3.216, "Top speed forward", "m/s", (0.1, 20))
    side_speed: float = setting(3.255, "Top speed sideways", "m/s", (0.1, 20))
    roundness: float = setting(1.894, "Top speed against bearing is a diamond at 1 and an ellipse at 2", "", (1, 20))
    acceleration: float = setting(1.119, "Acceleration at a top speed of 1 m/s", "m/s²", (0.1, 100))
    braking: float = setting(1.068, "Deceleration at a top speed of 1 m/s", "m/s²", (0.1, 100))
    power: float = setting(0.92, "Power of the top speed with which both grow", "", (-2, 2))
    turn_linear: float = setting(0.124, "Linear coefficient of the time to turn through an angle", "s/rad", (-10, 10))
    turn_square: float = setting(-0.085, "Its quadratic coefficient", "s/rad²", (-10, 10))
    turn_cube: float = setting(0.015, "Its cubic coefficient", "s/rad³", (-10, 10))


@dataclass(frozen=True)
class RouteSettings:
    """The route along which `robot_time: route` times a drive."""

    clearance: float = weight(0.15, "Gap at which the route passes a robot", "m", (0, 1))


@dataclass(frozen=True)
class ProfileKickSettings:
    """RoboDragons' run-up to a rolling ball, with `dynamic_kick: profiles`."""

    lookahead: float = weight(0.08, "Time into the profiles whose velocity is commanded", "s", (0.01, 0.3))
    min_turn_time: float = weight(0.2, "Least time over which the turn to the target is spread", "s", (0.05, 1))


@dataclass(frozen=True)
class CircleStepSettings:
    """RoboDragons' way round a still ball, with `circle_and_pass: steps`."""

    radius: float = weight(0.135, "Their r: radius of the circle round the ball", "m", (0.115, 0.3))
    entry_margin: float = weight(
        0.025, "Their α: distance outside the circle at which the steps start", "m", (0.02, 0.2)
    )
    period: float = weight(0.05, "Their FP: time ahead that each step plans for", "s", (0.01, 0.2))
    arc_tolerance: float = weight(0.012, "Arc left to go at which the robot is close enough", "m", (0.002, 0.035))
    settling_time: float = weight(0.03, "Time for which it must be so, and aimed: three frames", "s", (0, 0.5))
