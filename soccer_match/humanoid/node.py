"""The simulated humanoids and their field, as a ROS node."""

import time
from array import array
from typing import Any

import cv2
from rclpy.node import Node
from sensor_msgs.msg import CompressedImage, JointState
from std_msgs.msg import String

from humanoid_node.body.urdf import describe_robot
from humanoid_node.settings import HumanoidSettings
from humanoid_node.skeleton import CYCLE, JOINTS, REPORT_CYCLES
from soccer_core.game import GameState, Phase
from soccer_core.league import Color, Stage, TeamInfo
from soccer_core.vision import Geometry
from soccer_match.humanoid.pitch import FIELD, HumanoidPitch
from soccer_match.humanoid.spectator import Spectator
from soccer_ros import Health, declare, every, publisher, run, subscribe, topics
from soccer_wire import BadPacket, simulation, udp

PICTURE_CYCLES = 10  # between two pictures


class HumanoidNode(Node):
    """Takes `commands`, and gives `feedback`, `fixes`, `sightings` and joint states. Its `world` is the truth.

    The body and its controller run in step in this one process, so a busy machine slows them and does not fell them.
    """

    def __init__(self) -> None:
        super().__init__("humanoid")
        settings = declare(self, HumanoidSettings)
        self._pitch = pitch = HumanoidPitch(settings)
        self._spectator, self._color = Spectator(pitch), Color(settings.color)
        self._health = Health(self)
        self._send_feedback, self._send_world = publisher(self, topics.FEEDBACK), publisher(self, topics.WORLD)
        self._send_fix, self._send_sighting = publisher(self, topics.FIXES), publisher(self, topics.SIGHTINGS)
        self._send_game, self._send_picture = publisher(self, topics.GAME_STATE), publisher(self, topics.PICTURE)
        self._send_joints = [publisher(self, topics.joint_states(robot.id)) for robot in pitch.robots]
        publisher(self, topics.GEOMETRY)(Geometry(FIELD))
        publisher(self, topics.ROBOT_DESCRIPTION)(String(data=describe_robot()))
        subscribe(self, topics.COMMANDS, lambda commands: pitch.command(commands.obeyed))
        self._control_socket = udp.listen(udp.LOOPBACK, settings.control_port)
        every(self, REPORT_CYCLES * CYCLE, self._advance)

    def destroy_node(self) -> None:
        """Closes the control port, and then destroys the node."""
        self._control_socket.close()
        super().destroy_node()

    def _teleport(self) -> None:
        """Moves the ball and the robots as the control port's packets ask, which is how the browser drags them."""
        physics = self._pitch.physics
        for data, *_ in udp.drain(self._control_socket):
            try:
                control = simulation.decode_control(data)
            except BadPacket as fault:
                self._health.dropped(fault)
                continue
            if control.ball and control.ball.position:
                physics.place_ball(FIELD.walls.nearest(control.ball.position))
            for robot in control.robots:
                if robot.color is self._color and robot.position and robot.id in range(len(physics.robots)):
                    physics.robots[robot.id].carry(FIELD.lines.nearest(robot.position))

    def _advance(self) -> None:
        pitch = self._pitch
        self._teleport()
        with self._health:
            for result in (each for _ in range(REPORT_CYCLES) for each in pitch.step()):
                if result.fix:
                    self._send_fix(result.fix)
                if result.sighting:
                    self._send_sighting(result.sighting)
        self._send_feedback(pitch.feedback)
        self._send_world(pitch.truth._replace(time=time.monotonic()))
        for robot, send in zip(pitch.robots, self._send_joints, strict=True):
            if send.has_subscribers:
                send(self._stamped(JointState(name=JOINTS, position=robot.senses.angles.tolist())))
        if pitch.cycles % PICTURE_CYCLES == 0:
            self._show()

    def _show(self) -> None:
        """Publishes the score, and the picture if anybody looks at it."""
        us, them = TeamInfo(score=self._pitch.goals), TeamInfo(score=self._pitch.own_goals)
        self._send_game(GameState(Phase.RUNNING, self._color, stage=Stage.NORMAL_FIRST_HALF, us=us, them=them))
        if self._send_picture.has_subscribers:
            jpeg = cv2.imencode(".jpg", self._spectator.picture())[1].tobytes()
            self._send_picture(self._stamped(CompressedImage(format="jpeg", data=array("B", jpeg))))

    def _stamped(self, message: Any) -> Any:
        message.header.stamp = self.get_clock().now().to_msg()
        return message


if __name__ == "__main__":
    run(HumanoidNode)
