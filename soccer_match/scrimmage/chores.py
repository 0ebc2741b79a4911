"""What a human referee, the game controller's operator and the robot handlers do in a match."""

import math
from collections.abc import Iterator

from simulator_node.autoref.pitch import CLEAR_OF_BALL, Pitch
from simulator_node.autoref.roster import CLEARANCE, LINE_UP
from simulator_node.autoref.stoppages import LONGEST_PLACEMENT
from simulator_node.truth import Player, TrueBall
from soccer_core.field import ROBOT_RADIUS, Field
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Call, Color, RefereePacket, Stage
from soccer_match.scrimmage import controller
from soccer_match.scrimmage.controller import Input, Offer
from soccer_match.scrimmage.watch import RUNNING, Sideline
from soccer_wire.simulation import BallTeleport, Control, RobotTeleport

HALT_TIME = 1.0  # s, for the robots to stand and for the game controller to offer a goal
LINE_UP_TIME = 3.0  # s at HALT after the change of ends, for the teams' trackers to find their robots again
PLACEMENT_DELAY = 2.0  # s of STOP in which the game controller would have called a placement, if a team could place
RESTART_TIMEOUT = 15.0  # s, after which a restart goes ahead whatever blocks it; after a halt, 10 s are normal
ON_THE_SPOT = 0.1  # m
PREPARATIONS = {call for call in Call if call.name.startswith("PREPARE")}
PLACEMENTS = {Call.BALL_PLACEMENT_BLUE, Call.BALL_PLACEMENT_YELLOW}

Chore = Control | Input  # for the simulator, or for the game controller


class Chores:
    """Decides the chores of one match. Call `due` about twice a second, so that it sees what its last ones did."""

    def __init__(self, sideline: Sideline, field: Field, robots: dict[Color, int], duration: float) -> None:
        self._sideline = sideline
        self._pitch = Pitch(field, blue_defends_positive=False)
        self._duration = duration
        self._resume_at = -math.inf
        self._on = {color: list(range(count)) for color, count in robots.items()}
        self._off: dict[Color, list[int]] = {color: [] for color in Color}  # for a card

    def line_up(self) -> Control:
        """Returns the teleports that put each team in its half, the ball in the middle, and other robots away."""
        pitch, robots = self._pitch, []
        for team, ids in self._on.items():
            for id, (x, y) in zip(sorted(ids, key=lambda id: id != pitch.keepers[team]), LINE_UP, strict=False):
                place = Vec(x * pitch.field.length / 2, y * pitch.field.width / 2) * pitch.end(team)
                robots.append(self._put(Player(team, id), place))
        spare = [player for player in self._sideline.robots if player.id not in self._on[player.color]]
        return Control(BallTeleport(ZERO), (*robots, *(RobotTeleport(*player, present=False) for player in spare)))

    def due(self, packet: RefereePacket, offers: list[Offer], now: float) -> Iterator[Chore]:
        """Yields what has to be done now."""
        self._pitch.keepers = {Color.BLUE: packet.blue.keeper, Color.YELLOW: packet.yellow.keeper}
        offered, played = {offer.type for offer in offers}, self._sideline.played
        is_first_half = not self._pitch.blue_defends_positive
        is_half_time = played >= self._duration / 2 or "NEXT_STAGE" in offered
        if played >= self._duration or "END_GAME" in offered:
            yield controller.set_stage(Stage.POST_GAME)
        elif is_first_half and (is_half_time or packet.stage >= Stage.NORMAL_HALF_TIME):
            yield from self._half_time(packet)
            self._resume_at = now + LINE_UP_TIME
        elif now >= self._resume_at:
            yield from self._serve_cards(Color.BLUE, packet.blue.max_robots, packet.call)
            yield from self._serve_cards(Color.YELLOW, packet.yellow.max_robots, packet.call)
            yield from self._resume(packet, offers, now - self._sideline.called)

    def _half_time(self, packet: RefereePacket) -> Iterator[Chore]:
        """Ends the first half, which halts the game, and swaps the ends once the game controller has done so."""
        if packet.stage < Stage.NORMAL_SECOND_HALF_PRE:
            yield controller.set_stage(Stage.NORMAL_SECOND_HALF_PRE)
        else:
            self._pitch.blue_defends_positive = True
            yield controller.set_ends(blue_defends_positive=True)
            yield self.line_up()

    def _serve_cards(self, team: Color, allowed: int, call: Call) -> Iterator[Control]:
        """Takes off a robot too many, or puts one back at the halfway line when its card has ended."""
        on, off, pitch, robots = self._on[team], self._off[team], self._pitch, self._sideline.robots
        gates = [Vec(0.0, side * (pitch.field.width / 2 + ROBOT_RADIUS)) for side in (-1, 1)]
        if len(on) > allowed:
            places = {id: robots.get(Player(team, id), ZERO) for id in on}
            id = min(on, key=lambda id: (id == pitch.keepers[team], min(map(places[id].distance, gates))))
            if call not in RUNNING or pitch.in_substitution_zone(places[id]):
                on.remove(id)
                off.append(id)
                yield Control(robots=(RobotTeleport(team, id, present=False),))
        elif off and len(on) < allowed:
            ball = self._sideline.ball or ZERO
            for gate in gates:
                if gate.distance(ball) > CLEAR_OF_BALL and all(gate.distance(at) > CLEARANCE for at in robots.values()):
                    on.append(off.pop())
                    yield Control(robots=(self._put(Player(team, on[-1]), gate),))
                    return

    def _resume(self, packet: RefereePacket, offers: list[Offer], waited: float) -> Iterator[Chore]:
        """Does what the present stoppage is waiting for."""
        call, spot, ball = packet.call, packet.placement, self._sideline.ball
        if call in (Call.HALT, Call.TIMEOUT_BLUE, Call.TIMEOUT_YELLOW):
            if waited > HALT_TIME:
                goal = next((each for each in offers if each.type == "ACCEPT_GOAL" and not each.has_issues), None)
                yield controller.proceed(goal or Offer("RESUME_FROM_HALT"))
        elif call in PLACEMENTS:
            # The game controller lets no placement run out of time while it sees no ball.
            is_overdue = waited > LONGEST_PLACEMENT + PLACEMENT_DELAY
            if spot and (is_overdue or (ball and not self._pitch.field.walls.contains(ball))):
                yield controller.proceed(Offer("BALL_PLACEMENT_CANCEL"))
                yield self._place_ball(spot)
        elif call is Call.STOP or call in PREPARATIONS:
            spot = spot or self._pitch.legal_spot(ball or ZERO)
            if waited > RESTART_TIMEOUT:
                after_stop = "FORCE_START" if packet.next_call is None else "NEXT_COMMAND"
                yield controller.proceed(Offer(after_stop if call is Call.STOP else "NORMAL_START"))
            elif self._needs_hand(packet, spot, waited):
                yield self._place_ball(spot)

    def _needs_hand(self, packet: RefereePacket, spot: Vec, waited: float) -> bool:
        """Whether the ball is not where the restart needs it, and no team is going to bring it there."""
        if (ball := self._sideline.ball) is None:
            return waited > PLACEMENT_DELAY
        if PREPARATIONS.intersection((packet.call, packet.next_call)):  # teams never place for these
            return ball.distance(spot) > ON_THE_SPOT
        return waited > PLACEMENT_DELAY and self._pitch.needs_placing(TrueBall(ball, ZERO), spot)

    def _place_ball(self, spot: Vec) -> Control:
        """Returns the teleports that put the ball down, and move aside any robot that stands there."""
        aside = (
            RobotTeleport(*player, spot.toward(place, CLEARANCE))
            for player, place in self._sideline.robots.items()
            if place.distance(spot) < 2 * ROBOT_RADIUS and player.id in self._on[player.color]
        )
        return Control(BallTeleport(spot), tuple(aside))

    def _put(self, player: Player, place: Vec) -> RobotTeleport:
        return RobotTeleport(*player, place, math.pi if self._pitch.end(player.color) > 0 else 0.0, present=True)
