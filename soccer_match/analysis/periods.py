"""Cuts a log into periods of play, each from a restart to the next stoppage."""

import math
from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple

from referee_node.calls import GOALS, CallFilter
from simulator_node.autoref.pitch import Pitch
from simulator_node.truth import Player
from soccer_core.field import GOAL_HEIGHT, Field
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color, RefereePacket, TeamInfo
from soccer_match.analysis.contacts import BallContact, ContactDetector, DuelDetector, Scan
from soccer_match.ends import Ends
from soccer_match.tracks import Tracks
from soccer_wire.fouls import CalledFoul
from tracker_node.tracker import Snapshot

CLIP_TIME = 5.0  # s before a goal that its picture shows
VISION_LAG = 0.5  # s after the whistle in which vision may yet show the ball leaving the field
WHISTLE_TIME = 2.0  # s; if the referee has not stopped play by then, a ball that seemed out was not
JUST_SEEN = 0.02  # s; a ball that has been unseen for longer is only predicted
HIDDEN_EXIT_TIME = 0.3  # s that such a ball must stay outside to count as out, since a keeper may hide a save
CARRIED = 1.0  # m; a ball that jumps so far between two camera cycles was moved by hand
NO_CARD = ("defender_in_area", "double_touch")  # offences that the foul counter leaves out


class BallExit(NamedTuple):
    """Holds the moment when the ball left the field."""

    time: float
    scorer: Color | None  # the team that attacks the goal which it entered, if it did


@dataclass
class Period:
    """One unbroken period of play."""

    start: float
    end: float
    pitch: Pitch  # with the ends as they were
    spot: Vec  # where the ball lay at the start
    restart: str = ""  # kickoff, penalty or free_kick; empty for any other start
    taker: Color | None = None
    contacts: list[BallContact] = field(default_factory=list)
    exit: BallExit | None = None


class ScoredGoal(NamedTuple):
    """Holds one goal, with the tracks that led to it."""

    time: float
    team: Color
    period: Period | None  # None if vision showed no play before it
    tracks: Tracks


class MatchObserver:
    """Follows a match, from the referee's packets and the tracker's snapshots in the order of the log.

    Until a referee is heard, play runs whenever the ball is on the field, and every ball that enters a goal counts.
    """

    def __init__(self) -> None:
        self.periods: list[Period] = []
        self.goals: list[ScoredGoal] = []
        self.fouls: list[tuple[float, CalledFoul]] = []
        self.duels = DuelDetector()
        self.packet: RefereePacket | None = None
        self._calls, self._ends, self._contacts = CallFilter(), Ends(), ContactDetector()
        self._known_fouls: set[CalledFoul] = set()
        self._prepared: tuple[str, Color | None] = ("", None)
        self._due: tuple[str, Color | None] | None = None  # a restart that was called, until the next scan
        self._is_running = False
        self._called = -math.inf  # when the referee's last call came
        self._recent: deque[Scan] = deque()
        self._clip: list[Scan] = []  # the end of the last period
        self._outside_since = math.inf

    def hear(self, time: float, packet: RefereePacket, fouls: list[CalledFoul]) -> None:
        """Takes a referee packet, and the fouls that it names."""
        before, self.packet = self.packet, packet
        new = [foul for foul in fouls if foul not in self._known_fouls]
        self._known_fouls.update(new)
        if before is None:  # what seemed to be play until now was the wait for the referee
            self.periods, self.goals, self.duels, self._is_running = [], [], DuelDetector(), False
        else:
            self._count(time, Color.BLUE, before.blue, packet.blue, new)
            self._count(time, Color.YELLOW, before.yellow, packet.yellow, new)
        if self._calls.is_new(packet, time) and packet.call not in GOALS:
            self._called = time
            self._obey(packet.call)

    def see(self, time: float, field: Field, snapshot: Snapshot) -> None:
        """Takes the tracker's view of one camera cycle."""
        self._ends.update(time, snapshot)
        if snapshot.ball is None:
            return
        teams = (Color.BLUE, snapshot.blue), (Color.YELLOW, snapshot.yellow)
        scan = Scan(time, snapshot.ball, {Player(color, each.id): each for color, robots in teams for each in robots})
        if self.packet is None:
            self._referee_by_sight(scan, field)
        elif self._is_overruled(scan):
            self._due = ("", None)
        self._recent.append(scan)
        while time - self._recent[0].time > CLIP_TIME:
            self._recent.popleft()
        if self._due:
            self._begin(scan, field, *self._due)
        if not self.periods or (period := self.periods[-1]).exit:
            return
        if self._is_running:
            period.end = time
            self.duels.add(scan, self._contacts.add(scan))
        if time - period.end < VISION_LAG:
            self._clip = list(self._recent)
            self._watch_lines(scan, period)

    def _obey(self, call: Call) -> None:
        """Stops play, and begins it anew if the call says so."""
        team = next((color for color in Color if call.name.endswith(color.name)), None)
        prepared, self._prepared = self._prepared, ("", None)
        self._stop()
        if call.name.startswith("PREPARE"):
            self._prepared = ("kickoff" if "KICKOFF" in call.name else "penalty", team)
        elif "FREE" in call.name:
            self._due = ("free_kick", team)
        elif call in (Call.NORMAL_START, Call.FORCE_START):
            self._due = prepared if call is Call.NORMAL_START else ("", None)

    def _is_overruled(self, scan: Scan) -> bool:
        """Whether the ball seemed to leave the field, as a high chip may, but is back and the referee plays on."""
        if not (self.periods and (period := self.periods[-1]).exit and self._called <= period.start):
            return False
        return scan.time - period.exit.time > WHISTLE_TIME and period.pitch.inside.contains(scan.ball.position)

    def _referee_by_sight(self, scan: Scan, field: Field) -> None:
        """Starts play when the ball is on the field, and anew when it has been carried or the ends have changed."""
        place = scan.ball.position
        if self._is_running:
            was_carried = place.distance(self._recent[-1].ball.position) > CARRIED
            if was_carried or self.periods[-1].pitch.blue_defends_positive != self._ends.blue_defends_positive:
                self._stop()
        if not self._is_running and field.lines.contains(place) and scan.ball.unseen < JUST_SEEN:
            self._due = ("", None)

    def _begin(self, scan: Scan, field: Field, restart: str, taker: Color | None) -> None:
        said = self.packet and self.packet.blue_defends_positive
        pitch = Pitch(field, self._ends.blue_defends_positive if said is None else bool(said))
        self._contacts, self._due, self._is_running = ContactDetector(), None, True
        self._outside_since = math.inf
        spot = scan.ball.position
        self.periods.append(Period(scan.time, scan.time, pitch, spot, restart, taker, self._contacts.contacts))

    def _stop(self) -> None:
        self._due, self._is_running = None, False
        self.duels.stop()

    def _watch_lines(self, scan: Scan, period: Period) -> None:
        """Ends the period when the ball has left the field."""
        ball, pitch = scan.ball, period.pitch
        if pitch.inside.contains(ball.position):
            self._outside_since = math.inf
            return
        self._outside_since = min(self._outside_since, scan.time)
        if ball.unseen > JUST_SEEN and scan.time - self._outside_since < HIDDEN_EXIT_TIME:
            return
        in_goal = abs(ball.position.y) < pitch.field.goal_width / 2 and ball.height < GOAL_HEIGHT
        period.exit = BallExit(self._outside_since, pitch.defender(ball.position).other if in_goal else None)
        self._stop()
        if self.packet is None and period.exit.scorer:
            self._award(scan.time, period.exit.scorer)

    def _count(self, time: float, team: Color, before: TeamInfo, after: TeamInfo, fouls: list[CalledFoul]) -> None:
        """Notes a team's new goal and fouls. A foul that only the counter shows is of the kind `unnamed`."""
        if after.score > before.score:
            self._award(time, team)
        elif after.score < before.score and (scored := [goal for goal in self.goals if goal.team is team]):
            self.goals.remove(scored[-1])  # the referee has taken it back
        named = [foul for foul in fouls if foul.team is team]
        unnamed = after.fouls - before.fouls - sum(foul.kind not in NO_CARD for foul in named)
        self.fouls += [(time, foul) for foul in named + [CalledFoul("unnamed", team)] * unnamed]

    def _award(self, time: float, team: Color) -> None:
        """Notes a goal at the end of the last period, since a referee may give it much later."""
        period, tracks = self.periods[-1] if self.periods else None, Tracks()
        if period:
            time = period.exit.time if period.exit else period.end
            for _, ball, robots in (scan for scan in self._clip if period.start <= scan.time <= time):
                tracks.ball.add(ball.position)
                for player, robot in robots.items():
                    tracks.robots[player].add(robot.position, robot.heading)
        self.goals.append(ScoredGoal(time, team, period, tracks))
