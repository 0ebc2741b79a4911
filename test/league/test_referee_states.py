"""Every referee state, from packets and worlds."""

import random

import pytest
from league.packets import call

from referee_node import progress
from referee_node.manual import ManualReferee
from referee_node.referee import Referee
from referee_node.requests import KeeperRequest
from referee_node.settings import RefereeSettings
from soccer_core.field import DIVISION_A, DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Vec
from soccer_core.health import RobotHealth
from soccer_core.league import Call, Stage, TeamInfo
from soccer_core.settings import BadInput
from soccer_core.world import Ball, Robot, World
from soccer_wire.team import LinkRequest

STEP = 1 / 60
SPOT = Vec(1.0, 1.0)
KICKER = Robot(4, Vec(0.88, 1.0))


class Match:
    """A game controller that repeats its last packet, and a field that stays as it was put."""

    def __init__(self, *names, field=DIVISION_B, **settings):
        self.referee = Referee(RefereeSettings(**settings))
        self.now, self.packet = 0.0, call("HALT", 0)
        self.world = World(0.0, field, Ball(SPOT), (KICKER,))
        for name in names:
            self.give(name)

    def give(self, name, skipped=0, **changes):
        counter, time = self.packet.call_counter + 1 + skipped, 100 + self.now
        self.packet = self.packet._replace(**{"call": Call[name], "call_counter": counter, "call_time": time} | changes)
        return self.run()

    def run(self, seconds=STEP, ball=None, **changes):
        """`ball` gives the ball from the time since the start of this run."""
        for step in range(round(seconds / STEP)):
            self.now += STEP
            self.world = self.world._replace(time=self.now, **changes, **({"ball": ball(step * STEP)} if ball else {}))
            self.referee.hear(self.packet._replace(time=100 + self.now), self.now)
            self.referee.see(self.world)
        return self.state.phase

    def blip(self, name, **changes):
        self.now += STEP
        self.referee.hear(self.packet._replace(time=100 + self.now, call=Call[name], **changes), self.now)
        return self.state.phase

    @property
    def state(self):
        return self.referee.state(self.now)


def rolling(speed, start=SPOT):
    return lambda time: Ball(start + Vec(speed * time, 0), Vec(speed, 0))


@pytest.mark.parametrize(
    ("names", "as_blue"),
    [
        ("HALT", "halt"),
        ("STOP", "stop"),
        ("FORCE_START", "running"),
        ("TIMEOUT_BLUE", "timeout"),
        ("TIMEOUT_YELLOW", "timeout"),
        ("PREPARE_KICKOFF_BLUE", "prepare_our_kickoff"),
        ("PREPARE_KICKOFF_YELLOW", "prepare_their_kickoff"),
        ("PREPARE_KICKOFF_BLUE NORMAL_START", "our_kickoff"),
        ("PREPARE_KICKOFF_YELLOW NORMAL_START NORMAL_START", "their_kickoff"),
        ("PREPARE_PENALTY_BLUE", "prepare_our_penalty"),
        ("PREPARE_PENALTY_YELLOW", "prepare_their_penalty"),
        ("PREPARE_PENALTY_BLUE NORMAL_START", "our_penalty"),
        ("PREPARE_PENALTY_YELLOW NORMAL_START", "their_penalty"),
        ("DIRECT_FREE_BLUE", "our_free_kick"),
        ("DIRECT_FREE_YELLOW", "their_free_kick"),
        ("INDIRECT_FREE_BLUE", "our_free_kick"),
        ("INDIRECT_FREE_YELLOW", "their_free_kick"),
        ("BALL_PLACEMENT_BLUE", "our_placement"),
        ("BALL_PLACEMENT_YELLOW", "their_placement"),
        ("FORCE_START GOAL_BLUE", "stop"),
        ("HALT GOAL_YELLOW", "halt"),
    ],
)
def test_every_command_for_both_colours(names, as_blue):
    as_yellow = as_blue.replace("our", "their") if "our" in as_blue else as_blue.replace("their", "our")
    for color, phase in (("blue", as_blue), ("yellow", as_yellow)):
        match = Match("STOP", color=color)
        for name in names.split():
            match.give(name, placement=ZERO)
        assert match.run(0.1) == phase


def test_silence_halts_and_keeps_our_side():
    match = Match(color="yellow")
    assert match.state.phase is Phase.HALT
    match.give("FORCE_START")
    before = match.state
    match.now += 1.1
    assert match.state == before._replace(phase=Phase.HALT)
    assert match.run() is Phase.RUNNING


def test_colour_side_and_keeper_follow_the_packets():
    match = Match(color="yellow", team_name=" us")
    match.give("BALL_PLACEMENT_BLUE", placement=Vec(1, 2), next_call=Call.DIRECT_FREE_BLUE)
    game = match.state
    assert (game.color, game.flipped, game.us.keeper, game.placement) == ("blue", False, 1, (1, 2))
    assert game.next_phase is Phase.OUR_FREE_KICK
    match.packet = match.packet._replace(blue=TeamInfo("Them"), yellow=TeamInfo("Us", keeper=7))
    assert match.run() is Phase.THEIR_PLACEMENT
    game = match.state
    assert (game.color, game.flipped, game.us.keeper, game.placement) == ("yellow", True, 7, (-1, -2))


def test_a_target_counts_only_in_a_placement_and_a_placement_needs_one():
    match = Match()
    match.give("STOP", placement=Vec(1, 2))
    assert match.state.placement is None
    assert match.give("BALL_PLACEMENT_BLUE", placement=None) is Phase.STOP


@pytest.mark.parametrize("name", ["DIRECT_FREE_BLUE", "DIRECT_FREE_YELLOW"])
def test_a_kick_puts_the_ball_in_play_at_once(name):
    match = Match("STOP", name)
    assert match.run(1.0) is not Phase.RUNNING
    assert match.run(5 * STEP, rolling(4.0)) is Phase.RUNNING


def test_a_ball_nudged_past_the_limit_is_in_play():
    match = Match("STOP", "DIRECT_FREE_BLUE")
    assert match.run(1.0, lambda _: Ball(SPOT + Vec(0.04, 0))) is Phase.OUR_FREE_KICK
    assert match.run(0.3, lambda _: Ball(SPOT + Vec(0.06, 0))) is Phase.RUNNING


def test_noise_ghosts_and_a_hidden_ball_start_nothing():
    match, noise = Match("STOP", "DIRECT_FREE_YELLOW"), random.Random(1)

    def jitter(size):
        return Vec(noise.gauss(0, size), noise.gauss(0, size))

    match.run(3.0, lambda _: Ball(SPOT + jitter(0.015), jitter(0.2)))
    match.run(0.5, lambda _: Ball(SPOT + Vec(1, 0)))
    match.run(0.1, lambda _: Ball(SPOT))
    match.run(3.0, lambda time: Ball(SPOT + Vec(0.1 * time, 0), Vec(0.1, 0), unseen=time))
    assert match.run(1.0, lambda _: Ball(SPOT)) is Phase.THEIR_FREE_KICK


def test_a_ball_seen_to_be_put_down_just_after_the_command_is_not_in_play():
    match = Match("STOP", "DIRECT_FREE_YELLOW")
    match.world = match.world._replace(friends=())
    match.give("DIRECT_FREE_YELLOW")
    assert match.run(3.0, lambda _: Ball(Vec(-2, 0))) is Phase.THEIR_FREE_KICK


@pytest.mark.parametrize(
    ("names", "field", "limit"),
    [
        (["DIRECT_FREE_YELLOW"], DIVISION_A, 5),
        (["DIRECT_FREE_YELLOW"], DIVISION_B, 10),
        (["PREPARE_KICKOFF_YELLOW", "NORMAL_START"], DIVISION_A, 10),
    ],
)
def test_an_untaken_kick_runs_out(names, field, limit):
    match = Match("STOP", *names, field=field)
    assert match.run(limit - 0.1) is not Phase.RUNNING
    assert match.run(0.2) is Phase.RUNNING


def test_the_game_controllers_own_timer_decides_where_it_is_sent():
    match = Match("STOP")
    match.give("DIRECT_FREE_YELLOW", action_time_left=3.0)
    assert match.run(12.0) is Phase.THEIR_FREE_KICK
    match.packet = match.packet._replace(action_time_left=-0.01)
    assert match.run() is Phase.RUNNING


def test_a_penalty_never_turns_into_open_play():
    match = Match("STOP", "PREPARE_PENALTY_BLUE", "NORMAL_START")
    assert match.run(15.0, rolling(0.2)) is Phase.OUR_PENALTY
    assert match.state.barred is None


def after_our_kick(*foes):
    match = Match("STOP", "DIRECT_FREE_BLUE")
    match.run(0.5, rolling(3.0), foes=foes)
    assert (match.state.phase, match.state.barred) == (Phase.RUNNING, KICKER.id)
    return match


def test_a_near_miss_leaves_the_kicker_barred():
    match = after_our_kick(Robot(1, Vec(2.0, 1.13)))
    match.run(1.0, lambda time: Ball(Vec(2.5 + 3 * time - 1.5 * time**2, 1), Vec(3 - 3 * time, 0)))
    assert match.state.barred == KICKER.id


def test_a_rebound_frees_the_kicker():
    match = after_our_kick(Robot(1, Vec(2.6, 1.0)))
    match.run(0.1, rolling(-1.0, Vec(2.48, 1.0)))
    assert match.state.barred is None


def test_a_received_pass_frees_the_kicker():
    match = after_our_kick()
    match.run(0.1, lambda _: Ball(Vec(2.5, 1)), friends=(KICKER, Robot(5, Vec(2.6, 1), has_ball=True)))
    assert match.state.barred is None


def test_a_new_command_frees_the_kicker():
    match = after_our_kick()
    match.give("FORCE_START")
    assert match.state.barred is None


def test_a_goal_packet_does_not_start_the_last_command_again():
    match = after_our_kick()
    match.packet = match.packet._replace(call_counter=match.packet.call_counter + 1)
    assert match.blip("GOAL_BLUE") is Phase.RUNNING
    assert match.run(0.1) is Phase.RUNNING


def test_another_command_under_the_old_counter_counts_only_if_repeated():
    match = after_our_kick()
    assert (match.blip("PREPARE_KICKOFF_BLUE"), match.run()) == (Phase.RUNNING, Phase.RUNNING)
    assert (match.blip("HALT"), match.run()) == (Phase.HALT, Phase.RUNNING)
    assert (match.blip("STOP"), match.blip("STOP")) == (Phase.RUNNING, Phase.STOP)


def test_the_same_command_under_a_new_counter_is_a_new_kick():
    assert after_our_kick().give("DIRECT_FREE_BLUE", skipped=1) is Phase.OUR_FREE_KICK


def test_an_overtaken_packet_changes_nothing():
    match = Match("FORCE_START")
    late = match.packet._replace(time=100 + match.now)
    match.give("HALT")
    match.referee.hear(late, match.now)
    assert match.state.phase is Phase.HALT


def test_a_missed_preparation_is_known_from_the_announcement():
    match = Match()
    match.give("STOP", next_call=Call.PREPARE_PENALTY_YELLOW)
    assert match.give("NORMAL_START", skipped=1) is Phase.THEIR_PENALTY


def robots(*xs):
    return tuple(Robot(id, Vec(x, 0.0)) for id, x in enumerate(xs))


@pytest.mark.parametrize(
    ("name", "age", "ball", "friends", "foes", "phase"),
    [
        ("DIRECT_FREE_YELLOW", 40, 1.0, [-4, -2], [4, 2], "running"),
        ("DIRECT_FREE_YELLOW", 2, 1.0, [-4, -2], [4, 2], "their_free_kick"),
        ("NORMAL_START", 40, 0.0, [-4, -2], [4, 2], "running"),
        ("NORMAL_START", 2, 0.0, [-4, -2, -0.2], [4, 2], "our_kickoff"),
        ("NORMAL_START", 2, 0.0, [-4, -2], [4, 0.2], "their_kickoff"),
        ("NORMAL_START", 2, 1.0, [-4, -2, 0.8], [4, 2, 1.5], "running"),
        ("NORMAL_START", 2, -1.5, [-4, -3, -1.7], [4.4, -3], "our_penalty"),
        ("NORMAL_START", 2, -1.0, [-4.4, 3], [4, 3, -0.9], "their_penalty"),
    ],
)
def test_starting_in_mid_match(name, age, ball, friends, foes, phase):
    match = Match()
    match.world = World(0.0, DIVISION_B, Ball(Vec(ball, 0)), robots(*friends), robots(*foes))
    assert match.give(name, call_time=100 - age) == phase


def test_a_start_in_a_shoot_out_is_always_a_penalty():
    assert Match().give("NORMAL_START", call_time=0, stage=Stage.PENALTY_SHOOTOUT) is Phase.THEIR_PENALTY


def test_a_restarted_game_controller_is_followed_though_it_has_forgotten_us():
    match = Match("FORCE_START", color="yellow", team_name="Us")
    match.packet = call("STOP", 0, source="restarted", blue=TeamInfo("Unknown"))
    assert (match.run(1.1), match.state.color) == (Phase.STOP, "blue")


def test_a_second_game_controller_is_ignored():
    match = Match("STOP", team_name="Us")
    for _ in range(120):
        assert not match.referee.hear(call("FORCE_START", source="next field", blue=TeamInfo("X")), match.now)
        assert match.run() is Phase.STOP
    match.referee.hear(call("FORCE_START", source="next field", blue=TeamInfo("X")), match.now + 5)
    assert match.referee.state(match.now + 5).phase is Phase.HALT


def test_the_game_controller_that_lists_us_takes_over():
    match = Match(team_name="Us")
    match.referee.hear(call("FORCE_START", source="next field", blue=TeamInfo("X")), 0.0)
    assert match.give("STOP") is Phase.STOP


def test_the_manual_referee_starts_in_halt_and_takes_side_and_keeper_from_the_settings():
    settings = RefereeSettings(blue_defends_positive=True, keeper=3)
    manual, referee = ManualReferee(settings, 0.0), Referee(settings)
    referee.hear(manual.packet(0.0), 0.0)
    game = referee.state(0.0)
    assert (game.phase, game.flipped, game.us.keeper) == (Phase.HALT, True, 3)
    manual.give("ball_placement_blue", Vec(1, 2), 0.1)
    referee.hear(manual.packet(0.1), 0.1)
    assert referee.state(0.1).placement == (-1, -2)
    with pytest.raises(BadInput, match="FORCE_START"):
        manual.give("FORCESTART", ZERO, 0.2)
    with pytest.raises(BadInput, match="metres"):
        manual.give("BALL_PLACEMENT_BLUE", Vec(1500, 0), 0.2)


def test_a_keeper_is_asked_for_in_a_stoppage_and_only_until_granted():
    wish, stop = KeeperRequest(), GameState(Phase.STOP)
    assert not wish.is_due(3, GameState(Phase.RUNNING), "gc", 0)
    assert [wish.is_due(3, stop, "gc", now) for now in (10, 10.1, 13)] == [True, False, True]
    assert not wish.is_due(3, stop._replace(us=TeamInfo(keeper=3)), "gc", 20)
    assert not wish.is_due(3, stop, "gc", 30)
    assert wish.is_due(3, stop, "restarted", 40)


def restarted(match, tmp_path):
    progress.save(tmp_path / "referee.json", match.referee.progress)
    match.referee = Referee(RefereeSettings(), progress.load(tmp_path / "referee.json"))
    return match


@pytest.mark.parametrize("calls", [["DIRECT_FREE_BLUE"], ["PREPARE_KICKOFF_BLUE", "NORMAL_START"]])
@pytest.mark.parametrize("kick", ["before the restart", "during it"])
def test_a_restarted_referee_keeps_the_double_touch_bar(calls, kick, tmp_path):
    match = Match(*calls)
    match.run(1.0)
    if kick == "before the restart":
        match.run(0.3, rolling(2.0))
    chasing = KICKER._replace(position=SPOT + Vec(1.0, 0.0))
    assert (
        restarted(match, tmp_path).run(1.5, lambda _: Ball(SPOT + Vec(1.3, 0.0)), friends=(chasing,)) is Phase.RUNNING
    )
    assert match.state.barred == 4


def test_what_was_saved_under_another_command_is_not_taken_up(tmp_path):
    match = Match("DIRECT_FREE_BLUE")
    match.run(1.0)
    match.run(0.3, rolling(2.0))
    assert restarted(match, tmp_path).give("DIRECT_FREE_BLUE") is Phase.OUR_FREE_KICK
    assert match.state.barred is None


@pytest.mark.parametrize("text", ["", "[1]", "7", '["gc", "no phase", 1, null]', '["gc", "stop", [], [1]]', "\xff"])
def test_a_damaged_file_of_progress_is_ignored(text, tmp_path):
    (tmp_path / "referee.json").write_text(text, "latin-1")
    assert progress.load(tmp_path / "referee.json") is None


TEAM = (Robot(1, Vec(-4.3, 0.0)), Robot(2, Vec(-3.0, 1.0)), Robot(3, Vec(-2.0, 0.0)), KICKER)  # 1 is the keeper


def asked(match, *health, friends=TEAM, seconds=1.0):
    """Returns the requests that are made meanwhile. Those for a keeper are granted."""
    made = []
    for _ in range(round(seconds * 10)):
        match.run(0.1, friends=friends, health=health)
        made += (requests := match.referee.requests(match.now))
        for keeper in (request.keeper for request in requests if request.keeper is not None):
            match.packet = match.packet._replace(blue=TeamInfo("Us", keeper=keeper))
    return made


def test_the_nearest_sound_robot_stands_in_for_a_broken_keeper_until_that_recovers():
    match, broken = Match("FORCE_START"), (RobotHealth(1, kicks=False), RobotHealth(2, chips=False))
    assert asked(match, *broken) == []
    match.give("STOP")
    assert asked(match, *broken, seconds=3) == [LinkRequest(keeper=3)]
    assert asked(match, broken[0], RobotHealth(3, kicks=False), seconds=3) == [LinkRequest(keeper=2)]
    assert asked(match, RobotHealth(1, dribbles=False), seconds=3) == [LinkRequest(keeper=1)]
    assert asked(match, seconds=3) == []


def test_the_operator_has_the_last_word_on_a_stand_in():
    match, broken = Match("STOP"), RobotHealth(1, kicks=False)
    assert asked(match, broken) == [LinkRequest(keeper=2)]
    for chosen, health in ((1, [broken]), (3, [broken]), (3, [])):
        match.packet = match.packet._replace(blue=TeamInfo("Us", keeper=chosen))
        assert asked(match, *health, seconds=3) == []


def test_a_keeper_that_vanishes_is_replaced_once_and_one_that_was_never_there_is_not():
    assert asked(Match("STOP"), friends=TEAM[1:]) == []
    match = Match("STOP")
    assert asked(match) + asked(match, friends=TEAM[1:]) == [LinkRequest(keeper=2)]
    assert asked(match, friends=TEAM[2:], seconds=3) == []


def test_a_substitution_is_asked_for_once_a_robot_up_to_the_limit_and_taken_back_on_recovery():
    match, (two, three) = Match("STOP", substitutions=2), (RobotHealth(id, drives=False) for id in (2, 3))
    ask, take_back = [LinkRequest(substitute=True)], [LinkRequest(substitute=False)]
    assert asked(match, two, seconds=0.4) + asked(match) == []
    assert (asked(match, two), asked(match)) == (ask, take_back)
    for health, expected in (([two], ask), ([two], []), ([two, three], ask), ([three], []), ([two, three], [])):
        assert asked(match, *health) == expected
        match.give("HALT")
        assert asked(match, *health, seconds=0.1) == []
        match.give("STOP")


def test_nothing_is_asked_for_when_turned_off_or_when_the_whole_team_stands_still():
    assert asked(Match("STOP", replace_keeper=False, substitutions=0), RobotHealth(1, drives=False)) == []
    assert asked(Match("STOP"), *(RobotHealth(robot.id, drives=False) for robot in TEAM)) == []
