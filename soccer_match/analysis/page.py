"""Writes an analysis as one HTML page, with its pictures inside and no script.

The page is built as a tree of elements, so that text from the log can never become markup.
"""

import base64
import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

from matplotlib.figure import Figure

from simulator_node.autoref.events import Event, Kind
from soccer_core.field import Field
from soccer_core.league import Color
from soccer_match import plot
from soccer_match.analysis.figures import ZONES, Figures, MatchAnalysis, summary, tally
from soccer_match.analysis.periods import CLIP_TIME

POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
SHOT_MARKS = {  # marker and size, by outcome
    "goal": ("*", 260), "saved": ("o", 70), "blocked": ("s", 55), "missed": ("X", 70), "disallowed": ("D", 55),
    "stopped": (".", 70),
}  # fmt: skip
PASS_OUTCOMES = ("arrived", "kept", "intercepted", "out", "stopped")
SET_PIECE_OUTCOMES = ("goal", "shot", "kept", "lost", "out", "stopped", "not_taken")
STYLE = f"""
body {{ background: {plot.PAPER}; color: {plot.INK}; font: 15px/1.5 system-ui, sans-serif; }}
body {{ max-width: 1100px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }}
h2 {{ border-bottom: 1px solid #34404c; margin-top: 1.8em; }}
table {{ border-collapse: collapse; width: 100%; max-width: 44em; font-variant-numeric: tabular-nums; }}
th, td {{ padding: 0.2em 0.5em; text-align: right; border-bottom: 1px solid #232d37; overflow-wrap: normal; }}
th:first-child, td:first-child {{ text-align: left; }}
th, p {{ color: #a5b1bd; font-weight: normal; }}
img {{ width: 100%; max-width: 900px; }}
pre {{ background: #0a0e12; padding: 0.6em 0.8em; white-space: pre-wrap; }}
.sides {{ display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 460px), 1fr)); gap: 0 3em; }}
.sides section {{ overflow-x: auto; }}
.blue h3 {{ color: {plot.TEAMS[Color.BLUE]}; }}
.yellow h3 {{ color: {plot.TEAMS[Color.YELLOW]}; }}
"""
NO_REFEREE = (
    "The log holds no referee packets. Play counts as running whenever the ball is on the field, every ball that "
    "enters a goal counts, and the ends follow from where the robots stand. Set pieces and fouls are unknown."
)


def render(analysis: MatchAnalysis) -> bytes:
    """Returns the page."""
    figures = analysis.figures
    blue, yellow = figures["teams"].values()
    names = {color: figures["teams"][color.value]["name"] or color.value for color in Color}
    title = f"{names[Color.BLUE]} {blue['goals']} : {yellow['goals']} {names[Color.YELLOW]}"
    root = Element("html", lang="en")
    head, body = SubElement(root, "head"), SubElement(root, "body")
    SubElement(head, "meta", charset="utf-8")
    SubElement(head, "meta", {"http-equiv": "Content-Security-Policy", "content": POLICY})
    SubElement(head, "meta", name="viewport", content="width=device-width")
    _text(head, "title", title)
    _text(head, "style", STYLE)
    _text(body, "h1", title)
    for note in _notes(figures):
        _text(body, "p", note)
    _table(body, ("", *map(str, figures["teams"])), summary(figures))
    sections = {"Shots": _shots, "Passes and clearances": _passes}
    if figures["has_referee"]:
        sections |= {"Set pieces": _set_pieces, "Fouls": _fouls}
    for heading, fill in sections.items():
        _text(body, "h2", heading)
        sides = SubElement(body, "div", {"class": "sides"})
        for color in Color:
            side = _side(sides, color, names[color])
            fill(side, figures["teams"][color.value])
            if fill is _shots and figures["teams"][color.value]["shots"]:
                _image(side, _shot_map(analysis.field, color, figures["teams"][color.value]), "Where it shot from")
    _goals(body, analysis, names)
    return b"<!doctype html>\n" + tostring(root, "unicode", method="html").encode(errors="replace")


def _notes(figures: Figures) -> Iterable[str]:
    """Yields what the reader should know about the log."""
    field, (blue, yellow) = figures["field"], figures["teams"].values()
    yield (
        f"{Path(figures['log']).name}: {_clock(figures['duration'])} long, with {_clock(figures['played'])} of play, "
        f"on a field of {field['length']:g} by {field['width']:g} m. Times count from the start of the log."
    )
    if not figures["has_referee"]:
        yield NO_REFEREE
    elif (blue["score"], yellow["score"]) != (blue["goals"], yellow["goals"]):
        yield f"The referee's last score is {blue['score']} : {yellow['score']}. Only goals within the log count here."
    for reason, count in figures["dropped"].items():
        yield f"Dropped {count}: {reason}."


def _shots(side: Element, team: Figures) -> None:
    near, middle, _ = ZONES.values()
    labels = f"within {near:g} m", f"{near:g} to {middle:g} m", f"beyond {middle:g} m"
    groups = ([shot for shot in team["shots"] if shot["zone"] == zone] for zone in ZONES)
    _outcomes(side, dict(zip(labels, groups, strict=True)), SHOT_MARKS)


def _passes(side: Element, team: Figures) -> None:
    _outcomes(side, {name: team[name] for name in ("passes", "clearances")}, PASS_OUTCOMES)


def _set_pieces(side: Element, team: Figures) -> None:
    pieces = team["set_pieces"]
    groups = {kind: [each for each in pieces if each["kind"] == kind] for kind in sorted(tally(pieces, "kind"))}
    _outcomes(side, groups, SET_PIECE_OUTCOMES)


def _fouls(side: Element, team: Figures) -> None:
    rows = [(_words(foul["kind"]), _clock(foul["time"]), foul["robot"]) for foul in team["fouls"]]
    _table(side, ("foul", "time", "robot"), rows)


def _goals(body: Element, analysis: MatchAnalysis, names: dict[Color, str]) -> None:
    """Adds each goal's picture, and the way to its scene."""
    _text(body, "h2", "Goals")
    if not analysis.goals:
        _text(body, "p", "None.")
    for goal, figures in zip(analysis.goals, analysis.figures["goals"], strict=True):
        robot = "" if figures["robot"] is None else f", by robot {figures['robot']}"
        section = _side(body, goal.team, f"{_clock(goal.time)} {names[goal.team]}{robot}")
        if not goal.period:
            _text(section, "p", "Vision shows no play before this goal.")
            continue
        start = max(goal.time - CLIP_TIME, goal.period.start)
        kicks = [kick for kick in analysis.kicks if start <= kick.time <= goal.time]
        marks = [Event(kick.time, kick.kind, *kick.player, kick.place) for kick in kicks]
        marks.append(Event(goal.time, Kind.GOAL, goal.team, place=goal.tracks.ball.place))
        caption = f"The {goal.time - start:.1f} s before the goal"
        _image(section, _png(plot.draw(analysis.field, goal.tracks, caption, marks)), caption)
        _text(section, "p", f"To defend this as {names[goal.team.other]}, write it as a test, or build the scene:")
        _text(section, "pre", figures["scene"]["command"])
        _text(section, "pre", figures["scene"]["python"])


def _shot_map(field: Field, color: Color, team: Figures) -> bytes:
    """Returns a picture of the places that the team shot from, as if it had attacked +x throughout."""
    figure, axes = plot.field_figure(field, "attacking to the right", inches=7)
    for outcome, (marker, size) in SHOT_MARKS.items():
        if places := [shot["place"] for shot in team["shots"] if shot["outcome"] == outcome]:
            x, y = zip(*places, strict=True)
            axes.scatter(x, y, size, plot.TEAMS[color], marker=marker, edgecolors=plot.PAPER, zorder=3, label=outcome)
    figure.legend(loc="outside lower center", ncols=len(SHOT_MARKS), frameon=False, labelcolor=plot.INK)
    return _png(figure)


def _png(figure: Figure) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="png")
    return file.getvalue()


def _outcomes(parent: Element, groups: dict[str, list[Figures]], outcomes: Iterable[str]) -> None:
    """Adds a table with a row for each group of events, and a column for each outcome."""
    rows = [(_words(name), *(tally(events)[each] for each in outcomes)) for name, events in groups.items()]
    _table(parent, ("", *map(_words, outcomes)), rows)


def _table(parent: Element, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    if not rows:
        _text(parent, "p", "None.")
        return
    table = SubElement(parent, "table")
    for tag, cells in (("th", header), *(("td", row) for row in rows)):
        line = SubElement(table, "tr")
        for cell in cells:
            _text(line, tag, "" if cell is None else str(cell))


def _side(parent: Element, color: Color, heading: str) -> Element:
    section = SubElement(parent, "section", {"class": color.value})
    _text(section, "h3", heading)
    return section


def _image(parent: Element, png: bytes, description: str) -> None:
    SubElement(parent, "img", src=f"data:image/png;base64,{base64.b64encode(png).decode()}", alt=description)


def _text(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = text


def _words(name: str) -> str:
    return name.replace("_", " ")


def _clock(seconds: float) -> str:
    """Returns a time as `soccer export` takes it, such as 1:23.5."""
    minutes, tenths = divmod(round(seconds * 10), 600)
    return f"{minutes}:{tenths / 10:04.1f}"
