"""What the planner is asked for one robot, and what it remembers of that robot from cycle to cycle."""

from planner_node.trajectory import Goal, Maneuver, Trajectory
from soccer_core.jit import kernel


class DriveRequest:
    """A robot, its intent and its limits, in the form that kernels read."""

    id: int
    position: complex
    velocity: complex
    heading: float
    spin: float
    target: complex
    target_velocity: complex
    target_heading: float
    target_spin: float
    max_speed: float
    avoid_ball: float
    dribble: float
    has_target: bool
    has_heading: bool
    plays_ball: bool
    has_ball: bool
    is_keeper: bool
    speed_limit: float  # by the rules and the robots' limits
    acceleration: float


class Choice:
    """A maneuver and what it costs, in seconds."""

    via: complex
    hold: float
    place: complex
    velocity: complex
    lead: float
    risk: float
    charge: float  # for what is left undone; zero if the maneuver reaches the goal
    cost: float  # time + risk + charge


class DriverState:
    """All that is known of one robot's driving."""

    request: DriveRequest
    velocity: complex  # as last commanded, over the ground
    spin: float  # as last commanded
    speed: float  # of the last command, which no measurement changes
    wanted_velocity: complex  # what the next command should be, were there no limit on acceleration
    trajectory: Trajectory  # the one that it follows
    destination: complex  # where it will come to rest
    follows_intent: bool  # False if that is nonsense, or while the robot leaves a zone that has caught it
    obstacle: int  # what holds it back, or NOTHING
    last_target: complex  # NOWHERE if the last intent had none
    target_pace: float  # the share of the intent's velocity at which its target itself moves
    tactic: int  # against a marker
    side: float  # on which it sidesteps: 1 is the left, and -1 the right
    stalled_for: float  # s that it has been marked since it last made progress
    progress: float  # m toward its goal in that time
    direct: Choice  # straight to the goal
    detour: Choice
    has_detour: bool
    waited: float  # s since it began to stand on a detour; zero if it does not wait
    since_search: float  # s
    searched_goal: complex  # the goal's place at the last search
    accepted_risk: float  # that of the best detour that it found


@kernel
def maneuver_of(choice: Choice) -> Maneuver:
    """Returns the maneuver that a choice holds."""
    return Maneuver(choice.via, choice.hold, Goal(choice.place, choice.velocity, choice.lead))


@kernel
def keep(choice: Choice, maneuver: Maneuver, time: float, risk: float, charge: float) -> None:
    """Stores a maneuver and its cost in `choice`."""
    choice.via, choice.hold, (choice.place, choice.velocity, choice.lead) = maneuver
    choice.risk, choice.charge, choice.cost = risk, charge, time + risk + charge
