"""The team with its overhead cameras off."""

import dataclasses
import math

import pytest

from rigs.camera.blackout import BlackoutRig
from soccer_core.geometry import ZERO, Pose, Vec
from soccer_core.league import Call
from soccer_core.orders import Command
from soccer_core.vision import Fix
from soccer_match.scene import Scene

FIX = Fix(1, Pose(-1.0, 0.0, 0.0), 0.05, True, ball=Vec(0.5, 0.0))


def test_one_robot_finds_the_ball_and_scores_slowly():
    blackout = BlackoutRig(Vec(0.6, 0.3), 2.0, ball=Vec(2.0, -0.5))
    assert blackout.play(20.0) < 20.0
    assert 0.3 < blackout.top_speed < 0.9


def test_unless_it_is_asked_for_the_robot_stands():
    blackout = BlackoutRig(Vec(1.0, 0.0), 0.0, ball=Vec(2.0, 0.0), asked_for=False)
    blackout.play(1.0)
    assert blackout.top_speed < 0.01


def test_the_robots_camera_gives_the_ball_that_the_overhead_ones_miss():
    blackout = BlackoutRig(Vec(1.0, 0.0), 0.0, ball=Vec(2.0, 0.2), asked_for=False)
    settings, blackout.overhead = blackout.rig.field.settings, True
    settings.vision = dataclasses.replace(settings.vision, missed_balls=1.0, dribbler_ghosts=0.0, field_ghosts=0.0)
    blackout.referee.give(Call.HALT)
    blackout.play(1.5)
    assert blackout.team.world.ball.position.distance(Vec(2.0, 0.2)) < 0.08


@pytest.fixture
def scene():
    scene = Scene(
        blue={1: (-1.0, 0.0), 2: (-2.0, 1.0)}, yellow={0: (2.0, 1.0)}, parameters={"tracker": {"blackout": True}}
    )
    scene.play(0.1)
    return scene


def answer(scene, fix, after=0.2):
    now = scene.simulator.time + after
    scene.team.referee.hear(scene.referee.packet, now)
    return scene.team.answer_fix(fix, now)


def test_fixes_count_only_once_the_overhead_cameras_are_silent(scene):
    assert answer(scene, FIX, after=0.02) is None
    assert answer(scene, FIX._replace(spin=math.nan)) is None
    (command,) = answer(scene, FIX).robots
    assert command.id == 1 and command.seen_age > 1.0  # or the robot would correct its pose by its own guess
    assert scene.world.limits.speed == 0.8 and scene.world.ball.position == FIX.ball
    standing = [each.position for each in scene.world.foes]
    assert standing == [pytest.approx(each, abs=0.1) for each in ((2.0, 1.0), (-2.0, 1.0))]


@pytest.mark.parametrize("fix", [FIX._replace(sure=False), FIX._replace(error=1.0)])
def test_a_lost_robot_only_turns_and_at_halt_stands(scene, fix):
    (command,) = answer(scene, fix).robots
    assert command.velocity == ZERO and command.spin > 0 and command.kick is None
    scene.give(Call.HALT)
    assert answer(scene, fix, after=0.25).robots == (Command(1),)
