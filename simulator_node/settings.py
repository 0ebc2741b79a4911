"""What the built-in field is like. The defaults are the `realistic` preset."""

from dataclasses import dataclass, field

from simulator_node.fault_settings import FaultSettings
from soccer_core.addresses import (
    BLUE_PORT,
    CONTROL_PORT,
    PORTS,
    REFEREE_GROUP,
    REFEREE_PORT,
    SIMULATED_VISION_PORT,
    VISION_GROUP,
    YELLOW_PORT,
)
from soccer_core.field import DIVISIONS
from soccer_core.settings import choose, setting

SHARE = (0.0, 1.0)


@dataclass(frozen=True)
class Vision:
    """The overhead cameras."""

    cameras: int = setting(2, "Number of overhead cameras", "", (1, 8), fixed=True)
    rate: float = setting(60.0, "Frames from each camera", "Hz", (20.0, 240.0), fixed=True)
    rate_spread: float = setting(0.002, "Share by which the cameras' rates differ", "", (0.0, 0.6), fixed=True)
    clock_spread: float = setting(0.0, "How far the cameras' clocks differ", "s", (0.0, 1e6), fixed=True)
    height: float = setting(4.0, "Height of the cameras", "m", (2.5, 12.0), fixed=True)
    overlap: float = setting(1.0, "Width of the strip that two cameras share", "m", (0.0, 4.0), fixed=True)
    offset: float = setting(0.02, "Calibration shift of each camera's positions", "m", (0.0, 0.2), fixed=True)
    stretch: float = setting(0.0, "Calibration error in each camera's scale", "", (0.0, 0.05), fixed=True)
    mount_error: float = setting(0.05, "Error in each camera's published position", "m", (0.0, 1.0), fixed=True)
    delay: float = setting(0.035, "From capturing a frame to its arrival", "s", (0.0, 0.5))
    jitter: float = setting(0.0005, "Mean extra delay of a frame", "s", (0.0, 0.1))
    ball_noise: float = setting(0.0014, "Noise in the ball's position", "m", (0.0, 0.1))
    robot_noise: float = setting(0.0013, "Noise in a robot's position", "m", (0.0, 0.1))
    heading_noise: float = setting(0.01, "Noise in a robot's heading", "rad", (0.0, 1.0))
    lost_pictures: float = setting(0.0, "Share of whole frames that never arrive", "", SHARE)
    missed_balls: float = setting(0.05, "Share of frames that miss the ball", "", SHARE)
    missed_robots: float = setting(0.02, "Share of frames that miss a given robot", "", SHARE)
    dribbler_ghosts: float = setting(0.05, "False balls on each robot's dribbler", "1/s", (0.0, 10.0))
    field_ghosts: float = setting(0.05, "Short-lived false balls anywhere, for each camera", "1/s", (0.0, 10.0))
    occlusion: bool = setting(True, "Robots hide the ball from a camera")
    stamp_noise: float = setting(0.0008, "Noise in the time stamps; each camera has 1/3 to 5/3 of it", "s", (0.0, 0.01))
    shutter_noise: float = setting(0.0003, "Likewise, in when frames are taken, unseen by the stamps", "s", (0.0, 0.01))
    repeated_frames: float = setting(0.001, "Share of frames that show the last image again", "", SHARE)
    lens_error: float = setting(0.005, "Distortion left at the corner of a camera's view", "m", (0.0, 0.2), fixed=True)
    height_error: float = setting(0.02, "Share by which each published height is wrong", "", (0.0, 0.5), fixed=True)
    outliers: float = setting(0.005, "Share of detections with six times the noise", "", SHARE)
    exposure: float = setting(0.002, "Exposure time, which blurs a fast ball", "s", (0.0, 0.03))
    swapped_ids: float = setting(0.02, "Brief swaps of two team-mates' ids, for each camera", "1/s", (0.0, 10.0))


@dataclass(frozen=True)
class RadioLink:
    """The link between a team and its robots."""

    delay: float = setting(0.003, "From sending a command to the robot acting on it", "s", (0.0, 0.5))
    lost_commands: float = setting(0.03, "Share of commands that never reach a robot", "", SHARE)
    lost_replies: float = setting(0.1, "Share of replies that never reach the team", "", SHARE)


Radio = RadioLink  # its name in the first release


@dataclass(frozen=True)
class Chassis:
    """Every robot's drive, dribbler and kicker."""

    speed: float = setting(4.0, "Top speed", "m/s", (0.1, 8.0))
    acceleration: float = setting(4.5, "Greatest acceleration, also when braking", "m/s²", (0.1, 20.0))
    spin: float = setting(15.0, "Top turning rate", "rad/s", (0.1, 60.0))
    spin_acceleration: float = setting(50.0, "Greatest change of turning rate", "rad/s²", (0.1, 500.0))
    lag: float = setting(0.01, "Time constant of the wheels' speed control", "s", (0.0, 0.5))
    drive_error: float = setting(0.01, "Share by which each robot drives too fast or slow", "", (0.0, 0.2))
    grip: float = setting(2.4, "Greatest pull of the dribbler on the ball", "m/s²", (0.0, 100.0))
    side_grip: float = setting(1.4, "Greatest sideways push of the dribbler on the ball", "m/s²", (0.0, 100.0))
    roller_speed: float = setting(1.0, "Fastest that the dribbler draws the ball backward", "m/s", (0.0, 10.0))
    cushion: float = setting(0.095, "Share of its speed at which a ball rebounds from the dribbler", "", SHARE)
    kick_speed: float = setting(8.0, "Hardest kick", "m/s", (0.1, 15.0))
    kick_speed_error: float = setting(0.02, "Noise in a kick's speed, as a share of it", "", (0.0, 0.3))
    kick_angle_error: float = setting(0.01, "Noise in a kick's direction", "rad", (0.0, 0.5))
    carry: float = setting(0.7, "Share of its sideways speed that a kicked ball keeps", "", SHARE)
    recharge: float = setting(1.5, "Time to recharge after the hardest kick", "s", (0.0, 10.0))
    kick_spin: float = setting(0.8, "Share of its spin that a ball keeps when it is kicked as it comes", "", SHARE)


@dataclass(frozen=True)
class Carpet:
    """How the ball really moves."""

    slide: float = setting(3.4, "Deceleration while the ball slides", "m/s²", (0.1, 50.0))
    roll: float = setting(0.32, "Deceleration while the ball rolls", "m/s²", (0.02, 5.0))
    roll_share: float = setting(0.68, "Share of a kick's speed at which rolling begins", "", (0.3, 0.9))
    bounce: float = setting(0.52, "Share of vertical speed kept at each bounce", "", (0.0, 0.9))
    model_error: float = setting(0.1, "Share by which the published ball model is wrong", "", (0.0, 0.5), fixed=True)
    published: bool = setting(True, "The geometry carries a ball model", fixed=True)
    patchiness: float = setting(0.04, "Share by which friction varies from place to place", "", (0.0, 0.5))
    grain: float = setting(0.03, "Share by which friction varies with the ball's direction", "", (0.0, 0.4))
    wall_bounce: float = setting(0.5, "Share of its speed into a wall with which the ball leaves", "", SHARE)
    wall_spin: float = setting(0.3, "Share of its spin toward a wall that it keeps, and that then brakes it", "", SHARE)
    wall_grip: float = setting(0.03, "Coefficient of friction between ball and wall", "", SHARE)


_SOUND = FaultSettings()
PRESETS = {
    "ideal": (
        Vision(
            cameras=1, rate_spread=0.0, offset=0.0, mount_error=0.0, delay=0.0, jitter=0.0,
            ball_noise=0.0, robot_noise=0.0, heading_noise=0.0, missed_balls=0.0, missed_robots=0.0,
            dribbler_ghosts=0.0, field_ghosts=0.0, occlusion=False, stamp_noise=0.0, shutter_noise=0.0,
            repeated_frames=0.0, lens_error=0.0, height_error=0.0, outliers=0.0, exposure=0.0, swapped_ids=0.0,
        ),
        RadioLink(delay=0.0, lost_commands=0.0, lost_replies=0.0),
        Chassis(lag=0.0, drive_error=0.0, kick_speed_error=0.0, kick_angle_error=0.0),
        Carpet(model_error=0.0, patchiness=0.0, grain=0.0, wall_grip=0.0),
        _SOUND,
    ),
    "realistic": (Vision(), RadioLink(), Chassis(), Carpet(), _SOUND),
    "harsh": (
        Vision(
            cameras=4, rate=65.0, rate_spread=0.538, clock_spread=1000.0, offset=0.03, stretch=0.003, mount_error=0.1,
            delay=0.06, jitter=0.003, ball_noise=0.003, robot_noise=0.003, heading_noise=0.025,
            lost_pictures=0.03, missed_balls=0.15, missed_robots=0.06, dribbler_ghosts=0.3, field_ghosts=0.3,
            stamp_noise=0.0026, shutter_noise=0.0015, repeated_frames=0.01, lens_error=0.04, height_error=0.1,
            outliers=0.03, exposure=0.008, swapped_ids=0.2,
        ),
        RadioLink(delay=0.015, lost_commands=0.1, lost_replies=0.25),
        Chassis(
            acceleration=4.0, lag=0.025, drive_error=0.04, grip=2.0, side_grip=1.2, cushion=0.115, carry=0.9,
            kick_speed_error=0.05, kick_angle_error=0.025,
        ),
        Carpet(
            slide=4.2, roll=0.45, roll_share=0.63, bounce=0.45, published=False, patchiness=0.2, grain=0.12,
            wall_bounce=0.7, wall_spin=0.5, wall_grip=0.1,
        ),
        _SOUND,
    ),
    "tournament": (Vision(), RadioLink(), Chassis(), Carpet(), FaultSettings(rate=0.5)),
}  # fmt: skip
_GROUPS = ("vision", "radio", "chassis", "carpet", "faults")
_FROM_PRESET = (Vision(), RadioLink(), Chassis(), Carpet(), FaultSettings())


@dataclass
class SimulatorSettings:
    """The settings of the built-in field.

    A group that is not given comes from the preset: `SimulatorSettings(preset="harsh", radio=RadioLink())`.
    """

    preset: str = setting("realistic", "Starting values of the dotted names below", choices=PRESETS, fixed=True)
    division: str = setting("B", "The field, and the number of robots", choices=DIVISIONS, fixed=True)
    seed: int = setting(0, "Draws the noise, and the referee's coin tosses", "", (0, 2**31 - 1), fixed=True)
    duration: float = setting(600.0, "Playing time of both halves together", "s", (0.0, 86400.0), fixed=True)
    shootout: bool = setting(False, "A drawn match goes to a shoot-out")
    placement: bool = setting(True, "Teams place the ball; if not, the referee does so at once")
    vision: Vision = _FROM_PRESET[0]
    radio: RadioLink = _FROM_PRESET[1]
    chassis: Chassis = _FROM_PRESET[2]
    carpet: Carpet = _FROM_PRESET[3]
    faults: FaultSettings = field(default=_FROM_PRESET[4], kw_only=True)

    def __post_init__(self) -> None:
        self.preset = choose(self.preset, PRESETS, "preset")
        self.division = choose(self.division, DIVISIONS, "division")
        for name, unset, preset in zip(_GROUPS, _FROM_PRESET, PRESETS[self.preset], strict=True):
            if getattr(self, name) is unset:
                setattr(self, name, preset)


@dataclass
class SimulatorNodeSettings(SimulatorSettings):
    """The settings of the live field, which adds its network links. They are all on loopback."""

    vision_address: str = setting(VISION_GROUP, "Where vision goes: a multicast group, or 127.0.0.1", fixed=True)
    vision_port: int = setting(SIMULATED_VISION_PORT, "Port for vision", "", PORTS, fixed=True)
    referee_address: str = setting(REFEREE_GROUP, "Where referee packets go: a group, or 127.0.0.1", fixed=True)
    referee_port: int = setting(REFEREE_PORT, "Port for the referee's packets", "", PORTS, fixed=True)
    control_port: int = setting(CONTROL_PORT, "Port for teleports and pauses", "", PORTS, fixed=True)
    blue_port: int = setting(BLUE_PORT, "Port for blue's commands", "", PORTS, fixed=True)
    yellow_port: int = setting(YELLOW_PORT, "Port for yellow's commands", "", PORTS, fixed=True)
    serial_folder: str = setting("", "Give one team virtual STM32s, with robot 3's port at FOLDER/3", fixed=True)
    serial_color: str = setting("blue", "The team that has them", choices=("blue", "yellow"), fixed=True)
    cameras: str = setting("", "Publish the view of these robots of that team, as in `0,3`", fixed=True)
    autoref: bool = setting(True, "Referee the match; if not, send no referee packets", fixed=True)
    wait_for: str = setting(
        "both", "The match starts when these teams send commands", choices=("both", "blue", "yellow", "none")
    )
    team_port: int = setting(0, "The auto-referee's TCP port for teams; 0 is none", "", (0, 65535), fixed=True)
