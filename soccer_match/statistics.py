"""Shots, passes and possession, counted from the truth, beside what the referee noted."""

from collections import Counter
from typing import Any

from simulator_node.autoref.events import FOULS, Event, Kind
from simulator_node.autoref.referee import AutoReferee
from simulator_node.truth import Player, Touch, Truth
from soccer_core.league import Color
from soccer_core.orders import Intents

PURPOSES = {"pass": Kind.PASS, "shoot": Kind.SHOT, "clear": Kind.CLEARANCE}  # by how the kicker's role begins
NEAR_MISS = 0.5  # m; a kick of unknown purpose is a shot if it heads for the goal, or this close to a post

COUNTED = {
    "shots": Kind.SHOT,
    "passes": Kind.PASS,
    "passes_arrived": Kind.PASS_ARRIVED,
    "clearances": Kind.CLEARANCE,
    "disallowed_goals": Kind.DISALLOWED_GOAL,
    "penalties_given_away": Kind.DEFENDER_IN_AREA,
    "double_touches": Kind.DOUBLE_TOUCH,
    "restart_timeouts": Kind.RESTART_TIMEOUT,
    "placements_done": Kind.PLACEMENT_DONE,
    "placements_failed": Kind.PLACEMENT_FAILED,
    "robots_carried": Kind.CARRIED,
    "yellow_cards": Kind.YELLOW_CARD,
    "red_cards": Kind.RED_CARD,
}


class Statistics:
    """Adds kicks and arriving passes to the referee's events. Call `watch` just before the referee's."""

    def __init__(self, referee: AutoReferee) -> None:
        self._referee = referee
        self._time = 0.0
        self._roles: dict[tuple[Color, int], str] = {}  # of each robot, when its kicker was last armed
        self._possession = dict.fromkeys(Color, 0.0)
        self._owner: Color | None = None
        self._passer: Player | None = None  # of a ball that is on its way
        self._move_had_pass = dict.fromkeys(Color, False)  # in the team's latest unbroken run of touches
        self._goals_after_pass = dict.fromkeys(Color, 0)
        self._score = referee.score

    def note_intents(self, color: Color, intents: Intents) -> None:
        """Remembers the role of each robot that is about to kick, since the role tells a pass from a shot."""
        for intent in intents.robots:
            if intent.kick:
                self._roles[color, intent.id] = intent.role

    def watch(self, truth: Truth) -> None:
        """Counts the touches and the possession since the last call."""
        since, self._time = self._time, truth.time
        if not self._referee.is_playing:
            self._close_move()
            return
        for touch in truth.touches_after(since):
            self._note_touch(touch, truth)
        if self._owner:
            self._possession[self._owner] += truth.time - since

    def summary(self, color: Color) -> dict[str, Any]:
        """Returns one team's figures. Possession is in seconds."""
        if not self._referee.is_playing:
            self._close_move()
        counts = Counter(event.kind for event in self._referee.events if event.team is color)
        return {
            "goals": counts[Kind.GOAL],
            "goals_after_pass": self._goals_after_pass[color],
            "possession": round(self._possession[color], 2),
            **{name: counts[kind] for name, kind in COUNTED.items()},
            "fouls": {kind.value: counts[kind] for kind in Kind if kind in FOULS and counts[kind]},
        }

    def _close_move(self) -> None:
        """Ends the present run of touches at a stoppage, and counts a goal that followed a pass."""
        score = self._referee.score
        for color in Color:
            self._goals_after_pass[color] += score[color] > self._score[color] and self._move_had_pass[color]
            self._move_had_pass[color] = False
        self._score, self._owner, self._passer = score, None, None

    def _note_touch(self, touch: Touch, truth: Truth) -> None:
        player, events = touch.player, self._referee.events
        if player.color is not self._owner:
            self._owner, self._passer, self._move_had_pass[player.color] = player.color, None, False
        if self._passer and self._passer != player:
            events.append(Event(touch.time, Kind.PASS_ARRIVED, *player, touch.ball))
            self._passer, self._move_had_pass[player.color] = None, True
        if touch.kick_speed:
            purpose = self._purpose(touch, truth)
            events.append(Event(touch.time, purpose, *player, touch.ball))
            self._passer = player if purpose is Kind.PASS else None

    def _purpose(self, kick: Touch, truth: Truth) -> Kind:
        """Returns whether a kick is a pass, a shot or a clearance: by the kicker's role, or else by its direction."""
        role = self._roles.get(kick.player, "").lower()
        for start, purpose in PURPOSES.items():
            if role.startswith(start):
                return purpose
        field, velocity = self._referee.pitch.field, truth.ball.velocity
        to_go = self._referee.pitch.end(kick.player.color.other) * field.length / 2 - kick.ball.x
        if to_go * velocity.x <= 0:
            return Kind.PASS
        aimed_at = kick.ball.y + velocity.y * to_go / velocity.x
        return Kind.SHOT if abs(aimed_at) < field.goal_width / 2 + NEAR_MISS else Kind.PASS
