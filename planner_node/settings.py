"""The planner's parameters. Speed and acceleration limits come with each world."""

import math
from dataclasses import dataclass

from soccer_core.rules import STOP_SPEED
from soccer_core.settings import setting, weight


@dataclass(frozen=True)
class RiskSettings:
    """The price of coming too near to something.

    A price is in seconds for each sample of a trajectory and each metre of depth, so that the planner can weigh a risk
    against the time of a longer way round.
    """

    margin_price: float = weight(5.0, "Price of entering the margin of a zone or a team-mate", "s/m", (0, 100))
    contact_price: float = weight(200.0, "Price of overlapping a zone, a team-mate or the ball", "s/m", (20, 2000))
    ball_margin_price: float = weight(40.0, "Price of entering the gap that `avoid_ball` asks for", "s/m", (0, 500))
    foe_margin_price: float = weight(5 / 3, "Price of passing where an opponent could be by then", "s/m", (0, 100))
    foe_contact_price: float = weight(100.0, "Price of overlapping an opponent, at 1 m/s", "s/m", (5, 2000))
    discount: float = weight(0.8, "Share by which a risk from a robot counts less for each second ahead", "1/s", (0, 5))
    least_share: float = weight(0.2, "Share of such a risk that counts however far ahead it lies")
    blameless_speed: float = weight(0.5, "Speed below which a crash is never our fault", "m/s", (0, 1.5))
    harmless_closing: float = weight(1.2, "Closing speed below which a crash is no foul", "m/s", (0, 1.5))
    reaction_time: float = weight(0.42, "Time that we need to brake or swerve for an opponent", "s", (0, 1.5))
    yield_time: float = weight(0.6, "Time that a team-mate needs to make way", "s", (0, 2))
    yield_speed: float = weight(0.1, "Speed below which a team-mate is not expected to make way", "m/s", (0, 1))
    yield_distance: float = weight(0.27, "Distance from our target within which it makes way even so", "m", (0, 1))


@dataclass(frozen=True)
class MarginSettings:
    """The room that a robot leaves round zones, other robots and the ball."""

    zone: float = weight(0.01, "Margin from a zone at a standstill", "m", (0, 0.02))
    zone_growth: float = weight(0.005, "Growth of that margin with the square of the speed", "s²/m", (0, 0.03))
    zone_at_rest: float = weight(0.025, "Least distance between a target and a zone", "m", (0.02, 0.2))
    zone_reaction: float = weight(0.15, "Delay allowed for when braking before a zone", "s", (0.05, 0.5))
    caught_depth: float = weight(0.03, "Depth in a zone at which a robot drops its target and leaves", "m", (0, 0.1))
    mate: float = weight(0.003, "Margin from a team-mate that moves as we do", "m", (0, 0.01))
    mate_growth: float = weight(0.04, "Growth of that margin with the difference in velocity", "s", (0, 0.2))
    mate_range: float = weight(0.25, "Gap beyond which a team-mate is ignored", "m", (0, 1))
    robot_at_rest: float = weight(0.01, "Least gap between a robot at its target and another", "m", (0.005, 0.2))
    inert_at_rest: float = weight(0.05, "The same beside a team-mate that is parked or cannot drive", "m", (0.005, 0.3))
    lean: float = weight(0.03, "Depth to which a robot that plays the ball may aim into an opponent", "m", (0, 0.1))
    ball_when_caught: float = weight(0.05, "Gap kept to the ball while leaving a zone", "m", (0, 0.3))
    notch_cosine: float = weight(0.985, "Cosine of the half angle of the notch through which the ball is approached")
    notch_taper: float = weight(0.3, "Fall in that cosine over which the notch closes", "", (0.01, 1))
    notch_depth: float = weight(0.01, "Distance by which the notch reaches past the target", "m", (0, 0.05))
    notch_angle: float = weight(math.pi / 4, "Angle off the notch beyond which a robot goes round", "rad", (0, 3))
    notch_mouth: float = weight(0.04, "Distance outside the ball's gap that it then makes for", "m", (0, 0.3))


@dataclass(frozen=True)
class RuleSettings:
    """The safety margins on the rule book's distances."""

    vision_error: float = weight(0.02, "Most by which the referee's cameras may differ from ours", "m", (0, 0.05))
    ball_gap: float = weight(0.05, "Gap to the ball for a robot that may not touch it", "m", (0.01, 0.3))
    ball_lookahead: float = weight(0.5, "Time for which a rolling ball's zone stretches ahead of it", "s", (0, 2))
    ball_noise: float = weight(0.1, "Speed that a ball at rest can seem to have", "m/s", (0, 0.5))
    wall_overlap: float = weight(0.01, "Depth to which a hull may be planned into a wall", "m", (0, 0.04))
    post_overlap: float = weight(
        0.04, "The same for a robot that plays a ball at a goal's frame or in a corner of the walls", "m", (0, 0.06)
    )
    post_range: float = weight(0.25, "Distance from those within which a ball counts as there", "m", (0, 1))


@dataclass(frozen=True)
class ForecastSettings:
    """How the planner predicts other robots."""

    horizon: float = weight(1.0, "Time for which a moving opponent is taken to drive on", "s", (0.1, 2))
    standing_speed: float = weight(0.4, "Speed below which an opponent is taken to stay where it is", "m/s", (0, 1.5))
    foe_acceleration: float = weight(4.0, "Greatest acceleration expected of an opponent", "m/s²", (0.5, 10))
    acceleration_window: float = weight(0.15, "Time over which an opponent's acceleration is measured", "s", (0.02, 1))
    acceleration_time: float = weight(0.3, "Time for which that acceleration is taken to go on", "s", (0, 1))
    latency: float = weight(0.1, "Time before a change in an opponent's course shows", "s", (0, 0.5))
    velocity_error: float = weight(0.5, "Most by which an opponent's tracked velocity may be off", "m/s", (0, 2))
    plan_tolerance: float = weight(0.05, "Distance from its plan at which our robot is taken to brake", "m", (0, 0.5))
    unseen_timeout: float = weight(0.3, "Time unseen after which a team-mate is taken to stand", "s", (0.1, 5))
    unseen_memory: float = weight(5.0, "Time for which it stays an obstacle, unless it still answers", "s", (0, 60))


@dataclass(frozen=True)
class DetourSettings:
    """When and how widely the planner searches for a way round. Risks and charges are in seconds."""

    negligible_risk: float = weight(0.03, "Risk that is not worth avoiding", "s", (0.001, 0.5))
    tolerable_risk: float = weight(0.15, "Risk that is not worth a wide search", "s", (0.001, 2))
    hysteresis: float = weight(0.05, "Time that a new detour must gain over the last one", "s", (0, 1))
    shortfall_charge: float = weight(0.5, "Charge for stopping short of the target", "s", (0.01, 5))
    braking_charge: float = weight(4.0, "Charge for braking instead of going on", "s", (0.01, 20))
    search_period: float = weight(0.25, "Time after which even a good detour is searched for again", "s", (0, 2))
    target_shift: float = weight(0.1, "Shift of the target that cancels a detour which stops short", "m", (0, 1))
    corner_distance: float = weight(1.0, "Least distance to a route's corner that is worth stopping at", "m", (0, 3))
    blocked_corner_distance: float = weight(0.15, "The same, when no safe way to the target is known", "m", (0, 3))
    waiting_speed: float = weight(0.4, "Speed below which a robot on a detour counts as waiting", "m/s", (0, 1.5))
    longest_wait: float = weight(0.5, "Wait after which standing opponents are expected to stay", "s", (0.1, 10))
    go_ahead_time: float = weight(3.0, "Time for which they are then expected to stay", "s", (0, 10))
    swerve_time: float = weight(0.3, "Time for which a robot swerves when braking alone would crash", "s", (0, 1))
    zone_clearance: float = weight(0.04, "Distance that a route keeps from zones", "m", (0, 0.3))
    robot_clearance: float = weight(0.07, "Gap that a route keeps from other robots", "m", (0, 0.5))
    route_lookahead: float = weight(0.3, "Time ahead at which a route takes moving things to be", "s", (0, 2))


@dataclass(frozen=True)
class ParabolaSettings:
    """How the `parabola` router chooses among its curves. A cell is 5 cm wide."""

    gap: float = weight(9.0, "Least width of a gap between robots that is worth passing through", "cells", (1, 40))
    curvature_price: float = weight(100.0, "Length added for the curvature at the sharpest point", "cells²", (0, 1000))
    turn_price: float = weight(0.2, "Length added for each radian off the robot's course and each cell/s", "s", (0, 2))


@dataclass(frozen=True)
class ControlSettings:
    """How a robot follows its trajectory and a moving target."""

    lookahead: float = weight(0.1, "Time over which the trajectory is averaged into a command", "s", (0.05, 0.4))
    windup_time: float = weight(0.12, "Time of full acceleration by which a command may lead the robot", "s", (0.03, 1))
    longest_period: float = weight(0.05, "Time of acceleration that one late frame allows at most", "s", (0.01, 0.25))
    chase_time: float = weight(1.2, "Time for which a moving target is taken to move on", "s", (0.1, 3))
    pace_window: float = weight(0.08, "Time over which a target's own motion is measured", "s", (0.01, 1))
    moving_pace: float = weight(0.4, "Share of the intent's velocity above which its target counts as moving")
    settling_time: float = weight(0.12, "End of a sideways correction that passing a target ignores", "s", (0, 0.5))
    lined_up_time: float = weight(0.3, "Sideways correction within which a robot counts as lined up", "s", (0, 1))
    lined_up_overrun: float = weight(0.05, "Distance past the target within which it still does", "m", (0, 0.5))
    lined_up_retreat: float = weight(0.1, "Backward speed up to which it still does", "m/s", (0, 1))
    shot_speed: float = weight(1.5, "Speed of the ball toward our goal line that starts `save_boost`", "m/s", (0, 6.5))
    lost_spin: float = weight(1.5, "Turning rate of a robot that looks round to find where it is", "rad/s", (0, 6))


@dataclass(frozen=True)
class MarkerSettings:
    """How a robot gets past an opponent that keeps in its way: it swerves, presses and sidesteps in turn."""

    range: float = weight(0.6, "Distance within which an opponent ahead counts as a marker", "m", (0, 1.5))
    hysteresis: float = weight(0.2, "Further distance over which it stays one", "m", (0, 1))
    least_distance: float = weight(0.5, "Distance to the target below which a robot only swerves", "m", (0.2, 3))
    progress: float = weight(0.4, "Advance toward the target that counts as progress", "m", (0.05, 2))
    timeout: float = weight(0.8, "Time without progress after which the next tactic is tried", "s", (0.2, 10))
    press_speed: float = weight(1.0, "Speed at which a robot drives at its marker", "m/s", (0.1, 1.4))
    sidestep_speed: float = weight(2.0, "Speed at which it runs round its marker", "m/s", (0.1, 4))
    sidestep_gap: float = weight(0.05, "Gap at which it aims to pass", "m", (0, 0.3))


@dataclass(frozen=True)
class LatenessSettings:
    """How the team slows down while frames or commands come late, as on a busy computer."""

    usual_gap: float = weight(0.06, "Time between two worlds beyond which the second is late", "s", (0.02, 0.25))
    usual_delay: float = weight(0.15, "Time from a command to seeing it, beyond which it is late", "s", (0.02, 1))
    half_speed: float = weight(0.25, "Lateness at which every speed limit is halved", "s", (0.05, 10))
    recovery: float = weight(0.05, "Lateness that is forgotten in each second", "s/s", (0.005, 1))


@dataclass(frozen=True)
class ManualSettings:
    """Driving a robot by hand."""

    timeout: float = setting(0.5, "Time for which a message on `cmd_vel` or `cmd_ball` holds", "s", (0.05, 2.0))
    speed: float = setting(1.5, "Top speed of a robot that is driven by hand", "m/s", (0.1, 6.0))
    blind_speed: float = setting(0.0, "Its top speed while no camera sees it; 0 keeps it still", "m/s", (0.0, 1.0))
    blind_spin: float = setting(3.0, "Its top turning rate then", "rad/s", (0.0, 10.0))


@dataclass
class PlannerSettings:
    """All of the planner's parameters. Each may change during play."""

    router: str = setting(
        "jps", "Finds the way round when the direct one is blocked", choices=("jps", "theta_star", "parabola", "errt")
    )
    stop_speed: float = setting(
        1.3, f"Top speed in a stoppage, where the rules allow {STOP_SPEED}", "m/s", (0.1, STOP_SPEED - 0.05)
    )
    save_boost: float = setting(1.4, "Factor on the keeper's acceleration while a shot is coming", "", (1.0, 3.0))
    caution: float = setting(1.0, "Scales the room given to other robots at speed", "", (0.0, 3.0))
    risk: RiskSettings = RiskSettings()
    margin: MarginSettings = MarginSettings()
    rules: RuleSettings = RuleSettings()
    forecast: ForecastSettings = ForecastSettings()
    detour: DetourSettings = DetourSettings()
    parabola: ParabolaSettings = ParabolaSettings()
    control: ControlSettings = ControlSettings()
    marker: MarkerSettings = MarkerSettings()
    lateness: LatenessSettings = LatenessSettings()
    manual: ManualSettings = ManualSettings()
    follower: str = setting(
        "detour",
        "Takes the quickest safe detour near the route, or follows MRL's parabola itself where one is free",
        choices=("detour", "parabola"),
    )
