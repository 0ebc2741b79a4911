"""The human referee's chores, and the verdict on a game's timing."""

import pytest

from soccer_core.field import DIVISION_B
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Call, Color, RefereePacket, Stage, TeamInfo
from soccer_core.vision import BallDetection, Detections, RobotDetection
from soccer_match.scrimmage import controller
from soccer_match.scrimmage.chores import Chores
from soccer_match.scrimmage.controller import Offer
from soccer_match.scrimmage.validity import ValidityCheck
from soccer_match.scrimmage.watch import Sideline

SPOT = Vec(1.0, 2.8)
BLUE = {0: (-4.3, 0.0), 1: (-1.0, 1.0), 2: (-0.5, 2.0)}


class Desk:
    """A game of three against three."""

    def __init__(self):
        self.sideline, self.now = Sideline(), 0.0
        self.chores = Chores(self.sideline, DIVISION_B, dict.fromkeys(Color, 3), duration=100)

    def due(self, call, waited, ball=ZERO, blue=BLUE, allowed=6, offers=(), **fields):
        self.now += 100
        robots = tuple(RobotDetection(id, Vec(*place), 0.0) for id, place in blue.items())
        self.sideline.see(Detections(0, 0, 0.0, 0.0, self.now, (BallDetection(ball),) if ball else (), robots))
        self.sideline.called = self.now - waited
        packet = RefereePacket(0.0, Stage.NORMAL_FIRST_HALF, call, 0, 0.0, TeamInfo(max_robots=allowed))
        return list(self.chores.due(packet._replace(**fields), list(offers), self.now))


def actions(chores):
    return [chore["continueAction"]["type"] for chore in chores if isinstance(chore, dict)]


def test_the_line_up_fills_each_half_and_removes_the_simulators_spare_robots():
    desk = Desk()
    desk.due(Call.FORCE_START, 0, blue={**BLUE, 7: (1.0, 1.0)})
    control = desk.chores.line_up()
    assert [(each.color, each.id) for each in control.robots if not each.present] == [(Color.BLUE, 7)]
    placed = [each for each in control.robots if each.present]
    assert len(placed) == 6 and all((each.position.x < 0) == (each.color is Color.BLUE) for each in placed)
    assert control.ball.position == ZERO


@pytest.mark.parametrize(("has_issues", "action"), [(False, "ACCEPT_GOAL"), (True, "RESUME_FROM_HALT")])
def test_a_goal_is_given_unless_the_game_controller_objects(has_issues, action):
    offers = [Offer("ACCEPT_GOAL", "BLUE", has_issues), Offer("RESUME_FROM_HALT")]
    assert not Desk().due(Call.HALT, 0.2)
    assert actions(Desk().due(Call.HALT, 1.5, offers=offers)) == [action]


def test_the_teams_get_time_to_find_their_robots_after_the_change_of_ends():
    desk = Desk()
    desk.sideline.played = 50.0
    assert desk.due(Call.HALT, 5, stage=Stage.NORMAL_SECOND_HALF_PRE)
    desk.now -= 99  # so that the next look comes a second later
    assert not desk.due(Call.HALT, 5, stage=Stage.NORMAL_SECOND_HALF_PRE)
    assert actions(desk.due(Call.HALT, 5, stage=Stage.NORMAL_SECOND_HALF_PRE)) == ["RESUME_FROM_HALT"]


def test_the_ball_is_placed_by_hand_only_when_no_team_will():
    free_kick, corner = {"placement": SPOT, "next_call": Call.DIRECT_FREE_BLUE}, Vec(4.77, 3.27)
    assert not Desk().due(Call.STOP, 1, corner, **free_kick)
    assert not Desk().due(Call.BALL_PLACEMENT_BLUE, 20, corner, **free_kick)
    assert not Desk().due(Call.STOP, 3, SPOT - Vec(0.3, 0.0), **free_kick)
    for ball in (corner, None):
        assert Desk().due(Call.STOP, 3, ball, **free_kick)[0].ball.position == SPOT
    cancel, teleport = Desk().due(Call.BALL_PLACEMENT_BLUE, 1, Vec(6.0, 0.0), **free_kick)
    assert actions([cancel]) == ["BALL_PLACEMENT_CANCEL"] and teleport.ball.position == SPOT


@pytest.mark.parametrize("ball", [None, Vec(4.77, 3.27)])
def test_a_placement_that_the_game_controller_never_ends_is_done_by_hand(ball):
    assert not Desk().due(Call.BALL_PLACEMENT_YELLOW, 20, ball, placement=SPOT)
    cancel, teleport = Desk().due(Call.BALL_PLACEMENT_YELLOW, 70, ball, placement=SPOT)
    assert actions([cancel]) == ["BALL_PLACEMENT_CANCEL"] and teleport.ball.position == SPOT


def test_the_ball_goes_to_the_centre_for_a_kick_off_and_a_robot_there_makes_room():
    kick_off = {"placement": ZERO, "next_call": Call.PREPARE_KICKOFF_BLUE}
    [control] = Desk().due(Call.STOP, 0, Vec(4.6, 0.0), {1: (0.05, 0.0)}, **kick_off)
    assert control.ball.position == ZERO and control.robots[0].position.length > 0.2


@pytest.mark.parametrize(
    ("call", "next_call", "action"),
    [
        (Call.STOP, Call.DIRECT_FREE_BLUE, "NEXT_COMMAND"),
        (Call.STOP, None, "FORCE_START"),
        (Call.PREPARE_PENALTY_BLUE, Call.NORMAL_START, "NORMAL_START"),
    ],
)
def test_a_blocked_restart_goes_ahead_in_the_end(call, next_call, action):
    assert not Desk().due(call, 12, placement=ZERO, next_call=next_call)
    assert actions(Desk().due(call, 16, placement=ZERO, next_call=next_call)) == [action]


def test_a_card_takes_a_robot_off_at_the_touch_line_and_its_end_brings_it_back():
    desk = Desk()
    assert not desk.due(Call.FORCE_START, 5, allowed=2)
    [off] = desk.due(Call.FORCE_START, 5, blue={**BLUE, 1: (0.3, -3.1)}, allowed=2)
    assert [(each.id, each.present) for each in off.robots] == [(1, False)]
    assert not desk.due(Call.FORCE_START, 5, allowed=2)
    [on] = desk.due(Call.FORCE_START, 5, allowed=3)
    assert [(each.id, each.present, each.position.x) for each in on.robots] == [(1, True, 0.0)]
    assert not desk.due(Call.FORCE_START, 5, allowed=6)  # a team that began short stays short


def test_in_a_stoppage_a_card_takes_off_any_robot_but_the_keeper():
    [off] = Desk().due(Call.STOP, 0, blue={**BLUE, 0: (0.0, 3.1)}, allowed=2)
    assert [each.id for each in off.robots] == [2]


def test_the_game_ends_early_when_the_game_controller_says_so():
    assert Desk().due(Call.STOP, 0, offers=[Offer("END_GAME")]) == [controller.set_stage(Stage.POST_GAME)]


def verdict(rate=60, clock=1.0, load=0.7, stalls=()):
    check = ValidityCheck(0.0)
    for second in range(20):
        for index in range(rate):
            time = second + index / rate
            check.see(Detections(0, 0, time * clock, 0.0, max(time, second + 0.15 * (second in stalls))))
        check.sample(second + 1.0, load)
    return check.objections()


def test_a_game_with_one_hiccup_is_valid():
    assert verdict(stalls=[3]) == []


@pytest.mark.parametrize("trouble", [{"rate": 40}, {"rate": 0}, {"clock": 0.8}, {"stalls": [3, 9]}])
def test_slow_vision_voids_a_game(trouble):
    [reason] = verdict(**trouble)
    assert "vision ran slow" in reason


def test_a_busy_machine_voids_a_game():
    assert verdict(load=0.99) == ["the machine was busy for 100% of the game"]
