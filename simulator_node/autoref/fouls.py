"""Detects the fouls that the league leaves to an auto-referee. `judge.py` decides what follows from them."""

import math
from collections.abc import Hashable, Iterator

from simulator_node.autoref.events import Event, Kind
from simulator_node.autoref.pitch import CLEAR_OF_AREA, CLEAR_OF_BALL, Pitch
from simulator_node.truth import Player, Touch, Truth
from soccer_core.field import BALL_RADIUS, ROBOT_RADIUS
from soccer_core.geometry import Vec, distance_to_segment
from soccer_core.league import Color

GRACE = 2.0  # to slow down or to make way, and between two calls for the same thing
STOP_SPEED = 1.5
CRASH_SPEED = 1.5
EQUAL_SPEEDS = 0.3
BALL_SPEED = 6.5
DRIBBLE_DISTANCE = 1.0
VISIBLE_GAP = ROBOT_RADIUS + BALL_RADIUS + 0.02  # from a robot's centre to the ball's


class FoulDetector:
    """Each method yields the fouls of one moment, for one state of the game."""

    def __init__(self, pitch: Pitch) -> None:
        self._pitch = pitch
        self._called: dict[Hashable, float] = {}
        self._dribbles: dict[Player, Vec] = {}  # where each first touched the ball
        self._in_lane: dict[Player, float] = {}  # since when
        self._speeders: set[Player] = set()

    def reset(self) -> None:
        """Forgets who was dribbling, speeding or in the way. Call it when play or a placement starts."""
        self._dribbles.clear()
        self._in_lane.clear()
        self._speeders.clear()

    @property
    def is_dribbling(self) -> bool:
        """Whether some robot has had the ball with it since it first touched it."""
        return bool(self._dribbles)

    def crashes(self, truth: Truth, since: float) -> Iterator[Event]:
        """Yields the crashes between opponents. The faster robot is at fault, or both at equal speeds."""
        for time, (one, other), speeds, closing, place in truth.crashes_after(since):
            if closing > CRASH_SPEED and one.color is not other.color and self._is_due(time, frozenset((one, other))):
                if abs(speeds[0] - speeds[1]) < EQUAL_SPEEDS:
                    yield from (Event(time, Kind.CRASH_DRAWN, *player, place) for player in (one, other))
                else:
                    yield Event(time, Kind.CRASH, *(one if speeds[0] > speeds[1] else other), place)

    def in_play(self, truth: Truth, touches: tuple[Touch, ...]) -> Iterator[Event]:
        """Yields the fouls committed by touching the ball: too hard, in a defense area, or for too far."""
        for touch in touches:
            self._dribbles.setdefault(touch.player, touch.ball)
            for kind in self._offences(touch):
                if self._is_due(touch.time, kind, touch.player):
                    yield Event(touch.time, kind, *touch.player, touch.ball)
            if touch.ball.distance(start := self._dribbles[touch.player]) > DRIBBLE_DISTANCE:
                del self._dribbles[touch.player]
                yield Event(touch.time, Kind.DRIBBLED_TOO_FAR, *touch.player, start)
        for player in list(self._dribbles):
            robot = truth.robots.get(player)
            if robot is None or robot.position.distance(truth.ball.position) > VISIBLE_GAP:
                del self._dribbles[player]

    def speeding(self, truth: Truth) -> Iterator[Event]:
        """Yields the robots that are too fast for STOP, each once in a stoppage."""
        for player, robot in truth.robots.items():
            if robot.velocity.length > STOP_SPEED and player not in self._speeders:
                self._speeders.add(player)
                yield Event(truth.time, Kind.TOO_FAST_IN_STOP, *player, robot.position)

    def near_their_area(self, truth: Truth) -> Iterator[Event]:
        """Yields the robots that are too close to the opponent's defense area."""
        clear_x = self._pitch.area_front - CLEAR_OF_AREA  # nearer the halfway line than this, no area is near
        for player, robot in truth.robots.items():
            if abs(robot.position.x) < clear_x:
                continue
            near = self._pitch.area(player.color.other).distance(robot.position) < CLEAR_OF_AREA
            if near and self._is_due(truth.time, Kind.TOO_CLOSE_TO_AREA, player.color):
                yield Event(truth.time, Kind.TOO_CLOSE_TO_AREA, *player, robot.position)

    def near_the_kick(self, truth: Truth, defenders: Color, spot: Vec) -> Iterator[Event]:
        """Yields the defenders that are too close to a kick-off or a free kick."""
        for player, robot in truth.robots.items():
            near = player.color is defenders and robot.position.distance(spot) < CLEAR_OF_BALL
            if near and self._is_due(truth.time, Kind.TOO_CLOSE_TO_KICK, defenders):
                yield Event(truth.time, Kind.TOO_CLOSE_TO_KICK, *player, robot.position)

    def in_the_lane(self, truth: Truth, opponents: Color, target: Vec) -> Iterator[Event]:
        """Yields the opponents that stay between the ball and its placement target, once for each stay."""
        for player, robot in truth.robots.items():
            if player.color is not opponents:
                continue
            if distance_to_segment(robot.position, truth.ball.position, target) >= CLEAR_OF_BALL:
                self._in_lane.pop(player, None)
            elif truth.time - self._in_lane.setdefault(player, truth.time) > GRACE:
                self._in_lane[player] = math.inf
                yield Event(truth.time, Kind.PLACEMENT_INTERFERENCE, *player, robot.position)

    def _offences(self, touch: Touch) -> Iterator[Kind]:
        """Yields what is wrong with one touch of the ball."""
        pitch, player = self._pitch, touch.player
        if touch.kick_speed > BALL_SPEED:
            yield Kind.BALL_TOO_FAST
        if pitch.area(player.color.other).distance(touch.position) < ROBOT_RADIUS:
            yield Kind.TOUCH_IN_THEIR_AREA
        if pitch.area(player.color).grown(-ROBOT_RADIUS).contains(touch.position) and not pitch.is_keeper(player):
            yield Kind.DEFENDER_IN_AREA

    def _is_due(self, time: float, *what: Hashable) -> bool:
        """Whether `what` may be called now, as it was not within the last GRACE. If so, it counts as called."""
        if time - self._called.get(what, -math.inf) < GRACE:
            return False
        self._called[what] = time
        return True
