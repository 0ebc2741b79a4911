"""The scoreboard, as a ROS node."""

import os
import shutil
import signal
import sys
import time
from typing import Any

from rclpy.node import Node
from std_msgs.msg import String

from soccer_cli.scoreboard import WIPE_LINE
from soccer_cli.scoreboard.board import Scoreboard, ScoreboardSettings
from soccer_core.game import GameState, Phase
from soccer_ros import Tap, declare, every, latest, publisher, run, topics
from soccer_ros.aggregator import Aggregator

PERIOD = 0.5  # s


class ScoreboardNode(Node):
    """Keeps one line up to date on a terminal, or prints each change elsewhere. It ends the match when time is up."""

    def __init__(self) -> None:
        super().__init__("scoreboard")
        self._board = Scoreboard(declare(self, ScoreboardSettings), time.monotonic())
        self._printed = ""
        self._game = latest(self, topics.GAME_STATE.as_stream(), GameState())
        self._emergency_stop = latest(self, topics.EMERGENCY_STOP)
        self._reports = Tap(self, topics.DIAGNOSTICS, self._on_diagnostics)
        self._reports.want(True)
        self._send_starting = publisher(self, topics.STARTING)
        self._announced: list[str] | None = None
        Aggregator(self)
        every(self, PERIOD, self._show)

    def destroy_node(self) -> None:
        """Prints the final score."""
        print(WIPE_LINE * sys.stdout.isatty(), end="")
        if self._board.has_begun:
            print(f"Final score: {self._board.score()}")
        super().destroy_node()

    def _on_diagnostics(self, message: Any) -> None:
        for status in message.status:
            self._board.hear_from(status.name.removeprefix(f"{self.get_namespace()}/"), time.monotonic())

    def _show(self) -> None:
        now, board = time.monotonic(), self._board
        board.game, board.emergency_stop = self._game.value, self._emergency_stop.value
        if board.game.phase is not Phase.HALT:  # the opponent is no node, but the kick-off waits for it
            board.hear_from("opponent", now)
        self._reports.want(not board.has_begun)
        self._announce([name for name in board.starting if name != "opponent"])
        news = board.news(now)
        if sys.stdout.isatty():
            print(WIPE_LINE + f"{board.clock(now)}  {news}"[: shutil.get_terminal_size().columns - 1], end="\r")
        elif news != self._printed:
            print(f"{board.clock(now)}  {news}")
            self._printed = news
        if board.is_over(now):
            os.kill(os.getpid(), signal.SIGINT)

    def _announce(self, starting: list[str]) -> None:
        """Tells the nodes who is still starting, so that they do not warn of the silence."""
        if starting != self._announced:
            self._announced = starting
            self._send_starting(String(data=",".join(starting)))
            if not starting:
                self._send_starting.close()


if __name__ == "__main__":
    run(ScoreboardNode)
