"""The bag player, as a ROS node."""

import math
import time
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property
from typing import TYPE_CHECKING, Any

from rclpy.node import Node

from soccer_core.playback import Playback
from soccer_match.bags.player import BagPlayer
from soccer_match.bags.recording import RecordedCycle, Recording
from soccer_match.bags.settings import BagPlayerSettings
from soccer_ros import Health, Part, declare, every, publisher, run, subscribe, topics
from soccer_ros.graph import read_files

if TYPE_CHECKING:
    from soccer_match.bags.rerun import Rerun

PERIOD = 0.008  # s between two looks at the clock: half a camera frame
REPEAT_PERIOD = 0.1  # s after which an unchanged cycle is sent again, for viewers that come during a pause
SURVEY_PERIOD = 0.02  # s between two stretches that are read for the timeline
TIMELINE_PERIOD = 0.5  # s between two timelines, while it still grows


class BagPlayerNode(Node):
    """Publishes each recorded cycle on the topics on which the team did. No other stage runs beside it.

    While somebody listens to `today/intents`, a second thread runs today's code on the same worlds.
    """

    def __init__(self) -> None:
        super().__init__("bag_player")
        self._worker = ThreadPoolExecutor(1, "today")
        self._settings = settings = declare(self, BagPlayerSettings)
        self._health = Health(self, parts=self._parts)
        self._damage = self._playbook_problem = ""
        self._player = player = BagPlayer(settings.log, settings.color, self._warn)
        self._sent: tuple[RecordedCycle | None, Playback] | None = None
        self._sent_at = -math.inf
        self._comparison: Future[None] = self._worker.submit(lambda: None)

        self._send_choices = [publisher(self, topic) for topic in topics.CHOICES]
        self._send_today = [publisher(self, topic) for topic in topics.TODAYS_CHOICES]
        self._send_world, self._send_game = publisher(self, topics.WORLD), publisher(self, topics.GAME_STATE)
        self._send_commands, self._send_feedback = publisher(self, topics.COMMANDS), publisher(self, topics.FEEDBACK)
        self._send_drawing = publisher(self, topics.DRAWINGS)
        self._send_playback, self._send_timeline = publisher(self, topics.PLAYBACK), publisher(self, topics.TIMELINE)
        subscribe(self, topics.PLAYBACK_SPEED, lambda speed: player.set_speed(speed.data))
        subscribe(self, topics.PLAYBACK_SEEK, lambda position: player.seek(position.data))
        subscribe(self, topics.PLAYBACK_STEP, lambda frames: player.step(frames.data))
        every(self, PERIOD, self._play)
        self._timeline_timers = every(self, SURVEY_PERIOD, self._survey), every(self, TIMELINE_PERIOD, self._announce)
        self._announce()

    def destroy_node(self) -> None:
        self._worker.shutdown()
        super().destroy_node()

    def _play(self) -> None:
        now, player = time.monotonic(), self._player
        player.advance(now)
        cycle, playback = player.cycle, player.playback
        shown = cycle, playback if not playback.speed else playback._replace(position=None)
        if shown != self._sent or now - self._sent_at >= REPEAT_PERIOD:
            self._sent, self._sent_at = shown, now
            with self._health:
                if cycle:
                    self._publish(cycle)
                self._send_playback(playback)

    def _publish(self, cycle: RecordedCycle) -> None:
        """Publishes the world last, since that is what a viewer redraws for."""
        _send_each(self._send_choices, cycle.choices)
        self._send_game(cycle.game)
        self._send_commands(cycle.commands)
        self._send_feedback(cycle.feedbacks)
        self._send_drawing(self._player.drawing)
        self._send_world(cycle.world)
        if self._send_today[0].has_subscribers and self._comparison.done():
            self._comparison.result()
            self._comparison = self._worker.submit(self._compare, cycle.time)

    def _compare(self, at: float) -> None:
        """Runs on the second thread, so that neither compiling nor a run-up delays the playback."""
        if choices := self._rerun.choices(at):
            _send_each(self._send_today, choices)
        self._playbook_problem = self._rerun.problem

    @cached_property
    def _rerun(self) -> "Rerun":
        from soccer_match.bags.rerun import Rerun  # strategy and planner take seconds to import

        settings = self._settings
        return Rerun(Recording(settings.log, settings.color), settings.playbook, read_files(settings.params.split(",")))

    def _survey(self) -> None:
        if not self._player.survey():
            self._announce()
            for timer in self._timeline_timers:
                timer.cancel()

    def _announce(self) -> None:
        self._send_timeline(self._player.timeline)

    def _warn(self, text: str) -> None:
        self._damage = text
        self._health.warn(text)

    def _parts(self) -> list[Part]:
        return [Part("bag", self._damage), Part("playbook", self._playbook_problem)]


def _send_each(senders: list[Any], values: tuple[Any, ...]) -> None:
    for send, value in zip(senders, values, strict=True):
        send(value)


if __name__ == "__main__":
    run(BagPlayerNode)
