"""Runs a match, from the first kick-off to the final whistle."""

import itertools
from collections.abc import Generator, Iterator

from simulator_node.autoref.desk import BREATH, Desk, Spell
from simulator_node.autoref.events import Event, Kind, Restart
from simulator_node.autoref.fouls import GRACE
from simulator_node.autoref.judge import let_play
from simulator_node.autoref.stoppages import await_robots, have_placed, place_by_hand, place_on_request
from simulator_node.simulator import Simulator
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Call, Color, RefereePacket, Stage
from soccer_core.settings import BadInput


class AutoReferee:
    """Call `watch` about sixty times a second. The field is at HALT until `start` or `give`.

    With `restarts` off it still judges, but then calls STOP and leaves the next call to `give`.
    """

    def __init__(self, simulator: Simulator, blue_defends_positive: bool = False, restarts: bool = True) -> None:
        self._desk = desk = Desk(simulator, blue_defends_positive, restarts)
        self.events, self.pitch, self.roster, self.clock = desk.events, desk.pitch, desk.roster, desk.clock
        self._first_kicker = self.pitch.defender(Vec(-1.0, 0.0))
        self._course: Iterator[None] = itertools.repeat(None)  # it makes no call until `start` or `give`

    @property
    def score(self) -> dict[Color, int]:
        return {team: sheet.score for team, sheet in self.roster.sheets.items()}

    @property
    def calls(self) -> int:
        """How many calls it has made."""
        return self._desk.calls

    @property
    def is_playing(self) -> bool:
        return self._desk.play is not None

    @property
    def is_over(self) -> bool:
        return self.clock.stage is Stage.POST_GAME

    @property
    def packet(self) -> RefereePacket:
        desk, due = self._desk, self._desk.due
        return RefereePacket(
            time=desk.truth.time,
            stage=self.clock.stage,
            call=desk.call,
            call_counter=desk.calls,
            call_time=desk.call_time,
            blue=self.roster.info(Color.BLUE),
            yellow=self.roster.info(Color.YELLOW),
            blue_defends_positive=self.pitch.blue_defends_positive,
            stage_time_left=self.clock.time_left,
            action_time_left=None if desk.deadline is None else desk.deadline - desk.truth.time,
            next_call=None if due is None else Call.NORMAL_START if desk.call is due.call else due.call,
            placement=None if due is None else due.spot,
            source="builtin",
        )

    def start(self) -> None:
        """The first kick-off goes to the team that defends -x."""
        self._follow(self._take(Restart(Kind.KICKOFF, self._first_kicker)))

    def give(self, call: Call, placement: Vec | None = None) -> None:
        """A person's call. A stoppage or a preparation then lasts until the next one. Raises BadInput."""
        self._follow(self._spell_for(call, placement))

    def watch(self) -> None:
        desk = self._desk
        desk.look()
        time, ball = desk.truth.time, desk.truth.ball
        if desk.call is Call.STOP and time - desk.call_time > GRACE:
            desk.note(*desk.fouls.speeding(desk.truth), *desk.fouls.near_their_area(desk.truth))
        if desk.last_play and not self.pitch.field.walls.contains(ball.position):
            if (touch := desk.last_play.last_touch) and ball.height:
                desk.note(Event(time, Kind.OVER_THE_WALL, *touch.player, ball.position))
            desk.last_play = None
        self.roster.attend(self.clock.played)
        next(self._course)

    def _follow(self, spell: Spell) -> None:
        self._desk.look()
        self._course = self._match(spell)
        next(self._course)

    def _match(self, spell: Spell) -> Generator[None, None, None]:
        while True:
            restart = yield from spell
            spell = self._take(restart) if self._desk.restarts else self._hold(Call.STOP, restart)

    def _spell_for(self, call: Call, placement: Vec | None) -> Spell:
        desk, ball = self._desk, self._desk.simulator.truth.ball.position
        team = Color.BLUE if call.name.endswith("BLUE") else Color.YELLOW
        if call is Call.FORCE_START:
            return let_play(desk, Restart(Kind.FORCE_START, team, ball))
        if call is Call.NORMAL_START:
            if desk.due is None or desk.call is not desk.due.call:
                raise BadInput("NORMAL_START has to follow PREPARE_KICKOFF or PREPARE_PENALTY")
            return let_play(desk, desk.due)
        if "GOAL" in call.name:
            raise BadInput(f"{call.name} is retired; the auto-referee counts the goals")
        if "PLACEMENT" in call.name:
            if placement is None or not self.pitch.field.lines.contains(placement):
                raise BadInput(f"{call.name} needs a place on the field")
            return place_on_request(desk, Restart(Kind.FREE_KICK, team, placement))
        if "FREE" in call.name:
            return let_play(desk, Restart(Kind.FREE_KICK, team, ball))
        if "PREPARE" in call.name:
            restart = self.pitch.penalty(team) if "PENALTY" in call.name else Restart(Kind.KICKOFF, team)
            if desk.restarts:
                desk.put_ball(restart.spot)
            return self._hold(call, restart)
        return self._hold(call)

    def _hold(self, call: Call, due: Restart | None = None) -> Spell:
        self._desk.announce(call, due)
        while True:
            yield

    def _take(self, restart: Restart) -> Spell:
        """From the whistle to the end of the play that follows."""
        desk = self._desk
        if self.clock.half_is_over or self.clock.is_decided(self.score):
            return (yield from self._next_stage())
        desk.announce(Call.STOP, restart)
        yield from desk.wait(BREATH)
        self.roster.remove_by_hand(self.clock.played)
        if restart.kind in (Kind.KICKOFF, Kind.PENALTY):
            yield from place_by_hand(desk, restart)
        elif self.pitch.needs_placing(desk.truth.ball, restart.spot):
            restart = yield from have_placed(desk, restart)
        yield from await_robots(desk, restart)
        return (yield from let_play(desk, restart))

    def _next_stage(self) -> Spell:
        desk, clock, score = self._desk, self.clock, self.score
        desk.announce(Call.HALT)
        if clock.stage < Stage.NORMAL_HALF_TIME and not clock.is_decided(score):
            desk.note(Event(desk.truth.time, Kind.HALF_TIME))
            clock.stage = Stage.NORMAL_HALF_TIME
            yield from desk.wait(BREATH)
            self.pitch.blue_defends_positive = not self.pitch.blue_defends_positive
            self.roster.line_up()
            desk.put_ball(ZERO)
            for sheet in self.roster.sheets.values():
                sheet.placement_failures = 0
            yield from desk.wait(BREATH)
            clock.stage = Stage.NORMAL_SECOND_HALF_PRE
            return Restart(Kind.KICKOFF, self._first_kicker.other)
        is_drawn = score[Color.BLUE] == score[Color.YELLOW]
        if is_drawn and desk.simulator.settings.shootout and clock.stage < Stage.PENALTY_SHOOTOUT:
            clock.stage = Stage.PENALTY_SHOOTOUT_BREAK
            yield from desk.wait(BREATH)
            clock.stage = Stage.PENALTY_SHOOTOUT
            return self.pitch.penalty(self._first_kicker)
        desk.note(Event(desk.truth.time, Kind.FULL_TIME))
        clock.stage = Stage.POST_GAME
        return (yield from self._hold(Call.HALT))
