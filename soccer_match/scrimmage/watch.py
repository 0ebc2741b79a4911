"""Listens to a scrimmage's packets, records them, and keeps the little that its operator needs to know."""

from collections import deque
from contextlib import ExitStack, suppress
from statistics import median
from time import monotonic, time

from monitor_node.recorder.recorder import Recorder
from simulator_node.truth import Player
from soccer_core.field import Field
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color, RefereePacket
from soccer_core.vision import Detections
from soccer_match.scrimmage.validity import ValidityCheck
from soccer_ros.arguments import TeamArguments
from soccer_wire import BadPacket, referee, udp, vision
from soccer_wire.log import Record, RecordKind

SEEN_TIMEOUT = 1.0  # s after which a robot or the ball counts as gone
BALL_SAMPLES = 15  # detections whose median is the ball's place, so that a false one does not count
RUNNING = {Call.NORMAL_START, Call.FORCE_START, *(call for call in Call if "FREE" in call.name)}


class Sideline:
    """What can be seen and heard from beside the field. It runs no tracker, which would take time from the teams."""

    def __init__(self) -> None:
        self.field: Field | None = None
        self.packet: RefereePacket | None = None
        self.heard = self.called = 0.0  # when the last referee packet came, and the first with its call
        self.played = 0.0  # s of running play
        self._seen = 0.0
        self._robots: dict[Player, tuple[float, Vec]] = {}
        self._balls: deque[tuple[float, Vec]] = deque(maxlen=BALL_SAMPLES)

    @property
    def robots(self) -> dict[Player, Vec]:
        """Where the robots are."""
        return {player: place for player, (seen, place) in self._robots.items() if self._seen - seen < SEEN_TIMEOUT}

    @property
    def ball(self) -> Vec | None:
        """Where the ball is, or None if it is not in sight."""
        places = [place for seen, place in self._balls if self._seen - seen < SEEN_TIMEOUT]
        return Vec(*map(median, zip(*places, strict=True))) if places else None

    def see(self, frame: Detections) -> None:
        """Takes a camera frame."""
        self._seen = frame.received
        self._balls.extend((frame.received, ball.position) for ball in frame.balls)
        for color, robots in ((Color.BLUE, frame.blue), (Color.YELLOW, frame.yellow)):
            self._robots.update((Player(color, robot.id), (frame.received, robot.position)) for robot in robots)

    def hear(self, packet: RefereePacket, now: float) -> None:
        """Takes a referee packet."""
        before, self.packet = self.packet, packet
        if before and before.call in RUNNING:
            self.played += now - self.heard
        if not before or (before.call, before.call_counter) != (packet.call, packet.call_counter):
            self.called = now
        self.heard = now


class LeagueListener:
    """Passes the league's packets to a log, a `Sideline` and, once it is set, a validity check. Raises BadInput."""

    def __init__(self, addresses: TeamArguments, path: str) -> None:
        self.sideline = Sideline()
        self.validity: ValidityCheck | None = None
        self.is_recording = True
        streams = {
            RecordKind.VISION: (addresses.vision_address, addresses.vision_port),
            RecordKind.REFEREE: (addresses.referee_address, addresses.referee_port),
            RecordKind.TRACKED: (addresses.tracked_address, addresses.tracked_port),
        }
        with ExitStack() as stack:
            self._sockets = {kind: stack.enter_context(udp.listen(*address)) for kind, address in streams.items()}
            udp.keep_backlogs()
            self.recorder = Recorder(path)
            stack.callback(self.recorder.close)
            self.close = stack.pop_all().close

    def poll(self) -> None:
        """Takes the packets that have arrived."""
        records, epoch = [], time() - monotonic()
        for kind, source in self._sockets.items():
            for data, _, arrived in udp.drain(source):
                records.append(Record(epoch + arrived, kind, data))
                with suppress(BadPacket):  # it is in the log all the same
                    self._read(kind, data, arrived)
        if self.is_recording:
            self.recorder.write(records)

    def _read(self, kind: RecordKind, data: bytes, arrived: float) -> None:
        if kind is RecordKind.REFEREE:
            self.sideline.hear(referee.decode(data), arrived)
        elif kind is RecordKind.VISION:
            frame, geometry, _ = vision.decode(data, arrived)
            if geometry:
                self.sideline.field = geometry.field
            if frame:
                self.sideline.see(frame)
                if self.validity:
                    self.validity.see(frame)
