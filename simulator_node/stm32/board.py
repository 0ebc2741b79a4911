"""One robot's electronics, between a serial line and a body on the built-in field."""

from random import Random

from simulator_node.faults import FULL_BATTERY
from simulator_node.stm32.firmware import MOTORS, PERIOD, Firmware, HostInputs
from simulator_node.truth import TrueRobot
from soccer_core.flight import GRAVITY, chip_speed
from soccer_core.geometry import clamp, polar, wrap
from soccer_core.orders import Command, Kick
from soccer_core.wheels import Kinematics, Wheels
from soccer_wire.serial import Drive, Triple

ROLLING_SLIP = (0.02, 0.06)  # share of a wheel's turning that does not move the robot; drawn for each wheel
FULL_KICK, FULL_CHIP = 8.0, 4.0  # m/s and m, at full power
FULL_GRIP = 0.012  # N·m of the dribbler, at which it pulls its hardest
EARTH_NORTH, EARTH_UP = 20.0, -44.0  # µT of the Earth's magnetic field

# Standard deviations. Noise is for one report, and includes the wheels' vibration.
GYRO_NOISE, GYRO_BIAS, GYRO_SCALE = 0.01, 0.02, 0.005
ACCELEROMETER_NOISE, ACCELEROMETER_BIAS = 0.4, 0.15
COMPASS_NOISE, COMPASS_BIAS = 1.0, 3.0
CLOCK_ERROR = 0.001

_ZEROS = (0.0, 0.0, 0.0)


class Board:
    """Gives the firmware noisy sensors and a drifting clock, and turns what its motors do into the body's motion.

    The field's own limit on acceleration makes the wheels skid, on top of their steady slip.
    """

    def __init__(self, id: int, random: Random) -> None:
        self.battery = FULL_BATTERY  # V with no load
        self._id, self._random = id, random
        self._firmware = Firmware()
        self._kinematics = Kinematics(Wheels())
        self._traction = [1 - random.uniform(*ROLLING_SLIP) for _ in range(MOTORS)]
        self._gyro_bias, self._accelerometer_bias, self._compass_bias = (
            self._noisy(_ZEROS, _ZEROS, deviation) for deviation in (GYRO_BIAS, ACCELEROMETER_BIAS, COMPASS_BIAS)
        )
        self._gyro_scale = random.gauss(1.0, GYRO_SCALE)
        self._clock, self._clock_rate = random.uniform(0, 2**32), random.gauss(1e6, 1e6 * CLOCK_ERROR)  # µs, µs/s

    @property
    def drive(self) -> Drive:
        """The wheel speeds, trigger and dribbler that the firmware has been told to have."""
        return self._firmware.order(int(self._clock))

    def receive(self, data: bytes) -> None:
        """Takes bytes from the Pi."""
        self._firmware.receive(data)

    def step(self, before: TrueRobot, after: TrueRobot) -> tuple[Command, bytes]:
        """Runs the firmware for the PERIOD in which the body went from `before` to `after`.

        Returns what its motors now ask of the body, and its report to the Pi.
        """
        self._clock += PERIOD * self._clock_rate
        inputs = HostInputs(*self._imu(before, after), self.battery, int(self._clock), after.has_ball)
        inputs.is_charger_blocked = not after.kicker_ready  # so the firmware is never ready before the body's kicker
        outputs = self._firmware.step(inputs)
        speeds = [speed * traction for speed, traction in zip(outputs.wheel_speeds, self._traction, strict=True)]
        kick = None
        if power := outputs.kick_power:
            kick = Kick(chip_speed(FULL_CHIP * power) if outputs.chip else FULL_KICK * power, outputs.chip, forced=True)
        dribble = clamp(outputs.dribbler_torque / FULL_GRIP, 0.0, 1.0)
        return Command(self._id, *self._kinematics.to_body(speeds), kick, dribble), bytes(outputs.report)

    def _imu(self, before: TrueRobot, after: TrueRobot) -> tuple[Triple, Triple, Triple]:
        """Returns the readings of gyro, accelerometer and magnetometer, as means over the last PERIOD."""
        turn = wrap(after.heading - before.heading)
        acceleration = ((after.velocity - before.velocity) / PERIOD).rotated(turn / 2 - after.heading)
        spin = self._gyro_scale * (before.spin + after.spin) / 2
        return (
            self._noisy((0.0, 0.0, spin), self._gyro_bias, GYRO_NOISE),
            self._noisy((*acceleration, GRAVITY), self._accelerometer_bias, ACCELEROMETER_NOISE),
            self._noisy((*polar(-after.heading, EARTH_NORTH), EARTH_UP), self._compass_bias, COMPASS_NOISE),
        )

    def _noisy(self, true: Triple, bias: Triple, deviation: float) -> Triple:
        x, y, z = (self._random.gauss(value + offset, deviation) for value, offset in zip(true, bias, strict=True))
        return x, y, z
