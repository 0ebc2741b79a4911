"""What the tracker finds in a log: flat kicks, bounces, how the robots move, and the delay."""

import sys
from pathlib import Path

from soccer_cli.calibrate.ball import Run
from soccer_cli.calibrate.findings import Findings
from soccer_cli.calibrate.limits import Motion
from soccer_core.game import GameState
from soccer_core.league import Color
from soccer_core.settings import BadInput
from soccer_wire import BadPacket, commands, log, vision
from soccer_wire.log import Kind
from tracker_node.tracker import Tracker

BOUNCES = ("first_bounce", "later_bounce", "rebound")


def is_log(path: str) -> bool:
    try:
        log.check(path)
    except BadInput:
        if ".log" in Path(path.lower()).suffixes:
            raise
        return False
    return True


def read_log(path: str, color: Color | None, findings: Findings) -> None:
    """Raises BadInput."""
    tracker, motions = Tracker(), {each: Motion() for each in Color}
    # The robots' limits come from a tracker that is told no commands, lest it repeat what was asked for.
    onlooker, commanded = Tracker(), False
    for time, kind, data in log.read(path, lambda line: print(f"soccer: warning: {line}", file=sys.stderr)):
        try:
            if kind is Kind.COMMANDS:
                sender, sent = commands.decode(data)
                if sender is (color := color or sender):
                    commanded = True
                    tracker.set_game(GameState(color=sender))
                    tracker.note_commands(sent, time)
            elif kind is Kind.VISION:
                packet = vision.decode(data, time)
                if packet.geometry:
                    tracker.set_geometry(packet.geometry)
                    onlooker.set_geometry(packet.geometry)
                if packet.detections and commanded:
                    tracker.observe(packet.detections)
                if packet.detections and onlooker.observe(packet.detections) and (seen := onlooker.snapshot()):
                    motions[Color.BLUE].add(seen.time, seen.blue)
                    motions[Color.YELLOW].add(seen.time, seen.yellow)
                    findings.runs += [Run(each.times, each.places, each.by_kicker) for each in onlooker.take_rolls()]
        except BadPacket:
            findings.bad_packets += 1
    findings.note_limits(motions[color or Color.BLUE], color or Color.BLUE)
    findings.note_delay(tracker.measurements().delay, commanded)
    found = onlooker.measurements()
    findings.values |= {f"ball.{name}": getattr(found.ball_model, name) for name in BOUNCES if name in found.learnt}
