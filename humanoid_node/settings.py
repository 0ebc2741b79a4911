"""The humanoid's parameters."""

from dataclasses import dataclass

from soccer_core.addresses import CONTROL_PORT, PORTS
from soccer_core.settings import setting, weight

MAX_PLAYERS = 4


@dataclass(frozen=True)
class StepLimits:
    """Holds the limits of a step, as in UPennalizers figure 3."""

    forward: float = weight(0.05, "Longest step forward", "m", (0.001, 0.1))
    backward: float = weight(0.04, "Longest step backward", "m", (0.001, 0.1))
    sideways: float = weight(0.02, "Greatest advance sideways in a step", "m", (0.001, 0.05))
    turn: float = weight(0.4, "Greatest turn in a step", "rad", (0.001, 0.6))
    change: float = weight(0.02, "By how much a step's length may differ from the last one's", "m", (0.001, 0.1))
    turn_change: float = weight(0.15, "Likewise its turn", "rad", (0.01, 0.6))
    widest_stance: float = weight(0.2, "Greatest distance between the ankles, sideways", "m", (0.1, 0.25))
    widest_angle: float = weight(0.698, "Greatest angle between the feet", "rad", (0.0, 1.0))


@dataclass(frozen=True)
class WalkSettings:
    """Holds the shape of the gait, for which the paper gives no numbers."""

    step_time: float = weight(0.25, "Duration of a step", "s", (0.15, 1.0))
    zmp_time: float = weight(
        0.165, "The pendulum's time constant, √(height of the centre of mass / g)", "s", (0.1, 0.3)
    )
    double_support: float = weight(0.1, "Share of a step, at each end, with both feet down", "", (0.01, 0.4))
    torso_height: float = weight(0.311, "Height of the torso's origin", "m", (0.26, 0.325))
    torso_forward: float = weight(0.015, "How far the torso is ahead of the ankles", "m", (-0.03, 0.05))
    zmp_outward: float = weight(0.003, "How far outside the ankle the reference ZMP lies", "m", (-0.03, 0.08))
    foot_lift: float = weight(0.015, "Height to which the swing foot rises", "m", (0.0, 0.04))
    swing_alpha: float = weight(2.0, "α of the foot's trajectory φ^α + β φ (1 − φ)", "", (1.0, 4.0))
    swing_beta: float = weight(1.0, "Its β", "", (0.0, 2.0))
    swing_easing: float = weight(0.7, "How gently the swing starts and ends")
    leg_share: float = weight(0.23, "Share of the robot's mass that moves with the feet", "", (0.0, 0.5))
    limits: StepLimits = StepLimits()


@dataclass(frozen=True)
class PdGains:
    """Holds the gains from one of the torso's angles to one joint."""

    p: float = weight(0.0, "Correction for each radian of tilt", "", (-2.0, 2.0))
    d: float = weight(0.0, "Correction for each rad/s of its rate", "s", (-0.5, 0.5))


@dataclass(frozen=True)
class BalanceSettings:
    """Holds the gains and the thresholds of the feedback from the IMU."""

    enabled: bool = setting(True, "Correct the joints by the IMU, and stop walking while the torso leans")
    roll_to_ankle: PdGains = PdGains(0.3, 0.07)
    pitch_to_ankle: PdGains = PdGains(0.2, 0.05)
    pitch_to_knee: PdGains = PdGains(0.05, 0.005)
    pitch_to_hip: PdGains = PdGains(0.05, 0.003)
    max_correction: float = weight(0.3, "Greatest correction of a joint", "rad")
    smoothing: float = weight(0.7, "Weight of each new reading of gyro and soles in their moving averages")
    stop_tilt: float = weight(0.2, "The walk stops beyond this tilt", "rad")


@dataclass
class MotionSettings:
    """Holds all that shapes how a humanoid moves."""

    walk: WalkSettings = WalkSettings()
    balance: BalanceSettings = BalanceSettings()
    fall_tilt: float = weight(0.8, "Beyond this tilt the robot is falling", "rad", (0.3, 1.4))
    rest_time: float = weight(0.6, "How long it lies still before it gets up", "s", (0.1, 5.0))
    slowness: float = weight(1.7, "The slow way of getting up takes so many times as long", "", (1.0, 3.0))
    command_timeout: float = setting(0.5, "Without a command for this long, it stands", "s", (0.05, 5.0))


@dataclass(frozen=True)
class HeadSettings:
    """Holds the timing and the angles of the head's state machine. A pitch is the camera's, below the horizon."""

    speed: float = weight(3.0, "Top speed of the head", "rad/s", (0.5, 7.0))
    scan_speed: float = weight(1.8, "Its speed while it scans or sweeps", "rad/s", (0.2, 5.0))
    scan_yaw: float = weight(1.1, "How far it then turns to each side", "rad", (0.0, 2.0))
    far_pitch: float = weight(0.3, "Pitch at which it sees the goals and a far ball", "rad")
    near_pitch: float = weight(0.95, "Pitch at which it sees a near ball", "rad", (0.0, 1.2))
    ball_timeout: float = weight(1.0, "It scans when the ball has been unseen for this long", "s", (0.2, 10.0))
    track_time: float = weight(3.0, "It tracks the ball for this long between looks at the goal", "s", (0.5, 60.0))
    look_time: float = weight(0.9, "Duration of a look at the goal", "s", (0.0, 5.0))
    near_ball: float = weight(0.22, "It never looks away from a ball that is nearer than this", "m")


@dataclass
class HumanoidSettings(MotionSettings):
    """Holds the parameters of the simulated humanoids and their field."""

    players: int = setting(2, "Number of humanoids", "", (1, MAX_PLAYERS), fixed=True)
    seed: int = setting(
        0, "Chooses the hall, the carpet's friction and the sensors' errors", "", (0, 2**31 - 1), fixed=True
    )
    color: str = setting("blue", "Their colour", choices=("blue", "yellow"), fixed=True)
    control_port: int = setting(CONTROL_PORT, "The port for teleports, on loopback", "", PORTS, fixed=True)
    head: HeadSettings = HeadSettings()


@dataclass
class BehaviorSettings:
    """Holds the parameters of the body's state machine and of the roles."""

    speed: float = weight(0.2, "Walking speed", "m/s", (0.01, 0.5))
    spin: float = weight(1.0, "Top turning rate", "rad/s", (0.1, 2.0))
    gain: float = weight(1.3, "Speed for each metre, and turning rate for each radian, still to go", "1/s", (0.1, 5.0))
    ball_timeout: float = weight(4.0, "The ball is lost when it has been unseen for this long", "s", (0.5, 30.0))
    search_spin: float = weight(0.6, "Turning rate in a search", "rad/s", (0.1, 2.0))
    search_time: float = weight(12.0, "After searching for this long, it walks toward the centre", "s", (1.0, 60.0))
    centre_time: float = weight(8.0, "It walks that way for this long before it searches again", "s", (1.0, 60.0))
    orbit_radius: float = weight(0.27, "Distance at which it walks round the ball", "m", (0.15, 1.0))
    orbit_margin: float = weight(0.1, "The orbit begins this far outside that, and ends twice as far", "m")
    orbit_speed: float = weight(0.07, "Sideways speed in the orbit", "m/s")
    approach_angle: float = weight(0.35, "The approach begins this near the line of the shot", "rad")
    kick_distance: float = weight(0.16, "Where the ball should lie for a kick, before the ankles", "m")
    kick_tolerance: float = weight(0.02, "By how much it may miss that place, each way", "m")
    aim_tolerance: float = weight(0.07, "By how much the heading may miss the goal's middle", "rad")
    settle_time: float = weight(0.9, "It stands for this long before it checks again and kicks", "s", (0.0, 5.0))
    arrival_distance: float = weight(0.15, "It has reached its position within this distance", "m")
    facing_angle: float = weight(0.3, "There it stands still if it faces the ball this well", "rad")
    clearance: float = weight(0.5, "It steps aside for a team-mate that is nearer than this", "m", (0.0, 2.0))
    defender_share: float = weight(0.4, "The defender stands at this share of the way from our goal to the ball")
    supporter_distance: float = weight(1.2, "The supporter stays this far behind the ball", "m", (0.5, 4.0))
    keeper_distance: float = weight(0.4, "The goalie stands this far from the goal's middle", "m")
    confirmations: int = setting(4, "Images in a row that must show the ball before the team goes by it", "", (1, 20))
    same_ball: float = weight(0.4, "Two of them show the same ball if its places are this near", "m", (0.05, 2.0))
    ball_hold_time: float = weight(2.5, "The team keeps to its ball until it is unseen for this long", "s", (0.0, 10.0))
    fallen_penalty: float = weight(10.0, "Added to the arrival time of a fallen robot", "s", (0.0, 60.0))
    unseen_penalty: float = weight(4.0, "Added to that of one that has lost the ball", "s", (0.0, 60.0))
    attacker_bonus: float = weight(2.0, "Taken from the attacker's, so that roles hold", "s", (0.0, 60.0))
    fix_timeout: float = setting(1.0, "A robot whose camera is silent for this long stands", "s", (0.2, 10.0))
