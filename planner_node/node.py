"""Wires the planner into the ROS graph."""

import math
import os
import time

from rclpy.node import Node

from planner_node.planner import Planner
from planner_node.settings import PlannerSettings
from soccer_core.field import DIVISION_B
from soccer_core.orders import Intents
from soccer_core.stop_mark import launch_mark
from soccer_core.world import World
from soccer_ros import (
    Health,
    canvas,
    declare,
    every,
    latest,
    lazy_publisher,
    publisher,
    run,
    send_last_stops,
    subscribe,
    topics,
)

INPUT_TIMEOUT = 0.2  # s without an input, after which the robots are stopped
WATCH_PERIOD = 0.04  # s
FIRST_WAIT = 0.3  # s. An emergency stop that was pressed before this node began may be the last thing to reach it


class PlannerNode(Node):
    """Answers each set of intents with commands. While an input is silent it commands every robot to stop."""

    def __init__(self) -> None:
        super().__init__("planner")
        self._canvas = canvas(self)
        self._planner = Planner(declare(self, PlannerSettings), self._canvas)
        self._planner.emergency_stop = os.access(launch_mark(self.get_namespace()), os.F_OK)
        self._world = latest(self, topics.WORLD, World(0.0, DIVISION_B))
        self._game = latest(self, topics.GAME_STATE)
        self._send = publisher(self, topics.COMMANDS)
        self._explain = lazy_publisher(self, topics.PLANS, self._planner.explain)
        self._health = Health(self, awaits="intents")
        self._planned_at = -math.inf
        self._watches_left = round(FIRST_WAIT / WATCH_PERIOD)
        subscribe(self, topics.INTENTS, self._on_intents)
        subscribe(self, topics.EMERGENCY_STOP, self._on_emergency_stop)
        every(self, WATCH_PERIOD, self._watch)

    def destroy_node(self) -> None:
        """Stops the robots before the node ends."""
        send_last_stops(lambda: self._send(self._planner.stop()))
        super().destroy_node()

    def _on_intents(self, intents: Intents) -> None:
        if not (self._missing() or self._watches_left):
            with self._health:
                self._send(self._planner.plan(self._world.value, self._game.value, intents))
            self._planned_at = time.monotonic()
            self._canvas.flush()
            self._explain()

    def _on_emergency_stop(self, pressed: bool) -> None:
        self._planner.emergency_stop, self._watches_left = pressed, 0
        if pressed:
            self._send(self._planner.stop())

    def _watch(self) -> None:
        """Stops the robots while any input is silent."""
        self._watches_left = max(0, self._watches_left - 1)
        missing = self._missing()
        self._health.awaits = missing or "intents"
        if missing or time.monotonic() - self._planned_at > INPUT_TIMEOUT:
            self._send(self._planner.stop())
            self._canvas.flush()

    def _missing(self) -> str:
        """Returns the name of an input that is silent, or an empty text."""
        return "world" if self._world.age > INPUT_TIMEOUT else "game state" if self._game.age > INPUT_TIMEOUT else ""


if __name__ == "__main__":
    run(PlannerNode)
