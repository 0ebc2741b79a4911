"""Settings of the bridge on a Pi, and of the bridge to a radio."""

from dataclasses import dataclass

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.settings import BadInput, setting
from soccer_core.wheels import Wheels


@dataclass(frozen=True)
class Kicker:
    """The kicker's calibration: its power, from 0 to 1, is a + b x + c x². `soccer calibrate` fits a, b and c."""

    flat: tuple[float, ...] = setting((0.0, 0.125, 0.0), "a, b and c, where x is a flat kick's speed in m/s")
    chip: tuple[float, ...] = setting((0.0, 0.25, 0.0), "a, b and c, where x is a chip's first hop in m")

    def __post_init__(self) -> None:
        for name, curve in (("flat", self.flat), ("chip", self.chip)):
            if len(curve) != 3 or max(map(abs, curve)) > 100:
                raise BadInput(f"kicker.{name} must be three numbers under 100, as `soccer calibrate` prints them")


@dataclass(frozen=True)
class DribblerMotor:
    """Figures from the motor's data sheet, and how hard to drive it."""

    torque: float = setting(0.012, "Torque when asked to dribble at full strength", "N·m", (0.0, 0.3))
    top_speed: float = setting(1200.0, "Speed at which it runs with no ball", "rad/s", (0.0, 10000.0))
    torque_constant: float = setting(0.008, "Torque for each ampere", "N·m/A", (0.0005, 0.5))
    speed_constant: float = setting(125.0, "Speed for each volt, with no load", "rad/s/V", (2.0, 2000.0))
    resistance: float = setting(1.2, "Resistance between the terminals", "Ω", (0.01, 100.0))


@dataclass(frozen=True)
class TelemetrySettings:
    """The log of each cycle's command and telemetry."""

    folder: str = setting("", "Where to log each cycle as CSV; empty keeps no log", fixed=True)
    budget: float = setting(500.0, "Disk space for that log; the oldest part is deleted", "MB", (0.1, 1e6), fixed=True)


@dataclass
class RobotSettings:
    """One robot's bridge to its STM32."""

    id: int = setting(0, "The number of this robot's vision pattern", "", (0, MAX_ROBOT_ID), fixed=True)
    port: str = setting("", "The STM32's serial port, or udp://HOST:PORT; empty finds USB device 0483:5740", fixed=True)
    baud: int = setting(460800, "Speed of a UART; USB ignores it", "bit/s", (115200, 4000000), fixed=True)
    wheel_lag: float = setting(0.01, "Time that the wheels take to follow an order", "s", (0.0, 0.1))
    compass: bool = setting(False, "Trust the magnetometer, which nearby motors usually spoil")
    wheels: Wheels = Wheels()
    kicker: Kicker = Kicker()
    dribbler: DribblerMotor = DribblerMotor()
    link: str = setting("", "A Python file with a link of your own; empty speaks the serial protocol", fixed=True)
    telemetry: TelemetrySettings = TelemetrySettings()


@dataclass
class RadioSettings:
    """The whole team's bridge to a base station."""

    port: str = setting("", "A serial port, or udp://HOST:PORT; empty finds USB device 0483:5740", fixed=True)
    baud: int = setting(115200, "Speed of the port", "bit/s", (9600, 4000000), fixed=True)
    format: str = setting(
        "zjunlict", "Whose packet to send", choices=("zjunlict", "robodragons", "robodragons_hamming"), fixed=True
    )
    kicker: Kicker = Kicker()
    link: str = setting("", "A Python file with a link of your own; empty sends `format`", fixed=True)
