"""Driving a robot by hand, in lock-step and through real ROS."""

import math
import sys
from contextlib import closing

import pytest
import rclpy
from geometry_msgs.msg import Twist
from rclpy.executors import SingleThreadedExecutor

from planner_node.planner import Planner
from rigs.graph.relay import COLD_START, Launched
from rigs.planner.drills import drill, gap, is_at
from rigs.planner.practice import RUNNING
from soccer_core import rules
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Vec
from soccer_core.manual import BallCommand
from soccer_core.orders import Command, Intent, Intents, Kick
from soccer_core.settings import assign
from soccer_core.world import Robot, World
from soccer_ros import latest, publisher, subscribe, topics

FORWARD = Vec(1.0, 0.0)


def hold_key(practice, velocity, spin=0.0, kick_speed=0.0, chip=False):
    """Strategy wants the robot elsewhere all the while."""

    def coach(world):
        practice.blue.planner.manual.move(0, velocity, spin, world.time)
        practice.blue.planner.manual.play_ball(0, BallCommand(kick_speed, chip), world.time)
        return [Intent(0, Vec(-2.0, -2.0))]

    practice.blue.coach = coach


def test_a_robot_drives_in_its_own_frame_stands_on_silence_and_plays_again_when_released():
    practice = drill({0: ZERO})
    hold_key(practice, ZERO, spin=2.0)
    assert practice.run(2.0, lambda: practice.robot().heading > math.pi / 2) < 2.0
    hold_key(practice, FORWARD)
    practice.run(1.0)
    robot, planner = practice.robot(), practice.blue.planner
    assert robot.velocity.rotated(-robot.heading) == pytest.approx(FORWARD, abs=0.05) and planner.manual.ids == (0,)

    practice.order(Intent(0, Vec(-2.0, -2.0)))
    assert 0.5 < practice.run(1.0, lambda: practice.robot().velocity.length < 0.02) < 0.9  # the timeout, and braking
    rest = practice.robot().position
    practice.run(1.0)
    assert is_at(practice, rest) and "silence" in planner.explain().robots[0].held_back_by
    planner.manual.release(0)
    assert practice.run(3.0, lambda: is_at(practice, (-2.0, -2.0))) < 3.0


def test_it_keeps_to_the_speed_limit_and_out_of_an_area():
    practice = drill({0: (1.0, 0.0)})
    hold_key(practice, Vec(1e300, 0.0))
    practice.run(3.0)
    assert 1.45 < practice.trail()[:, 2].max() < 1.55 and 0 < gap(practice, DIVISION_B.their_area) < 0.1


@pytest.mark.parametrize("chip", [False, True])
def test_it_kicks_and_chips(chip):
    practice = drill({0: (-0.3, 0.0)}, ball=ZERO)
    hold_key(practice, Vec(0.3, 0.0), kick_speed=3.0, chip=chip)
    assert practice.run(2.0, lambda: practice.simulator.truth.ball.position.x > 0.3) < 2.0
    ball = practice.simulator.truth.ball
    assert ball.velocity.x > 1.5 and (ball.height > 0.1) == chip


def commands_for(situation, orders=(FORWARD, 1.0), game=RUNNING, blind_speed=0.5, emergency_stop=False, until=1.0):
    """Returns robot 3's commands for 1 s, in which it is ordered to move, kick and dribble `until` a time."""
    planner, commands = Planner(), []
    assign(planner.settings, "manual.blind_speed", blind_speed)
    planner.emergency_stop = emergency_stop
    for now in (frame / 50 for frame in range(50)):
        if now <= until:
            planner.manual.move(3, *orders, now)
            planner.manual.play_ball(3, BallCommand(9.0, forced=True, dribble=2.0), now)
        robots = (Robot(3, ZERO, velocity=commands[-1].velocity if commands else ZERO),)
        world = World(now, DIVISION_B, **({} if situation == "unseen" else {situation: robots}) if situation else {})
        answer = planner.plan(world, game, Intents(now)) if situation else planner.plan_blind(game, now)
        assert all(each[:5] == Command(each.id)[:5] for each in answer.robots if each.id != 3)
        commands.append(next((each for each in answer.robots if each.id == 3), Command(3)))
    return commands, planner.explain().robots[0].held_back_by


SITUATIONS = ["friends", "parked", "unseen", None]  # where the world has the robot; None is no world at all


@pytest.mark.parametrize("situation", SITUATIONS)
def test_its_commands_keep_the_limits_wherever_it_is(situation):
    commands, _ = commands_for(situation)
    speed = 1.0 if situation in ("friends", "parked") else 0.5
    assert commands[0].velocity.x < 0.4 and commands[-1].velocity == pytest.approx((speed, 0.0))
    assert commands[-1][2:5] == (1.0, Kick(pytest.approx(rules.TOP_KICK_SPEED - speed), forced=True), 1.0)


@pytest.mark.parametrize("situation", SITUATIONS)
@pytest.mark.parametrize(
    "cause", [{"game": GameState()}, {"game": GameState(Phase.TIMEOUT)}, {"emergency_stop": True}, {"until": 0.1}]
)
def test_halt_a_timeout_the_emergency_stop_and_silence_stop_it(situation, cause):
    assert commands_for(situation, **cause)[0][-1][:5] == Command(3)[:5]


@pytest.mark.parametrize("situation", SITUATIONS)
@pytest.mark.parametrize("orders", [(Vec(math.nan, 0.0), 0.0), (FORWARD, math.inf)])
def test_nonsense_stops_it_and_a_stoppage_bars_the_ball(situation, orders):
    assert commands_for(situation, orders, GameState(Phase.STOP))[0][-1][:5] == Command(3)[:5]


@pytest.mark.parametrize("situation", ["unseen", None])
def test_unseen_it_stands_by_default_and_the_planner_says_what_to_set(situation):
    commands, reason = commands_for(situation, blind_speed=Planner().settings.manual.blind_speed)
    assert set(commands) == {Command(3)} and "manual.blind_speed" in reason


@pytest.mark.live
@pytest.mark.usefixtures("ros_domain")
def test_a_twist_drives_a_robot_through_real_ros_with_no_camera(tmp_path, monkeypatch):
    monkeypatch.setenv("ROS_HOME", str(tmp_path))
    command = [sys.executable, "-m", "planner_node.node", "--ros-args", "-p", "manual.blind_speed:=0.5"]
    with rclpy.init(args=[], context=rclpy.Context(), signal_handler_options=rclpy.SignalHandlerOptions.NO) as ros:
        node, executor = rclpy.create_node("probe", context=ros.context), SingleThreadedExecutor(context=ros.context)
        executor.add_node(node)
        heard, manual = [], latest(node, topics.MANUAL_ROBOTS)
        subscribe(node, topics.COMMANDS, lambda commands: heard.append(commands.robots[3]))
        send_game, game, repeated, twist = publisher(node, topics.GAME_STATE), RUNNING, [], Twist()
        twist.linear.x = 0.3

        def wait_for(condition, what):
            def step():
                for send in (lambda: send_game(game), *repeated):
                    send()
                executor.spin_once(0.02)
                return heard and condition()

            planner.wait_for(step, what, COLD_START)

        with closing(Launched(command)) as planner:
            wait_for(lambda: True, "commands")
            assert node.count_subscribers("robot_3/cmd_vel") == 0
            keyboard, send_ball = (
                node.create_publisher(Twist, "robot_3/cmd_vel", 10),
                publisher(node, topics.cmd_ball(3)),
            )
            repeated += [lambda: keyboard.publish(twist), lambda: send_ball(BallCommand(dribble=0.5))]
            wait_for(lambda: heard[-1][:5] == (3, (0.3, 0), 0, None, 0.5) and manual.value.ids == (3,), "motion")
            game = GameState(Phase.HALT)
            wait_for(
                lambda: heard[-1] == Command(3) and "halt" in "".join(planner.lines), "a halt, and its explanation"
            )
            game = RUNNING
            wait_for(lambda: heard[-1].velocity.x > 0, "motion again")
            repeated.clear()
            wait_for(lambda: heard[-1] == Command(3), "a stop on silence")
            assert manual.value.ids == (3,)
            node.destroy_publisher(keyboard)
            send_ball.close()
            wait_for(lambda: not manual.value.ids and not node.count_subscribers("robot_3/cmd_vel"), "its release")
