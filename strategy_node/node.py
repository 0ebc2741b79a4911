"""The strategy on the ROS graph."""

from rclpy.node import Node

from soccer_core.game import GameState
from soccer_core.world import World
from soccer_ros import Health, Part, canvas, declare, latest, publisher, run, subscribe, topics
from strategy_node.settings import StrategySettings
from strategy_node.strategy import Strategy


class StrategyNode(Node):
    """Turns each world into an intent per robot."""

    def __init__(self) -> None:
        super().__init__("strategy")
        self._canvas = canvas(self)
        self._strategy = Strategy(declare(self, StrategySettings), self._canvas)
        self._health = Health(self, "world from the tracker", lambda: [Part("plays", self._strategy.trouble)])
        self._game = latest(self, topics.GAME_STATE, GameState())
        self._send = publisher(self, topics.INTENTS)
        subscribe(self, topics.WORLD, self._on_world)

    def _on_world(self, world: World) -> None:
        with self._health:
            self._send(self._strategy.decide(world, self._game.value))
        self._canvas.flush()


if __name__ == "__main__":
    run(StrategyNode)
