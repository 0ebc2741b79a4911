"""Getting ball and robots ready for a restart."""

from collections.abc import Generator

from simulator_node.autoref.events import Event, Kind, Restart
from simulator_node.autoref.fouls import GRACE, STOP_SPEED
from simulator_node.autoref.pitch import CLEAR_OF_BALL, at_rest
from simulator_node.autoref.state import SHORTEST_STOPPAGE, MatchState, Procedure, Wait
from soccer_core.field import BALL_RADIUS, ROBOT_RADIUS
from soccer_core.league import Call

PLACEMENT_TIME, PLACEMENT_EXTRA, LONGEST_PLACEMENT = 30.0, 10.0, 60.0
PLACEMENT_TOLERANCE = 0.15
PLACEMENT_FAILURES = 5
CLEAR_OF_PLACED_BALL = 0.05 + ROBOT_RADIUS + BALL_RADIUS
# How long the referee waits for robots before a person moves them.
STOP_TIMEOUT = 2 * GRACE + 0.1  # a second foul near the defense area halts the game
PREPARE_TIMEOUT = 10.0


def await_robots(state: MatchState, restart: Restart) -> Generator[None, None, None]:
    """Waits until all robots are slow and in legal places, and has those carried there that take too long."""
    prepares = restart.kind in (Kind.KICKOFF, Kind.PENALTY)
    call, top_speed = (restart.call, STOP_SPEED / 3) if prepares else (Call.STOP, STOP_SPEED)

    def ready() -> bool:
        slow = all(robot.velocity.length < top_speed for robot in state.truth.robots.values())
        return slow and not state.pitch.misplaced(restart, state.truth)

    if not prepares and ready():
        return
    if state.call is not call:
        state.announce(call, restart)
        yield from state.wait(SHORTEST_STOPPAGE)
    timeout = (PREPARE_TIMEOUT if prepares else STOP_TIMEOUT) - (state.truth.time - state.call_time)
    if not (yield from state.wait(timeout, ready)) and state.pitch.misplaced(restart, state.truth):
        state.announce(Call.HALT, restart)
        yield from state.wait(SHORTEST_STOPPAGE)
        state.roster.carry_into_place(restart)
        for resumed in dict.fromkeys((Call.STOP, call)):
            state.announce(resumed, restart)
            yield from state.wait(SHORTEST_STOPPAGE / 2)
    ball = state.truth.ball
    if state.pitch.needs_placing(ball, restart.spot) or (prepares and ball.position.distance(restart.spot) > 0.05):
        yield from place_by_hand(state, restart)  # somebody has run into it


def run_substitutions(state: MatchState, restart: Restart) -> Generator[None, None, None]:
    """Halts the game for the teams that have asked for a substitution, if any has."""
    if teams := [team for team, sheet in state.roster.sheets.items() if sheet.wants_substitution]:
        state.announce(Call.HALT, restart)
        yield from state.wait(SHORTEST_STOPPAGE)
        for team in teams:
            state.roster.substitute(team)
        state.announce(Call.STOP, restart)
        yield from state.wait(SHORTEST_STOPPAGE)


def have_placed(state: MatchState, restart: Restart) -> Procedure:
    """Has the ball placed by the team, else by its opponent, who then gets the free kick, else by hand."""
    theirs = restart._replace(team=restart.team.other)
    for attempt in (restart, theirs):
        barred = state.roster.sheets[attempt.team].placement_failures >= PLACEMENT_FAILURES
        if not state.simulator.settings.placement or not state.pitch.can_be_fetched(state.truth.ball.position):
            break
        if barred and not restart.for_ball_out:
            break
        if not barred and (yield from _place(state, attempt)):
            return attempt
    yield from place_by_hand(state, restart)
    return restart


def place_on_request(state: MatchState, restart: Restart) -> Procedure:
    """Runs a ball placement that a person called, and returns its restart whether or not it succeeds."""
    yield from _place(state, restart)
    return restart


def _place(state: MatchState, restart: Restart) -> Wait:
    """Lets one team try to place the ball. Returns whether it succeeded."""
    team, sheet, fouled = restart.team, state.roster.sheets[restart.team], False
    state.announce(Call[f"BALL_PLACEMENT_{team.name}"], restart)
    state.fouls.reset()
    state.deadline, latest = state.call_time + PLACEMENT_TIME, state.call_time + LONGEST_PLACEMENT
    while not (placed := _is_placed(state, restart)) and state.truth.time < state.deadline:
        yield
        for event in state.fouls.in_the_lane(state.truth, team.other, restart.spot):
            state.deadline = min(state.deadline + PLACEMENT_EXTRA, latest)
            if not fouled:
                state.note(event)
            fouled = True
    sheet.placement_failures = max(0, sheet.placement_failures + (-1 if placed else 1))
    kind = Kind.PLACEMENT_DONE if placed else Kind.PLACEMENT_FAILED
    state.note(Event(state.truth.time, kind, team, place=state.truth.ball.position))
    return placed


def _is_placed(state: MatchState, restart: Restart) -> bool:
    """Whether the ball rests on the spot, with the placing team's robots clear of it."""
    time, ball, robots, *_ = state.truth
    if time - state.call_time < GRACE or ball.position.distance(restart.spot) > PLACEMENT_TOLERANCE:
        return False
    room = CLEAR_OF_BALL if restart.kind is Kind.FORCE_START else CLEAR_OF_PLACED_BALL
    placers = (robot for player, robot in robots.items() if player.color is restart.team)
    return at_rest(ball) and all(robot.position.distance(ball.position) >= room for robot in placers)


def place_by_hand(state: MatchState, restart: Restart) -> Generator[None, None, None]:
    """Puts the ball on the spot as a person would, and moves aside any robot that stands there."""
    if state.call not in (Call.STOP, restart.call):
        state.announce(Call.STOP, restart)
    for player, robot in state.truth.robots.items():
        if robot.position.distance(restart.spot) < 2 * ROBOT_RADIUS:
            aside = restart.spot.toward(robot.position, 3 * ROBOT_RADIUS)
            state.simulator.place_robot(*player, aside, robot.heading)
    state.put_ball(restart.spot)
    yield from state.wait(SHORTEST_STOPPAGE / 2)  # for the teams to find it
