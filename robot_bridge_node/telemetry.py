"""Logs each cycle's command and telemetry on the Pi, as CSV files within a disk budget (MRL 2020's future work)."""

import queue
import re
import threading
import time
from pathlib import Path

from robot_bridge_node.settings import TelemetrySettings
from soccer_core.files import writing
from soccer_core.orders import Command
from soccer_wire.serial import ENCODER_STEP, WHEELS, Drive, Report, difference

FILES = 10  # share the budget, so that deleting the oldest loses only a tenth of the log
WRITE_PERIOD = 1.0  # s, which is the most that a power cut loses
BACKLOG = 3000  # cycles that may wait for a slow disk; any more are dropped

_COMMAND_COLUMNS = [
    *("time", "forward", "left", "spin", "kick_speed", "dribble"),
    *(f"wheel_{index}" for index in range(WHEELS)),
    *("trigger", "chip", "power", "dribbler_voltage"),
]
_REPORT_COLUMNS = [
    *("clock", "shots", "has_ball", "kicker_ready", "faults"),
    *(f"angle_{index}" for index in range(WHEELS)),
    *(f"{sensor}_{axis}" for sensor in ("gyro", "acceleration", "compass") for axis in "xyz"),
    *("dribbler_speed", "battery", "capacitor"),
]
_HEADER = (",".join(_COMMAND_COLUMNS + _REPORT_COLUMNS) + "\n").encode()


class TelemetryLog:
    """Writes robot-ID-NUMBER.csv files, and deletes the oldest of them to stay within the budget.

    A thread of its own does the writing, so that a slow SD card never delays a command. Raises BadInput for a folder
    that cannot be made.
    """

    def __init__(self, settings: TelemetrySettings, id: int) -> None:
        self.problem = ""  # why rows are being lost
        self._folder, self._prefix = Path(settings.folder).expanduser(), f"robot-{id}-"
        self._budget = round(settings.budget * 1e6)
        with writing(self._folder):
            self._folder.mkdir(parents=True, exist_ok=True)
        self._path: Path | None = None
        self._room = 0  # bytes that the present file may still take
        self._to_unix_time = time.time() - time.monotonic()  # fixed, so that the log's time never jumps
        self._cycles: queue.Queue[tuple[float, Command, Drive, Report | None]] = queue.Queue(BACKLOG)
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="telemetry", daemon=True)
        self._thread.start()

    def add(self, now: float, command: Command, drive: Drive, report: Report | None) -> None:
        """Queues one cycle, without waiting. `report` is None if none came in it."""
        try:
            self._cycles.put_nowait((now + self._to_unix_time, command, drive, report))
        except queue.Full:
            self.problem = f"telemetry is being lost, because {self._folder} is too slow"

    def close(self) -> None:
        """Writes what is still queued."""
        self._closing.set()
        self._thread.join(2 * WRITE_PERIOD)

    def _run(self) -> None:
        while True:
            is_last = self._closing.wait(WRITE_PERIOD)
            rows = [_row(*self._cycles.get()) for _ in range(self._cycles.qsize())]
            try:
                self._write(rows)
                self.problem = ""
            except OSError as error:
                self.problem, self._room = f"cannot write telemetry to {self._folder}: {error.strerror}", 0
            if is_last:
                return

    def _write(self, rows: list[bytes]) -> None:
        """Appends the rows, and starts a new file whenever one is full."""
        while rows:
            if self._path is None or len(rows[0]) > self._room:
                self._path, self._room = self._start_file(), self._budget // FILES - len(_HEADER)
            with self._path.open("ab") as file:
                while rows and len(rows[0]) <= self._room:
                    self._room -= file.write(rows.pop(0))

    def _start_file(self) -> Path:
        """Deletes this robot's oldest files until a new one fits the budget, and returns the new one's path.

        Files are numbered and not dated, since a Pi's clock may be wrong.
        """
        names = (re.fullmatch(rf"{self._prefix}(\d+)\.csv", each.name) for each in self._folder.iterdir())
        files = {int(match[1]): self._folder / match[0] for match in names if match}
        used = self._budget // FILES
        for number in sorted(files, reverse=True):
            used += files[number].stat().st_size
            if used > self._budget:
                files[number].unlink()
        path = self._folder / f"{self._prefix}{max(files, default=0) + 1:06}.csv"
        path.write_bytes(_HEADER)
        return path


def _row(unix_time: float, command: Command, drive: Drive, report: Report | None) -> bytes:
    """Returns one line of the file. The report's columns are empty if there is none."""
    wheels = (*drive.wheels, *(0.0,) * (WHEELS - len(drive.wheels)))
    asked = (*command.velocity, command.spin, command.kick.speed if command.kick else 0.0, command.dribble, *wheels)
    sent = (drive.trigger, drive.chip, drive.power, drive.dribbler_voltage)
    cells = [f"{unix_time:.3f}", *(f"{value:.5g}" for value in (*asked, *sent))]
    if report is None:
        cells += [""] * len(_REPORT_COLUMNS)
    else:
        flags = (report.shots, report.has_ball, report.kicker_ready, report.faults)
        sensors = (*report.gyro, *report.acceleration, *report.compass)
        cells += [f"{report.clock * 1e-6:.6f}", *(str(int(value)) for value in flags)]
        cells += [f"{difference(steps, 0, 32) * ENCODER_STEP:.3f}" for steps in report.encoders]
        cells += [f"{value:.5g}" for value in (*sensors, report.dribbler_speed, report.battery, report.capacitor)]
    return (",".join(cells) + "\n").encode()
