"""The strategy on the ROS graph."""

from rclpy.node import Node

from soccer_core.game import GameState
from soccer_core.world import World
from soccer_ros import Health, Part, canvas, declare, every, latest, lazy_publisher, publisher, run, subscribe, topics
from strategy_node.settings import StrategySettings
from strategy_node.strategy import Strategy
from strategy_node.watcher import PlaybookWatcher

WATCH_PERIOD = 0.25  # s between two looks at the playbook's files


class StrategyNode(Node):
    """Turns each world into an intent per robot, by the playbook as it was last saved without an error."""

    def __init__(self) -> None:
        super().__init__("strategy")
        settings = declare(self, StrategySettings)
        self._canvas = canvas(self)
        self._strategy = Strategy(settings, self._canvas)
        self._watcher = PlaybookWatcher(settings.playbook)
        self._health = Health(self, "world from the tracker", self._parts)
        self._game = latest(self, topics.GAME_STATE, GameState())
        self._manual = latest(self, topics.MANUAL_ROBOTS)
        self._send = publisher(self, topics.INTENTS)
        self._explain = lazy_publisher(self, topics.DECISION, self._strategy.explain)
        subscribe(self, topics.WORLD, self._on_world)
        if self._watcher.has_files:
            every(self, WATCH_PERIOD, self._reload)

    def _on_world(self, world: World) -> None:
        with self._health:
            self._send(self._strategy.decide(world, self._game.value, self._manual.value.ids))
        self._explain()
        self._canvas.flush()

    def _reload(self) -> None:
        before = self._watcher.problem
        if plays := self._watcher.poll():
            self._strategy.use(plays)
            self.get_logger().info("loaded the playbook again")
        elif self._watcher.problem != before:
            self._health.warn(self._watcher.problem, "playbook", period=0.0)

    def _parts(self) -> list[Part]:
        problem = self._watcher.problem and f"{self._watcher.problem}. The last good version plays on."
        return [Part("plays", self._strategy.trouble), Part("playbook", problem)]


if __name__ == "__main__":
    run(StrategyNode)
