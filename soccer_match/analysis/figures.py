"""Reads a league log, and gives each side's figures as plain data."""

import shlex
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from simulator_node.autoref.events import Kind
from soccer_core.field import Field
from soccer_core.files import warn
from soccer_core.geometry import Vec
from soccer_core.league import Color, TeamInfo
from soccer_core.settings import BadInput
from soccer_core.vision import Geometry
from soccer_match.analysis.kicks import JudgedKick, judge_kicks, set_piece_kind, set_piece_outcome
from soccer_match.analysis.periods import MatchObserver, Period, ScoredGoal
from soccer_match.replay import Replay
from soccer_wire import BadPacket, fouls, log, vision
from soccer_wire.log import Record, RecordKind

VERSION = 1  # of the JSON
SCENE_LEAD = 3.0  # s before a goal at which its scene begins, which leaves an exported test a second to spare
SCENE_DELAY = 0.1  # s after a restart, at the earliest, so that the scene has its call
ZONES = {"near": 2.0, "middle": 4.0, "far": float("inf")}  # m from the middle of the goal, at most

Figures = dict[str, Any]


class MatchAnalysis(NamedTuple):
    """Holds all that a page needs."""

    figures: Figures  # what `--json` prints
    field: Field
    goals: list[ScoredGoal]  # in the order of the figures' goals
    kicks: list[JudgedKick]


def analyse(path: str, fallback: Field | None = None) -> MatchAnalysis:
    """Tracks a whole log, and returns what happened. `fallback` serves if it has no geometry. Raises BadInput."""
    replay, observer = Replay(), MatchObserver()
    geometry = _first_geometry(path) or (fallback and Geometry(fallback))
    if not geometry:
        raise BadInput(f"{path} holds no field geometry; name the field, with --division A or --division B")
    replay.take(Record(0.0, RecordKind.VISION, vision.encode(geometry=geometry)))  # so that no early frame is lost
    field, duration = None, 0.0
    for record in log.steady(log.read(path, warn)):
        duration, heard, world = record.time, replay.last_call, replay.take(record)
        if world and (snapshot := replay.tracker.snapshot()):
            field = world.field
            observer.see(record.time, field, snapshot)
        elif replay.last_call and replay.last_call is not heard:
            observer.hear(record.time, replay.last_call, _fouls(record.data))
    if field is None:
        raise BadInput(f"{path} holds no camera frame, so there is nothing to analyse")
    judged = [(period, list(judge_kicks(period, _scorer(observer, period)))) for period in observer.periods]
    figures = {
        "version": VERSION,
        "log": path,
        "duration": round(duration, 2),
        "played": round(sum(period.end - period.start for period in observer.periods), 2),
        "has_referee": observer.packet is not None,
        "field": {"length": round(field.length, 3), "width": round(field.width, 3)},
        "dropped": dict(replay.dropped),
        "duels": len(observer.duels.duels),
        "teams": {color.value: _team(color, observer, judged) for color in Color},
        "goals": [_goal(goal, path) for goal in observer.goals],
    }
    return MatchAnalysis(figures, field, observer.goals, [kick for _, kicks in judged for kick in kicks])


def _first_geometry(path: str) -> Geometry | None:
    for _, kind, data in log.read(path):
        with suppress(BadPacket):
            if kind is RecordKind.VISION and (geometry := vision.decode(data, 0.0).geometry):
                return geometry
    return None


def _fouls(data: bytes) -> list[fouls.CalledFoul]:
    try:
        return fouls.decode(data)
    except BadPacket:
        return []  # the foul counter still shows them


def _scorer(observer: MatchObserver, period: Period) -> Color | None:
    """Returns the team whose goal ended the period. A goal that was given for a foul is no kick's."""
    given = next((goal.team for goal in observer.goals if goal.period is period), None)
    return given if period.exit or period.restart != "penalty" else None


def _team(team: Color, observer: MatchObserver, judged: list[tuple[Period, list[JudgedKick]]]) -> Figures:
    """Returns one team's figures."""
    info: TeamInfo = getattr(observer.packet, team.value, TeamInfo())
    own = [(period, kick) for period, kicks in judged for kick in kicks if kick.player.color is team]
    return {
        "name": info.name,
        "goals": sum(goal.team is team for goal in observer.goals),
        "score": info.score if observer.packet else None,
        "possession": round(sum(_possession(period, team) for period in observer.periods), 2),
        "shots": [_shot(period, kick) for period, kick in own if kick.kind is Kind.SHOT],
        "passes": [_kick(period, kick) for period, kick in own if kick.kind is Kind.PASS],
        "clearances": [_kick(period, kick) for period, kick in own if kick.kind is Kind.CLEARANCE],
        "duels_won": sum(duel.winner is team for duel in observer.duels.duels),
        "set_pieces": [_set_piece(period, team, kicks) for period, kicks in judged if period.taker is team],
        "fouls": [
            {"time": round(time, 2), "kind": foul.kind, "robot": foul.robot, "place": foul.place and _xy(foul.place)}
            for time, foul in observer.fouls
            if foul.team is team
        ],
        "yellow_cards": info.yellow_cards,
        "red_cards": info.red_cards,
    }


def _possession(period: Period, team: Color) -> float:
    """Returns for how long the team was the last to have touched the ball."""
    spans = pairwise([*(contact.start for contact in period.contacts), period.end])
    owners = (contact.player.color for contact in period.contacts)
    return sum(end - start for owner, (start, end) in zip(owners, spans, strict=True) if owner is team)


def _kick(period: Period, kick: JudgedKick) -> Figures:
    return {
        "time": round(kick.time, 2),
        "robot": kick.player.id,
        "place": _xy(kick.place * period.pitch.end(kick.player.color.other)),
        "speed": round(kick.speed, 1),
        "outcome": kick.outcome,
    }


def _shot(period: Period, kick: JudgedKick) -> Figures:
    figures = _kick(period, kick)
    distance = period.pitch.field.their_goal.distance(Vec(*figures["place"]))
    zone = next(name for name, limit in ZONES.items() if distance <= limit)
    return figures | {"distance": round(distance, 2), "zone": zone}


def _set_piece(period: Period, team: Color, kicks: list[JudgedKick]) -> Figures:
    return {
        "time": round(period.start, 2),
        "kind": set_piece_kind(period, team),
        "place": _xy(period.spot * period.pitch.end(team.other)),
        "outcome": set_piece_outcome(period, team, kicks),
    }


def _goal(goal: ScoredGoal, path: str) -> Figures:
    """Returns a goal's figures, with two ways to make it a scene for the side that conceded it."""
    figures: Figures = {"time": round(goal.time, 2), "team": goal.team.value, "robot": None, "scene": None}
    if goal.period:
        touchers = [contact.player.id for contact in goal.period.contacts if contact.player.color is goal.team]
        at = round(max(goal.time - SCENE_LEAD, goal.period.start + SCENE_DELAY), 2)
        file, color = str(Path(path).expanduser().absolute()), goal.team.other.value
        figures["robot"] = touchers[-1] if touchers else None
        figures["scene"] = {
            "at": at,
            "color": color,
            "command": shlex.join(["soccer", "export", file, "--at", str(at), "--color", color]),
            "python": f"Scene.from_log({file!r}, at={at}, color={color!r})",
        }
    return figures


def _xy(place: Vec) -> list[float]:
    return [round(place.x, 3), round(place.y, 3)]


def tally(events: Iterable[Figures], key: str = "outcome") -> Counter[str]:
    """Returns how many of the events have each value of `key`."""
    return Counter(event[key] for event in events)


def summary(figures: Figures) -> list[tuple[str, ...]]:
    """Returns the main figures as rows of text: a label, blue's value and yellow's."""
    possession = sum(team["possession"] for team in figures["teams"].values())

    def column(team: Figures) -> dict[str, object]:
        shots, referee = tally(team["shots"]), figures["has_referee"]
        return {
            "goals": team["goals"],
            "possession": f"{team['possession'] / possession:.0%}" if possession else "-",
            "shots (on target)": f"{len(team['shots'])} ({shots['goal'] + shots['saved'] + shots['disallowed']})",
            "passes (arrived)": f"{len(team['passes'])} ({tally(team['passes'])['arrived']})",
            "clearances": len(team["clearances"]),
            "duels won": f"{team['duels_won']} of {figures['duels']}",
            "set pieces": len(team["set_pieces"]) if referee else "-",
            "fouls": len(team["fouls"]) if referee else "-",
            "yellow, red cards": f"{team['yellow_cards']}, {team['red_cards']}" if referee else "-",
        }

    blue, yellow = map(column, figures["teams"].values())
    return [(label, str(blue[label]), str(yellow[label])) for label in blue]
