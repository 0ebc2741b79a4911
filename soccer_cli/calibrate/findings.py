"""What a calibration has found, in words and as a parameter file."""

from collections.abc import Iterator
from pathlib import Path

from soccer_cli.calibrate.ball import BallFit, Run
from soccer_cli.calibrate.limits import Motion
from soccer_core.files import write_new
from soccer_core.geometry import clamp
from soccer_core.league import Color
from soccer_core.settings import describe
from tracker_node.settings import TrackerSettings

SETTINGS = {each.name: each for each in describe(TrackerSettings())}
HEADER = "# Written by `soccer calibrate`, format 1\n/**/tracker:\n  ros__parameters:\n"


class Findings:
    """Holds only what was measured. Whatever is left out keeps its default."""

    def __init__(self) -> None:
        self.runs: list[Run] = []
        self.motion: Motion | None = None
        self.values: dict[str, float] = {}  # by the tracker's parameter
        self.bad_packets = 0
        self._remarks: list[str] = []

    def note_fit(self, fit: BallFit | None) -> None:
        if fit is None:
            self._remarks.append("ball: it never rolls freely for long enough")
            return
        errors = (f"{1e3 * fit.error(curves):.1f} mm rms" for curves in (fit.two_phase, fit.polynomial))
        self._remarks.append("ball: {} runs; two-phase model {}, polynomial {}".format(len(fit.runs), *errors))
        self.values["ball.roll"] = fit.model.roll
        if fit.shows_slide:
            self.values |= {"ball.slide": fit.model.slide, "ball.roll_share": fit.model.roll_share}
        else:
            self._remarks.append("ball: no run shows a clear skid, so slide and roll_share are left out")

    def note_limits(self, motion: Motion, color: Color) -> None:
        if limits := motion.limits():
            self.motion = motion
            self.values |= {f"limits.{name}": value for name, value in limits.items()}
            self._remarks.append(f"limits: what {color.value} did in the log, which may be less than it can do")
        else:
            self._remarks.append(f"limits: {color.value} hardly moves in the log")

    def note_delay(self, delay: float | None, commanded: bool) -> None:
        if delay is not None:
            self.values["delay"] = delay
        elif commanded:
            self._remarks.append("delay: the robots move too little to tell")
        else:
            self._remarks.append("delay: unknown, since only a log that this team recorded holds its commands")

    def lines(self) -> Iterator[str]:
        yield from self._remarks
        if self.bad_packets:
            yield f"dropped {self.bad_packets} bad packets"
        for name, value in self._settled().items():
            yield f"  {name:<26}{value:8.3f} {SETTINGS[name].unit}".rstrip()

    def write(self, path: Path) -> None:
        """Raises BadInput."""
        values = "".join(f"    {name}: {value:.4f}\n" for name, value in self._settled().items())
        write_new(path, (HEADER + values).encode())

    def _settled(self) -> dict[str, float]:
        """In the settings' order and ranges."""
        found = (each for each in SETTINGS.values() if each.name in self.values)
        return {each.name: clamp(self.values[each.name], *each.within) for each in found if each.within}
