"""The strategy's parameters: a few that describe the robots, and groups of weights that shape play."""

from dataclasses import dataclass

from soccer_core.ball_polynomial import BallPolynomial
from soccer_core.field import DRIBBLER_REACH, DRIBBLER_WIDTH, ROBOT_RADIUS
from soccer_core.settings import setting
from strategy_node.weights import kicks, methods, positions, skills

ROBOT_TIMES = ("straight", "route", "four_stages")


@dataclass(frozen=True)
class RobotShape:
    """The size of our robots, for handling the ball and for walls. Obstacles are always as large as the rules allow."""

    radius: float = setting(ROBOT_RADIUS, "Radius of our robots", "m", (0.06, ROBOT_RADIUS))
    dribbler_reach: float = setting(DRIBBLER_REACH, "From a robot's centre to its flat front", "m", (0.04, 0.09))
    dribbler_width: float = setting(DRIBBLER_WIDTH, "Width of the dribbler", "m", (0.03, 0.12))


@dataclass
class StrategySettings:
    """Every parameter of the strategy node."""

    playbook: str = setting("default", "A built-in playbook's name, or the path of a Python file", fixed=True)
    interception: str = setting(
        "search",
        "ZJUNlict's search along the ball's path, or Triton's model-free rule",
        choices=("search", "geometric"),
    )
    pass_arrival_speed: float = setting(2.8, "How fast a flat pass reaches its receiver", "m/s", (0.5, 5.0))
    chips: bool = setting(True, "Whether our robots have chip kickers")
    dribble_acceleration: float = setting(1.0, "The most that the dribbler bears sideways", "m/s²", (0.2, 6.0))
    dribble_spin: float = setting(5.0, "The fastest turn round a held ball", "rad/s", (0.5, 15.0))
    glance: float = setting(
        0.7, "Share of its sideways speed that a ball keeps in a one-touch kick; refined in play", "", (0.0, 1.0)
    )

    action: kicks.ActionSettings = kicks.ActionSettings()
    shot: kicks.ShotSettings = kicks.ShotSettings()
    pass_: kicks.PassSettings = kicks.PassSettings()
    pass_map: kicks.PassMapSettings = kicks.PassMapSettings()
    dribble: kicks.DribbleSettings = kicks.DribbleSettings()
    clear: kicks.ClearSettings = kicks.ClearSettings()
    foe: kicks.FoeSettings = kicks.FoeSettings()

    chase: positions.ChaseSettings = positions.ChaseSettings()
    opening: positions.OpeningSettings = positions.OpeningSettings()
    defense: positions.DefenseSettings = positions.DefenseSettings()
    keeper: positions.KeeperSettings = positions.KeeperSettings()
    line_up: positions.LineUpSettings = positions.LineUpSettings()
    assignment: positions.AssignmentSettings = positions.AssignmentSettings()
    progress: positions.ProgressSettings = positions.ProgressSettings()

    approach: skills.ApproachSettings = skills.ApproachSettings()
    circle: skills.CircleSettings = skills.CircleSettings()
    kick: skills.KickSettings = skills.KickSettings()
    obstructed: skills.ObstructedSettings = skills.ObstructedSettings()
    ability: skills.AbilitySettings = skills.AbilitySettings()
    steal: skills.StealSettings = skills.StealSettings()
    search: skills.SearchSettings = skills.SearchSettings()
    placement: skills.PlacementSettings = skills.PlacementSettings()
    penalty: skills.PenaltySettings = skills.PenaltySettings()

    # The papers' methods beside our own, which docs/papers.md compares.
    robot_time: str = setting(
        "straight",
        "Times a drive along the straight line, along ZJUNlict's route with the turn, or by Triton's four stages",
        choices=ROBOT_TIMES,
    )
    ball_time: str = setting(
        "two_phase",
        "Times a flat pass by the ball model, or by Triton's polynomial",
        choices=("two_phase", "polynomial"),
    )
    marking: str = setting(
        "clamped", "Marks within limits on the distance, or in ZJUNlict's circle", choices=("clamped", "circle")
    )
    dynamic_kick: str = setting(
        "planner",
        "Leaves the run-up to a rolling ball to the planner, or drives RoboDragons' two velocity profiles",
        choices=("planner", "profiles"),
    )
    circle_and_pass: str = setting(
        "polar",
        "Circles the ball at a restart by controlling radius and angle, or by RoboDragons' steps",
        choices=("polar", "steps"),
    )
    route: methods.RouteSettings = methods.RouteSettings()
    four_stages: methods.FourStageSettings = methods.FourStageSettings()
    ball_polynomial: BallPolynomial = BallPolynomial()
    profiles: methods.ProfileKickSettings = methods.ProfileKickSettings()
    circle_steps: methods.CircleStepSettings = methods.CircleStepSettings()

    robot: RobotShape = RobotShape()
