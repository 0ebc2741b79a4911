"""Runs the C firmware and its motor model, which firmware/host/board.c builds into a shared library."""

import ctypes as c
import functools
import importlib.util
from pathlib import Path

from soccer_core.settings import BadInput
from soccer_wire.serial import WHEELS, Drive, Trigger

LIBRARY = "libsoccer_firmware.so"
PERIOD = 0.005  # s of one step, which is five control cycles and one report
MOTORS = 4
REPORT_SIZE = 69  # bytes

_Triple = c.c_float * 3


class HostInputs(c.Structure):
    """What the field does to the robot during one step: `soccer_host_inputs`."""

    _fields_ = (
        ("gyro", _Triple),
        ("acceleration", _Triple),
        ("compass", _Triple),
        ("battery", c.c_float),
        ("now", c.c_uint32),
        ("has_ball", c.c_bool),
        ("is_charger_blocked", c.c_bool),
    )


class HostOutputs(c.Structure):
    """What the robot does to the field: `soccer_host_outputs`."""

    _fields_ = (
        ("wheel_speeds", c.c_float * MOTORS),
        ("dribbler_torque", c.c_float),
        ("kick_power", c.c_float),
        ("chip", c.c_bool),
        ("report", c.c_uint8 * REPORT_SIZE),
    )


class LinkMotors(c.Structure):
    """The motors' order, in the serial protocol's units: `soccer_motors`."""

    _fields_ = (("wheels", c.c_int16 * WHEELS), ("dribbler_torque", c.c_int16), ("dribbler_voltage", c.c_int16))


class Firmware:
    """One copy of the firmware, just after reset. Raises BadInput if the library has not been built."""

    def __init__(self) -> None:
        self._library = _load()
        self._state = c.create_string_buffer(self._library.soccer_host_size())
        self._library.soccer_host_start(self._state)

    def receive(self, data: bytes) -> None:
        """Queues bytes from the Pi for the next step."""
        self._library.soccer_host_receive(self._state, data, c.c_size_t(len(data)))

    def step(self, inputs: HostInputs) -> HostOutputs:
        """Runs the firmware against its motor model for one PERIOD."""
        outputs = HostOutputs()
        self._library.soccer_host_step(self._state, c.byref(inputs), c.byref(outputs))
        return outputs

    def order(self, now: int) -> Drive:
        """Returns the wheel speeds, trigger and dribbler that it has been told to have at `now`, in µs of its clock."""
        trigger = c.c_uint8()
        motors = self._library.soccer_host_order(self._state, c.c_uint32(now), c.byref(trigger))
        return Drive(
            wheels=tuple(speed / 100 for speed in motors.wheels),
            trigger=Trigger(trigger.value),
            dribbler_torque=motors.dribbler_torque / 100_000,
            dribbler_voltage=motors.dribbler_voltage / 100,
        )


@functools.cache
def _load() -> c.CDLL:
    """Returns the library, which pip and colcon both install under the same prefix as the package of messages."""
    messages = importlib.util.find_spec("soccer")
    prefixes = Path(messages.origin).parents if messages and messages.origin else ()
    path = next(filter(Path.exists, (prefix / "lib" / LIBRARY for prefix in prefixes)), None)
    if path is None:
        raise BadInput(f"the virtual STM32 needs {LIBRARY}, which is not installed; run `make install` or colcon again")
    library = c.CDLL(str(path))
    library.soccer_host_size.restype, library.soccer_host_order.restype = c.c_size_t, LinkMotors
    return library
