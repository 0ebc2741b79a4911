"""What happened in a recording: the goals, shots, fouls, cards, calls and faults that its timeline shows."""

from collections.abc import Iterable, Mapping
from enum import Enum
from typing import NamedTuple

from soccer_core.game import GameState, Phase
from soccer_core.league import Color, TeamInfo
from soccer_core.world import World

SHOT_SPEED = 2.5  # m/s; a slower ball is no shot
SHOT_MARGIN = 0.5  # m beside a post, within which a ball still counts as aimed at the goal
SHOT_REACH = 1.5  # s; a ball that needs longer to the goal line at its present speed is a pass or a clearance
SAME_SHOT = 0.5  # s without a ball on target that separate two shots
SAME_FAULT = 5.0  # s without a fault after which its return is a new incident
MAX_INCIDENTS = 5000


class IncidentKind(str, Enum):
    """The kinds of incident."""

    GOAL = "goal"
    SHOT = "shot"
    FOUL = "foul"
    CARD = "card"
    CALL = "call"
    FAULT = "fault"
    PARAMETER = "parameter"


class Incident(NamedTuple):
    """Something on the timeline of a recording."""

    time: float  # s from the start of the recording
    kind: IncidentKind
    text: str
    color: Color | None = None  # the team that it concerns


class Timeline(NamedTuple):
    """The recording that is being replayed, and what happened in it."""

    file: str = ""
    holds_decisions: bool = False  # true for a bag; with a league log, every decision is made anew by today's code
    incidents: tuple[Incident, ...] = ()


_COUNTS = {
    "score": (IncidentKind.GOAL, "Goal for"),
    "fouls": (IncidentKind.FOUL, "Foul by"),
    "yellow_cards": (IncidentKind.CARD, "Yellow card for"),
    "red_cards": (IncidentKind.CARD, "Red card for"),
}


class IncidentFinder:
    """Collects incidents from the changes in what it is shown. Show it each source in the order of time."""

    def __init__(self) -> None:
        self._found: list[Incident] = []
        self._teams: Mapping[Color, TeamInfo] = {}
        self._call = ""
        self._seen_at: dict[object, float] = {}

    @property
    def incidents(self) -> tuple[Incident, ...]:
        """All that has been found, in the order of time."""
        return tuple(sorted(self._found, key=lambda incident: incident.time))

    def add(self, incident: Incident) -> None:
        """Adds an incident, unless the timeline is full. A goal is always added."""
        if len(self._found) < MAX_INCIDENTS or incident.kind is IncidentKind.GOAL:
            self._found.append(incident)

    def see_referee(self, time: float, call: str, teams: Mapping[Color, TeamInfo]) -> None:
        """Notes a new call, and each count of goals, fouls or cards that has risen."""
        for color, before in self._teams.items():
            for count, (kind, words) in _COUNTS.items():
                if getattr(teams[color], count) > getattr(before, count):
                    self.add(Incident(time, kind, f"{words} {teams[color].name or color.value}", color))
        if call != self._call:
            self.add(Incident(time, IncidentKind.CALL, call.replace("_", " ").capitalize()))
        self._call, self._teams = call, teams

    def see_game(self, time: float, game: GameState) -> None:
        """Does the same from the game state, whose phase stands for the call."""
        self.see_referee(time, game.phase.value, {game.color: game.us, game.color.other: game.them})

    def see_world(self, time: float, world: World, game: GameState) -> None:
        """Notes a shot at either goal, and each ability that a robot has lost."""
        self.see_faults(time, (f"Robot {each.id}: {each.reason}" for each in world.health))
        if world.ball and game.phase not in (Phase.HALT, Phase.STOP) and _is_shot(world):
            color = game.color if world.ball.velocity.x > 0 else game.color.other
            if self._is_new(color, time, SAME_SHOT):
                name = (game.us if color is game.color else game.them).name or color.value
                self.add(Incident(time, IncidentKind.SHOT, f"Shot by {name}", color))

    def see_faults(self, time: float, faults: Iterable[str]) -> None:
        """Notes each of these faults that has just begun. Two texts that differ only in their figures are one fault."""
        for text in faults:
            owner, _, problem = text.partition(":")
            if self._is_new((owner, "".join(filter(str.isalpha, problem))), time, SAME_FAULT):
                self.add(Incident(time, IncidentKind.FAULT, text))

    def _is_new(self, key: object, time: float, gap: float) -> bool:
        """Returns whether `key` has not been seen for `gap` seconds, and notes that it is seen now."""
        last, self._seen_at[key] = self._seen_at.get(key), time
        return last is None or time - last > gap


def _is_shot(world: World) -> bool:
    """Returns whether the ball is fast, and about to cross a goal line at or near the goal."""
    assert world.ball
    (x, y), (vx, vy) = world.ball.position, world.ball.velocity
    if not vx or world.ball.velocity.length < SHOT_SPEED:
        return False
    time_to_line = (world.field.length / 2 * (1 if vx > 0 else -1) - x) / vx
    return 0 < time_to_line < SHOT_REACH and abs(y + vy * time_to_line) < world.field.goal_width / 2 + SHOT_MARGIN
