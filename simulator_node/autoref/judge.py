"""Judges play, from a restart to the whistle."""

from simulator_node.autoref.events import FOULS, STOPPING_FOULS, Event, Kind, Restart
from simulator_node.autoref.fouls import GRACE
from simulator_node.autoref.play import PlayPeriod
from simulator_node.autoref.state import MatchState, Procedure
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color, Stage

KICK_TIME = 10.0  # s, for a kick-off or a penalty
LONGEST_KICK = 3  # times the allowed time, however often a defender's foul sets the clock back


def let_play(state: MatchState, restart: Restart) -> Procedure:
    """Starts play with that restart, and judges it until it stops. Returns the restart that comes next."""
    prepared = restart.kind in (Kind.KICKOFF, Kind.PENALTY)
    state.announce(Call.NORMAL_START if prepared else restart.call)
    state.fouls.reset()
    team = None if restart.kind is Kind.FORCE_START else restart.team
    state.note(Event(state.truth.time, restart.kind, team, place=state.truth.ball.position))
    state.play = state.last_play = play = PlayPeriod(state.pitch, restart, state.truth)
    if not play.in_play:
        state.deadline = state.call_time + (KICK_TIME if prepared else state.pitch.action_time)
    judge = _judge_penalty if restart.kind is Kind.PENALTY else _judge
    state.clock.run(0.0)
    while True:
        yield
        state.clock.run(state.dt)
        if state.touches or state.fouls.is_dribbling:
            state.note(*state.fouls.in_play(state.truth, state.touches))
        if following := judge(state, play):
            return following


def _judge(state: MatchState, play: PlayPeriod) -> Restart | None:
    """Judges one moment of play. Returns the next restart if play has to stop."""
    ball = state.truth.ball
    stoppage = play.follow(state.truth, state.touches)
    if not play.in_play:
        _judge_kick(state, play)
    elif held := play.held_ball():
        state.note(held)
    if play.in_play:
        state.deadline = None
    for event in state.new_events:
        if event.team and event.kind is Kind.DEFENDER_IN_AREA:
            return state.pitch.penalty(event.team.other)
        if event.team and event.kind in STOPPING_FOULS:
            began = event.place if event.place and event.kind is Kind.DRIBBLED_TOO_FAR else ball.position
            return state.pitch.free_kick(event.team.other, began)
    is_out = not state.pitch.inside.contains(ball.position)
    if (scorer := play.scorer() if is_out else None) and _goal_stands(state, play, scorer):
        return _award_goal(state, play, scorer)
    if stoppage := stoppage or (play.ball_out() if is_out else None):
        state.note(stoppage[0]._replace(kind=Kind.DISALLOWED_GOAL, team=scorer) if scorer else stoppage[0])
        return stoppage[1]
    return _judge_pause(state, play)


def _judge_kick(state: MatchState, play: PlayPeriod) -> None:
    """Judges a kick-off or a free kick that has not been taken yet."""
    time, restart = state.truth.time, play.restart
    is_free_kick = restart.kind is Kind.FREE_KICK
    for event in state.fouls.near_the_kick(state.truth, restart.team.other, play.spot):
        state.note(event)
        allowed = state.pitch.action_time if is_free_kick else KICK_TIME
        state.deadline = min(time + allowed, state.call_time + LONGEST_KICK * allowed)
    if is_free_kick and time - state.call_time > GRACE:
        state.note(*state.fouls.near_their_area(state.truth))
    if state.deadline is not None and time > state.deadline:
        state.note(Event(time, Kind.RESTART_TIMEOUT, restart.team, place=play.spot))
        play.time_out()


def _judge_pause(state: MatchState, play: PlayPeriod) -> Restart | None:
    """Returns a force start if play has to stop for no foul: no progress, too many robots, or the half's end."""
    time, ball = state.truth[:2]
    if play.is_stalled():
        state.note(Event(time, Kind.NO_PROGRESS, place=ball.position))
    elif team := state.roster.overdue(state.clock.played):
        state.note(Event(time, Kind.TOO_MANY_ROBOTS, team))
    elif not (state.clock.half_is_over and state.restarts):
        return None
    return Restart(Kind.FORCE_START, state.coin.choice(list(Color)), state.pitch.legal_spot(ball.position))


def _judge_penalty(state: MatchState, play: PlayPeriod) -> Restart | None:
    """Judges one moment of a penalty kick. Returns the next restart once it is over."""
    team, (time, ball, *_) = play.restart.team, state.truth
    play.follow(state.truth, state.touches)
    offenders = {event.team for event in state.new_events if event.kind in FOULS | {Kind.DEFENDER_IN_AREA}}
    if team not in offenders and (play.scorer() is team or team.other in offenders):
        following = _award_goal(state, play, team)
    elif offenders or play.penalty_is_over() or time > state.call_time + KICK_TIME:
        state.note(Event(time, Kind.PENALTY_MISSED, team, place=ball.position))
        following = state.pitch.goal_line_kick(team.other, Vec(state.pitch.end(team.other), ball.position.y))
    else:
        return None
    if state.clock.stage is not Stage.PENALTY_SHOOTOUT:
        return following
    state.clock.attempts[team] += 1
    return state.pitch.penalty(team.other)


def _goal_stands(state: MatchState, play: PlayPeriod, team: Color) -> bool:
    """Whether the team had no recent foul, no robot too many, and kept the ball low."""
    fouled = state.truth.time - state.play_on_foul[team] <= GRACE
    return not (fouled or play.went_too_high(team) or state.roster.excess(team) > 0)


def _award_goal(state: MatchState, play: PlayPeriod, team: Color) -> Restart:
    """Counts the goal, and returns the kick-off that follows it."""
    touch = play.last_touch
    robot = touch.player.id if touch and touch.player.color is team else None
    state.note(Event(state.truth.time, Kind.GOAL, team, robot, state.truth.ball.position))
    state.roster.sheets[team].score += 1
    return Restart(Kind.KICKOFF, team.other)
