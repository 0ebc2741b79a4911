"""The plot of a search: what it gained, what the check found, and the way of each parameter."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from soccer_core.files import writing
from soccer_match.comparison import Difference
from soccer_match.tuning.search import Generation
from soccer_match.tuning.space import Dimension

COLUMNS = 4
MOST_PANELS = 24  # parameters that are drawn; those that moved furthest come first
CHECK_SPAN = 3.0  # the check's axis reaches this many times the last interval's far end, since the first ones are huge


def draw(
    path: Path, space: Sequence[Dimension], generations: Sequence[Generation], check: Sequence[Difference]
) -> None:
    """Writes the plot. `check` holds the goal difference after each pair of games. Raises BadInput."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    moved = [abs(value - each.start) / each.scale for each, value in zip(space, generations[-1].mean, strict=True)]
    shown = sorted(range(len(space)), key=lambda index: -moved[index])[:MOST_PANELS]
    rows = math.ceil(len(shown) / COLUMNS)
    figure = Figure((12, 4 + 2.4 * rows), layout="constrained")
    top, bottom = figure.subfigures(2, height_ratios=[4, 2.4 * rows])  # type: ignore[misc]
    gain_axes, check_axes = top.subplots(1, 2)
    _draw_gains(gain_axes, generations)
    _draw_check(check_axes, check)
    for place, index in enumerate(shown, 1):
        _draw_parameter(bottom.add_subplot(rows, min(COLUMNS, len(shown)), place), space[index], index, generations)
    for axes in figure.axes:
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    with writing(path):
        figure.savefig(path, dpi=100)


def _draw_gains(axes: Any, generations: Sequence[Generation]) -> None:
    numbers, gains = np.arange(1, len(generations) + 1), np.array([each.gains for each in generations])
    axes.axhline(0.0, color="black", linewidth=0.8, linestyle="--")
    axes.plot(numbers.repeat(gains.shape[1]), gains.ravel(), ".", color="tab:gray", alpha=0.6, label="a candidate")
    axes.plot(numbers, gains.mean(axis=1), "o-", color="tab:blue", label="their mean")
    axes.set(title="The search, against the pool", xlabel="generation", ylabel="score a game, less the start's")
    axes.legend()


def _draw_check(axes: Any, check: Sequence[Difference]) -> None:
    games, (means, radii) = 2 * np.arange(1, len(check) + 1), np.transpose(check)
    reach = CHECK_SPAN * (abs(means[-1]) + (radii[-1] if np.isfinite(radii[-1]) else 1.0))
    low, high = np.clip([means - radii, means + radii], -reach, reach)
    axes.axhline(0.0, color="black", linewidth=0.8, linestyle="--")
    axes.fill_between(games, low, high, color="tab:green", alpha=0.2, linewidth=0, label="95% interval")
    axes.plot(games, means, color="tab:green", label="mean so far")
    title = f"The check, against the start on fresh seeds: {check[-1].verdict().value}"
    axes.set(title=title, xlabel="games", ylabel="goal difference a game", ylim=(-reach / 2, reach / 2))
    axes.legend()


def _draw_parameter(axes: Any, dimension: Dimension, index: int, generations: Sequence[Generation]) -> None:
    for number, generation in enumerate(generations, 1):
        tried = [values[index] for values in generation.candidates]
        axes.plot([number] * len(tried), tried, ".", color="tab:gray", alpha=0.6, markersize=4)
    means = [dimension.start, *(each.mean[index] for each in generations)]
    axes.plot(means, color="tab:blue")
    axes.set_title(f"{dimension.name}: {means[0]:.4g} → {means[-1]:g}", fontsize=10)
    axes.set_xlabel("generation")
