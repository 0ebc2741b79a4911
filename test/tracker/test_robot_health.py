"""What the tracker makes of robots that break, recover, or only seem broken. They follow a script, not strategy."""

import math

import pytest

from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Vec, polar
from soccer_core.health import RobotHealth
from soccer_core.league import Color
from soccer_core.orders import Command, Commands, Feedback, Feedbacks, Kick
from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput
from soccer_core.world import Ball, Robot
from tracker_node.health.ball_sensor import BallSensorCheck
from tracker_node.settings import TrackerSettings
from tracker_node.tracker import Tracker

BLUE = Color.BLUE
HOME = Vec(-2.6, 0.0)  # it faces the camera above its half, and so does not hide the ball
SOUND = RobotHealth(1)
STAND, FORWARD = Command(1), Command(1, Vec(0.6, 0.0))
PUSH = Command(1, Vec(0.25, 0.0), dribble=1.0)
KICK, CHIP = PUSH._replace(kick=Kick(4.0)), PUSH._replace(kick=Kick(4.0, chip=True))
NO_FEEDBACK = {"radio.lost_replies": 1.0}
SLUGGISH = {"preset": "harsh", "chassis.acceleration": 1.5, "chassis.lag": 0.1, "radio.delay": 0.04}


class Workshop:
    """Blue 1 on the built-in field, with the ball `ahead` of it."""

    def __init__(self, fault=None, at=HOME, ahead=1.5, field=None, **health):
        self.simulator = Simulator(configured(SimulatorSettings, field or {}), seed=1)
        self.tracker = Tracker(configured(TrackerSettings, {f"health.{name}": each for name, each in health.items()}))
        self.tracker.set_geometry(self.simulator.geometry)
        self.tracker.set_game(GameState(Phase.RUNNING))
        self.simulator.place_robot(BLUE, 1, at)
        self.simulator.place_ball(at + Vec(ahead, 0.0))
        self.world = None
        self.run(0.5, STAND)
        if fault:
            self.simulator.break_robot(BLUE, 1, fault)

    @property
    def health(self):
        return next(iter(self.world.health), SOUND) if self.world else SOUND

    def run(self, seconds, script, until=lambda health: False):
        """Returns the time at which `until` came true, or else infinity."""
        start = self.simulator.time
        while (elapsed := self.simulator.time - start) < seconds:
            for frame in self.simulator.advance(1 / 120):
                if world := self.tracker.observe(frame):
                    self.world, commands = world, Commands(0, 0, (script(elapsed) if callable(script) else script,))
                    self.tracker.note_commands(commands, world.time)
                    if replies := self.simulator.command(BLUE, commands):
                        self.tracker.note_feedback(replies, world.time)
            if until(self.health):
                return elapsed
        return math.inf

    def stays_sound(self, seconds, script):
        return self.run(seconds, script, until=lambda health: health != SOUND) == math.inf

    def put_ball_ahead(self):
        self.simulator.place_robot(BLUE, 1, HOME)
        self.simulator.place_ball(HOME + Vec(0.13, 0.0))
        self.run(1.0, STAND)


def to_and_fro(elapsed):
    return Command(1, Vec(0.4 if elapsed % 0.8 < 0.4 else -0.4, 0.0))


@pytest.mark.parametrize("field", [{}, NO_FEEDBACK, {"preset": "harsh"}], ids=["realistic", "no feedback", "harsh"])
@pytest.mark.parametrize("fault", ["radio_dead", "wheels_blocked"])
def test_a_robot_that_does_not_drive_is_found_in_time_and_cleared_when_it_does(fault, field):
    shop = Workshop(fault, field=field)
    assert shop.run(1.0, FORWARD, until=lambda health: not health.drives) < 0.7
    assert "does not move" in shop.health.reason
    assert shop.run(2.0, to_and_fro, until=lambda health: health.drives) == math.inf
    shop.simulator.repair_robot(BLUE, 1)
    assert shop.run(1.0, to_and_fro, until=lambda health: health == SOUND) < 0.8


def test_a_robot_that_does_not_turn_is_found_too():
    assert Workshop("wheels_blocked").run(1.0, Command(1, spin=5.0), until=lambda health: not health.drives) < 0.7


def test_a_sluggish_robot_is_sound():
    shop = Workshop(field=SLUGGISH)
    assert shop.stays_sound(6.0, lambda elapsed: Command(1, Vec(0.8 if elapsed % 2 < 1 else -0.8, 0.0)))


@pytest.mark.parametrize(
    ("at", "direction"), [((0.0, 3.1), 90), ((4.6, 2.0), 0), ((4.5, 0.0), 0), ((4.6, 0.3), 90), ((4.6, 0.7), -90)]
)
def test_a_robot_at_a_wall_or_in_a_goal_is_not_broken(at, direction):
    shop = Workshop(at=Vec(*at), ahead=-1.5)
    assert shop.stays_sound(2.0, Command(1, polar(math.radians(direction), 0.6)))
    assert shop.simulator.truth.robots[BLUE, 1].velocity.length < 0.05


@pytest.mark.parametrize(("color", "ahead"), [(Color.YELLOW, 1.5), (BLUE, 1.5), (Color.YELLOW, 0.12)])
@pytest.mark.parametrize("push", [0.6, 1.0])
def test_a_robot_that_another_pins_or_pushes_back_is_not_broken(color, ahead, push):
    shop = Workshop(ahead=ahead)
    shop.simulator.place_robot(color, 2, HOME + Vec(0.25, 0.0), math.pi)

    def shoving(_):
        shop.simulator.drive(color, Command(2, Vec(push, 0.0)))
        return FORWARD

    assert shop.run(2.0, shoving, until=lambda health: not health.drives) == math.inf


def test_a_robot_that_has_fallen_silent_has_no_excuse_in_a_neighbour():
    shop = Workshop("radio_dead")
    shop.simulator.place_robot(Color.YELLOW, 2, HOME + Vec(0.19, 0.0))
    assert shop.run(1.5, FORWARD, until=lambda health: not health.drives) < 1.2


@pytest.mark.parametrize("field", [{}, NO_FEEDBACK], ids=["feedback", "no feedback"])
@pytest.mark.parametrize(
    ("fault", "order", "left"), [("kicker_dead", KICK, (False, False)), ("no_chip", CHIP, (True, False))]
)
def test_one_failed_kick_is_enough(fault, order, left, field):
    shop = Workshop(fault, ahead=0.13, field=field)
    assert shop.run(1.5, order, until=lambda health: not health.chips) < 0.9
    assert (shop.health.kicks, shop.health.chips) == left


def test_a_failed_kick_shows_with_no_feedback_though_the_robot_hides_the_ball():
    shop = Workshop("kicker_dead", at=Vec(2.6, 0.0), ahead=0.13, field=NO_FEEDBACK | {"vision.cameras": 1})
    shop.simulator.place_robot(BLUE, 1, Vec(2.5, 0.0))
    shop.run(0.3, STAND)
    assert shop.run(2.0, KICK, until=lambda health: not health.kicks) < 1.5
    assert shop.world.ball.unseen > 0.3 and not shop.health.senses_ball


def test_a_failed_kicker_is_retried_ever_more_rarely_and_never_at_a_restart():
    shop, waits = Workshop("kicker_dead", retry_time=1.0), []
    for _ in range(2):
        shop.put_ball_ahead()
        shop.run(1.5, KICK, until=lambda health: not health.kicks)
        waits.append(shop.run(5.0, STAND, until=lambda health: health.kicks))
    assert waits == pytest.approx([1.0, 2.0], abs=0.15)
    shop.tracker.set_game(GameState(Phase.OUR_FREE_KICK))
    shop.put_ball_ahead()
    assert not shop.health.kicks
    shop.simulator.repair_robot(BLUE, 1)
    assert shop.run(1.0, KICK, until=lambda health: health == SOUND) < 1.0


@pytest.mark.parametrize("field", [{}, NO_FEEDBACK], ids=["feedback", "no feedback"])
def test_a_kicker_that_recharges_after_a_kick_into_the_air_is_sound(field):
    shop = Workshop(ahead=0.13, field=field)
    shop.run(0.02, Command(1, kick=Kick(8.0, forced=True)))
    assert shop.stays_sound(2.5, KICK)
    assert shop.simulator.truth.ball.velocity.length > 1.0


@pytest.mark.parametrize("cycles", range(4))
def test_a_kick_that_is_over_between_two_updates_explains_an_empty_kicker(cycles):
    shop = Workshop(ahead=0.097, field={"preset": "ideal"})
    shop.run(0.1 + cycles / 60, Command(1, dribble=1.0))
    shop.run(0.02, Command(1, kick=Kick(6.0)))
    assert shop.stays_sound(1.5, STAND)
    assert shop.simulator.truth.ball.position.x > HOME.x + 2


def test_a_kick_that_an_opponent_smothers_is_no_failure():
    shop = Workshop(ahead=0.1, field=NO_FEEDBACK)
    shop.simulator.place_robot(Color.YELLOW, 2, HOME + Vec(0.2, 0.0), math.pi)
    assert shop.stays_sound(4.0, lambda _: shop.simulator.drive(Color.YELLOW, Command(2, dribble=1.0)) or KICK)


def test_a_slow_kicker_is_out_until_it_reports_a_charge():
    shop = Workshop("kicker_slow", field={"faults.charge_rate": 0.5})
    assert shop.run(1.0, STAND, until=lambda health: not health.kicks) < 0.5
    assert shop.run(4.0, STAND, until=lambda health: health.kicks) == pytest.approx(2.7, abs=0.2)


def test_a_sensor_that_is_stuck_on_gives_way_to_sight():
    shop = Workshop("sensor_stuck_on")
    assert shop.run(1.0, STAND, until=lambda health: not health.senses_ball) < 0.5
    shop.simulator.place_robot(Color.YELLOW, 2, HOME + Vec(1.39, 0.0))  # hides the ball
    shop.run(1.5, STAND)
    assert not shop.world.friends[0].has_ball
    assert shop.world.ball.position.distance(shop.simulator.truth.ball.position) < 0.1
    shop.simulator.repair_robot(BLUE, 1)
    assert shop.run(1.0, STAND, until=lambda health: health == SOUND) < 0.3


def test_a_sensor_that_is_stuck_off_gives_way_to_sight_and_the_kicker_is_not_blamed():
    shop = Workshop("sensor_stuck_off", ahead=0.13)
    assert shop.run(1.0, KICK, until=lambda health: not health.senses_ball) < 0.8
    shop.run(1.0, KICK)
    assert shop.world.friends[0].has_ball
    assert shop.health.kicks
    shop.simulator.repair_robot(BLUE, 1)
    assert shop.run(1.0, PUSH, until=lambda health: health == SOUND) < 0.3


@pytest.mark.parametrize(("updates", "stuck_at"), [(8, None), (20, False)])
def test_a_sensor_that_has_just_had_the_ball_is_believed_for_longer(updates, stuck_at):
    check = BallSensorCheck()
    for step, reading in enumerate([True] * 3 + [False] * updates):
        robot = Robot(1, Vec(0.03 * step, 0.0), velocity=Vec(0.5, 0.0))
        check.update(robot, Ball(robot.position + Vec(0.097, 0.0)), True, reading, 0.06, 0.05)
    assert check.stuck_at is stuck_at


def test_a_ball_that_rolls_just_out_of_the_sensor_is_no_contradiction():
    shop = Workshop(ahead=0.11)
    shop.run(1.0, PUSH._replace(velocity=Vec(0.1, 0.0)))
    assert shop.stays_sound(1.5, STAND)
    assert not shop.world.friends[0].has_ball


@pytest.mark.parametrize("at", [HOME, Vec(4.65, 2.0)], ids=["in the open", "at a wall"])
@pytest.mark.parametrize("fault", [None, "dribbler_dead"])
def test_a_dribbler_that_keeps_leaving_the_ball_behind_is_found(fault, at):
    shop = Workshop(fault, at, ahead=0.11, field={"vision.occlusion": False}, retry_time=2.0)
    for _ in range(3):
        shop.run(0.8, PUSH._replace(velocity=Vec(0.15, 0.0)))
        shop.run(0.8, lambda elapsed: PUSH._replace(velocity=Vec(max(-0.2, 0.15 - elapsed), 0.0)))
        ball = shop.simulator.truth.ball.position
        shop.simulator.place_robot(BLUE, 1, ball - Vec(0.1, 0.0))
    assert shop.health.dribbles == (fault is None)
    shop.tracker.set_game(GameState(Phase.OUR_PLACEMENT))
    assert shop.run(2.5, STAND, until=lambda health: health.dribbles) < 2.5  # it is tried again, even in a stoppage


@pytest.mark.parametrize("jolt", [Command(1), Command(1, Vec(0.2, 0.0), spin=6.0)], ids=["brakes", "spins"])
def test_a_dribbler_is_not_blamed_for_a_ball_that_it_cannot_be_expected_to_hold(jolt):
    shop = Workshop(ahead=0.11, field={"vision.occlusion": False, "chassis.grip": 1.0})
    for _ in range(4):
        shop.run(0.9, lambda elapsed: PUSH._replace(velocity=Vec(elapsed, 0.0)))
        assert shop.stays_sound(0.7, jolt._replace(dribble=1.0))
        assert not shop.simulator.truth.team(BLUE)[1].has_ball
        shop.put_ball_ahead()


@pytest.mark.parametrize(
    ("report", "expected"),
    [
        (Feedback(1, battery=12.9), RobotHealth(1, reason="battery is low")),
        (Feedback(1, battery=14.0), SOUND),
        (Feedback(1, faults="kicker"), RobotHealth(1, kicks=False, chips=False, reason="reports kicker")),
        (Feedback(1, faults="dribbler, imu"), RobotHealth(1, dribbles=False, reason="reports dribbler; reports imu")),
        (Feedback(1, faults="ball sensor"), RobotHealth(1, senses_ball=False, reason="reports ball sensor")),
    ],
)
def test_what_a_robot_reports_of_itself_is_believed(report, expected):
    shop = Workshop()
    shop.simulator.command = lambda *_: Feedbacks((report, Feedback(99, faults="kicker")))
    shop.run(0.2, STAND)
    assert shop.world.health == (() if expected == SOUND else (expected,))


def test_a_robot_that_the_cameras_have_lost_is_named():
    shop = Workshop("unseen")
    assert shop.run(3.0, FORWARD._replace(velocity=ZERO), until=lambda health: health != SOUND) < 2.0
    assert shop.health == RobotHealth(1, reason="answers, but is not seen")


def test_declared_abilities_hold_with_detection_off():
    shop = Workshop("wheels_blocked", enabled=False, no_chip="1, 4", no_ball_sensor=[4])
    shop.run(1.0, FORWARD)
    assert shop.world.health == (
        RobotHealth(1, chips=False, reason="declared no_chip"),
        RobotHealth(4, chips=False, senses_ball=False, reason="declared no_chip; declared no_ball_sensor"),
    )


@pytest.mark.parametrize("ids", ["16", "1.5", "one", "-1"])
def test_a_wrong_id_is_refused(ids):
    with pytest.raises(BadInput, match=r"health\.no_kicker must list ids from 0 to 15"):
        configured(TrackerSettings, {"health.no_kicker": ids})
