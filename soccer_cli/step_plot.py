"""Saves the wheels' step responses: as a table, and as a plot where matplotlib is installed."""

import math
from collections.abc import Sequence
from pathlib import Path

from robot_bridge_node.step_response import SETTLING_BAND, StepResponse
from soccer_core.files import keep_old, warn, writing


def save_steps(responses: Sequence[StepResponse], plot: Path) -> None:
    """Writes the plot, and beside it a CSV file of the same name. Raises BadInput."""
    table, lines = plot.with_suffix(".csv"), ["wheel,target,time,speed\n"]
    for wheel, target, times, speeds in responses:
        lines += [f"{wheel},{target:g},{time:.4f},{speed:.2f}\n" for time, speed in zip(times, speeds, strict=True)]
    keep_old(table)
    with writing(table):
        table.write_text("".join(lines))
    print(f"wrote {table}")
    try:
        _draw(responses, plot)
    except ImportError:
        warn("there is no plot, since that needs matplotlib: sudo apt install python3-matplotlib")
    else:
        print(f"wrote {plot}")


def _draw(responses: Sequence[StepResponse], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure((8, 1 + 1.8 * len(responses)), layout="constrained")
    for response, axes in zip(responses, figure.subplots(len(responses), sharex=True, squeeze=False).flat, strict=True):
        target = response.target
        axes.axhspan(target * (1 - SETTLING_BAND), target * (1 + SETTLING_BAND), color="tab:green", alpha=0.2)
        axes.plot(1e3 * response.times, response.speeds, ".-", markersize=3)
        if math.isfinite(response.settling_time):
            axes.axvline(1e3 * response.settling_time, color="tab:green", linestyle=":")
        axes.set(title=str(response), ylabel="rad/s")
    figure.supxlabel("ms since the wheel began to move")
    figure.suptitle(f"Steps from rest to {target:g} rad/s. The band is ±{SETTLING_BAND:.0%}")
    keep_old(path)
    with writing(path):
        figure.savefig(path, dpi=100)
