"""All that a tracker was told on the built-in field, with the truth beside it, so that it can be scored afterwards."""

import bisect
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from simulator_node.simulator import Simulator
from simulator_node.truth import TrueBall, Truth
from soccer_core.geometry import Vec, wrap
from soccer_core.league import Color
from soccer_core.vision import Detections
from soccer_core.world import Robot, World
from tracker_node.tracker import Snapshot, Tracker

HORIZONS = (0.1, 0.5, 1.0)  # s, of the forecasts
BALL_RADIUS_OF_TRUTH = 0.15  # m: a detection this near to where the ball should appear is the ball
TELEPORT_SPEED = 15.0  # m/s: a ball that gets further than this allows was put there


class History:
    """The truth at any past time."""

    def __init__(self) -> None:
        self.times: list[float] = []
        self.touches: list[float] = []  # when a robot touched the ball, or it was put somewhere
        self.kicks: list[float] = []
        self.placements: list[float] = []
        self._truths: list[Truth] = []

    def add(self, truth: Truth) -> None:
        """Appends the truth at a later time."""
        if self._truths:
            last = self._truths[-1]
            if truth.ball.position.distance(last.ball.position) > TELEPORT_SPEED * (truth.time - last.time) + 0.01:
                self.placements.append(last.time)
                self.touches.append(last.time)
            for touch in truth.touches_after(last.time):
                self.touches.append(touch.time)
                self.kicks += [touch.time] * bool(touch.kick_speed)
        self.times.append(truth.time)
        self._truths.append(truth)

    def ball(self, time: float) -> TrueBall:
        """Returns the ball at that time, interpolated."""
        before, after, share = self._around(time)
        return TrueBall(*(a + (b - a) * share for a, b in zip(before.ball, after.ball, strict=True)))  # type: ignore[operator,arg-type]

    def robot(self, color: Color, id: int, time: float) -> Robot:
        """Returns a robot at that time, interpolated."""
        before, after, share = self._around(time)
        a, b = before.robots[color, id], after.robots[color, id]  # type: ignore[index]
        position = a.position + (b.position - a.position) * share
        velocity = a.velocity + (b.velocity - a.velocity) * share
        return Robot(id, position, a.heading + wrap(b.heading - a.heading) * share, velocity, a.spin)

    def next_touch(self, time: float) -> float:
        """Returns when the ball is next touched or put somewhere, or else the end of the history."""
        index = bisect.bisect(self.touches, time)
        return self.touches[index] if index < len(self.touches) else self.times[-1]

    def _around(self, time: float) -> tuple[Truth, Truth, float]:
        """Returns the records before and after that time, and its share of the way between them."""
        index = min(max(1, bisect.bisect(self.times, time)), len(self.times) - 1)
        before, after = self._truths[index - 1 : index + 1]
        return before, after, (time - before.time) / max(1e-9, after.time - before.time)


class Output(NamedTuple):
    """What the tracker gave in one cycle. The snapshots' times are on the field's clock."""

    world: World
    snapshot: Snapshot
    forecasts: list[Snapshot]  # by HORIZONS, if they were asked for
    ball_frames: int  # how many frames had shown the ball by then


class Transcript:
    """Records what a tracker is told. Give `truth` the simulator's as time passes."""

    def __init__(self, simulator: Simulator) -> None:
        self.geometry, self.truth = simulator.geometry, History()
        self._clock_offsets = [camera.clock_offset for camera in simulator.cameras]
        self._height = simulator.settings.vision.height
        self._calls: list[tuple[str, tuple[Any, ...]]] = []

    def note(self, method: str, *arguments: Any) -> None:
        """Appends a call of one of the tracker's methods."""
        self._calls.append((method, arguments))

    def listen_to(self, tracker: Tracker) -> None:
        """Notes from now on all that this tracker is told."""

        def noting(name: str, method: Callable[..., Any], *arguments: Any) -> Any:
            self.note(name, *arguments)
            return method(*arguments)

        for name in ("observe", "set_game", "note_commands", "note_feedback"):
            setattr(tracker, name, partial(noting, name, getattr(tracker, name)))

    def frames(self) -> Iterator[tuple[float, Detections]]:
        """Yields each frame, after its stamp on the field's clock."""
        for name, arguments in self._calls:
            if name == "observe":
                yield arguments[0].captured - self._clock_offsets[arguments[0].camera], arguments[0]

    def true_detection(self, frame: Detections) -> Vec | None:
        """Returns the frame's detection of the real ball, if it has one."""
        ball = self.truth.ball(frame.captured - self._clock_offsets[frame.camera])
        below = self.geometry.cameras[frame.camera].position
        expected = below + (ball.position - below) * (self._height / (self._height - ball.height))
        place = min((each.position for each in frame.balls), key=expected.distance, default=None)
        return place if place and place.distance(expected) < BALL_RADIUS_OF_TRUTH else None

    def on_field_clock(self, snapshot: Snapshot, now: float) -> Snapshot:
        """Returns the snapshot with its time on the field's clock, in place of one of the cameras'."""
        offset = min(self._clock_offsets, key=lambda each: abs(snapshot.time - each - now))
        return snapshot._replace(time=snapshot.time - offset)

    def replay(self, forecasts: bool = True) -> list[Output]:
        """Tells a new tracker the same, and returns what it gave."""
        tracker, outputs, ball_frames = Tracker(), [], 0
        tracker.set_geometry(self.geometry)
        for name, arguments in self._calls:
            world = getattr(tracker, name)(*arguments)
            ball_frames += name == "observe" and self.true_detection(arguments[0]) is not None
            if world and (snapshot := tracker.snapshot()):
                later = list(filter(None, map(tracker.forecast, HORIZONS if forecasts else ())))
                outputs.append(Output(world, self.on_field_clock(snapshot, world.time), later, ball_frames))
        return outputs
