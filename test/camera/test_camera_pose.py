"""Knowing one's place with no overhead vision."""

import math

import numpy as np
import pytest

from camera_node.camera import OnboardCamera
from camera_node.odometer import Odometer
from camera_node.particle_filter import ParticleFilter
from camera_node.settings import CameraSettings
from rigs.camera.ball import VIEWER, standing
from rigs.camera.pose import Tour, blackout, recovery
from simulator_node.truth import TrueBall, Truth
from simulator_node.view.renderer import Renderer
from soccer_core.field import DIVISION_B
from soccer_core.geometry import ZERO, Pose, Vec
from soccer_core.orders import Command, Commands
from soccer_core.vision import Fix, Geometry


class StandingRobot:
    """Robot 3, standing where it sees the ball, a corner of the defense area and the goal."""

    BALL = Vec(3.2, 0.5)

    def __init__(self, believed):
        self.camera, self.time = OnboardCamera(CameraSettings(id=3, full_sensor=True)), 0.0
        self.camera.set_geometry(Geometry(DIVISION_B))
        self.camera.note_commands(Commands(0, 0, (Command(3, seen=believed),)), 0.0)
        truth = Truth(0.0, TrueBall(self.BALL, ZERO), {VIEWER: standing(Vec(2.5, 0.6), 0.0)})
        renderer = Renderer(DIVISION_B, 1)
        self._images = [renderer.render(truth, VIEWER).image for _ in range(4)]

    def look(self, count, team_mate=None):
        for index in range(count):
            self.time += 0.1
            self.camera.odometer.note(ZERO, 0.0, self.time)
            if team_mate:
                self.camera.note_fix(team_mate, self.time)
            fix = self.camera.see(self._images[index % 4], self.time, self.time).fix
        return fix


def test_the_odometer_adds_up_an_arc_and_remembers_it():
    odometer = Odometer()
    for step in range(101):
        odometer.note(Vec(math.pi, 0.0), math.pi, step / 100)
    odometer.note(Vec(math.nan, 0.0), 0.0, 1.005)
    assert odometer.at(0.0).motion_to(odometer.at(1.0)) == pytest.approx((2j, math.pi), abs=1e-3)
    assert odometer.at(0.5).motion_to(odometer.at(1.0)) == pytest.approx((1 + 1j, math.pi / 2), abs=1e-3)
    assert odometer.is_live(1.1) and not odometer.is_live(1.5)


def test_stratified_resampling_keeps_each_particle_by_its_weight():
    particles = ParticleFilter(np.arange(4) + 0j, np.zeros(4), 0.1, np.random.default_rng(0))
    particles.weights = np.array([0.5, 0.0, 0.2, 0.3])
    particles.resample(10)
    assert np.bincount(particles.positions.real.astype(int)).tolist() == [5, 0, 2, 3]


def test_the_pose_holds_in_a_blackout_and_is_found_again_after_a_carry():
    tour = Tour(seed=0)
    tour.rig.wheel_error = 0.06
    camera, _, sure = blackout(tour, 10.0).T
    assert np.sqrt(np.mean(camera**2)) < 0.15 and sure.all()
    assert recovery(tour) < 15.0
    assert not list(tour.drive(0.3, on_the_spot=True))[-1].sure  # it may be the mirror image


def test_only_the_keepers_view_of_the_ball_undoes_a_mirrored_pose():
    robot = StandingRobot(believed=Pose(-2.5, -0.6, math.pi))
    keeper = Fix(0, Pose(), 0.05, True, ball=robot.BALL)
    for doubtful in (keeper._replace(robot=1), keeper._replace(sure=False), keeper._replace(ball=Vec(1.0, -2.0))):
        assert robot.look(6, doubtful).pose.x < 0
    fix = robot.look(6, keeper)
    assert fix.sure and fix.pose == pytest.approx((2.5, 0.6, 0.0), abs=0.1) and fix.ball.distance(robot.BALL) < 0.1


def test_a_robot_that_had_to_search_is_unsure_until_the_keeper_agrees():
    robot = StandingRobot(believed=Pose(-1.0, 2.0, 2.0))
    fix = robot.look(40)
    assert not fix.sure and (abs(fix.pose.x), abs(fix.pose.y)) == pytest.approx((2.5, 0.6), abs=0.2)
    fix = robot.look(6, Fix(0, Pose(), 0.05, True, ball=robot.BALL))
    assert fix.sure and fix.pose.x > 0
