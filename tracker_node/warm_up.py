"""Runs every kernel once, so that none compiles during play."""

from functools import cache

import numpy as np

from soccer_core.field import DIVISION_B
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Color
from soccer_core.orders import Command
from soccer_core.vision import BallDetection, Detections
from tracker_node.ball import BallTracker
from tracker_node.cameras import Cameras
from tracker_node.fits import SAMPLE, fit_flat, fit_hop
from tracker_node.robots import Robots, turned


@cache
def warm_up() -> None:
    cameras = Cameras()
    robots, ball = Robots(cameras), BallTracker(cameras)
    robots.see(0, 0.0, Detections(0, 0, 0.0, 0.0, 0.0), 0.0)
    robots.note_commands(Color.BLUE, [Command(0)], 0.0, 1.0)
    robots.measured_delay()
    table = turned(robots.at(0.0, 0.0, 0.0), flipped=False)
    for frame in range(5):
        ball.see(0, frame / 60, [BallDetection(ZERO)], lambda: table)
        if settled := ball.settle(frame / 60, table, {}, DIVISION_B):
            ball.predict(settled._replace(velocity=Vec(1.0, 0.0)), 0.1, table)
    fit_flat(np.ones((4, SAMPLE)), 1.0, ball.learner.prior(loose=True), 1)
    fit_hop(np.ones((4, SAMPLE)), 1.0, np.ones((6, 2)))
