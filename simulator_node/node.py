"""The built-in field, as a ROS node."""

import threading
from typing import Any

from rclpy.node import Node

from simulator_node.fault_settings import named_player
from simulator_node.server import FieldServer
from simulator_node.settings import SimulatorNodeSettings
from simulator_node.truth import Player
from soccer.srv import GiveCall, SetFault
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color
from soccer_core.onboard import need_opencv, robot_ids
from soccer_core.playback import Playback
from soccer_core.settings import BadInput, choose
from soccer_ros import Health, Part, declare, every, publisher, run, topics

FILM_PERIOD = 1 / 20
CHECK_PERIOD, MAX_IDLE_CHECKS = 0.5, 3


class SimulatorNode(Node):
    """Runs the field on a thread of its own, since camera frames fall due at moments that no fixed timer would meet."""

    def __init__(self) -> None:
        super().__init__("simulator")
        settings = declare(self, SimulatorNodeSettings)
        self._health = Health(self, parts=self._parts)
        self._server = FieldServer(settings, self._health.dropped)
        if settings.autoref:
            self.create_service(GiveCall, "give_call", self._on_give_call)
        self.create_service(SetFault, "set_fault", self._on_set_fault)
        for id in robot_ids(settings.cameras):
            self._film(Player(Color(settings.serial_color), id), settings.seed)
        self._running = True
        self._idle_checks = 0  # since the field last made a step
        self._thread = threading.Thread(target=self._serve, name="field", daemon=True)
        self._thread.start()
        self._send_playback = publisher(self, topics.PLAYBACK)
        every(self, CHECK_PERIOD, self._check_thread)
        every(self, 0.2, lambda: self._send_playback(Playback(self._server.speed)))

    def destroy_node(self) -> None:
        self._running = False
        self._thread.join(CHECK_PERIOD)
        self._server.close()
        super().destroy_node()

    def _serve(self) -> None:
        while self._running:
            self._server.wait()
            with self._health:
                self._server.serve()
            self._idle_checks = 0

    def _film(self, player: Player, seed: int) -> None:
        """Publishes that robot's view and its lens, while somebody subscribes to the view."""
        need_opencv()
        from simulator_node.view.renderer import Renderer
        from soccer_ros.images import to_camera_info, to_image

        renderer, frame_id = Renderer(self._server.simulator.geometry.field, seed), f"robot_{player.id}/camera"
        send_image = publisher(self, topics.rendered_image(player.id))
        send_info = publisher(self, topics.camera_info(player.id))

        def shoot() -> None:
            truth, stamp = self._server.truth(), self.get_clock().now().to_msg()
            if send_image.has_subscribers and player in truth.robots:
                send_info(to_camera_info(renderer.lens, stamp, frame_id))
                send_image(to_image(renderer.render(truth, player).image, stamp, frame_id))

        every(self, FILM_PERIOD, shoot)

    def _check_thread(self) -> None:
        """Ends the node if the field's thread has died or hangs, so that the launcher starts a new one."""
        self._idle_checks += 1
        if self._idle_checks > MAX_IDLE_CHECKS or not self._thread.is_alive():
            raise RuntimeError("the field has stopped")

    def _on_give_call(self, request: Any, response: Any) -> Any:
        try:
            call = Call[choose(request.call.strip(), Call.__members__, "call")]
            self._server.give(call, Vec(request.placement_x, request.placement_y))
        except BadInput as error:
            response.reason = str(error)
        else:
            response.accepted = True
        return response

    def _on_set_fault(self, request: Any, response: Any) -> Any:
        try:
            self._server.set_fault(named_player(request.color, request.id), request.fault, request.repair)
        except BadInput as error:
            response.reason = str(error)
        else:
            response.accepted = True
        return response

    def _parts(self) -> list[Part]:
        awaited = " and ".join(color.value for color in self._server.awaited)
        broken = sorted(self._server.simulator.faults.items())
        faults = {f"{color.value} {id}": ", ".join(sorted(names)) for (color, id), names in broken}
        return [
            Part("match", f"the kick-off waits for commands from {awaited}" if awaited else ""),
            Part("faults", values=faults),
        ]


if __name__ == "__main__":
    run(SimulatorNode)
