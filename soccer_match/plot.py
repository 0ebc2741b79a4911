"""Plots of the field, with tracks and events."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from simulator_node.autoref.events import OFFENCES, Event, Kind
from soccer_core.field import DRIBBLER_REACH, ROBOT_RADIUS, Field
from soccer_core.files import check_folder, writing
from soccer_core.geometry import Rect, polar
from soccer_core.league import Color
from soccer_core.settings import BadInput
from soccer_match.tracks import Track, Tracks

FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
PAPER, CARPET, STRIPE, LINE, INK, BALL = "#12181f", "#1b4332", "#1e4937", "#d5e5dc", "#e8edf2", "#ff8c42"
TEAMS = {Color.BLUE: "#5aa9ff", Color.YELLOW: "#ffe14d"}
MARKS = {  # label, marker, size
    Kind.PASS: ("pass", "o", 22),
    Kind.SHOT: ("shot", "^", 50),
    Kind.GOAL: ("goal", "*", 190),
    **dict.fromkeys(OFFENCES, ("foul", "X", 70)),
}


def check_path(path: str | Path) -> Path:
    """Returns the path of a plot, checked. Raises BadInput now, rather than after the run that is to be drawn."""
    path = Path(path).expanduser()
    if path.suffix.lower() not in FORMATS:
        raise BadInput(f"{path}: a plot's name must end in {', '.join(FORMATS)}")
    check_folder(path)
    return path


def plot(path: str | Path, field: Field, tracks: Tracks, title: str = "", events: Iterable[Event] = ()) -> None:
    """Draws the field, the tracks and the events into a file, with each robot where it was last. Raises BadInput."""
    path = check_path(path)
    with writing(path):
        draw(field, tracks, title, events).savefig(path, dpi=110)


def field_figure(field: Field, title: str, inches: float = 12) -> tuple[Any, Any]:
    """Returns a Matplotlib figure of that width, and its axes, with the empty field drawn."""
    from matplotlib.figure import Figure

    view = field.walls.grown(0.1)
    figure = Figure((inches, inches * view.max_y / view.max_x + 0.8), facecolor=PAPER, layout="constrained")
    axes = figure.add_subplot(xlim=(view.min_x, view.max_x), ylim=(view.min_y, view.max_y), aspect="equal")
    axes.set_title(title, color=INK, fontsize=15, pad=10, parse_math=False)
    draw_field(axes, field)
    return figure, axes


def draw(field: Field, tracks: Tracks, title: str, events: Iterable[Event]) -> Any:
    """Returns a Matplotlib figure of the field, the tracks and the events."""
    figure, axes = field_figure(field, title)
    points = sum(len(track.x) for track in tracks.robots.values())
    opacity = min(0.8, 25 / math.sqrt(points + 1))  # a whole match fades into a map of where each team played
    for (color, id), track in tracks.robots.items():
        axes.plot(track.x, track.y, color=TEAMS[color], linewidth=0.6 + opacity, alpha=opacity)
        _draw_robot(axes, color, id, track)
    axes.plot(tracks.ball.x, tracks.ball.y, color=BALL, linewidth=0.8 + opacity, alpha=0.9, zorder=3, label="ball")
    axes.scatter(*tracks.ball.place, s=34, color=BALL, edgecolors="white", linewidths=0.7, zorder=7)
    _draw_events(axes, events)
    figure.legend(loc="outside lower center", ncols=5, frameon=False, labelcolor=INK)
    return figure


def draw_field(axes: Any, field: Field) -> None:
    """Draws the carpet, the lines and the goals on Matplotlib's axes."""
    from matplotlib.patches import Circle, Rectangle

    def box(rect: Rect, **style: Any) -> None:
        axes.add_patch(Rectangle(rect[:2], rect.max_x - rect.min_x, rect.max_y - rect.min_y, **style))

    axes.set_facecolor(PAPER)
    axes.spines[:].set_visible(False)
    axes.tick_params(colors="#7d8a97", length=0, labelsize=9)
    box(field.walls, facecolor=CARPET, edgecolor="#05080b", linewidth=2)
    lines, band = field.lines, field.length / 12
    for index in range(0, 12, 2):
        box(lines._replace(min_x=lines.min_x + index * band, max_x=lines.min_x + (index + 1) * band), facecolor=STRIPE)
    paint = {"fill": False, "edgecolor": LINE, "linewidth": 1.1}
    for rect in (lines, lines._replace(max_x=0.0), field.our_area, field.their_area):
        box(rect, **paint)
    axes.add_patch(Circle((0, 0), field.circle_radius, **paint))
    post, front, back = field.goal_width / 2, lines.max_x, lines.max_x + field.goal_depth
    for end in (-1, 1):
        axes.plot(
            [end * x for x in (front, back, back, front)], [post, post, -post, -post], color="white", linewidth=2.5
        )


def _draw_robot(axes: Any, color: Color, id: int, track: Track) -> None:
    """Draws a hull with its flat front, and the robot's id."""
    corner = math.acos(DRIBBLER_REACH / ROBOT_RADIUS)
    angles = (track.heading + corner + (math.tau - 2 * corner) * step / 24 for step in range(25))
    hull = [track.place + polar(angle, ROBOT_RADIUS) for angle in angles]
    axes.fill(*zip(*hull, strict=True), facecolor=TEAMS[color], edgecolor=PAPER, linewidth=0.8, zorder=5)
    axes.text(
        *track.place, str(id), color=PAPER, fontsize=7, weight="bold", ha="center", va="center_baseline", zorder=6
    )


def _draw_events(axes: Any, events: Iterable[Event]) -> None:
    marked = [
        (MARKS[kind], TEAMS[team], place) for _, kind, team, _, place in events if kind in MARKS and team and place
    ]
    for label, marker, size in dict.fromkeys(MARKS.values()):
        if chosen := [(color, *place) for mark, color, place in marked if mark[0] == label]:
            colors, x, y = zip(*chosen, strict=True)
            axes.scatter(x, y, size, list(colors), marker=marker, edgecolors=PAPER, linewidths=0.7, zorder=4)
            axes.scatter([], [], size, INK, marker=marker, label=label)
