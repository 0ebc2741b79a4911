"""Finds what a team knew at one moment of a bag or a league log."""

import math
from contextlib import closing, suppress
from pathlib import Path

from referee_node.referee import Referee
from referee_node.settings import RefereeSettings
from soccer_core.bag_files import is_bag
from soccer_core.game import GameState, Phase
from soccer_core.league import Color, TeamInfo
from soccer_core.settings import BadInput, choose
from soccer_core.world import World
from soccer_match.ends import Ends
from soccer_wire import BadPacket, log, referee, vision
from soccer_wire.log import RecordKind
from tracker_node.tracker import Tracker

RUN_UP = 12.0  # s of a league log that are tracked before the moment: enough to see a free kick from its call on
MAX_AGE = 1.0  # s; an older world no longer describes the moment


def moment(file: str | Path, at: float, color: str = "blue") -> tuple[World, GameState]:
    """Returns the world and the game state of a team, `at` seconds from the start of a recording. Raises BadInput.

    A bag holds them as the team had them. For a league log, today's tracker works them out.
    """
    team = Color(choose(color, [each.value for each in Color], "colour"))
    if not (math.isfinite(at) and at >= 0):
        raise BadInput(f"the moment must be a number of seconds from the start of the recording, not {at}")
    found, duration = _from_bag(file, at, team) if is_bag(file) else _from_log(file, at, team)
    if at > duration + MAX_AGE or (at > duration and not found):
        raise BadInput(f"{file} ends at {duration:.1f} s, before {at:g} s")
    if not found:
        raise BadInput(f"{file} shows nothing of the field at {at:g} s")
    return found


def _from_bag(file: str | Path, at: float, team: Color) -> tuple[tuple[World, GameState] | None, float]:
    """Returns the moment, if there is one, and the bag's duration."""
    from soccer_match.bags.recording import Recording  # it needs ROS's messages, which a league log does not

    with closing(Recording(file, team.value)) as recording:
        cycle = recording.cycle(at)
        return cycle and (cycle.world, cycle.game), recording.duration


def _from_log(file: str | Path, at: float, team: Color) -> tuple[tuple[World, GameState] | None, float]:
    """Returns the moment, if there is one, and the time of the last record that was read."""
    judge, tracker = Referee(RefereeSettings(color=team.value)), Tracker()
    found, time, has_geometry, has_referee, ends = None, 0.0, False, False, Ends()
    for time, kind, data in log.steady(log.read(file)):
        if time > at:
            break
        with suppress(BadPacket):
            if kind is RecordKind.REFEREE:
                judge.hear(referee.decode(data), time)
                has_referee = True
            elif kind is RecordKind.VISION and (time >= at - RUN_UP or not has_geometry):
                packet = vision.decode(data, time)
                if packet.geometry:
                    tracker.set_geometry(packet.geometry)
                    has_geometry = True
                tracker.set_game(game := judge.state(time) if has_referee else _open_play(team, ends))
                if packet.detections and has_geometry and (world := tracker.observe(packet.detections)):
                    judge.see(world)
                    if snapshot := tracker.snapshot():
                        ends.update(time, snapshot)
                    found = (world, game) if time >= at - MAX_AGE else None
    return found, time


def _open_play(team: Color, ends: Ends) -> GameState:
    """Returns the game state for a log with no referee: play runs, with ends and keepers as the robots stand."""
    us, them = (TeamInfo(keeper=ends.keeper(color)) for color in (team, team.other))
    return GameState(Phase.RUNNING, team, ends.blue_defends_positive == (team is Color.BLUE), us=us, them=them)
