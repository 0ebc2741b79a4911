"""One robot's electronics, between a serial line and a body on the built-in field."""

import math
from random import Random

from simulator_node.stm32.firmware import Firmware
from simulator_node.stm32.motors import DribblerMotor, WheelMotor
from simulator_node.truth import TrueRobot
from soccer_core.flight import GRAVITY, chip_speed
from soccer_core.geometry import polar, wrap
from soccer_core.orders import Command, Kick
from soccer_core.wheels import Kinematics, Wheels
from soccer_wire.serial import ENCODER_STEP, Drive, Report, Trigger, Triple

PERIOD = 0.005  # between reports

ROLLING_SLIP = (0.02, 0.06)  # share of a wheel's turning that the carpet swallows; drawn for each wheel
FULL_KICK, FULL_CHIP = 8.0, 4.0  # m/s and m
BATTERY, BATTERY_SAG = 16.4, 0.3  # V, and V lost for each motor at full duty
CAPACITOR, CHARGE_LAG = 200.0, 0.4

# Standard deviations. Noise is for one report, and includes the wheels' rattle.
GYRO_NOISE, GYRO_BIAS, GYRO_SCALE = 0.01, 0.02, 0.005
ACCELEROMETER_NOISE, ACCELEROMETER_BIAS = 0.4, 0.15
COMPASS_NOISE, COMPASS_BIAS = 1.0, 3.0
CLOCK_ERROR = 0.001
EARTH_NORTH, EARTH_UP = 20.0, -44.0  # µT


class Board:
    """The field's own limit on acceleration makes the wheels skid, on top of their steady slip."""

    def __init__(self, id: int, random: Random) -> None:
        self._id, self._random = id, random
        self._firmware = Firmware()
        self._kinematics = Kinematics(Wheels())
        self._motors = [WheelMotor() for _ in range(self._kinematics.count)]
        self._traction = [1 - random.uniform(*ROLLING_SLIP) for _ in self._motors]
        self._dribbler = DribblerMotor()
        self._gyro_bias, self._accelerometer_bias, self._compass_bias = (
            self._noisy((0.0, 0.0, 0.0), (0.0, 0.0, 0.0), spread)
            for spread in (GYRO_BIAS, ACCELEROMETER_BIAS, COMPASS_BIAS)
        )
        self._gyro_scale = random.gauss(1.0, GYRO_SCALE)
        self._clock, self._clock_rate = random.uniform(0, 2**32), random.gauss(1e6, 1e6 * CLOCK_ERROR)
        self._capacitor = CAPACITOR
        self._armed = 0.0  # the power that the body's kicker was last set to

    @property
    def drive(self) -> Drive:
        """The order that it is following."""
        return self._firmware.drive(int(self._clock))

    def receive(self, data: bytes) -> None:
        self._firmware.receive(data, int(self._clock))

    def act(self, body: TrueRobot, dt: float) -> Command:
        """Runs the motors for the coming `dt`, and returns what they ask of the body."""
        drive = self.drive
        speeds = []
        for motor, wanted, traction in zip(self._motors, drive.wheels, self._traction, strict=False):
            before = motor.angle
            motor.run(wanted, dt)
            speeds.append((motor.angle - before) / dt * traction)
        self._armed = drive.power if drive.trigger and body.kicker_ready else 0.0
        speed = chip_speed(FULL_CHIP * drive.power) if drive.chip else FULL_KICK * drive.power
        kick = Kick(speed, drive.chip, drive.trigger is Trigger.FORCED) if self._armed else None
        pull = self._dribbler.run(drive.dribbler_voltage, body.has_ball, dt)
        return Command(self._id, *self._kinematics.to_body(speeds), kick, pull)

    def sense(self, before: TrueRobot, after: TrueRobot, dt: float) -> bytes:
        """Lets the board's clock run for the `dt` that has just passed, and returns its report."""
        self._clock += dt * self._clock_rate
        self._capacitor += (CAPACITOR - self._capacitor) * dt / (dt + CHARGE_LAG)
        if self._armed and not after.kicker_ready:
            self._firmware.count_shot()
            self._capacitor *= math.sqrt(1 - self._armed)
        turn = wrap(after.heading - before.heading)
        felt = ((after.velocity - before.velocity) / dt).rotated(turn / 2 - after.heading)
        spin = self._gyro_scale * (before.spin + after.spin) / 2
        sensors = Report(
            has_ball=after.has_ball,
            kicker_ready=after.kicker_ready,
            encoders=tuple(round(motor.angle / ENCODER_STEP) for motor in self._motors),
            gyro=self._noisy((0.0, 0.0, spin), self._gyro_bias, GYRO_NOISE),
            acceleration=self._noisy((*felt, GRAVITY), self._accelerometer_bias, ACCELEROMETER_NOISE),
            compass=self._noisy((*polar(-after.heading, EARTH_NORTH), EARTH_UP), self._compass_bias, COMPASS_NOISE),
            dribbler_speed=self._dribbler.speed * self._random.gauss(1.0, 0.02),
            battery=BATTERY - BATTERY_SAG * sum(abs(motor.duty) for motor in self._motors),
            capacitor=self._capacitor,
        )
        return self._firmware.report(sensors, int(self._clock))

    def _noisy(self, true: Triple, bias: Triple, spread: float) -> Triple:
        gauss = self._random.gauss
        return gauss(true[0] + bias[0], spread), gauss(true[1] + bias[1], spread), gauss(true[2] + bias[2], spread)
