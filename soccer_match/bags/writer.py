"""Writes a lock-step match as the bag that the live graph's recorder would write."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from soccer_core.league import Color
from soccer_core.orders import Commands, Feedbacks
from soccer_core.vision import Detections, Geometry
from soccer_match.team import Team
from soccer_ros import codec, definitions, topics
from soccer_ros.topics import Topic
from soccer_wire.bag import BagWriter

_TOPICS: tuple[Topic[Any], ...] = (
    *(topics.GEOMETRY, topics.DETECTIONS, topics.GAME_STATE, topics.WORLD, topics.INTENTS),
    *(topics.DECISION, topics.COMMANDS, topics.PLANS, topics.FEEDBACK),
)


class MatchBag(BagWriter):
    """A bag that holds each team's topics under its colour, as in /blue/world."""

    def __init__(self, path: str | Path) -> None:
        super().__init__(path)
        self._encoders: Mapping[str, Callable[[Any], bytes]] = {
            topic.name: codec.encoder(topic.kind) for topic in _TOPICS if isinstance(topic.kind, type)
        }
        for topic in _TOPICS:
            described = definitions.type_name(topic.kind), definitions.definition(topic.kind)
            for color in Color:
                self.add_topic(f"/{color.value}/{topic.name}", *described)

    def write_geometry(self, team: Team, geometry: Geometry, now: float) -> None:
        """Adds the geometry that a team was given."""
        self._write(team, topics.GEOMETRY, geometry, now)

    def write_answer(
        self, team: Team, detections: Detections, commands: Commands | None, feedbacks: Feedbacks | None
    ) -> None:
        """Adds a frame that a team has just answered and, if that ended a cycle, all that the team thought in it."""
        now = detections.received
        self._write(team, topics.DETECTIONS, detections, now)
        if commands:
            self._write(team, topics.GAME_STATE, team.game, now)
            self._write(team, topics.WORLD, team.world, now)
            self._write(team, topics.INTENTS, team.intents, now)
            self._write(team, topics.DECISION, team.strategy.explain(), now)
            self._write(team, topics.COMMANDS, commands, now)
            self._write(team, topics.PLANS, team.planner.explain(), now)
        if feedbacks:
            self._write(team, topics.FEEDBACK, feedbacks, now)

    def _write(self, team: Team, topic: Topic[Any], value: object, now: float) -> None:
        self.write_message(f"/{team.color.value}/{topic.name}", now, self._encoders[topic.name](value))
