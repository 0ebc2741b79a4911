"""The referee, as a ROS node."""

import time
from collections.abc import Iterator
from typing import Any

from rclpy.node import Node
from std_srvs.srv import SetBool

from referee_node import progress
from referee_node.link import LinkTarget, TeamLink
from referee_node.manual import ManualReferee
from referee_node.referee import Referee
from referee_node.settings import RefereeSettings
from referee_node.signing import signer
from soccer.srv import GiveCall
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.league import BUILT_IN_SOURCE
from soccer_core.settings import BadInput
from soccer_core.stop_mark import state_folder
from soccer_core.world import World
from soccer_ros import Health, Part, Tap, Watch, declare, every, publisher, repeat, run, topics
from soccer_wire import BadPacket, referee, udp
from soccer_wire.team import LinkRequest

PERIOD = 0.08  # one late game state must not make the planner stop


class RefereeNode(Node):
    """Publishes the game state on every change, and regularly besides, so that others can tell when we die."""

    def __init__(self) -> None:
        super().__init__("referee")
        self._settings = settings = declare(self, RefereeSettings)
        self._progress_file = state_folder() / f"referee{self.get_namespace().replace('/', '-')}.json"
        self._saved = progress.load(self._progress_file)
        self._referee = Referee(settings, self._saved)
        self._published = GameState()
        self._started = time.monotonic()
        self._send = publisher(self, topics.GAME_STATE)
        self._health = Health(self, parts=self._parts)
        self._worlds = Tap(self, topics.WORLD, self._on_world)
        if settings.referee == "manual":
            self._manual = ManualReferee(settings, time.monotonic())
            self.create_service(GiveCall, "give_call", self._on_give_call)
            every(self, PERIOD, self._repeat_call)
        else:
            where = settings.referee_address, settings.referee_port, settings.interface
            self._health.awaits = f"referee on {udp.describe(*where)}"
            self._socket = udp.listen(*where)
            self._only_host = udp.resolve(settings.referee_host) if settings.referee_host else None
            self._hosts: dict[str, float] = {}  # the game controller's addresses, and when each was last heard
            self._link = TeamLink(signer(settings.private_key) if settings.private_key else None)
            self.create_service(SetBool, "request_substitution", self._on_request_substitution)
            Watch(self, self._socket, self._on_packets, direct=True)
            repeat(self, PERIOD, self._tick)

    def _on_packets(self) -> None:
        for data, (host, port), arrived in udp.drain(self._socket):
            if self._only_host not in (None, host):
                continue
            try:
                packet = referee.decode(data)
            except BadPacket as fault:
                self._health.dropped(fault)
                continue
            with self._health:
                if self._referee.hear(packet._replace(source=packet.source or f"{host}:{port}"), arrived):
                    self._hosts[host] = arrived
                else:
                    ours = ", ".join(self._hosts)
                    self._health.dropped(f"a second referee at {host}; staying with {ours} (see referee_host)")
        self._publish(only_changes=True)

    def _on_world(self, world: World) -> None:
        can_change = self._referee.watches_field
        self._referee.see(world)
        if can_change:
            self._publish(only_changes=True)

    def _repeat(self) -> None:
        """Publishes the state, and subscribes to the world from a stoppage on, so as to miss nothing of the restart."""
        self._publish()
        self._worlds.want(self._published.phase is not Phase.RUNNING or self._referee.watches_field)

    def _publish(self, only_changes: bool = False) -> None:
        """Publishes the state, and saves what a restarted node would need of it."""
        now = time.monotonic()
        if self._referee.sources.followed is None and now - self._started < self._settings.silence:
            return  # restarted in mid-match, we would announce a guessed colour and side just before the true ones
        game, last = self._referee.state(now), self._published
        clocks = {"stage_time_left": last.stage_time_left, "action_time_left": last.action_time_left}
        if only_changes and game._replace(**clocks) == last:  # type: ignore[arg-type]
            return
        self._published = game
        self._send(game)
        if (reached := self._referee.progress) and reached != self._saved:
            progress.save(self._progress_file, reached)
            self._saved = reached

    def _tick(self) -> None:
        """Repeats the state, and keeps up the team link."""
        self._repeat()
        now, game, settings, source = time.monotonic(), self._published, self._settings, self._referee.sources.followed
        self._hosts = {host: heard for host, heard in self._hosts.items() if now - heard <= settings.silence}
        target = None
        if source and self._hosts and settings.team_port and self._knows_us:
            target = LinkTarget(source, settings.team_port, game.us.name, game.color)
        for request in self._referee.requests(now) if self._link.registered else ():
            self.get_logger().info(f"asking the game controller for {request.description}")
            self._link.ask(request)
        if refusal := self._link.poll(target, list(self._hosts), now):
            self._health.warn(refusal, "refusal")

    @property
    def _knows_us(self) -> bool:
        """Whether the game controller would let us register. The built-in one takes any team."""
        return self._referee.sources.lists_us or self._referee.sources.followed == BUILT_IN_SOURCE

    def _on_request_substitution(self, request: Any, response: Any) -> Any:
        response.success = self._link.registered
        if self._link.registered:
            self._link.ask(LinkRequest(substitute=request.data))
        else:
            response.message = self._link.problem or "not registered: no game controller lists our team_name"
        return response

    def _repeat_call(self) -> None:
        with self._health:
            now = time.monotonic()
            self._referee.hear(self._manual.packet(now), now)
            self._repeat()

    def _on_give_call(self, request: Any, response: Any) -> Any:
        try:
            self._manual.give(request.call, Vec(request.placement_x, request.placement_y), time.monotonic())
        except BadInput as error:
            response.reason = str(error)
        else:
            response.accepted = True
            self._repeat_call()
        return response

    def _parts(self) -> Iterator[Part]:
        if self._settings.referee == "manual" or not self._referee.sources.followed:
            return
        game, name, problem = self._published, self._settings.team_name, self._link.problem
        if name and self._settings.team_port and not self._knows_us:
            listed = f"{game.us.name!r} and {game.them.name!r}"
            problem = f"the game controller lists {listed}, not {name!r}; playing as {game.color.value}"
        if problem:
            self._health.warn(problem, "link")
        yield Part("game controller", problem, {"host": ", ".join(self._hosts), "registered": self._link.registered})


if __name__ == "__main__":
    run(RefereeNode)
