"""The tracker on the graph."""

import dataclasses
import time
import uuid
from collections.abc import Iterator

from rclpy.node import Node

from soccer_core.health import RobotHealth
from soccer_core.orders import Commands
from soccer_core.vision import Detections, Fix
from soccer_core.world import World
from soccer_ros import Health, Part, canvas, declare, latest, publisher, run, subscribe, topics
from soccer_ros.poses import PosePublisher
from soccer_wire import tracked, udp
from tracker_node.settings import TrackerSettings
from tracker_node.tracker import Tracker


class TrackerNode(Node):
    """Turns detections into a world per camera cycle, and into the league's tracked vision if asked."""

    def __init__(self) -> None:
        super().__init__("tracker")
        settings = declare(self, TrackerSettings)
        self._canvas = canvas(self)
        self._tracker = tracker = Tracker(settings, self._canvas)
        self._health = Health(self, "detections", self._parts)
        self._send = publisher(self, topics.WORLD)
        self._poses = PosePublisher(self)
        self._outlet = udp.sender(settings.interface) if settings.publish_tracked else None
        self._audience = udp.resolve(settings.tracked_address) if self._outlet else "", settings.tracked_port
        self._source, self._frame = str(uuid.uuid4()), 0
        self._last_world: World | None = None
        self._playback = latest(self, topics.PLAYBACK)
        subscribe(self, topics.GEOMETRY, tracker.set_geometry)
        subscribe(self, topics.GAME_STATE, tracker.set_game)
        subscribe(self, topics.COMMANDS, self._on_commands)
        subscribe(self, topics.FEEDBACK, lambda feedbacks: tracker.note_feedback(feedbacks, time.monotonic()))
        subscribe(self, topics.SIGHTINGS, lambda sighting: tracker.note_sighting(sighting, time.monotonic()))
        subscribe(self, topics.FIXES, self._on_fix)
        subscribe(self, topics.DETECTIONS, self._on_detections)

    def _on_detections(self, detections: Detections) -> None:
        with self._health:
            world = self._tracker.observe(detections)
            if world:
                self._send(world)
        if world:
            self._last_world = world
            self._canvas.flush()
            self._send_tracked()
            self._poses.publish(world)

    def _on_commands(self, commands: Commands) -> None:
        if self._playback.value.speed:  # on a paused field, every robot would seem to ignore its commands
            self._tracker.note_commands(commands, time.monotonic())

    def _on_fix(self, fix: Fix) -> None:
        if world := self._tracker.note_fix(fix, time.monotonic()):
            self._send(world)
            self._health.warn("blackout: playing slowly by the robots' own cameras", "blackout")

    def _send_tracked(self) -> None:
        """Sends the snapshot as a packet of the league's tracked vision, if that was asked for."""
        if self._outlet and (snapshot := self._tracker.snapshot()):
            self._frame += 1
            packet = tracked.encode(tracked.TrackedFrame(self._source, self._frame, *snapshot))
            if not udp.send(self._outlet, packet, self._audience):
                self._health.warn("cannot send tracked vision to {}:{}".format(*self._audience), "tracked")

    def _parts(self) -> Iterator[Part]:
        """Yields the diagnostics: what has been measured, the ball model, and each robot's health."""
        found = self._tracker.measurements()
        values = {
            "delay_ms": "not yet" if found.delay is None else round(1e3 * found.delay, 1),
            "ball_noise_mm": round(1e3 * found.ball_noise, 1),
            "robot_noise_mm": round(1e3 * found.robot_noise, 1),
            "heading_noise_rad": round(found.heading_noise, 3),
            "timing_noise_ms": round(1e3 * found.timing_noise, 1),
            "bad_stamps": found.bad_stamps,
        }
        offsets = {f"camera_{id}_offset_mm": round(1e3 * bias.length, 1) for id, bias in found.camera_offsets.items()}
        model = {name: round(value, 3) for name, value in dataclasses.asdict(found.ball_model).items()}
        yield Part("measured", "" if self._tracker.snapshot() else "no world yet: it needs geometry", values | offsets)
        yield Part("ball model", values=model)
        if world := self._last_world:
            yield from _health_parts(world)


def _health_parts(world: World) -> Iterator[Part]:
    """Yields each robot's abilities. Anything that is wrong with it, or declared missing, makes a warning."""
    sound = {robot.id: RobotHealth(robot.id) for robot in world.friends}
    for id, health in sorted((sound | {each.id: each for each in world.health}).items()):
        abilities = {name: value for name, value in health._asdict().items() if isinstance(value, bool)}
        yield Part(f"robot {id}", health.reason, abilities)


if __name__ == "__main__":
    run(TrackerNode)
