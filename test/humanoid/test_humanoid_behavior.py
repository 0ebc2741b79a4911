"""The state machines and the roles, on made-up reports, and the launch argument."""

import math

import pytest

from humanoid_node.behavior.body import PlayerState
from humanoid_node.behavior.head import HeadMachine, HeadState, Outlook
from humanoid_node.behavior.team import HumanoidTeam
from humanoid_node.settings import HumanoidSettings
from soccer_core import onboard
from soccer_core.geometry import Pose, Vec
from soccer_core.orders import Command, Feedback, Feedbacks
from soccer_core.settings import BadInput
from soccer_core.vision import Fix
from soccer_ros import graph


def report(team, ball, *poses, now=0.0):
    for id, pose in [*enumerate(poses)] * team.settings.confirmations:
        team.hear_fix(Fix(id, pose, 0.05, True, ball=ball), now)
    return team.decide(now)


def roles(team):
    return [role.value for _, role in sorted(team.roles.items())]


def test_the_quickest_attacks_and_keeps_its_role_until_another_is_clearly_quicker():
    team, poses = HumanoidTeam(), (Pose(0.0, 1.0), Pose(0.0, -1.0))
    report(team, Vec(1.0, 0.5), *poses)
    assert roles(team) == ["attacker", "defender"]
    report(team, Vec(1.0, -0.1), *poses)
    assert roles(team) == ["attacker", "defender"]
    report(team, Vec(1.0, -0.8), *poses)
    assert roles(team) == ["defender", "attacker"]


@pytest.mark.parametrize("times", [(3.0, 3.1, 3.2, 3.3), (0.1, 0.2, 0.3, 0.4, 0.5, 2.6)])
def test_a_ball_elsewhere_counts_once_it_is_confirmed_and_the_old_one_has_gone_unseen(times):
    team, poses = HumanoidTeam(), (Pose(0.0, 1.0), Pose(0.0, -1.0))
    report(team, Vec(0.5, 1.0), *poses)
    for now in times:
        assert roles(team) == ["attacker", "defender"]
        team.hear_fix(Fix(0, poses[0], 0.05, True), now)
        team.hear_fix(Fix(1, poses[1], 0.05, True, ball=Vec(1.0, -1.0)), now)
        team.decide(now)
    assert roles(team) == ["defender", "attacker"]


def test_a_fallen_attacker_hands_over():
    team = HumanoidTeam()
    team.hear_feedback(Feedbacks((Feedback(0, faults="fallen"),)))
    commands = report(team, Vec(1.0, 0.5), Pose(0.0, 1.0), Pose(0.0, -1.0))
    assert roles(team) == ["defender", "attacker"] and commands[0] == Command(0)


def test_a_team_of_four_fills_every_role():
    team = HumanoidTeam()
    report(team, Vec(1.0, 0.0), Pose(-1.0), Pose(0.0), Pose(-2.0), Pose(0.5))
    assert roles(team) == ["supporter", "attacker", "defender", "goalie"]


@pytest.mark.parametrize(
    ("pose", "state"),
    [
        (Pose(-2.0), PlayerState.CHASE),
        (Pose(0.3, 0.0, math.pi), PlayerState.ORBIT),
        (Pose(-0.3), PlayerState.APPROACH),
        (Pose(-0.16, 0.05), PlayerState.KICK),
        (Pose(-0.16, -0.05), PlayerState.KICK),
    ],
)
def test_the_attackers_state_follows_from_where_it_stands(pose, state):
    team = HumanoidTeam()
    for now in (0.0, 1.0):
        (command,) = report(team, Vec(0.0, 0.0), pose, now=now)
    assert team.machines[0].state is state and bool(command.kick) == (state is PlayerState.KICK)


def test_without_a_ball_it_turns_and_then_walks_to_the_centre():
    team = HumanoidTeam()
    assert report(team, None, Pose(-3.0))[0].spin > 0
    assert report(team, None, Pose(-3.0), now=13.0) == (Command(0, Vec(0.2, 0.0)),)


def test_silence_a_corrupt_fix_or_a_halt_means_stop():
    team = HumanoidTeam()
    assert report(team, Vec(1.0, 0.0), Pose())[0].velocity.x > 0
    assert team.decide(0.1, is_running=False) == (Command(0),)
    assert report(team, Vec(1.0, 0.0), Pose(math.nan), now=2.0) == (Command(0),)


def test_the_head_sweeps_scans_tracks_glances_at_the_goal_and_looks_down():
    head, states = HeadMachine(HumanoidSettings(), 0.0), []
    for cycle in range(1000):
        ball, age = Vec(1.0 if cycle < 900 else 0.2, 0.0), math.inf if cycle < 400 else 0.0
        head.update(Outlook(ball, age, Vec(3.0, 1.0), is_kicking=cycle > 950), cycle / 100)
        states += [head.state] * (states[-1:] != [head.state])
    expected = "SWEEP SCAN TRACK LOOK_GOAL TRACK KICK KICK_FOLLOW"
    assert states == [HeadState[name] for name in expected.split()]


def test_the_launch_argument_starts_the_humanoids_in_place_of_the_wheeled_team(monkeypatch):
    monkeypatch.setattr(onboard, "find_spec", lambda name: name)
    names = {each.name for each in graph.team({"robot": "Humanoid"})}
    assert names == {
        "humanoid",
        "behavior",
        "monitor",
        "scoreboard",
    }


@pytest.mark.parametrize(
    ("more", "complaint"),
    [
        ({}, r"pip install '.\[humanoid\]'"),
        ({"field": "real"}, "field:=builtin"),
        ({"division": "A"}, "division"),
    ],
)
def test_what_the_humanoids_cannot_do_is_refused(monkeypatch, more, complaint):
    monkeypatch.setattr(onboard, "find_spec", lambda name: None)
    with pytest.raises(BadInput, match=complaint):
        graph.team({"robot": "humanoid"} | more)
