"""The faults that a robot of the built-in simulator can be given."""

from enum import Enum

from soccer_core.settings import choose


class RobotFault(str, Enum):
    """One way in which a robot can be broken. docs/faults.md says what each does."""

    RADIO_DEAD = "radio_dead"
    RADIO_LOSSY = "radio_lossy"
    WHEELS_BLOCKED = "wheels_blocked"
    WHEEL_WEAK = "wheel_weak"
    KICKER_DEAD = "kicker_dead"
    KICKER_SLOW = "kicker_slow"
    NO_CHIP = "no_chip"
    DRIBBLER_DEAD = "dribbler_dead"
    SENSOR_STUCK_ON = "sensor_stuck_on"
    SENSOR_STUCK_OFF = "sensor_stuck_off"
    BATTERY_SAGGING = "battery_sagging"
    UNSEEN = "unseen"

    @classmethod
    def named(cls, name: str) -> "RobotFault":
        """Returns the fault of that name, in any letter case and with spaces or hyphens for _. Raises BadInput."""
        return cls(choose("_".join(name.replace("-", " ").split()), [each.value for each in cls], "fault"))
