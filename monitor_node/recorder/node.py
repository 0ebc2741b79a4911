"""The recorder, as a ROS node."""

import copy
import dataclasses
import time
from contextlib import suppress
from typing import Any

from rclpy.node import Node

from monitor_node.recorder.bags import BagRecorder
from monitor_node.recorder.recorder import Recorder
from monitor_node.recorder.settings import RecorderSettings
from soccer_core.bag_files import AUTOMATIC, names_bag
from soccer_core.game import GameState
from soccer_core.orders import Commands
from soccer_core.settings import BadInput
from soccer_core.stop_mark import state_folder
from soccer_ros import Health, Part, declare, definitions, every, latest, run, subscribe, subscribe_bytes, topics
from soccer_ros.topics import Topic
from soccer_wire import commands, udp
from soccer_wire.log import Record, RecordKind

PERIOD = 0.05  # s; the kernel stamps and queues the packets, so we need not wake for each and take the team's CPU
SEARCH_PERIOD = 2.0  # s between two searches for new topics
QUEUE = 256  # messages of one topic that may wait while the disk is busy
GIGABYTE = 1e9

STAGES: tuple[Topic[Any], ...] = (topics.DETECTIONS, topics.GEOMETRY, topics.GAME_STATE, topics.WORLD, topics.COMMANDS)
AROUND: tuple[Topic[Any], ...] = (topics.FEEDBACK, topics.DRAWINGS, topics.EMERGENCY_STOP, topics.DIAGNOSTICS)
RECORDED = (*STAGES, *topics.CHOICES, *AROUND, topics.PARAMETER_EVENTS)  # from the start; others as they appear
# These repeat other topics for viewers, or would load the robots' Wi-Fi.
LEFT_OUT = {"Odometry", "Image", "CameraInfo", "MarkerArray", "OccupancyGrid", "PoseStamped", "TwistStamped"}


class RecorderNode(Node):
    """Listens beside the team, and keeps every datagram and message as it came."""

    def __init__(self) -> None:
        super().__init__("recorder")
        settings = declare(self, RecorderSettings)
        self._health = Health(self, parts=self._parts)
        self._epoch = time.time() - time.monotonic()  # fixed, so that the recording's clock never jumps
        is_bag = settings.record == AUTOMATIC or names_bag(settings.record)
        self._sockets = self._listen(settings, required=not is_bag)
        udp.keep_backlogs()
        self._names: set[str] = set()  # of the topics that have been dealt with
        self._recorder = self._begin_bag(settings) if is_bag else Recorder(settings.record)
        self.get_logger().info(f"recording to {self._recorder.path}")
        self._game = latest(self, topics.GAME_STATE, GameState())
        self._sent: list[Record] = []
        subscribe(self, topics.COMMANDS, self._on_commands)
        every(self, PERIOD, self._record)

    def destroy_node(self) -> None:
        self._record()
        self._recorder.close()
        super().destroy_node()

    def _listen(self, settings: RecorderSettings, required: bool) -> dict[RecordKind, Any]:
        """Returns a socket for each of the league's streams that can be shared with the team."""
        streams = {
            RecordKind.VISION: (settings.vision_address, settings.vision_port),
            RecordKind.REFEREE: (settings.referee_address, settings.referee_port),
        }
        sockets = {}
        for kind, (address, port) in streams.items():
            refusal = f"cannot record from {address}: only a multicast group can be shared with the team"
            if udp.is_group(address):
                sockets[kind] = udp.listen(address, port, settings.interface)
            elif required:
                raise BadInput(refusal)
            else:
                self.get_logger().info(f"{refusal}; the bag gets the team's topics without those packets")
        return sockets

    def _begin_bag(self, settings: RecorderSettings) -> BagRecorder:
        if settings.record == AUTOMATIC:
            bag = BagRecorder(state_folder() / "bags", settings.disk_budget * GIGABYTE)
        else:
            bag = BagRecorder(settings.record)
        for topic in RECORDED:
            self._follow(bag, topic)
        every(self, SEARCH_PERIOD, lambda: self._follow_others(bag))
        return bag

    def _follow(self, bag: BagRecorder, topic: Topic[Any]) -> None:
        """Subscribes to a topic, and keeps its messages' bytes without decoding them."""
        name = self.resolve_topic_name(topic.name)
        self._names.add(name)
        bag.add_topic(name, definitions.type_name(topic.kind), definitions.definition(topic.kind))
        queued = dataclasses.replace(topic, qos=copy.copy(topic.qos))
        queued.qos.depth = QUEUE
        subscribe_bytes(self, queued, lambda data: bag.hear(name, self._epoch + time.monotonic(), data))

    def _follow_others(self, bag: BagRecorder) -> None:
        """Follows each further topic that has appeared in the team's namespace, such as a robot's or a user's own."""
        for name, (type_name, *_) in self.get_topic_names_and_types():
            if name not in self._names and name.startswith(f"{self.get_namespace()}/") and self.count_publishers(name):
                self._names.add(name)
                package, message = type_name.split("/msg/")
                if message not in LEFT_OUT:
                    with suppress(ImportError, AttributeError):  # its package is not installed on this machine
                        self._follow(bag, Topic(name, f"{package}/{message}", topics.stream(), ""))

    def _on_commands(self, sent: Commands) -> None:
        """Keeps the commands among the league's packets too, where `soccer calibrate` reads them to find the delay."""
        data = commands.encode(self._game.value.color, sent)
        self._sent.append(Record(self._epoch + time.monotonic(), RecordKind.COMMANDS, data))

    def _record(self) -> None:
        with self._health:
            waiting = [(kind, each) for kind, source in self._sockets.items() for each in udp.drain(source)]
            heard = [Record(self._epoch + each.time, kind, each.data) for kind, each in waiting]
            self._recorder.write(heard + self._sent)
            self._sent.clear()

    def _parts(self) -> list[Part]:
        recorder = self._recorder
        if recorder.problem:
            self._health.warn(recorder.problem)
        return [Part("log", recorder.problem, {"file": recorder.path, "records": recorder.records})]


if __name__ == "__main__":
    run(RecorderNode)
