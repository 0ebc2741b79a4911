"""Carries a page's requests to the field, the referee, the player of a recording, or a robot that is driven by hand."""

from collections.abc import Callable
from typing import Any

from geometry_msgs.msg import Twist, Vector3
from std_msgs.msg import Float64, Int32

from monitor_node import requests
from monitor_node.page import Controls
from monitor_node.settings import MonitorSettings
from soccer_core.faults import RobotFault
from soccer_core.manual import BallCommand
from soccer_core.orders import Kick
from soccer_core.settings import BadInput
from soccer_ros import publisher, topics
from soccer_ros.remote import RemoteService
from soccer_ros.wiring import Sender
from soccer_wire import udp
from soccer_wire.simulation import BallTeleport, Control, RobotTeleport, encode_control


class Steering:
    """Owns the monitor node's outputs toward the field. `refused` is called with the reason when a service says no."""

    def __init__(self, node: Any, settings: MonitorSettings, refused: Callable[[str], object]) -> None:
        self._node, self._settings = node, settings
        self._is_replay = settings.field == "replay"
        self._send_speed = publisher(node, topics.PLAYBACK_SPEED)
        self._send_seek = publisher(node, topics.PLAYBACK_SEEK)
        self._send_step = publisher(node, topics.PLAYBACK_STEP)
        self._give_call = RemoteService(node, "GiveCall", "give_call", refused)
        self._set_fault = RemoteService(node, "SetFault", "set_fault", refused)
        self._outlet = udp.sender()
        self._driven: dict[int, tuple[Sender[Any], Sender[BallCommand]]] = {}

    def controls(self, stop_held: bool, stop_confirmed: bool) -> Controls:
        """Returns what the page may offer on this field."""
        faults = tuple(fault.value for fault in RobotFault) if self._set_fault.is_ready else ()
        is_builtin = self._settings.field == "builtin"
        can_call, driven = self._give_call.is_ready, tuple(self._driven)
        return Controls(stop_held, stop_confirmed, is_builtin, can_call, self._is_replay, faults, driven)

    def obey(self, request: object) -> None:
        """Passes a request on. Raises BadInput if this field does not allow it."""
        match request:
            case requests.GiveCall(call, place) if self._give_call.is_ready:
                self._give_call.call(call=call.name, placement_x=place.x, placement_y=place.y)
            case requests.FaultRequest(color, id, fault) if self._set_fault.is_ready:
                self._set_fault.call(color=color.value, id=id, fault=fault, repair=not fault)
            case requests.DriveByHand() if not self._is_replay:
                self._drive(request)
            case requests.GiveBack(id):
                for sender in self._driven.pop(id, ()):
                    sender.close()
            case requests.MoveBall(place):
                self._control(Control(BallTeleport(place)))
            case requests.MoveRobot(color, id, place):
                self._control(Control(robots=(RobotTeleport(color, id, place),)))
            case requests.Seek(position) if self._is_replay:
                self._send_seek(Float64(data=position))
            case requests.StepRequest(frames) if self._is_replay:
                self._send_step(Int32(data=frames))
            case requests.Speed(factor) if self._is_replay:
                self._send_speed(Float64(data=factor))
            case requests.Speed(factor):
                self._control(Control(speed=factor))
            case _:
                raise BadInput("that cannot be done on this field")

    def close(self) -> None:
        """Closes the socket to the built-in field."""
        self._outlet.close()

    def _drive(self, request: requests.DriveByHand) -> None:
        """Publishes a command. The robot stays out of the play for as long as these publishers exist."""
        id, velocity, spin, kick, dribble = request
        if id not in self._driven:
            self._driven[id] = publisher(self._node, topics.cmd_vel(id)), publisher(self._node, topics.cmd_ball(id))
        send_twist, send_ball = self._driven[id]
        send_twist(Twist(linear=Vector3(x=velocity.x, y=velocity.y), angular=Vector3(z=spin)))
        send_ball(BallCommand(*(kick or Kick(0.0)), float(dribble)))

    def _control(self, control: Control) -> None:
        if self._settings.field != "builtin":
            raise BadInput("that can be done only on the built-in field")
        udp.send(self._outlet, encode_control(control), (udp.LOOPBACK, self._settings.control_port))
