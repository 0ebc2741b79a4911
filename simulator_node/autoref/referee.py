"""Runs a match, from the first kick-off to the final whistle."""

import itertools
from collections.abc import Generator, Iterator

from simulator_node.autoref.events import Event, Kind, Restart
from simulator_node.autoref.fouls import GRACE
from simulator_node.autoref.judge import let_play
from simulator_node.autoref.state import SHORTEST_STOPPAGE, MatchState, Procedure
from simulator_node.autoref.stoppages import (
    await_robots,
    have_placed,
    place_by_hand,
    place_on_request,
    run_substitutions,
)
from simulator_node.simulator import Simulator
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import BUILT_IN_SOURCE, Call, Color, RefereePacket, Stage
from soccer_core.settings import BadInput


class AutoReferee:
    """Referees a match on the built-in field. Call `watch` about sixty times a second.

    The field is at HALT until `start` or `give`. With `restarts` off it still judges, but then calls STOP and leaves
    the next call to `give`.
    """

    def __init__(self, simulator: Simulator, blue_defends_positive: bool = False, restarts: bool = True) -> None:
        self._state = state = MatchState(simulator, blue_defends_positive, restarts)
        self.events, self.pitch, self.roster, self.clock = state.events, state.pitch, state.roster, state.clock
        self._walls = self.pitch.field.walls
        self._first_kicker = self.pitch.defender(Vec(-1.0, 0.0))
        self._procedure: Iterator[None] = itertools.repeat(None)  # it makes no call until `start` or `give`

    @property
    def score(self) -> dict[Color, int]:
        """Each team's goals."""
        return {team: sheet.score for team, sheet in self.roster.sheets.items()}

    @property
    def calls(self) -> int:
        """How many calls it has made."""
        return self._state.calls

    @property
    def is_playing(self) -> bool:
        """Whether play is under way, rather than stopped."""
        return self._state.play is not None

    @property
    def is_over(self) -> bool:
        """Whether the final whistle has gone."""
        return self.clock.stage is Stage.POST_GAME

    @property
    def packet(self) -> RefereePacket:
        """What a game controller would broadcast just now."""
        state, due = self._state, self._state.due
        return RefereePacket(
            time=state.truth.time,
            stage=self.clock.stage,
            call=state.call,
            call_counter=state.calls,
            call_time=state.call_time,
            blue=self.roster.info(Color.BLUE),
            yellow=self.roster.info(Color.YELLOW),
            blue_defends_positive=self.pitch.blue_defends_positive,
            stage_time_left=self.clock.time_left,
            action_time_left=None if state.deadline is None else state.deadline - state.truth.time,
            next_call=None if due is None else Call.NORMAL_START if state.call is due.call else due.call,
            placement=None if due is None else due.spot,
            source=BUILT_IN_SOURCE,
        )

    def start(self) -> None:
        """Begins the match. The first kick-off goes to the team that defends -x."""
        self._follow(self._take(Restart(Kind.KICKOFF, self._first_kicker)))

    def give(self, call: Call, placement: Vec | None = None) -> None:
        """Makes a person's call. A stoppage or a preparation then lasts until the next one. Raises BadInput."""
        self._follow(self._procedure_for(call, placement))

    def request(self, team: Color, keeper: int | None = None, substitute: bool | None = None) -> str:
        """Takes a team's request for a keeper or a substitution. Returns why it is refused, or "" if it is not."""
        state = self._state
        if substitute is not None:
            self.roster.sheets[team].wants_substitution = substitute
        if keeper is not None and keeper != self.pitch.keepers[team]:
            if state.play or "PREPARE" in state.call.name:
                return "the keeper can be changed only in a stoppage"
            self.pitch.keepers[team] = keeper
            state.note(Event(state.simulator.time, Kind.KEEPER_CHANGED, team, keeper))
        return ""

    def watch(self) -> None:
        """Observes the field, judges what has happened, and makes any call that is due."""
        state = self._state
        state.observe()
        time, ball = state.truth[:2]
        if state.call is Call.STOP and time - state.call_time > GRACE:
            state.note(*state.fouls.speeding(state.truth), *state.fouls.near_their_area(state.truth))
        if state.last_play and not self._walls.contains(ball.position):
            if (touch := state.last_play.last_touch) and ball.height:
                state.note(Event(time, Kind.OVER_THE_WALL, *touch.player, ball.position))
            state.last_play = None
        self.roster.update(self.clock.played)
        next(self._procedure)

    def _follow(self, procedure: Procedure) -> None:
        """Drops what it was doing, and carries on the match from that procedure."""
        self._state.observe()
        self._procedure = self._match(procedure)
        next(self._procedure)

    def _match(self, procedure: Procedure) -> Generator[None, None, None]:
        """Runs one procedure after another, for ever."""
        while True:
            restart = yield from procedure
            procedure = self._take(restart) if self._state.restarts else self._hold(Call.STOP, restart)

    def _procedure_for(self, call: Call, placement: Vec | None) -> Procedure:
        """Returns the procedure that a person's call begins. Raises BadInput."""
        state, ball = self._state, self._state.simulator.truth.ball.position
        team = Color.BLUE if call.name.endswith("BLUE") else Color.YELLOW
        if call is Call.FORCE_START:
            return let_play(state, Restart(Kind.FORCE_START, team, ball))
        if call is Call.NORMAL_START:
            if state.due is None or state.call is not state.due.call:
                raise BadInput("NORMAL_START has to follow PREPARE_KICKOFF or PREPARE_PENALTY")
            return let_play(state, state.due)
        if "GOAL" in call.name:
            raise BadInput(f"{call.name} is retired; the auto-referee counts the goals")
        if "PLACEMENT" in call.name:
            if placement is None or not self.pitch.field.lines.contains(placement):
                raise BadInput(f"{call.name} needs a place on the field")
            return place_on_request(state, Restart(Kind.FREE_KICK, team, placement))
        if "FREE" in call.name:
            return let_play(state, Restart(Kind.FREE_KICK, team, ball))
        if "PREPARE" in call.name:
            restart = self.pitch.penalty(team) if "PENALTY" in call.name else Restart(Kind.KICKOFF, team)
            if state.restarts:
                state.put_ball(restart.spot)
            return self._hold(call, restart)
        return self._hold(call)

    def _hold(self, call: Call, due: Restart | None = None) -> Procedure:
        """Makes the call, and then waits for a person to make the next."""
        self._state.announce(call, due)
        while True:
            yield

    def _take(self, restart: Restart) -> Procedure:
        """Runs a restart, from the whistle to the end of the play that follows."""
        state = self._state
        if self.clock.half_is_over or self.clock.is_decided(self.score):
            return (yield from self._next_stage())
        state.announce(Call.STOP, restart)
        yield from state.wait(SHORTEST_STOPPAGE)
        self.roster.remove_by_hand(self.clock.played)
        yield from run_substitutions(state, restart)
        if restart.kind in (Kind.KICKOFF, Kind.PENALTY):
            yield from place_by_hand(state, restart)
        elif self.pitch.needs_placing(state.truth.ball, restart.spot):
            restart = yield from have_placed(state, restart)
        yield from await_robots(state, restart)
        return (yield from let_play(state, restart))

    def _next_stage(self) -> Procedure:
        """Runs half time, begins the shoot-out, or ends the match."""
        state, clock, score = self._state, self.clock, self.score
        state.announce(Call.HALT)
        if clock.stage < Stage.NORMAL_HALF_TIME and not clock.is_decided(score):
            state.note(Event(state.truth.time, Kind.HALF_TIME))
            clock.stage = Stage.NORMAL_HALF_TIME
            yield from state.wait(SHORTEST_STOPPAGE)
            self.pitch.blue_defends_positive = not self.pitch.blue_defends_positive
            self.roster.line_up()
            state.put_ball(ZERO)
            for sheet in self.roster.sheets.values():
                sheet.placement_failures = 0
            yield from state.wait(SHORTEST_STOPPAGE)
            clock.stage = Stage.NORMAL_SECOND_HALF_PRE
            return Restart(Kind.KICKOFF, self._first_kicker.other)
        is_drawn = score[Color.BLUE] == score[Color.YELLOW]
        if is_drawn and state.simulator.settings.shootout and clock.stage < Stage.PENALTY_SHOOTOUT:
            clock.stage = Stage.PENALTY_SHOOTOUT_BREAK
            yield from state.wait(SHORTEST_STOPPAGE)
            clock.stage = Stage.PENALTY_SHOOTOUT
            return self.pitch.penalty(self._first_kicker)
        state.note(Event(state.truth.time, Kind.FULL_TIME))
        clock.stage = Stage.POST_GAME
        return (yield from self._hold(Call.HALT))
