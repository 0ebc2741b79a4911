"""Judges play, from a restart to the whistle."""

from simulator_node.autoref.desk import Desk, Spell
from simulator_node.autoref.events import FOULS, STOPPING_FOULS, Event, Kind, Restart
from simulator_node.autoref.fouls import GRACE
from simulator_node.autoref.play import Play
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color, Stage

KICK_TIME = 10.0  # for a kick-off or a penalty


def let_play(desk: Desk, restart: Restart) -> Spell:
    prepared = restart.kind in (Kind.KICKOFF, Kind.PENALTY)
    desk.announce(Call.NORMAL_START if prepared else restart.call)
    desk.fouls.reset()
    team = None if restart.kind is Kind.FORCE_START else restart.team
    desk.note(Event(desk.truth.time, restart.kind, team, place=desk.truth.ball.position))
    desk.play = desk.last_play = play = Play(desk.pitch, restart, desk.truth)
    if not play.in_play:
        desk.deadline = desk.call_time + (KICK_TIME if prepared else desk.pitch.patience)
    judge = _judge_penalty if restart.kind is Kind.PENALTY else _judge
    desk.clock.run(0.0)
    while True:
        yield
        desk.clock.run(desk.dt)
        desk.note(*desk.fouls.in_play(desk.truth, desk.touches))
        if following := judge(desk, play):
            return following


def _judge(desk: Desk, play: Play) -> Restart | None:
    ball = desk.truth.ball
    stoppage = play.follow(desk.truth, desk.touches)
    if not play.in_play:
        _judge_kick(desk, play)
    elif held := play.held_ball():
        desk.note(held)
    if play.in_play:
        desk.deadline = None
    for event in desk.verdicts:
        if event.team and event.kind is Kind.DEFENDER_IN_AREA:
            return desk.pitch.penalty(event.team.other)
        if event.team and event.kind in STOPPING_FOULS:
            began = event.place if event.place and event.kind is Kind.DRIBBLED_TOO_FAR else ball.position
            return desk.pitch.free_kick(event.team.other, began)
    if (scorer := play.scorer()) and _goal_stands(desk, play, scorer):
        return _award_goal(desk, play, scorer)
    if stoppage := stoppage or play.ball_out():
        desk.note(stoppage[0]._replace(kind=Kind.DISALLOWED_GOAL, team=scorer) if scorer else stoppage[0])
        return stoppage[1]
    return _judge_pause(desk, play)


def _judge_kick(desk: Desk, play: Play) -> None:
    """Until the ball is in play."""
    time, restart = desk.truth.time, play.restart
    is_free_kick = restart.kind is Kind.FREE_KICK
    for event in desk.fouls.near_the_kick(desk.truth, restart.team.other, play.spot):
        desk.note(event)
        allowed = desk.pitch.patience if is_free_kick else KICK_TIME
        desk.deadline = min(time + allowed, desk.call_time + 3 * allowed)
    if is_free_kick and time - desk.call_time > GRACE:
        desk.note(*desk.fouls.near_their_area(desk.truth))
    if desk.deadline is not None and time > desk.deadline:
        desk.note(Event(time, Kind.RESTART_TIMEOUT, restart.team, place=play.spot))
        play.time_out()


def _judge_pause(desk: Desk, play: Play) -> Restart | None:
    """Stoppages that are nobody's foul."""
    time, ball, *_ = desk.truth
    if play.is_stalled():
        desk.note(Event(time, Kind.NO_PROGRESS, place=ball.position))
    elif team := desk.roster.overdue(desk.clock.played):
        desk.note(Event(time, Kind.TOO_MANY_ROBOTS, team))
    elif not (desk.clock.half_is_over and desk.restarts):
        return None
    return Restart(Kind.FORCE_START, desk.lots.choice(list(Color)), desk.pitch.legal_spot(ball.position))


def _judge_penalty(desk: Desk, play: Play) -> Restart | None:
    team, (time, ball, *_) = play.restart.team, desk.truth
    play.follow(desk.truth, desk.touches)
    offenders = {event.team for event in desk.verdicts if event.kind in FOULS | {Kind.DEFENDER_IN_AREA}}
    if team not in offenders and (play.scorer() is team or team.other in offenders):
        following = _award_goal(desk, play, team)
    elif offenders or play.penalty_is_spent() or time > desk.call_time + KICK_TIME:
        desk.note(Event(time, Kind.PENALTY_MISSED, team, place=ball.position))
        following = desk.pitch.goal_line_kick(team.other, Vec(desk.pitch.end(team.other), ball.position.y))
    else:
        return None
    if desk.clock.stage is not Stage.PENALTY_SHOOTOUT:
        return following
    desk.clock.attempts[team] += 1
    return desk.pitch.penalty(team.other)


def _goal_stands(desk: Desk, play: Play, team: Color) -> bool:
    fouled = desk.truth.time - desk.play_on_foul[team] <= GRACE
    return not (fouled or play.went_too_high(team) or desk.roster.excess(team) > 0)


def _award_goal(desk: Desk, play: Play, team: Color) -> Restart:
    touch = play.last_touch
    robot = touch.player.id if touch and touch.player.color is team else None
    desk.note(Event(desk.truth.time, Kind.GOAL, team, robot, desk.truth.ball.position))
    desk.roster.sheets[team].score += 1
    return Restart(Kind.KICKOFF, team.other)
