"""Flat kicks on the built-in field, with nothing in their way."""

from random import Random

import numpy as np

from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from soccer_cli.calibrate.ball import Run
from soccer_core.geometry import Vec, polar

PERIOD, DURATION = 1 / 60, 3.0  # s between samples, and of a run
REACH = 9.0  # m after which a run ends, well before the wall
STOPPED = 0.05  # m/s


def kick_run(speed: float, seed: int) -> Run:
    """Returns the ball's true path after a kick, from one end of a Division A field toward the other."""
    random, simulator = Random(seed), Simulator(SimulatorSettings(division="A"), seed)
    start = Vec(-5.0, random.uniform(-2.0, 2.0))
    simulator.place_ball(start, polar(random.uniform(-0.2, 0.2), speed))
    places = [start]
    while len(places) * PERIOD < DURATION and places[-1].distance(start) < REACH:
        simulator.advance(PERIOD)
        places.append(simulator.truth.ball.position)
        if simulator.truth.ball.velocity.length < STOPPED:
            break
    return Run(np.arange(len(places)).astype(float) * PERIOD, np.array(places), True)
