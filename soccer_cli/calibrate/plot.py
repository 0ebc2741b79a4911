"""The plot of a calibration."""

from pathlib import Path
from typing import Any

from soccer_cli.calibrate.ball import BallFit
from soccer_cli.calibrate.findings import SETTINGS, Findings
from soccer_core.files import writing


def draw(path: Path, fit: BallFit | None, findings: Findings) -> None:
    """Plots the ball's runs with their fit, and a histogram of the samples behind each limit. Raises BadInput."""
    from matplotlib.figure import Figure

    limits = [name for name in findings.values if name.startswith("limits.")] if findings.motion else []
    figure = Figure((11, 1 + 4 * bool(fit) + 2.5 * bool(limits)), layout="constrained")
    rows = iter(figure.subfigures(max(1, bool(fit) + bool(limits)), squeeze=False).flat)
    if fit:
        _draw_ball(fit, *next(rows).subplots(1, 2))
    if findings.motion and limits:
        for name, axes in zip(limits, next(rows).subplots(1, len(limits), squeeze=False).flat, strict=True):
            limit = findings.values[name]
            axes.hist(findings.motion.samples[name.partition(".")[2]], 40, range=(0, 1.5 * limit), color="tab:gray")
            axes.axvline(limit, color="tab:red")
            axes.set(title=name, xlabel=SETTINGS[name].unit, yticks=[])
    with writing(path):
        figure.savefig(path, dpi=100)


def _draw_ball(fit: BallFit, distances: Any, residuals: Any) -> None:
    for run, curve in zip(fit.runs, fit.two_phase, strict=True):
        distances.plot(run.times, run.distances, ".", color="tab:gray", markersize=3)
        distances.plot(run.times, curve, color="tab:blue", linewidth=1)
    distances.set(title="Each run, and the two-phase model", xlabel="time (s)", ylabel="distance (m)")
    for name, curves, color in (("two-phase", fit.two_phase, "tab:blue"), ("polynomial", fit.polynomial, "tab:orange")):
        for run, curve in zip(fit.runs, curves, strict=True):
            (line,) = residuals.plot(run.times, 1e3 * (curve - run.distances), color=color, linewidth=0.8, alpha=0.7)
        line.set_label(f"{name}: {1e3 * fit.error(curves):.1f} mm rms")
    residuals.set(title="Residuals: model minus measurement", xlabel="time (s)", ylabel="mm")
    residuals.legend()
