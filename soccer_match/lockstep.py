"""The built-in field, its referee and the teams, stepped together in one process: seeded and repeatable."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from simulator_node.autoref.referee import AutoReferee
from simulator_node.simulator import INSTANT, Simulator
from soccer_core.vision import Detections
from soccer_match.statistics import Statistics
from soccer_match.team import Team
from soccer_match.tracks import Tracks
from soccer_wire import commands as commands_wire
from soccer_wire import referee as referee_wire
from soccer_wire import vision as vision_wire
from soccer_wire.log import LogWriter, Record, RecordKind

if TYPE_CHECKING:
    from soccer_match.bags.writer import MatchBag

FRAME = 1 / 60
REFEREE_FRAMES = 3  # between two packets with the same call
GEOMETRY_FRAMES = 60  # likewise, in a log


class LockStep:
    """Steps a match. A colour that has no team stands still.

    Values are passed as they are; only a `log`, or in its place a `bag`, turns them into bytes.
    """

    def __init__(
        self,
        simulator: Simulator,
        referee: AutoReferee,
        teams: Iterable[Team],
        tracks: Tracks | None = None,
        log: LogWriter | None = None,
        bag: "MatchBag | None" = None,
    ) -> None:
        self.simulator = simulator
        self.referee = referee
        self.teams = list(teams)
        self.statistics = Statistics(referee)
        self._tracks = tracks
        self._log, self._bag = log or bag, bag
        self._frames = 0
        self._calls_sent = -1
        for team in self.teams:
            team.tracker.set_geometry(simulator.geometry)
            if bag:
                bag.write_geometry(team, simulator.geometry, simulator.time)

    def step(self) -> None:
        """Plays one sixtieth of a second. Teams answer each camera frame at the moment when it arrives."""
        simulator = self.simulator
        if self._log and not self._frames % GEOMETRY_FRAMES:
            self._log.write(Record(simulator.time, RecordKind.VISION, vision_wire.encode(geometry=simulator.geometry)))
        if self.referee.calls != self._calls_sent or not self._frames % REFEREE_FRAMES:
            self._send_call()
        self._frames += 1
        end = simulator.time + FRAME
        while end - simulator.time > INSTANT:
            for detections in simulator.advance(min(simulator.next_frame, end) - simulator.time):
                self._show(detections)
        truth = simulator.truth
        self.statistics.watch(truth)
        self.referee.watch()
        if self._tracks:
            self._tracks.add_truth(truth)

    def _send_call(self) -> None:
        """Gives the referee's packet to the teams, and their requests to the referee."""
        packet, now = self.referee.packet, self.simulator.time
        self._calls_sent = packet.call_counter
        for team in self.teams:
            team.referee.hear(packet, now)
            for request in team.referee.requests(now):
                self.referee.request(team.color, *request)
        if self._log:
            self._log.write(Record(now, RecordKind.REFEREE, referee_wire.encode(packet)))

    def _show(self, detections: Detections) -> None:
        """Gives a camera frame to the teams, and their commands to the field."""
        if self._log:
            self._log.write(Record(detections.received, RecordKind.VISION, vision_wire.encode(detections)))
        for team in self.teams:
            feedbacks = None
            if commands := team.answer(detections):
                self.statistics.note_intents(team.color, team.intents)
                if self._log:
                    sent = commands_wire.encode(team.color, commands)
                    self._log.write(Record(detections.received, RecordKind.COMMANDS, sent))
                if feedbacks := self.simulator.command(team.color, commands):
                    team.tracker.note_feedback(feedbacks, detections.received)
            if self._bag:
                self._bag.write_answer(team, detections, commands, feedbacks)
