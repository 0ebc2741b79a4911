"""One whole game in lock-step, from the line-up to its figures."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from simulator_node.autoref.events import Event, Kind
from simulator_node.autoref.referee import AutoReferee
from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from soccer_core import heap
from soccer_core.bag_files import names_bag
from soccer_core.files import keep_old
from soccer_core.league import Color
from soccer_core.settings import BadInput
from soccer_match import plot, report
from soccer_match.entrant import Entrant
from soccer_match.lockstep import LockStep
from soccer_match.progress import clear_status, post_status
from soccer_match.tracks import Tracks
from soccer_wire.log import LogWriter

if TYPE_CHECKING:
    from soccer_match.bags.writer import MatchBag

DURATION = 300.0  # s of play in both halves together
SETTLING = 30  # frames at HALT before the first call, in which the trackers find the field
STATUS_FRAMES = 60  # between two reports of progress


class Fixture(NamedTuple):
    """Everything that decides one game. A team may be given by its playbook alone."""

    settings: SimulatorSettings
    home: Entrant | str = "default"
    away: Entrant | str = "default"
    home_color: Color = Color.BLUE
    blue_defends_positive: bool = False
    record: Path | None = None
    plot: Path | None = None
    status_file: Path | None = None  # where to post progress

    @property
    def entrants(self) -> dict[Color, Entrant]:
        """The two teams by colour, the home team first."""
        sides = {self.home_color: self.home, self.home_color.other: self.away}
        return {color: Entrant(side) if isinstance(side, str) else side for color, side in sides.items()}


def prepare(
    fixture: Fixture, tracks: Tracks | None = None, log: LogWriter | None = None, bag: "MatchBag | None" = None
) -> LockStep:
    """Returns the game with both teams lined up and the first kick-off called."""
    simulator = Simulator(fixture.settings)
    referee = AutoReferee(simulator, fixture.blue_defends_positive)
    referee.roster.line_up(new_teams=True)
    match = LockStep(simulator, referee, [fixture.entrants[color].team(color) for color in Color], tracks, log, bag)
    for _ in range(SETTLING):
        match.step()
    referee.start()
    return match


def play(fixture: Fixture) -> report.Game:
    """Plays one game, and returns its figures and events as plain data. Raises BadInput."""
    tracks = Tracks() if fixture.plot else None
    try:
        with ExitStack() as files:
            match = prepare(fixture, tracks, *_begin_recording(fixture.record, files))
            heap.settle()
            _play_out(match, fixture)
    except OSError as error:
        raise BadInput(f"cannot write {error.filename or fixture.record}: {error.strerror}") from None
    events = sorted(match.referee.events, key=lambda event: event.time)
    game = {
        "seed": fixture.settings.seed,
        "played": round(match.referee.clock.played, 2),
        "elapsed": round(match.simulator.time, 2),
        "stalls": sum(event.kind is Kind.NO_PROGRESS for event in events),
        "teams": [
            {"playbook": side.playbook, "color": color.value, **match.statistics.summary(color), "name": side.name}
            for color, side in fixture.entrants.items()
        ],
        "events": [_plain(event) for event in events],
    }
    if fixture.plot and tracks:
        keep_old(fixture.plot)
        plot.plot(fixture.plot, match.simulator.geometry.field, tracks, report.score_line(game), events)
    return game


def _begin_recording(path: Path | None, files: ExitStack) -> tuple[LogWriter | None, "MatchBag | None"]:
    """Returns the league log or else the bag that `path` names, if any."""
    if path and names_bag(path):
        from soccer_match.bags.writer import MatchBag  # it needs ROS's messages, which a plain match does not

        return None, files.enter_context(MatchBag(path))
    return files.enter_context(LogWriter(path)) if path else None, None


def _play_out(match: LockStep, fixture: Fixture) -> None:
    """Steps until the final whistle, and posts the time and the score on the way."""
    referee, duration, frames = match.referee, fixture.settings.duration, 0
    while not referee.is_over:
        if fixture.status_file and not frames % STATUS_FRAMES:
            played, (home, away) = referee.clock.played, fixture.entrants.items()
            score = f"{home[1].name} {referee.score[home[0]]} : {referee.score[away[0]]} {away[1].name}"
            post_status(fixture.status_file, played / (duration or 1), f"{played:3.0f} of {duration:g} s  {score}")
        match.step()
        frames += 1
    if fixture.status_file:
        clear_status(fixture.status_file)


def _plain(event: Event) -> dict[str, Any]:
    time, kind, team, robot, place = event
    where = place and [round(place.x, 3), round(place.y, 3)]
    return {"time": round(time, 3), "kind": kind.value, "team": team and team.value, "robot": robot, "place": where}
