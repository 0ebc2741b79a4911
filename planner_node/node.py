"""Wires the planner into the ROS graph."""

import math
import os
import time
from functools import partial
from typing import Any

from rclpy.node import Node

from planner_node.planner import Planner
from planner_node.settings import PlannerSettings
from soccer_core.field import DIVISION_B, MAX_ROBOT_ID
from soccer_core.geometry import Vec
from soccer_core.manual import BallCommand, ManualRobots
from soccer_core.orders import Intents
from soccer_core.stop_mark import launch_mark
from soccer_core.world import World
from soccer_ros import (
    Health,
    Tap,
    canvas,
    declare,
    every,
    latest,
    lazy_publisher,
    publisher,
    repeat,
    run,
    send_last_stops,
    subscribe,
    topics,
)

INPUT_TIMEOUT = 0.2  # s without an input, after which the robots are stopped
WATCH_PERIOD = 0.04  # s
FIRST_WAIT = 0.3  # s. An emergency stop that was pressed before this node began may be the last thing to reach it
DISCOVERY_PERIOD = 0.5  # s between two looks for somebody who drives by hand
TWIST = "geometry_msgs/msg/Twist"


class PlannerNode(Node):
    """Answers each set of intents with commands. While an input is silent it commands every robot to stop."""

    def __init__(self) -> None:
        super().__init__("planner")
        self._canvas = canvas(self)
        self._planner = Planner(declare(self, PlannerSettings), self._canvas)
        self._planner.emergency_stop = os.access(launch_mark(self.get_namespace()), os.F_OK)
        self._world = latest(self, topics.WORLD, World(0.0, DIVISION_B))
        self._game = latest(self, topics.GAME_STATE.as_stream())
        self._send = publisher(self, topics.COMMANDS)
        self._explain = lazy_publisher(self, topics.PLANS, self._planner.explain)
        self._health = Health(self, awaits="intents")
        self._planned_at = -math.inf
        self._watches_left = round(FIRST_WAIT / WATCH_PERIOD)
        subscribe(self, topics.INTENTS, self._on_intents)
        subscribe(self, topics.EMERGENCY_STOP, self._on_emergency_stop)
        repeat(self, WATCH_PERIOD, self._watch)
        HandTopics(self, self._planner, self._health)

    def destroy_node(self) -> None:
        """Stops the robots before the node ends."""
        send_last_stops(lambda: self._send(self._planner.stop()))
        super().destroy_node()

    def _on_intents(self, intents: Intents) -> None:
        if not (self._missing() or self._watches_left):
            with self._health:
                self._send(self._planner.plan(self._world.value, self._game.value, intents, time.monotonic()))
            self._planned_at = time.monotonic()
            self._canvas.flush()
            self._explain()

    def _on_emergency_stop(self, pressed: bool) -> None:
        self._planner.emergency_stop, self._watches_left = pressed, 0
        if pressed:
            self._send(self._planner.stop())

    def _watch(self) -> None:
        """Stops the robots while any input is silent. One that may be driven blind by hand needs only the referee."""
        self._watches_left = max(0, self._watches_left - 1)
        missing = self._missing()
        self._health.awaits = missing or "intents"
        if missing or time.monotonic() - self._planned_at > INPUT_TIMEOUT:
            if self._planner.manual.orders and self._game.age <= INPUT_TIMEOUT and not self._watches_left:
                self._send(self._planner.plan_blind(self._game.value, time.monotonic()))
                self._explain()
            else:
                self._send(self._planner.stop())
            self._canvas.flush()

    def _missing(self) -> str:
        """Returns the name of an input that is silent, or an empty text."""
        return "world" if self._world.age > INPUT_TIMEOUT else "game state" if self._game.age > INPUT_TIMEOUT else ""


class HandTopics:
    """Passes each robot's `cmd_vel` and `cmd_ball` to the planner, and publishes which robots are driven by hand.

    It subscribes to a robot's topics only while they have a publisher, so that they cost nothing otherwise.
    """

    def __init__(self, node: Node, planner: Planner, health: Health) -> None:
        self._node, self._planner, self._health = node, planner, health
        self._names: dict[int, tuple[str, str]] = {}  # after remapping
        self._taps: dict[int, tuple[Tap, Tap]] = {}
        for id in range(MAX_ROBOT_ID + 1):
            velocity, ball = topics.cmd_vel(id), topics.cmd_ball(id)
            self._names[id] = node.resolve_topic_name(velocity.name), node.resolve_topic_name(ball.name)
            self._taps[id] = (
                Tap(node, velocity, partial(self._on_twist, id)),
                Tap(node, ball, partial(self._on_ball, id)),
            )
        self._send, self._announced = publisher(node, topics.MANUAL_ROBOTS), ManualRobots()
        self._send(self._announced)
        every(node, DISCOVERY_PERIOD, self._discover)

    def _on_twist(self, id: int, twist: Any) -> None:
        self._planner.manual.move(id, Vec(twist.linear.x, twist.linear.y), twist.angular.z, time.monotonic())
        self._announce()

    def _on_ball(self, id: int, ball: BallCommand) -> None:
        self._planner.manual.play_ball(id, ball, time.monotonic())
        self._announce()

    def _announce(self) -> None:
        if (robots := ManualRobots(self._planner.manual.ids)) != self._announced:
            self._announced = robots
            self._send(robots)

    def _discover(self) -> None:
        """Follows the publishers as they come and go. A robot with none left rejoins the play."""
        known, manual, now = dict(self._node.get_topic_names_and_types()), self._planner.manual, time.monotonic()
        for id, names in self._names.items():
            is_published = any(name in known and self._node.count_publishers(name) for name in names)
            for tap in self._taps[id]:
                tap.want(is_published)
            if is_published and (others := set(known.get(names[0], ())) - {TWIST}):
                self._health.warn(f"{names[0]} takes {TWIST}, not {', '.join(sorted(others))}", "wrong type")
            if id in manual.orders and not is_published and manual.has_lapsed(id, now, self._planner.settings.manual):
                manual.release(id)
                self._announce()
        if driven := [id for id in manual.orders if not manual.has_lapsed(id, now, self._planner.settings.manual)]:
            for id, route, reason in self._planner.explain().robots:
                if id in driven and reason and not route:
                    self._health.warn(f"robot {id} cannot be driven by hand; it is held back by {reason}", reason)


if __name__ == "__main__":
    run(PlannerNode)
