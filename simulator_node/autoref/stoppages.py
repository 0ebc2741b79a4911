"""Getting ball and robots ready for a restart."""

from collections.abc import Generator

from simulator_node.autoref.desk import BREATH, Desk, Spell, Wait
from simulator_node.autoref.events import Event, Kind, Restart
from simulator_node.autoref.fouls import GRACE, STOP_SPEED
from simulator_node.autoref.pitch import CLEAR_OF_BALL, at_rest
from soccer_core.field import BALL_RADIUS, ROBOT_RADIUS
from soccer_core.league import Call

PLACEMENT_TIME, PLACEMENT_EXTRA, LONGEST_PLACEMENT = 30.0, 10.0, 60.0
PLACEMENT_TOLERANCE = 0.15
PLACEMENT_FAILURES = 5
CLEAR_OF_PLACED_BALL = 0.05 + ROBOT_RADIUS + BALL_RADIUS
# How long we wait for robots before a person moves them.
STOP_PATIENCE = 2 * GRACE + 0.1  # a second foul near the defense area halts the game
PREPARE_PATIENCE = 10.0


def await_robots(desk: Desk, restart: Restart) -> Generator[None, None, None]:
    prepares = restart.kind in (Kind.KICKOFF, Kind.PENALTY)
    call, top_speed = (restart.call, STOP_SPEED / 3) if prepares else (Call.STOP, STOP_SPEED)

    def ready() -> bool:
        slow = all(robot.velocity.length < top_speed for robot in desk.truth.robots.values())
        return slow and not desk.pitch.misplaced(restart, desk.truth)

    if not prepares and ready():
        return
    if desk.call is not call:
        desk.announce(call, restart)
        yield from desk.wait(BREATH)
    patience = (PREPARE_PATIENCE if prepares else STOP_PATIENCE) - (desk.truth.time - desk.call_time)
    if not (yield from desk.wait(patience, ready)) and desk.pitch.misplaced(restart, desk.truth):
        desk.announce(Call.HALT, restart)
        yield from desk.wait(BREATH)
        desk.roster.carry_into_place(restart)
        for resumed in dict.fromkeys((Call.STOP, call)):
            desk.announce(resumed, restart)
            yield from desk.wait(BREATH / 2)
    ball = desk.truth.ball
    if desk.pitch.needs_placing(ball, restart.spot) or (prepares and ball.position.distance(restart.spot) > 0.05):
        yield from place_by_hand(desk, restart)  # somebody has run into it


def have_placed(desk: Desk, restart: Restart) -> Spell:
    """By the team, else by its opponent, who then gets the free kick, else by hand."""
    theirs = restart._replace(team=restart.team.other)
    for attempt in (restart, theirs):
        barred = desk.roster.sheets[attempt.team].placement_failures >= PLACEMENT_FAILURES
        if not desk.simulator.settings.placement or not desk.pitch.can_be_fetched(desk.truth.ball.position):
            break
        if barred and not restart.for_ball_out:
            break
        if not barred and (yield from _place(desk, attempt)):
            return attempt
    yield from place_by_hand(desk, restart)
    return restart


def place_on_request(desk: Desk, restart: Restart) -> Spell:
    yield from _place(desk, restart)
    return restart


def _place(desk: Desk, restart: Restart) -> Wait:
    team, sheet, fouled = restart.team, desk.roster.sheets[restart.team], False
    desk.announce(Call[f"BALL_PLACEMENT_{team.name}"], restart)
    desk.fouls.reset()
    desk.deadline, latest = desk.call_time + PLACEMENT_TIME, desk.call_time + LONGEST_PLACEMENT
    while not (placed := _is_placed(desk, restart)) and desk.truth.time < desk.deadline:
        yield
        for event in desk.fouls.in_the_lane(desk.truth, team.other, restart.spot):
            desk.deadline = min(desk.deadline + PLACEMENT_EXTRA, latest)
            if not fouled:
                desk.note(event)
            fouled = True
    sheet.placement_failures = max(0, sheet.placement_failures + (-1 if placed else 1))
    kind = Kind.PLACEMENT_DONE if placed else Kind.PLACEMENT_FAILED
    desk.note(Event(desk.truth.time, kind, team, place=desk.truth.ball.position))
    return placed


def _is_placed(desk: Desk, restart: Restart) -> bool:
    time, ball, robots, *_ = desk.truth
    if time - desk.call_time < GRACE or ball.position.distance(restart.spot) > PLACEMENT_TOLERANCE:
        return False
    room = CLEAR_OF_BALL if restart.kind is Kind.FORCE_START else CLEAR_OF_PLACED_BALL
    placers = (robot for player, robot in robots.items() if player.color is restart.team)
    return at_rest(ball) and all(robot.position.distance(ball.position) >= room for robot in placers)


def place_by_hand(desk: Desk, restart: Restart) -> Generator[None, None, None]:
    if desk.call not in (Call.STOP, restart.call):
        desk.announce(Call.STOP, restart)
    for player, robot in desk.truth.robots.items():
        if robot.position.distance(restart.spot) < 2 * ROBOT_RADIUS:
            aside = restart.spot.toward(robot.position, 3 * ROBOT_RADIUS)
            desk.simulator.place_robot(*player, aside, robot.heading)
    desk.put_ball(restart.spot)
    yield from desk.wait(BREATH / 2)  # for the teams to find it
