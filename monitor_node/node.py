"""Shows the team in the browser and in rviz, and carries the page's requests to where they belong."""

import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from rclpy.node import Node
from std_msgs.msg import Float64

from monitor_node import requests
from monitor_node.markers import Markers, score_map
from monitor_node.page import Controls, Page
from monitor_node.picture import Picture, Report
from monitor_node.requests import Audience, BadRequest, Event
from monitor_node.settings import MonitorSettings
from monitor_node.stop import EmergencyStop
from soccer.srv import GiveCall
from soccer_core.drawing import Layers
from soccer_core.orders import Commands
from soccer_core.playback import Playback
from soccer_core.stop_mark import launch_mark
from soccer_core.world import World
from soccer_ros import Health, Tap, declare, every, publisher, run, topics
from soccer_wire import udp
from soccer_wire.simulation import BallTeleport, Control, RobotTeleport, encode_control

FRAME_GAP = 0.012  # the least time between frames: all of a 75 Hz camera's, and every other one of a faster
STATUS_PERIOD = 0.2
RVIZ_PERIOD = 0.05


class MonitorNode(Node):
    """Listens to the streams only while someone watches."""

    def __init__(self) -> None:
        super().__init__("monitor")
        self._settings = declare(self, MonitorSettings)
        self._health = Health(self)
        self._picture = Picture()
        self._page, self._markers = Page(self._picture), Markers()
        self._audience = Audience()
        self._for_any_viewer = (
            Tap(self, topics.WORLD, self._on_world),
            Tap(self, topics.GAME_STATE, self._picture.hear_game),
            Tap(self, topics.INTENTS, _timed(self._picture.hear_intents)),
            Tap(self, topics.DRAWINGS, _timed(self._picture.hear_drawing)),
        )
        self._for_browser = (
            Tap(self, topics.FEEDBACK, _timed(self._picture.hear_feedback)),
            Tap(self, topics.DIAGNOSTICS, self._on_diagnostics),
            Tap(self, topics.PLAYBACK, self._on_playback),
        )
        self._commands = Tap(self, topics.COMMANDS, self._on_commands)
        self._shown_at = 0.0
        self._playback: Playback | None = None

        self._stop = EmergencyStop(publisher(self, topics.EMERGENCY_STOP), launch_mark(self.get_namespace()))
        self._send_layers = publisher(self, topics.WATCHED_LAYERS)
        self._send_markers = publisher(self, topics.MARKERS)
        self._send_score_map = publisher(self, topics.SCORE_MAP)
        self._send_speed = publisher(self, topics.PLAYBACK_SPEED)
        self._send_seek = publisher(self, topics.PLAYBACK_SEEK)
        self._referee = self.create_client(GiveCall, "give_call")
        self._outlet = udp.sender()
        self._send_layers(Layers())  # stages may still be drawing for the monitor before us

        self._server = None
        if self._settings.web:
            from monitor_node.server import Server  # aiohttp takes a while to import

            self._server = Server(self._settings.web_address, self._settings.web_port, self._hand_over)
        self._status_timer = every(self, STATUS_PERIOD, self._show_status)
        self._rviz_timer = every(self, RVIZ_PERIOD, self._show_rviz)
        self._starter = every(self, 0.001, self._start)
        every(self, 0.5, self._attend)
        self._attend()

    def destroy_node(self) -> None:
        if self._server:
            self._server.close()
        self._outlet.close()
        super().destroy_node()

    def _start(self) -> None:
        """Pages are let in only once there is an executor to hand their requests to."""
        if self.destroy_timer(self._starter) and self._server:
            self._server.start()
            self.get_logger().info(f"watch at {self._server.url}")

    def _attend(self) -> None:
        """Takes the streams, the timers and the layers that the present viewers need, and no others."""
        in_rviz = any(self.count_subscribers(topic.name) for topic in (topics.MARKERS, topics.SCORE_MAP))
        in_browser = self._audience.viewers > 0
        picture = self._picture
        for tap in self._for_any_viewer:
            tap.want(in_browser or in_rviz)
        for tap in self._for_browser:
            tap.want(in_browser)
        self._commands.want(in_browser or not self._stop.is_known)
        _keep_running(self._status_timer, in_browser)
        _keep_running(self._rviz_timer, in_rviz)
        if not in_browser:
            picture.forget_reports()

        layers = self._audience.layers.union(self._settings.rviz_layer_names if in_rviz else ())
        if layers != picture.canvas.watched:
            picture.canvas.watched = layers
            self._send_layers(Layers(tuple(sorted(layers))))

    def _on_world(self, world: World) -> None:
        now = time.monotonic()
        if now - self._shown_at >= FRAME_GAP:
            self._shown_at = now
            with self._health:
                self._picture.hear_world(world, now)
                if self._audience.viewers:
                    self._show_frame()

    def _on_commands(self, commands: Commands) -> None:
        self._stop.hear_echo(commands.emergency_stop, time.monotonic())

    def _on_playback(self, playback: Playback) -> None:
        self._playback = playback

    def _on_diagnostics(self, message: Any) -> None:
        """Another team may share the topic."""
        team = self.get_namespace()
        reports = [
            Report(
                status.name.removeprefix(team).lstrip("/"),
                "" if status.level == status.OK else status.message,
                {each.key: each.value for each in status.values},
            )
            for status in message.status
            if status.hardware_id == team
        ]
        self._picture.hear_reports(reports, time.monotonic())

    def _show_frame(self) -> None:
        if self._server:
            self._server.show(self._page.frame(self._audience.layers))

    def _show_status(self) -> None:
        now, builtin = time.monotonic(), self._settings.field == "builtin"
        can_call = self._referee.service_is_ready()
        controls = Controls(self._stop.is_held(now), self._stop.is_confirmed(now), builtin, can_call, self._playback)
        if self._server:
            self._server.show(self._page.status(controls, now))

    def _show_rviz(self) -> None:
        layers = self._settings.rviz_layer_names
        self._send_markers(self._markers.array(self._picture, layers))
        self._send_score_map(score_map(self._picture, layers))

    def _hand_over(self, event: Event) -> Future[None]:
        """From the server's thread to the node's."""
        done: Future[None] = Future()
        done.set_running_or_notify_cancel()  # a stop counts even if its page has gone by then

        def serve() -> None:
            self._serve(event)
            done.set_result(None)

        self.executor.create_task(serve)
        return done

    def _serve(self, event: Event) -> None:
        match event:
            case Audience():
                self._audience = event
                self._attend()
                self._show_frame()
                self._show_status()
            case requests.Stop(held):
                self._stop.set(held)
                self._show_status()
            case requests.GiveCall(call, place) if self._referee.service_is_ready():
                request = GiveCall.Request(call=call.name, placement_x=place.x, placement_y=place.y)
                self._referee.call_async(request).add_done_callback(self._on_call_answered)
            case requests.MoveBall(place):
                self._steer(Control(BallTeleport(place)))
            case requests.MoveRobot(color, id, place):
                self._steer(Control(robots=(RobotTeleport(color, id, place),)))
            case requests.Seek(position) if self._settings.field == "replay":
                self._send_seek(Float64(data=position))
            case requests.Speed(factor) if self._settings.field == "replay":
                self._send_speed(Float64(data=factor))
            case requests.Speed(factor):
                self._steer(Control(speed=factor))
            case BadRequest():
                self._health.dropped(event)
            case _:
                self._refuse("that cannot be done on this field")

    def _steer(self, control: Control) -> None:
        if self._settings.field == "builtin":
            udp.send(self._outlet, encode_control(control), (udp.LOOPBACK, self._settings.control_port))
        else:
            self._refuse("that can be done only on the built-in field")

    def _on_call_answered(self, answer: Any) -> None:
        if not answer.result().accepted:
            self._refuse(answer.result().reason)

    def _refuse(self, reason: str) -> None:
        if self._server:
            self._server.notify(reason)


def _timed(hear: Callable[[Any, float], None]) -> Callable[[Any], None]:
    return lambda value: hear(value, time.monotonic())


def _keep_running(timer: Any, wanted: bool) -> None:
    if not wanted:
        timer.cancel()
    elif timer.is_canceled():
        timer.reset()


if __name__ == "__main__":
    run(MonitorNode)
