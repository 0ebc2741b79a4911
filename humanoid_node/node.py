"""The humanoids' behaviour, as a ROS node."""

import random
import time

from geometry_msgs.msg import Twist
from rclpy.node import Node

from humanoid_node.behavior.body import KICK
from humanoid_node.behavior.team import HumanoidTeam
from humanoid_node.settings import MAX_PLAYERS, BehaviorSettings
from humanoid_node.skeleton import CYCLE, REPORT_CYCLES
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.orders import Command, Commands, Feedbacks, Intents
from soccer_core.vision import Geometry
from soccer_ros import Health, declare, latest, publisher, run, subscribe, topics

HAND_TIMEOUT = 0.3  # s for which a command by hand holds


class BehaviorNode(Node):
    """Turns the humanoids' fixes and feedback into their commands.

    It tells the time by counting their reports, and so keeps in step with a simulation that a busy machine slows down.
    """

    def __init__(self) -> None:
        super().__init__("behavior")
        self._team = team = HumanoidTeam(settings=declare(self, BehaviorSettings))
        self._run, self._reports = random.getrandbits(16), 0
        self._health = Health(self, awaits="feedback")
        self._game, self._stop = latest(self, topics.GAME_STATE, GameState()), latest(self, topics.EMERGENCY_STOP)
        self._send_commands, self._send_intents = publisher(self, topics.COMMANDS), publisher(self, topics.INTENTS)
        self._twists = {id: latest(self, topics.cmd_vel(id), Twist()) for id in range(MAX_PLAYERS)}
        self._ball_commands = {id: latest(self, topics.cmd_ball(id)) for id in range(MAX_PLAYERS)}
        subscribe(self, topics.GEOMETRY, self._on_geometry)
        subscribe(self, topics.FIXES, lambda fix: team.hear_fix(fix, self._now))
        subscribe(self, topics.FEEDBACK, self._on_feedback)

    @property
    def _now(self) -> float:
        return self._reports * REPORT_CYCLES * CYCLE

    def _on_geometry(self, geometry: Geometry) -> None:
        self._team.field = geometry.field

    def _on_feedback(self, feedbacks: Feedbacks) -> None:
        self._reports += 1
        with self._health:
            self._team.hear_feedback(feedbacks)
            commands = self._team.decide(self._now, self._game.value.phase is Phase.RUNNING)
            commands = tuple(map(self._overridden, commands))
            self._send_commands(Commands(self._run, self._reports, commands, self._stop.value))
            self._send_intents(Intents(time.monotonic(), "humanoids", self._team.intents))

    def _overridden(self, command: Command) -> Command:
        """Returns the command by hand instead, for as long as that robot's `cmd_vel` has a publisher."""
        id = command.id
        if id not in self._twists or not self.count_publishers(topics.cmd_vel(id).name):
            return command
        twist, ball = self._twists[id], self._ball_commands[id]
        motion = twist.value if twist.age < HAND_TIMEOUT else Twist()
        kick = KICK if ball.value.kick_speed > 0 and ball.age < HAND_TIMEOUT else None
        return Command(id, Vec(motion.linear.x, motion.linear.y), motion.angular.z, kick)


if __name__ == "__main__":
    run(BehaviorNode)
