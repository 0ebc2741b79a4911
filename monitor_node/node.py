"""Shows the team in the browser and in rviz, and carries the page's requests to where they belong."""

import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from rclpy.node import Node

from monitor_node import downloads, page, requests
from monitor_node.markers import Markers, score_map
from monitor_node.page import Page
from monitor_node.requests import Audience, BadRequest, Panel, ServerEvent
from monitor_node.settings import MonitorSettings
from monitor_node.state import Diagnostic, MonitorState
from monitor_node.steering import Steering
from monitor_node.stop import EmergencyStop
from soccer_core.drawing import NUMBERS, Layers
from soccer_core.orders import Commands
from soccer_core.playback import Playback
from soccer_core.settings import BadInput
from soccer_core.stop_mark import launch_mark
from soccer_core.timeline import Timeline
from soccer_core.world import World
from soccer_ros import Health, Tap, declare, every, publisher, run, topics
from soccer_ros.remote import RemoteParameters

FRAME_GAP = 0.012  # s, at least, between frames: all of a 75 Hz camera's, and every other one of a faster
STATUS_PERIOD = 0.2
RVIZ_PERIOD = 0.05
ATTEND_PERIOD = 0.5  # s between two looks at who is watching
JUMP = 0.5  # s; when a recording's position moves further at once, the page is told without delay


class MonitorNode(Node):
    """Follows each topic only while someone watches what it carries."""

    def __init__(self) -> None:
        super().__init__("monitor")
        self._settings = declare(self, MonitorSettings)
        self._health = Health(self)
        self._state = state = MonitorState()
        self._page, self._markers = Page(state), Markers()
        self._audience = Audience()
        self._remote = RemoteParameters(self, lambda: self._show(page.parameters(self._remote.settings)))
        self._for_any_viewer = (
            Tap(self, topics.WORLD, self._on_world),
            Tap(self, topics.GAME_STATE, state.hear_game),
            Tap(self, topics.INTENTS, self._redrawing(_timed(state.hear_intents))),
            Tap(self, topics.DRAWINGS, _timed(state.hear_drawing)),
        )
        self._for_browser = (
            Tap(self, topics.FEEDBACK, _timed(state.hear_feedback)),
            Tap(self, topics.DIAGNOSTICS, self._on_diagnostics),
            Tap(self, topics.PLAYBACK, self._on_playback),
            Tap(self, topics.TIMELINE, self._on_timeline),
            Tap(self, topics.PICTURE, lambda message: self._show(page.picture(bytes(message.data)))),
        )
        hear, hear_todays = self._redrawing(state.answers.hear), self._redrawing(state.todays_answers.hear)
        self._for_panel = {
            Panel.REASONS: [Tap(self, topics.DECISION, hear), Tap(self, topics.PLANS, hear)],
            Panel.TODAY: [Tap(self, topic, hear_todays) for topic in topics.TODAYS_CHOICES],
            Panel.PARAMETERS: [Tap(self, topics.PARAMETER_EVENTS, self._remote.hear_event)],
        }
        self._commands = Tap(self, topics.COMMANDS, self._on_commands)
        self._shown_at, self._shown = 0.0, {"": ""}

        self._stop = EmergencyStop(publisher(self, topics.EMERGENCY_STOP), launch_mark(self.get_namespace()))
        self._steering = Steering(self, self._settings, self._refuse)
        self._send_layers = publisher(self, topics.WATCHED_LAYERS)
        self._send_markers = publisher(self, topics.MARKERS)
        self._send_score_map = publisher(self, topics.SCORE_MAP)
        self._send_layers(Layers())  # stages may still be drawing for the monitor before us

        self._server = None
        if self._settings.web:
            from monitor_node.server import Server  # aiohttp takes a while to import

            self._server = Server(self._settings.web_address, self._settings.web_port, self._hand_over)
        self._status_timer = every(self, STATUS_PERIOD, self._show_status)
        self._rviz_timer = every(self, RVIZ_PERIOD, self._show_rviz)
        self._starter = every(self, 0.001, self._start)
        every(self, ATTEND_PERIOD, self._attend)
        self._attend()

    def destroy_node(self) -> None:
        if self._server:
            self._server.close()
        self._steering.close()
        super().destroy_node()

    def _start(self) -> None:
        """Lets pages in, which has to wait until there is an executor to hand their requests to."""
        if self.destroy_timer(self._starter) and self._server:
            self._server.start()
            self.get_logger().info(f"watch at {self._server.url}")

    def _attend(self) -> None:
        """Takes the topics, the timers and the layers that the present viewers need, and no others."""
        in_rviz = self._send_markers.has_subscribers or self._send_score_map.has_subscribers
        in_browser, panels, state = self._audience.viewers > 0, self._audience.panels, self._state
        for tap in self._for_any_viewer:
            tap.want(in_browser or in_rviz)
        for tap in self._for_browser:
            tap.want(in_browser)
        for panel, taps in self._for_panel.items():
            for tap in taps:
                tap.want(panel in panels)
        self._commands.want(in_browser or not self._stop.is_known)
        _keep_running(self._status_timer, in_browser)
        _keep_running(self._rviz_timer, in_rviz)
        if not in_browser:
            state.forget_diagnostics()
        if Panel.PARAMETERS in panels:
            self._remote.refresh()
        else:
            self._remote.forget()

        for_rviz = self._settings.rviz_layer_names if in_rviz else ()
        layers = self._audience.layers.union(for_rviz, [NUMBERS] if Panel.PLOTS in panels else ())
        if layers != state.canvas.watched:
            state.canvas.watched = layers
            self._send_layers(Layers(tuple(sorted(layers))))

    def _on_world(self, world: World) -> None:
        now = time.monotonic()
        with self._health:
            self._state.hear_world(world, now)
            if now - self._shown_at >= FRAME_GAP or self._state.is_paused:
                self._shown_at = now
                self._show_frame()

    def _redrawing(self, hear: Callable[[Any], None]) -> Callable[[Any], None]:
        """Returns a callback that also redraws a paused recording, where no next world may come to do that."""

        def on_answer(answer: Any) -> None:
            hear(answer)
            if self._state.is_paused and self._state.timeline:
                self._show_frame()

        return on_answer

    def _on_commands(self, commands: Commands) -> None:
        self._state.hear_commands(commands, time.monotonic())
        if self._settings.field != "replay":  # a stop in a bag's commands is history, and must not be adopted
            self._stop.hear_echo(commands.emergency_stop, time.monotonic())

    def _on_playback(self, playback: Playback) -> None:
        before, self._state.playback = self._state.playback or playback, playback
        moved = abs((playback.position or 0.0) - (before.position or 0.0))
        if playback.speed != before.speed or moved > (JUMP if playback.speed else 0.0):
            self._show_status()

    def _on_timeline(self, timeline: Timeline) -> None:
        self._state.timeline = timeline
        self._show(self._page.timeline())

    def _on_diagnostics(self, message: Any) -> None:
        """Keeps the entries of our own team, since another may share the topic."""
        team = self.get_namespace()
        diagnostics = [
            Diagnostic(
                status.name.removeprefix(team).lstrip("/"),
                "" if status.level == status.OK else status.message,
                {each.key: each.value for each in status.values},
            )
            for status in message.status
            if status.hardware_id == team
        ]
        self._state.hear_diagnostics(diagnostics, time.monotonic())

    def _show(self, texts: dict[str, str]) -> None:
        if self._server:
            self._server.show(texts)

    def _show_frame(self) -> None:
        """Shows the world with its layers and panels, unless nothing of that has changed."""
        if self._audience.viewers:
            before, self._shown = self._shown, self._page.frame(self._audience.layers, self._audience.panels)
            if self._shown != before:
                self._show(self._shown)

    def _show_status(self) -> None:
        now = time.monotonic()
        controls = self._steering.controls(self._stop.is_held(now), self._stop.is_confirmed(now))
        self._show(self._page.status(controls, now))

    def _show_rviz(self) -> None:
        layers = self._settings.rviz_layer_names
        self._send_markers(self._markers.array(self._state, layers))
        self._send_score_map(score_map(self._state, layers))

    def _hand_over(self, event: ServerEvent) -> Future[dict[str, str] | None]:
        """Passes an event from the server's thread to the node's."""
        done: Future[dict[str, str] | None] = Future()
        done.set_running_or_notify_cancel()  # a stop counts even if its page has gone by then

        def serve() -> None:
            try:
                done.set_result(self._serve(event))
            except BadInput as error:
                done.set_result(page.notice(str(error)))

        self.executor.create_task(serve)
        return done

    def _serve(self, event: ServerEvent) -> dict[str, str] | None:
        """Acts on an event, and returns what the page that caused it is to be told. Raises BadInput."""
        match event:
            case Audience():
                self._audience = event
                self._attend()
                self._show_frame()
                self._show_status()
            case requests.StopRequest(held):
                self._stop.set(held)
                self._show_status()
            case requests.SetParameter(node, name, value):
                self._remote.set(node, name, value, self._refuse)
            case requests.SaveParameters():
                return page.download(*downloads.parameter_file(self._remote.settings))
            case requests.ExportScene():
                return page.download(*downloads.scene_file(self._state, self._settings.playbook))
            case BadRequest():
                self._health.dropped(event)
            case _:
                self._steering.obey(event)
        return None

    def _refuse(self, reason: str) -> None:
        if self._server:
            self._server.notify(page.notice(reason))


def _timed(hear: Callable[[Any, float], None]) -> Callable[[Any], None]:
    """Returns a callback that passes each value on with the time of its arrival."""
    return lambda value: hear(value, time.monotonic())


def _keep_running(timer: Any, wanted: bool) -> None:
    if not wanted:
        timer.cancel()
    elif timer.is_canceled():
        timer.reset()


if __name__ == "__main__":
    run(MonitorNode)
