"""The auto-referee, against robots that follow a script: no team takes part."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator_node.autoref.events import FOULS, Kind
from simulator_node.autoref.pitch import Pitch
from simulator_node.autoref.referee import AutoReferee
from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from soccer_core.field import DIVISIONS
from soccer_core.geometry import ZERO, Vec, polar
from soccer_core.league import Call, Color, Stage
from soccer_core.orders import Command, Intent, Intents, Kick
from soccer_core.settings import BadInput
from soccer_match.statistics import Statistics

BLUE, YELLOW = Color.BLUE, Color.YELLOW


class Game:
    """Blue attacks +x."""

    def __init__(self, call=Call.FORCE_START, ball=(0, 0), blue=None, yellow=None, placement=None, **settings):
        self.field = Simulator(SimulatorSettings(preset="ideal", **settings))
        self.field.place_ball(Vec(*ball))
        for color, robots in ((BLUE, blue), (YELLOW, yellow)):
            for id, (x, y, *heading) in (robots or {}).items():
                self.field.place_robot(color, id, Vec(x, y), *heading)
        self.referee = AutoReferee(self.field)
        self.statistics = Statistics(self.referee)
        self.calls = []
        if call is None:
            self.referee.roster.line_up(new_teams=True)
            self.referee.start()
        else:
            self.referee.give(call, placement)

    def run(self, seconds, blue=(), yellow=(), until=None):
        for _ in range(round(seconds * 60)):
            for color, commands in ((BLUE, blue), (YELLOW, yellow)):
                for command in commands:
                    self.field.drive(color, command)
            self.field.advance(1 / 60)
            self.statistics.watch(self.field.truth)
            self.referee.watch()
            if self.calls[-1:] != [call := self.referee.packet.call]:
                self.calls.append(call)
            if until is call or (isinstance(until, Kind) and self.who(until)):
                break
        return self

    def kick(self, color, id, heading, speed, chip=False):
        """Puts the robot behind the ball, and fires."""
        self.field.place_robot(color, id, self.field.truth.ball.position - polar(heading, 0.097), heading)
        self.field.drive(color, Command(id, kick=Kick(speed, chip)))
        return self.run(2 / 60)

    def who(self, kind):
        return [(event.team, event.robot) for event in self.referee.events if event.kind is kind]

    def foul(self, color, times):
        for _ in range(times):
            self.referee.roster.count_foul(color, self.referee.clock.played)

    @property
    def fouls(self):
        return [event.kind for event in self.referee.events if event.kind in FOULS]

    @property
    def due(self):
        packet = self.referee.packet
        return packet.next_call, pytest.approx(packet.placement, abs=0.03)


def test_a_goal_leads_to_the_other_team_s_kickoff():
    game = Game(ball=(2, 0)).kick(BLUE, 1, 0.1, 5).run(1)
    assert game.who(Kind.GOAL) == [(BLUE, 1)] and game.referee.packet.blue.score == 1
    game.run(20, until=Call.NORMAL_START)
    assert game.calls[-2:] == [Call.PREPARE_KICKOFF_YELLOW, Call.NORMAL_START]
    assert game.field.truth.ball.position == ZERO
    assert game.who(Kind.CARRIED) == [(BLUE, 1)] and game.field.truth.robots[BLUE, 1].position.x < 0


@pytest.mark.parametrize(
    ("color", "ball", "heading", "kind", "due"),
    [
        (BLUE, (1, 2), math.pi / 4, Kind.BALL_OUT, (Call.DIRECT_FREE_YELLOW, (2.03, 2.8))),
        (BLUE, (3, 1.5), 0, Kind.BALL_OUT, (Call.DIRECT_FREE_YELLOW, (3.5, 2.8))),
        (YELLOW, (3, -1.5), 0, Kind.BALL_OUT, (Call.DIRECT_FREE_BLUE, (4.3, -2.8))),
        (BLUE, (-1, 1.5), 0, Kind.AIMLESS_KICK, (Call.DIRECT_FREE_YELLOW, (-1, 1.5))),
    ],
)
def test_a_ball_out_gives_the_right_restart(color, ball, heading, kind, due):
    game = Game(ball=ball).kick(color, 1, heading, 5).run(3, until=Call.STOP)
    assert game.who(kind) == [(color, 1)] and game.due == due


def test_division_a_has_no_aimless_kick():
    game = Game(ball=(-1, 1.5), division="A").kick(BLUE, 1, 0, 6).run(3, until=Call.STOP)
    assert game.due == (Call.DIRECT_FREE_YELLOW, (5, 4.3))


def test_a_chipped_goal_does_not_count():
    game = Game(ball=(2, 0)).kick(BLUE, 1, 0, 3.2, chip=True).run(3, until=Call.STOP)
    assert game.who(Kind.DISALLOWED_GOAL) == [(BLUE, 1)] and game.due == (Call.DIRECT_FREE_YELLOW, (3.5, 2.8))


def test_too_fast_a_shot_is_a_foul_and_no_goal():
    game = Game(ball=(2, 0)).kick(BLUE, 1, 0, 6.6).run(1)
    assert game.fouls == [Kind.BALL_TOO_FAST] and game.referee.score[BLUE] == 0


def test_a_team_with_a_robot_too_many_cannot_score():
    game = Game(ball=(2, 0), blue={id: (-2, id / 2) for id in range(6)}).kick(BLUE, 9, 0, 5).run(1)
    assert game.who(Kind.DISALLOWED_GOAL) == [(BLUE, 9)]


def test_a_chip_over_the_wall_is_a_foul():
    game = Game(ball=(0, 2.5)).kick(BLUE, 1, math.pi / 2, 4, chip=True)
    game.field.remove_robot(BLUE, 1)
    game.run(8, until=Call.DIRECT_FREE_YELLOW)
    assert game.fouls == [Kind.OVER_THE_WALL]
    assert game.calls == [Call.FORCE_START, Call.STOP, Call.DIRECT_FREE_YELLOW]  # nobody can fetch it from there


@pytest.mark.parametrize(
    ("color", "id", "x", "kind"),
    [
        (YELLOW, 1, 3.6, Kind.DEFENDER_IN_AREA),
        (YELLOW, 0, 3.6, None),
        (YELLOW, 1, 3.45, None),  # partly inside
        (BLUE, 1, 3.35, Kind.TOUCH_IN_THEIR_AREA),
        (BLUE, 1, 3.28, None),
    ],
)
def test_touches_in_a_defense_area(color, id, x, kind):
    game = Game(ball=(x, 0)).kick(color, id, math.pi, 1)
    offences = [each for each in (Kind.DEFENDER_IN_AREA, Kind.TOUCH_IN_THEIR_AREA) if game.who(each)]
    assert offences == ([kind] if kind else [])
    assert (game.referee.packet.next_call is Call.PREPARE_PENALTY_BLUE) == (kind is Kind.DEFENDER_IN_AREA)


def test_dribbling_over_a_metre():
    game = Game(blue={1: (-0.1, 0)}).run(1.9, [Command(1, Vec(0.5, 0), dribble=1)])
    assert not game.fouls
    game.run(0.3, [Command(1, Vec(0.5, 0), dribble=1)])
    assert game.fouls == [Kind.DRIBBLED_TOO_FAR] and game.due == (Call.DIRECT_FREE_YELLOW, (0, 0))


@pytest.mark.parametrize(("division", "limit"), [("A", 5), ("B", 10)])
def test_a_held_ball_and_no_progress(division, limit):
    held = Game(ball=(DIVISIONS[division].length / 2 - 0.5, 0), division=division).run(limit - 0.1)
    stalled = Game(division=division).run(limit - 0.1)
    assert held.calls == stalled.calls == [Call.FORCE_START]
    assert held.run(0.2).who(Kind.KEEPER_HELD_BALL) == [(YELLOW, 0)]
    assert stalled.run(1.5).calls == [Call.FORCE_START, Call.STOP, Call.FORCE_START]
    assert stalled.who(Kind.NO_PROGRESS) and not stalled.fouls


@pytest.mark.parametrize(
    ("blue_speed", "yellow_speed", "at_fault"), [(1.4, 0, []), (1.2, 0.6, [BLUE]), (0.9, 1.0, [YELLOW, BLUE])]
)
def test_crashes(blue_speed, yellow_speed, at_fault):
    game = Game(blue={1: (-1, 1)}, yellow={1: (1, 1, math.pi)})
    game.run(1.8, [Command(1, Vec(blue_speed, 0))], [Command(1, Vec(yellow_speed, 0))])
    assert game.field.truth.crashes
    assert [team for team, _ in game.who(Kind.CRASH) + game.who(Kind.CRASH_DRAWN)] == at_fault


def test_stop_allows_two_seconds_of_grace():
    game = Game(Call.STOP, blue={1: (-4, 2), 2: (3.3, 0)}).run(1.9, [Command(1, Vec(1.6, 0))])
    assert not game.fouls
    game.run(1, [Command(1, Vec(1.6, 0))])
    assert game.fouls == [Kind.TOO_FAST_IN_STOP, Kind.TOO_CLOSE_TO_AREA]


def test_a_defender_near_the_kick_restarts_its_timer():
    game = Game(Call.DIRECT_FREE_BLUE, yellow={1: (0.58, 0)}).run(2.1)
    assert game.who(Kind.TOO_CLOSE_TO_KICK) == [(YELLOW, 1)] * 2
    assert game.referee.packet.action_time_left > 9.8


def test_a_restart_times_out():
    game = Game(Call.DIRECT_FREE_BLUE, yellow={1: (0.6, 0)}).run(10.1)
    assert game.who(Kind.RESTART_TIMEOUT) == [(BLUE, None)] and not game.fouls


def test_double_touch():
    nudged = Game(Call.DIRECT_FREE_BLUE).kick(BLUE, 1, 0, 0.15).run(0.5).kick(BLUE, 1, 0, 1).run(0.3)
    assert not nudged.who(Kind.DOUBLE_TOUCH)
    assert nudged.kick(BLUE, 1, 0, 2).who(Kind.DOUBLE_TOUCH) == [(BLUE, 1)] and not nudged.fouls
    shared = Game(Call.DIRECT_FREE_BLUE).kick(BLUE, 1, 0, 1).run(0.5).kick(BLUE, 2, 0, 1).run(0.5).kick(BLUE, 1, 0, 1)
    assert not shared.who(Kind.DOUBLE_TOUCH)


def test_pushing_the_ball_from_a_restart_is_a_double_touch():
    game = Game(Call.DIRECT_FREE_BLUE, blue={1: (-0.1, 0)}).run(0.5, [Command(1, Vec(0.2, 0), dribble=1)])
    assert game.who(Kind.DOUBLE_TOUCH) == [(BLUE, 1)]


def test_placement_needs_the_ball_at_rest_and_the_placer_clear_of_it():
    game = Game(Call.BALL_PLACEMENT_BLUE, ball=(1.1, 1), blue={1: (1, 1)}, placement=Vec(1, 1)).run(3)
    assert game.calls == [Call.BALL_PLACEMENT_BLUE]
    game.run(0.5, [Command(1, Vec(-0.3, 0))]).run(1.5)
    assert game.who(Kind.PLACEMENT_DONE) and game.calls[-1] is Call.DIRECT_FREE_BLUE


def test_when_both_fail_to_place_a_person_does_and_the_first_call_stands():
    game = Game(ball=(0, 2.9)).kick(BLUE, 1, 1.0, 0.8)
    game.field.remove_robot(BLUE, 1)
    game.run(70, until=Call.DIRECT_FREE_YELLOW)
    assert game.calls[2:] == [Call.BALL_PLACEMENT_YELLOW, Call.BALL_PLACEMENT_BLUE, Call.STOP, Call.DIRECT_FREE_YELLOW]
    assert game.field.truth.ball.position.y == pytest.approx(2.8) and game.referee.clock.played < 1


def test_interference_is_one_foul_and_ten_seconds():
    game = Game(Call.BALL_PLACEMENT_BLUE, yellow={1: (1, 0.5), 2: (1.5, 0.7)}, placement=Vec(2, 0)).run(5)
    assert game.who(Kind.PLACEMENT_INTERFERENCE) == [(YELLOW, 1)]
    assert game.referee.packet.action_time_left == pytest.approx(35, abs=0.1)


def penalty(keeper):
    game = Game(Call.PREPARE_PENALTY_BLUE, yellow={0: keeper})
    assert game.field.truth.ball.position == (-1.5, 0)
    game.referee.give(Call.NORMAL_START)
    return game


def test_a_penalty_may_be_played_twice_and_chipped():
    game = penalty((4.5, 0.35)).kick(BLUE, 1, 0, 2).run(2.5).kick(BLUE, 1, 0, 3.2, chip=True).run(3)
    assert game.who(Kind.GOAL) == [(BLUE, 1)]


@pytest.mark.parametrize(("heading", "speed", "lasts"), [(0, 6, 1.6), (math.pi, 1, 0.1), (0, 0.5, 10.1)])
def test_a_penalty_that_is_saved_or_goes_back_or_runs_out_gives_a_goal_kick(heading, speed, lasts):
    game = penalty((4.5, 0)).kick(BLUE, 1, heading, speed).run(lasts)
    assert game.who(Kind.PENALTY_MISSED) and game.referee.packet.next_call is Call.DIRECT_FREE_YELLOW


def test_a_card_takes_a_robot_off_until_it_has_run_out():
    game = Game(blue={id: (-2, id / 2) for id in range(6)})
    game.foul(BLUE, 3)
    assert game.run(1).referee.packet.blue.max_robots == 5
    game.field.place_robot(BLUE, 2, Vec(0.5, 3.0))
    assert game.run(0.1).who(Kind.ROBOT_OFF) == [(BLUE, 2)]
    game.run(200, until=Kind.ROBOT_ON)
    assert game.referee.clock.played == pytest.approx(120, abs=0.1) and len(game.field.truth.team(BLUE)) == 6


def test_robots_that_stay_on_are_removed_by_hand_and_a_third_card_is_red():
    game = Game(blue={id: (-2, id / 2) for id in range(6)})
    game.foul(BLUE, 9)
    game.field.place_ball(ZERO, Vec(1.5, 0))
    game.run(12)
    assert game.who(Kind.TOO_MANY_ROBOTS) and set(game.field.truth.team(BLUE)) == {0, 1, 2}
    assert game.referee.packet.blue[-2:] == (2, 1) and game.calls[-1] is Call.FORCE_START


@pytest.mark.parametrize(("division", "robots"), [("A", 22), ("B", 12)])
def test_two_halves_with_a_change_of_ends(division, robots):
    game = Game(None, duration=4, division=division).run(30, until=Kind.FULL_TIME)
    half = [Call.STOP, Call.PREPARE_KICKOFF_BLUE, Call.NORMAL_START, Call.HALT]
    assert game.calls == [*half, Call.STOP, Call.PREPARE_KICKOFF_YELLOW, *half[2:]]
    assert game.referee.is_over and game.referee.clock.played == pytest.approx(4, abs=0.02) and not game.fouls
    assert game.referee.packet.blue_defends_positive and game.field.truth.robots[BLUE, 0].position.x > 4
    assert len(game.field.truth.robots) == robots


def test_a_shootout_ends_when_one_team_cannot_catch_up():
    game = Game(None, duration=0, shootout=True)
    while not game.run(0.1).referee.is_over:
        if game.referee.is_playing:
            assert game.referee.clock.stage is Stage.PENALTY_SHOOTOUT
            is_blue = game.calls[-2] is Call.PREPARE_PENALTY_BLUE
            game.field.place_ball(Vec(-4.4, 0.4) if is_blue else Vec(0.0, 3.2), Vec(-2.0, 0.0))
            game.run(1, until=Call.STOP)
    assert game.referee.score == {BLUE: 3, YELLOW: 0} and game.referee.clock.attempts == {BLUE: 3, YELLOW: 3}


@pytest.mark.parametrize(
    ("call", "placement"),
    [(Call.NORMAL_START, None), (Call.GOAL_BLUE, None), (Call.BALL_PLACEMENT_BLUE, Vec(math.nan, 0))],
)
def test_a_senseless_call_changes_nothing(call, placement):
    game = Game(Call.STOP)
    with pytest.raises(BadInput, match=call.name):
        game.referee.give(call, placement)
    assert game.run(0.1).calls == [Call.STOP]


@given(st.sampled_from("AB"), st.floats(-7, 7), st.floats(-5, 5))
def test_every_free_kick_spot_is_legal(division, x, y):
    field = DIVISIONS[division]
    spot = Pitch(field, False).legal_spot(Vec(x, y))
    assert field.lines.grown(-0.2 + 1e-9).contains(spot)
    assert min(field.our_area.distance(spot), field.their_area.distance(spot)) >= 1.0


def test_a_pass_that_arrives_and_a_goal_that_follows_it():
    game = Game(ball=(2, -2), blue={2: (2, 0, -math.pi / 2)})
    game.statistics.note_intents(BLUE, Intents(0, "", (Intent(1, kick=Kick(3), role="passer"),)))
    game.kick(BLUE, 1, math.pi / 2, 3).run(1.5, [Command(2, dribble=1)]).kick(BLUE, 2, 0, 5).run(1)
    figures = game.statistics.summary(BLUE)
    assert [figures[name] for name in ("passes", "passes_arrived", "shots", "goals", "goals_after_pass")] == [1] * 5
    assert figures["possession"] == pytest.approx(2.1, abs=0.2) and not game.statistics.summary(YELLOW)["possession"]


def test_a_pass_that_an_opponent_touches_has_not_arrived():
    game = Game(ball=(2, -2), yellow={2: (2, -1)}).kick(BLUE, 1, math.pi / 2, 3).run(0.5)
    game.field.place_ball(Vec(2, 0))
    figures = game.kick(BLUE, 2, 0, 5).run(1).statistics.summary(BLUE)
    assert [figures[name] for name in ("passes", "passes_arrived", "goals", "goals_after_pass")] == [1, 0, 1, 0]
