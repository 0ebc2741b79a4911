"""Checks of one robot's hardware and firmware, with no team and no network."""

from collections.abc import Callable, Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from robot_bridge_node.settings import RobotSettings
from soccer_core.flight import GRAVITY
from soccer_wire.serial import ENCODER_STEP, Drive, Fault, Report, Trigger, difference, fault_names

SPEED = 10.0  # rad/s
TOLERANCE = 0.2 * SPEED
SETTLING, MEASURING = 0.3, 0.2  # s
LONGEST_CHARGE = 10.0  # s
GRAVITY_TOLERANCE, GYRO_TOLERANCE = 1.0, 0.1  # m/s² and rad/s, of an IMU at rest

Hold = Callable[[Drive | None, float], list[Report]]  # sends a frame, or nothing, for so long; gives 2 reports or more


class Check(NamedTuple):
    """One line of a self-test."""

    passed: bool
    text: str


def check_wheels(hold: Hold, settings: RobotSettings) -> Iterator[Check]:
    """Checks a robot on a stand: its sensors at rest, one motor at a time, and last the STM32's watchdog."""
    yield from _at_rest(hold(Drive(), MEASURING))
    count = len(settings.wheels.angles)
    for index, angle in enumerate(settings.wheels.angles):
        for speed in (SPEED, -SPEED):
            wanted = tuple(speed if each == index else 0.0 for each in range(count))
            found = _settled_speeds(hold, Drive(wheels=wanted))[:count]
            followed = all(abs(a - b) < TOLERANCE for a, b in zip(wanted, found, strict=True))
            turning = " ".join(f"{each:+.1f}" for each in found)
            yield Check(followed, f"wheel {index} at {angle:g}°: asked {speed:+g} rad/s; the encoders say {turning}")

    motor = settings.dribbler
    idling = Drive(dribbler_torque=motor.torque / 2, dribbler_voltage=motor.top_speed / motor.speed_constant / 2)
    speed = hold(idling, SETTLING)[-1].dribbler_speed
    yield Check(speed > 0, f"dribbler: {speed:.0f} rad/s")

    hold(Drive(wheels=(SPEED,) * count), SETTLING)
    fastest = max(map(abs, _settled_speeds(hold, None)))
    yield Check(fastest < TOLERANCE, f"watchdog: {fastest:.1f} rad/s after {SETTLING:g} s of silence")


def check_kicker(hold: Hold, chip: bool, power: float) -> Iterator[Check]:
    """Checks that the kicker charges, fires exactly once, with or without a ball, and recharges."""
    before, _ = _charged(hold)
    if not before.kicker_ready:
        yield Check(False, f"kicker: not ready after {LONGEST_CHARGE:g} s, at {before.capacitor:.0f} V")
        return
    yield Check(
        True, f"kicker: ready at {before.capacitor:.0f} V; the sensor sees {'a' if before.has_ball else 'no'} ball"
    )
    reports = hold(Drive(trigger=Trigger.FORCED, chip=chip, shots=before.shots, power=power), MEASURING)
    shots, lowest = difference(reports[-1].shots, before.shots, 8), min(each.capacitor for each in reports)
    yield Check(
        shots == 1, f"{'chip' if chip else 'flat'} kick at power {power:g}: {shots} fired, down to {lowest:.0f} V"
    )
    after, waited = _charged(hold)
    yield Check(after.kicker_ready, f"recharge: {after.capacitor:.0f} V after {waited + MEASURING:.1f} s")


def wheel_speeds(reports: Sequence[Report]) -> list[float]:
    """Returns each wheel's mean speed from the first report to the last, in rad/s."""
    first, *_, last = reports
    elapsed = difference(last.clock, first.clock, 32) * 1e-6
    return [difference(*pair, 32) * ENCODER_STEP / elapsed for pair in zip(last.encoders, first.encoders, strict=True)]


def _at_rest(reports: list[Report]) -> Iterator[Check]:
    """Checks the fault bits, and the IMU if there is one."""
    last = reports[-1]
    yield Check(
        not last.faults & ~Fault.IMU.value, f"faults: {fault_names(last.faults) or 'none'}; {last.battery:.1f} V"
    )
    if not last.faults & Fault.IMU:
        up, spin = fmean(each.acceleration[2] for each in reports), fmean(each.gyro[2] for each in reports)
        is_sound = abs(up - GRAVITY) < GRAVITY_TOLERANCE and abs(spin) < GYRO_TOLERANCE
        yield Check(is_sound, f"IMU, upright: {up:+.2f} m/s² up, {spin:+.3f} rad/s")


def _settled_speeds(hold: Hold, drive: Drive | None) -> list[float]:
    hold(drive, SETTLING)
    return wheel_speeds(hold(drive, MEASURING))


def _charged(hold: Hold) -> tuple[Report, float]:
    """Waits until the kicker is ready or LONGEST_CHARGE is over, and returns the last report and the time taken."""
    waited = MEASURING
    while not (report := hold(Drive(), MEASURING)[-1]).kicker_ready and waited < LONGEST_CHARGE:
        waited += MEASURING
    return report, waited
