"""What the tracker finds in a log: flat kicks, bounces, how the robots move, and the delay."""

from pathlib import Path
from typing import NamedTuple

from soccer_cli.calibrate.ball import Run
from soccer_cli.calibrate.limits import Motion
from soccer_core.files import warn
from soccer_core.game import GameState
from soccer_core.league import Color
from soccer_core.settings import BadInput
from soccer_wire import BadPacket, commands, log, vision
from soccer_wire.log import RecordKind
from tracker_node.tracker import Tracker

BOUNCES = ("first_bounce", "later_bounce", "rebound", "wall_restitution", "goal_restitution")


class LogMeasurements(NamedTuple):
    """What one log tells."""

    runs: list[Run]
    color: Color  # of the team that was measured
    motion: Motion
    values: dict[str, float]  # the delay and the bounces, if they could be measured, by the tracker's parameter
    has_commands: bool
    bad_packets: int


def is_log(path: str) -> bool:
    """Returns whether the file is a league log. Raises BadInput if it is named like one and is none."""
    try:
        log.check(path)
    except BadInput:
        if ".log" in Path(path.lower()).suffixes:
            raise
        return False
    return True


def read_log(path: str, color: Color | None) -> LogMeasurements:
    """Runs a log through the tracker, and measures `color`, or else the team that recorded it. Raises BadInput."""
    tracker, motions = Tracker(), {each: Motion() for each in Color}
    # The robots' limits come from a tracker that is told no commands, lest it repeat what was asked for.
    onlooker, commanded = Tracker(), False
    runs, bad_packets = [], 0
    for time, kind, data in log.steady(log.read(path, warn)):
        try:
            if kind is RecordKind.COMMANDS:
                sender, sent = commands.decode(data)
                if sender is (color := color or sender):
                    commanded = True
                    tracker.set_game(GameState(color=sender))
                    tracker.note_commands(sent, time)
            elif kind is RecordKind.VISION:
                packet = vision.decode(data, time)
                if packet.geometry:
                    tracker.set_geometry(packet.geometry)
                    onlooker.set_geometry(packet.geometry)
                if packet.detections and commanded:
                    tracker.observe(packet.detections)
                if packet.detections and onlooker.observe(packet.detections) and (seen := onlooker.snapshot()):
                    motions[Color.BLUE].add(seen.time, seen.blue)
                    motions[Color.YELLOW].add(seen.time, seen.yellow)
                    runs += [Run(each.times, each.places, each.by_kicker) for each in onlooker.take_rolls()]
        except BadPacket:
            bad_packets += 1
    found, color = onlooker.measurements(), color or Color.BLUE
    values = {f"ball.{name}": getattr(found.ball_model, name) for name in BOUNCES if name in found.learnt}
    if (delay := tracker.measurements().delay) is not None:
        values["delay"] = delay
    return LogMeasurements(runs, color, motions[color], values, commanded, bad_packets)
