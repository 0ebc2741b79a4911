"""`soccer replay`: a league log through the tracker."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from soccer_core.field import Field
from soccer_core.files import keep_old, warn
from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_core.settings import BadInput
from soccer_core.world import World
from soccer_match import plot
from soccer_match.replay import Replay
from soccer_match.tracks import Tracks
from soccer_wire import log

VERSION = 1  # of the JSON


class TrackSummary:
    """The figures of one object's track. They take the same memory however long it is."""

    def __init__(self, time: float, place: Vec) -> None:
        self.first_time = self.last_time = time
        self.start = self.end = place
        self.reach = self.top_speed = 0.0
        self.appearances = 1
        self.present = True

    def add(self, time: float, place: Vec, velocity: Vec) -> None:
        """Extends the track by one point."""
        self.last_time, self.end = time, place
        self.reach = max(self.reach, place.distance(self.start))
        self.top_speed = max(self.top_speed, velocity.length)

    def figures(self) -> dict[str, Any]:
        """Returns the track as `--json` gives it."""
        return {
            "from": round(self.first_time, 3),
            "to": round(self.last_time, 3),
            "start": [round(each, 4) for each in self.start],
            "end": [round(each, 4) for each in self.end],
            "reach": round(self.reach, 4),
            "top_speed": round(self.top_speed, 3),
            "appearances": self.appearances,
            "present_at_end": self.present,
        }


class TrackSummaries:
    """The summary of every track in a replay. The ball's key is None."""

    def __init__(self) -> None:
        self.all: dict[tuple[Color, int] | None, TrackSummary] = {}
        self.field: Field | None = None
        self.worlds, self.duration = 0, 0.0

    def add(self, world: World, tracks: Tracks | None) -> None:
        """Extends each summary by one world, and `tracks` too, if there is to be a plot."""
        self.field, self.worlds, self.duration = world.field, self.worlds + 1, world.time
        robots = {(Color.BLUE, each.id): each for each in world.friends}
        robots |= {(Color.YELLOW, each.id): each for each in world.foes}
        things: dict[Any, Any] = {**robots, None: world.ball} if world.ball else robots
        for key, thing in things.items():
            if key not in self.all:
                self.all[key] = TrackSummary(world.time, thing.position)
            self.all[key].add(world.time, thing.position, thing.velocity)
        for key, summary in self.all.items():
            summary.appearances += key in things and not summary.present
            summary.present = key in things
        if tracks:
            for key, robot in robots.items():
                tracks.robots[key].add(robot.position, robot.heading)
            if world.ball:
                tracks.ball.add(world.ball.position)


def add_arguments(parser: ArgumentParser) -> None:
    """Declares the command's options."""
    parser.add_argument("log", metavar="FILE", help="a league log, plain or gzip")
    parser.add_argument("--plot", metavar="FILE", help="draw the field and the tracks")
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")


def run(arguments: Namespace) -> None:
    """Tracks the whole log, and prints a row for each track. Raises BadInput."""
    log.check(arguments.log)
    plot_path = None if arguments.plot is None else plot.check_path(arguments.plot)
    if plot_path and plot_path.exists() and plot_path.samefile(Path(arguments.log).expanduser()):
        raise BadInput(f"{plot_path} is the log itself; choose another name for the plot")
    replay, summaries, tracks = Replay(), TrackSummaries(), Tracks() if plot_path else None
    for world in replay.worlds(log.read(arguments.log, warn)):
        summaries.add(world, tracks)
    if not summaries.worlds:
        warn(f"{arguments.log} holds no frame that follows a geometry, so there is nothing to track")
    report = _report(replay, summaries)
    print(json.dumps(report) if arguments.json else "\n".join(_lines(report)))
    if plot_path and tracks and summaries.field:
        keep_old(plot_path)
        plot.plot(plot_path, summaries.field, tracks, Path(arguments.log).name)


def _report(replay: Replay, summaries: TrackSummaries) -> dict[str, Any]:
    ball, call = summaries.all.get(None), replay.last_call
    robots = sorted((key, summary) for key, summary in summaries.all.items() if key)
    return {
        "version": VERSION,
        "duration": round(summaries.duration, 3),
        "packets": dict(replay.packets),
        "dropped": dict(replay.dropped),
        "cameras": sorted(replay.feed.cameras),
        "worlds": summaries.worlds,
        "field": summaries.field and {name: round(size, 4) for name, size in summaries.field._asdict().items()},
        "referee": call and {"command": call.call.name, "blue": call.blue.score, "yellow": call.yellow.score},
        "ball": ball and ball.figures(),
        "robots": [{"color": color.value, "id": id, **summary.figures()} for (color, id), summary in robots],
    }


def _lines(report: dict[str, Any]) -> Iterator[str]:
    packets = ", ".join(f"{count} {kind}" for kind, count in report["packets"].items()) or "none"
    yield f"{report['duration']:.1f} s; packets: {packets}; cameras: {len(report['cameras'])}"
    for reason, count in report["dropped"].items():
        yield f"dropped {count}: {reason}"
    if call := report["referee"]:
        yield f"at the end: {call['command']}, blue {call['blue']}, yellow {call['yellow']}"
    if field := report["field"]:
        balls = "1 ball" if report["ball"] else "no ball"
        yield f"field of {field['length']:g} by {field['width']:g} m; {balls}; robots: {len(report['robots'])}\n"
        yield f"{'track':<10}{'from s':>8}{'to s':>8}{'start m':>17}{'end m':>17}{'reach m':>9}{'top m/s':>9}"
    rows = [("ball", report["ball"])] if report["ball"] else []
    for name, row in rows + [(f"{robot['color']} {robot['id']}", robot) for robot in report["robots"]]:
        places = "".join(f"{x:9.3f},{y:7.3f}" for x, y in (row["start"], row["end"]))
        notes = [f"appeared {row['appearances']} times"] * (row["appearances"] > 1)
        notes += ["gone by the end"] * (not row["present_at_end"])
        figures = f"{row['from']:8.2f}{row['to']:8.2f}{places}{row['reach']:9.3f}{row['top_speed']:9.2f}"
        yield f"{name:<10}{figures}  {', '.join(notes)}".rstrip()
