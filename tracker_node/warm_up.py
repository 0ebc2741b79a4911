"""Runs every kernel once, so that none compiles during play."""

from functools import cache

import numpy as np

from soccer_core.field import DIVISION_B
from soccer_core.geometry import ZERO
from soccer_core.vision import BallDetection, Detections
from soccer_core.world import BallState
from tracker_node import contact
from tracker_node.ball import BallTracker
from tracker_node.ball_filter import ROLLING, BallEstimate, roll_speed
from tracker_node.cameras import Cameras
from tracker_node.clocks import Clocks
from tracker_node.delay import SHIFTS, best_shift
from tracker_node.fits import OF_PATH, SAMPLE, PathFit
from tracker_node.launch import Launch
from tracker_node.priors import camera_priors, chip_priors
from tracker_node.rebounds import rebound, wall_ahead
from tracker_node.robots import Robots
from tracker_node.teams import teams

FRAMES = 5  # enough for a ball to be confirmed


@cache
def warm_up() -> None:
    """Compiles the kernels, or loads them from the cache. Only the first call does anything."""
    cameras, empty = Cameras(), Detections(0, 0, 0.0, 0.0, 0.0)
    robots, ball = Robots(cameras), BallTracker(cameras)
    slot = cameras.slot(empty.camera, 0.0) or 0
    Clocks().capture_time(slot, empty)
    robots.observe(slot, 0.0, empty, 0.0)
    robots.note_commands(0, [], 0.0, 1.0)
    best_shift(np.zeros(SHIFTS))
    table = robots.at(0.0, 0.0, 0.0)
    teams(table, 0, False, set())
    contact.find(table, 0)
    for frame in range(FRAMES):
        ball.observe(slot, frame / 60, [BallDetection(ZERO)], lambda: table)
    ball.end_cycle(1.0, table, {}, DIVISION_B)
    for state in (BallState.ROLLING, BallState.FLYING):
        ball.forecast(BallEstimate(0j, 1j, state), 1.0, table, blocked=True)
    physics = ball.learner.physics
    rebound(physics, 1j, *wall_ahead(physics, 0j, 1j))
    roll_speed(ROLLING, 0.0, 1.0, 0.0)
    fit = PathFit(chip_priors(Launch(0.0, 0j, 1j)))
    fit.add_camera(camera_priors(cameras, slot))
    fit.refine(np.array([(1.0, 1j, OF_PATH, 1.0, 1.0)], SAMPLE), 1)
    fit.projection(OF_PATH, 0.0)
