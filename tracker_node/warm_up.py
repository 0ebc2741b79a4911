"""Runs every kernel once, so that none compiles during play."""

from functools import cache

import numpy as np

from soccer_core.field import DIVISION_B
from soccer_core.geometry import ZERO
from soccer_core.vision import BallDetection, Detections
from tracker_node import contact
from tracker_node.ball import BallTracker
from tracker_node.cameras import Cameras
from tracker_node.clocks import Clocks
from tracker_node.delay import SHIFTS, best_shift
from tracker_node.fits import SAMPLE, fit_flat, fit_hop
from tracker_node.robots import Robots
from tracker_node.teams import teams

FRAMES = 5  # enough for a ball to be confirmed


@cache
def warm_up() -> None:
    """Compiles the kernels, or loads them from the cache. Only the first call does anything."""
    cameras, empty = Cameras(), Detections(0, 0, 0.0, 0.0, 0.0)
    robots, ball = Robots(cameras), BallTracker(cameras)
    Clocks().capture_time(0, empty)
    robots.observe(0, 0.0, empty, 0.0)
    robots.note_commands(0, [], 0.0, 1.0)
    best_shift(np.zeros(SHIFTS))
    table = robots.at(0.0, 0.0, 0.0)
    teams(table, 0, False, set())
    contact.find(table, 0)
    for frame in range(FRAMES):
        ball.observe(0, frame / 60, [BallDetection(ZERO)], lambda: table)
    if hidden := ball.end_cycle(1.0, table, {}, DIVISION_B):
        ball.forecast(hidden._replace(velocity=1j), 1.0, table)
    fit_flat(np.ones((4, SAMPLE)), 1.0, ball.learner.prior(loose=True), 1)
    fit_hop(np.ones((4, SAMPLE)), 1.0, np.ones((6, 2)))
