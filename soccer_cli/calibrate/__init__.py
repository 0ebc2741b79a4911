"""`soccer calibrate`: the ball model, the robots' limits, the delay or the kicker, as a parameter file and a plot."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from soccer_cli.calibrate.ball import fit_ball
from soccer_cli.calibrate.findings import Findings
from soccer_cli.calibrate.kicker import calibrate_kicker, holds_trials
from soccer_cli.calibrate.logs import is_log, read_log
from soccer_cli.calibrate.plot import draw
from soccer_cli.calibrate.tables import read_runs
from soccer_core.files import check_folder
from soccer_core.league import Color
from soccer_core.settings import BadInput, choose
from soccer_match import plot


def add_arguments(parser: ArgumentParser) -> None:
    """Declares the command's options."""
    parser.add_argument(
        "files",
        metavar="FILE",
        nargs="+",
        help="league logs, tables of the ball's x and y, or tables of kicks' power and speed or distance",
    )
    parser.add_argument("--output", metavar="FILE", default="calibration.yaml", help="the parameter file to write")
    parser.add_argument("--plot", metavar="FILE", help="the plot of the fit; by default, beside the parameter file")
    parser.add_argument("--color", help="whose robots to measure; by default, the team whose commands the log holds")
    parser.add_argument("--period", metavar="SECONDS", type=float, help="between a table's rows, if it has no times")


def run(arguments: Namespace) -> None:
    """Fits what the files can tell, and writes the result. Raises BadInput."""
    output = Path(arguments.output).expanduser()
    if output.exists():
        raise BadInput(f"{output} exists already, and is never overwritten; choose another with --output")
    check_folder(output)
    plot_path = plot.check_path(arguments.plot or output.with_name(f"{output.stem}.png"))
    if plot_path.exists() or plot_path.resolve() == output.resolve():
        raise BadInput(f"{plot_path} is taken, and is never overwritten; choose another with --plot")
    color = arguments.color and Color(choose(arguments.color, [each.value for each in Color], "colour"))
    if arguments.period is not None and not 0.0005 <= arguments.period <= 0.2:
        raise BadInput(f"--period must lie between 0.0005 and 0.2 s, not {arguments.period}")

    if any(map(holds_trials, arguments.files)):
        lines = calibrate_kicker(arguments.files, output, plot_path)
    else:
        lines = _calibrate_tracker(arguments, color, output, plot_path)
    print(*lines, f"wrote {output} and {plot_path}; load the first with params:={output}", sep="\n")


def _calibrate_tracker(arguments: Namespace, color: Color | None, output: Path, plot_path: Path) -> list[str]:
    """Fits the tracker's parameters, writes the parameter file and the plot, and returns the lines to print."""
    findings, runs = Findings(), []
    for path in arguments.files:
        if is_log(path):
            findings.logs.append(read_log(path, color))
        else:
            runs += read_runs(path, arguments.period)
    fit = fit_ball(runs + [run for each in findings.logs for run in each.runs])
    findings.note_fit(fit)
    findings.pool_logs()
    if not findings.values:
        raise BadInput(f"nothing to fit in {', '.join(arguments.files)}: no ball rolls freely and no robot drives")
    findings.write(output)
    draw(plot_path, fit, findings)
    return list(findings.lines())
