"""What a calibration has found, in words and as a parameter file."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from soccer_cli.calibrate.ball import BallFit
from soccer_cli.calibrate.limits import Motion
from soccer_cli.calibrate.logs import LogMeasurements
from soccer_core.ball_polynomial import BallPolynomial
from soccer_core.files import write_new
from soccer_core.geometry import clamp
from soccer_core.settings import describe
from tracker_node.settings import TrackerSettings

SETTINGS = {each.name: each for each in describe(TrackerSettings())}
HEADER = "# Written by `soccer calibrate`, format 1\n/**/tracker:\n  ros__parameters:\n"
STRATEGY_HEADER = "/**/strategy:  # for `ball_time: polynomial`\n  ros__parameters:\n"


class Findings:
    """Collects the values that were measured, and remarks on them. Whatever is left out keeps its default."""

    def __init__(self) -> None:
        self.logs: list[LogMeasurements] = []
        self.motion: Motion | None = None
        self.values: dict[str, float] = {}  # by the tracker's parameter
        self.polynomial: BallPolynomial | None = None
        self._remarks: list[str] = []

    def note_fit(self, fit: BallFit | None) -> None:
        """Takes those values of the ball model that the fit could tell."""
        if fit is None:
            self._remarks.append("ball: it never rolls freely for long enough")
            return
        errors = (f"{1e3 * fit.error(curves):.1f} mm rms" for curves in (fit.two_phase, fit.polynomial))
        self._remarks.append("ball: {} runs; two-phase model {}, polynomial {}".format(len(fit.runs), *errors))
        self.values["ball.roll"], self.polynomial = fit.model.roll, fit.kick_polynomial
        if fit.shows_slide:
            self.values |= {"ball.slide": fit.model.slide, "ball.roll_share": fit.model.roll_share}
        else:
            self._remarks.append("ball: no run shows a clear skid, so slide and roll_share are left out")

    def pool_logs(self) -> None:
        """Takes the limits from the samples of all logs together, and each other value as the median over the logs."""
        if not self.logs:
            return
        motion = Motion()
        for each in self.logs:
            for name, samples in each.motion.samples.items():
                motion.samples[name].extend(samples)
        team = " and ".join(sorted({each.color.value for each in self.logs}))
        where = "the log" if len(self.logs) == 1 else f"{len(self.logs)} logs"
        if limits := motion.limits():
            self.motion = motion
            self.values |= {f"limits.{name}": value for name, value in limits.items()}
            self._remarks.append(f"limits: what {team} did in {where}, which may be less than it can do")
        else:
            self._remarks.append(f"limits: {team} hardly moves in {where}")
        for name in {name for each in self.logs for name in each.values}:
            self.values[name] = median(each.values[name] for each in self.logs if name in each.values)
        if not any(each.has_commands for each in self.logs):
            self._remarks.append("delay: unknown, since only a log that this team recorded holds its commands")
        elif "delay" not in self.values:
            self._remarks.append("delay: the robots move too little to tell")

    def lines(self) -> Iterator[str]:
        """Yields the remarks and the values, to be printed."""
        yield from self._remarks
        if bad_packets := sum(each.bad_packets for each in self.logs):
            yield f"dropped {bad_packets} bad packets"
        for name, value in self._clamped().items():
            yield f"  {name:<26}{value:8.3f} {SETTINGS[name].unit}".rstrip()

    def write(self, path: Path) -> None:
        """Writes the values as a new parameter file. Raises BadInput."""
        values = "".join(f"    {name}: {value:.4f}\n" for name, value in self._clamped().items())
        if self.polynomial:
            fields = describe(self.polynomial, "ball_polynomial.")
            values += STRATEGY_HEADER + "".join(f"    {each.name}: {_written(each.default)}\n" for each in fields)
        write_new(path, (HEADER + values).encode())

    def _clamped(self) -> dict[str, float]:
        """Returns the values in the order of their settings, and within their ranges."""
        found = (each for each in SETTINGS.values() if each.name in self.values)
        return {each.name: clamp(self.values[each.name], *each.within) for each in found if each.within}


def _written(value: float | tuple[float, ...]) -> str:
    """Returns a number, or a list of them, as YAML."""
    return f"[{', '.join(map(_written, value))}]" if isinstance(value, tuple) else f"{value:.6f}"
