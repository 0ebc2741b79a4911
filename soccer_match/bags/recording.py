"""One team's part of a bag, as values: any cycle of it can be read without reading those before."""

import math
from collections.abc import Callable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from soccer_core.drawing import Drawing
from soccer_core.game import GameState
from soccer_core.orders import Commands, Feedbacks, Intents
from soccer_core.reasons import Decision, Plans
from soccer_core.settings import BadInput
from soccer_core.world import World
from soccer_ros import definitions, topics
from soccer_ros.topics import Topic
from soccer_wire.bag import BagEntry, BagReader

T = TypeVar("T")
Answer = TypeVar("Answer", Intents, Decision, Plans)

MAX_AGE = 1.0  # s; an older world or game state no longer describes the moment
ANSWER_WINDOW = 0.1  # s around a world, within which the messages of its cycle were recorded
MAX_GAP = 60.0  # s without a world that a step can cross


class Choices(NamedTuple):
    """What strategy and the planner made of one world. A part that was not recorded is empty."""

    intents: Intents
    decision: Decision
    plans: Plans


class RecordedCycle(NamedTuple):
    """All that the team knew and did in one cycle."""

    time: float  # s from the start of the bag
    world: World
    game: GameState
    choices: Choices
    commands: Commands
    feedbacks: Feedbacks
    drawings: tuple[Drawing, ...]  # the last one of each stage


class Recording:
    """Reads the topics under the namespace `team`, or those of the first team in the bag if it has no such one.

    Raises BadInput if the file is no bag of ours. What is damaged is left out, with a call of `warn`.
    """

    def __init__(self, path: str | Path, team: str = "blue", warn: Callable[[str], object] = lambda line: None) -> None:
        self._path, self._warn = path, warn
        self._bag = BagReader(path, warn)
        self._decoders: dict[str, Callable[[bytes], Any]] = {}
        self.duration = self._bag.duration
        world_type, suffix = definitions.type_name(World), f"/{topics.WORLD.name}"
        worlds = (name for name, schema in self._bag.topics.items() if schema.name == world_type)
        teams = [name.removesuffix(suffix) for name in worlds if name.endswith(suffix)]
        for namespace in sorted(teams, key=lambda name: name != f"/{team}"):
            self.namespace = namespace
            if first := next(self.read(topics.WORLD, 0.0, self.duration), None):
                self.start = first[0]  # of the first world
                return
        self.close()
        raise BadInput(f"{path} is a bag, but not of a match: it holds no {world_type} that can be read")

    def cycle(self, at: float) -> RecordedCycle | None:
        """Returns the last cycle that began by `at` seconds, or None if the team had no world then."""
        if not (found := next(self.read(topics.WORLD, at - MAX_AGE, at, backward=True), None)):
            return None
        time, world = found
        choices = Choices(
            self._answer(topics.INTENTS, time, Intents(world.time)),
            self._answer(topics.DECISION, time, Decision(world.time)),
            self._answer(topics.PLANS, time, Plans(world.time)),
        )
        _, commands = next(self.read(topics.COMMANDS, time, time + ANSWER_WINDOW), (time, Commands(0, 0)))
        recent = time - ANSWER_WINDOW, time
        feedback = {each.id: each for _, answers in self.read(topics.FEEDBACK, *recent) for each in answers.robots}
        drawings = {drawing.stage: drawing for _, drawing in self.read(topics.DRAWINGS, *recent)}
        feedbacks = Feedbacks(tuple(feedback.values()))
        return RecordedCycle(time, world, self.game(time), choices, commands, feedbacks, tuple(drawings.values()))

    def game(self, at: float) -> GameState:
        """Returns the game state at that time, which is HALT if none was recorded."""
        return next(self.read(topics.GAME_STATE, at - MAX_AGE, at, backward=True), (at, GameState()))[1]

    def step(self, at: float, frames: int) -> float:
        """Returns the time of the world that lies `frames` after the one shown at `at`, or before it if negative."""
        name = self._name(topics.WORLD)
        if frames > 0:
            worlds = islice(self._bag.entries(name, math.nextafter(at, math.inf), at + MAX_GAP), frames)
        else:
            worlds = islice(self._bag.entries(name, at - MAX_GAP, at, backward=True), 1 - frames)
        return [at, *(entry.time for entry in worlds)][-1]

    def read(
        self, topic: Topic[T], start: float, end: float, backward: bool = False, period: float = 0.0
    ) -> Iterator[tuple[float, T]]:
        """Yields the time and value of each message from `start` to `end` seconds, but at most one in a `period`."""
        last = math.inf
        for entry in self._bag.entries(self._name(topic), start, end, backward):
            if abs(entry.time - last) >= period and (value := self._decode(topic, entry)) is not None:
                last = entry.time
                yield entry.time, value

    def stretches(self, length: float) -> Iterator[tuple[float, float]]:
        """Yields the start and end of one stretch of `length` seconds after another, but none in a gap."""
        start = 0.0
        while start <= self.duration:
            yield start, math.nextafter(start + length, 0.0)
            start = self._bag.next_time(start + length)

    def close(self) -> None:
        """Closes the file."""
        self._bag.close()

    def _answer(self, topic: Topic[Answer], time: float, empty: Answer) -> Answer:
        """Returns the message that answers the world recorded at `time`, which has the same world time as `empty`."""
        later = self.read(topic, time, time + ANSWER_WINDOW)
        earlier = self.read(topic, time - ANSWER_WINDOW, time, backward=True)  # topics may overtake each other
        return next((value for _, value in chain(later, earlier) if value.time == empty.time), empty)

    def _name(self, topic: Topic[Any]) -> str:
        return topic.name if topic.name.startswith("/") else f"{self.namespace}/{topic.name}"

    def _decode(self, topic: Topic[T], entry: BagEntry) -> T | None:
        name = self._name(topic)
        try:
            if name not in self._decoders:
                self._decoders[name] = definitions.stored_decoder(topic.kind, self._bag.topics[name])
            return self._decoders[name](entry.data)
        except (ValueError, KeyError) as error:
            self._warn(f"{self._path}: left out a message on {name}: {error}")
            return None
