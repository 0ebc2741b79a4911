"""One whole game in lock-step, from the line-up to its figures."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from simulator_node.autoref.events import Event, Kind
from simulator_node.autoref.referee import AutoReferee
from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from soccer_core import heap
from soccer_core.league import Color
from soccer_core.settings import BadInput
from soccer_match import plot, report
from soccer_match.lockstep import LockStep
from soccer_match.team import Parameters, Team
from soccer_match.tracks import Tracks
from soccer_wire.log import LogWriter

DURATION = 300.0
SETTLING = 30  # frames at HALT before the first call, in which the trackers find the field


class Fixture(NamedTuple):
    """One game. The `home` playbook plays in `home_color`."""

    settings: SimulatorSettings
    home: str = "default"
    away: str = "default"
    home_color: Color = Color.BLUE
    blue_defends_positive: bool = False
    parameters: Parameters | None = None
    record: Path | None = None
    plot: Path | None = None


def prepare(fixture: Fixture, tracks: Tracks | None = None, log: LogWriter | None = None) -> LockStep:
    """The teams lined up, and the first kick-off called."""
    simulator = Simulator(fixture.settings)
    referee = AutoReferee(simulator, fixture.blue_defends_positive)
    referee.roster.line_up(new_teams=True)
    sides = {fixture.home_color: fixture.home, fixture.home_color.other: fixture.away}
    teams = [Team(color, sides[color], fixture.parameters) for color in Color]
    match = LockStep(simulator, referee, teams, tracks, log)
    for _ in range(SETTLING):
        match.step()
    referee.start()
    return match


def play(fixture: Fixture) -> dict[str, Any]:
    """One game's figures and events, as plain data."""
    tracks = Tracks() if fixture.plot else None
    try:
        with ExitStack() as files:
            match = prepare(fixture, tracks, files.enter_context(LogWriter(fixture.record)) if fixture.record else None)
            heap.settle()
            while not match.referee.is_over:
                match.step()
    except OSError as error:
        raise BadInput(f"cannot write {error.filename or fixture.record}: {error.strerror}") from None
    events, color = sorted(match.referee.events, key=lambda event: event.time), fixture.home_color
    game = {
        "seed": fixture.settings.seed,
        "played": round(match.referee.clock.played, 2),
        "elapsed": round(match.simulator.time, 2),
        "stalls": sum(event.kind is Kind.NO_PROGRESS for event in events),
        "teams": [
            {"playbook": name, "color": side.value, **match.statistics.summary(side)}
            for name, side in ((fixture.home, color), (fixture.away, color.other))
        ],
        "events": [_plain(event) for event in events],
    }
    if fixture.plot and tracks:
        plot.plot(fixture.plot, match.simulator.geometry.field, tracks, report.score_line(game), events)
    return game


def _plain(event: Event) -> dict[str, Any]:
    time, kind, team, robot, place = event
    where = place and [round(place.x, 3), round(place.y, 3)]
    return {"time": round(time, 3), "kind": kind.value, "team": team and team.value, "robot": robot, "place": where}
