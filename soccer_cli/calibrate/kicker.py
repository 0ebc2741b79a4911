"""Tables of trial kicks, as a parameter file for the bridge and a plot."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from soccer_cli.calibrate.logs import is_log
from soccer_cli.calibrate.trials import Curve, fit_kicker
from soccer_core.files import write_new, writing
from soccer_core.settings import BadInput
from soccer_core.text import read_headings

HEADER = "# Written by `soccer calibrate`, format 1. For one robot only, put robot_bridge_3 in place of /**.\n"


def holds_trials(path: str) -> bool:
    """Returns whether the file is a table of trial kicks, which is any table with a column named power."""
    return not is_log(path) and "power" in read_headings(path)


def calibrate_kicker(paths: Sequence[str], output: Path, plot_path: Path) -> list[str]:
    """Fits each table, writes the parameter file and the plot, and returns the lines to print. Raises BadInput."""
    if not all(map(holds_trials, paths)):
        raise BadInput("tables of trial kicks need a run of their own, with no log and no table of the ball")
    curves = [fit_kicker(path) for path in paths]
    if len({curve.kicker for curve in curves}) < len(curves):
        raise BadInput("give one table of flat kicks, one of chips, or one of each")
    values = [f"    kicker.{each.kicker}: [{', '.join(f'{x:.6f}' for x in each.coefficients)}]" for each in curves]
    write_new(output, (HEADER + "\n".join(["/**:", "  ros__parameters:", *values, ""])).encode())
    with writing(plot_path):
        _draw(plot_path, curves)
    return [f"{each.kicker}: {len(each.trials)} trials, {each.error:.2f} {each.unit} rms" for each in curves] + values


def _draw(path: Path, curves: Sequence[Curve]) -> None:
    from matplotlib.figure import Figure

    figure = Figure((5 * len(curves), 4), layout="constrained")
    for curve, axes in zip(curves, figure.subplots(1, len(curves), squeeze=False).flat, strict=True):
        power, outcome = np.transpose(curve.trials)
        span = np.linspace(outcome.min(), outcome.max())
        axes.plot(outcome, power, ".", span, np.polynomial.polynomial.polyval(span, curve.coefficients))
        axes.set(title=f"kicker.{curve.kicker}", xlabel=curve.unit, ylabel="power")
    figure.savefig(path, dpi=100)
