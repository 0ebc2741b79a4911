"""Gets a robot past a marker: an opponent that keeps between it and its goal.

Ordinary planning swerves to whichever side is free, and a marker follows each swerve. But one that keeps its distance
gives ground to a robot that drives straight at it, and one that stays close falls behind a robot that keeps to one
side. So a marked robot changes to the next of these tactics whenever it makes no progress.
"""

import math

from planner_node.state import DriverState
from planner_node.surroundings import HULLS, NOTHING, Surroundings
from planner_node.traffic import BALL, FIRST_FOE, FOE
from soccer_core.jit import kernel
from soccer_core.plane import cross, dot, norm, unit

SWERVE, PRESS, SIDESTEP, TACTICS = range(4)


@kernel
def evade_marker(surroundings: Surroundings, state: DriverState, place: complex) -> None:
    """Updates the robot's tactic for getting to `place`. Unless that is SWERVE, it sets the wanted velocity."""
    weights, position, period = surroundings.weights.marker, surroundings.mover.position, surroundings.cycle.period
    distance, ahead = norm(place - position), unit(place - position)
    nearest, marker = weights.range + weights.hysteresis * (state.stalled_for > 0), NOTHING
    for row in range(FIRST_FOE, BALL):
        offset = surroundings.traffic.positions[row] - position
        if surroundings.kinds[row] == FOE and 0 < dot(offset, ahead) < distance and norm(offset) < nearest:
            nearest, marker = norm(offset), row
    if marker == NOTHING or distance < weights.least_distance:
        state.tactic, state.stalled_for, state.progress = SWERVE, 0.0, 0.0
        return

    toward = unit(surroundings.traffic.positions[marker] - position)
    state.progress += dot(state.request.velocity, ahead) * period
    if state.progress > min(weights.progress, surroundings.mover.speed * weights.timeout / 2):  # it may have to be slow
        state.stalled_for, state.progress = 0.0, 0.0
    elif state.stalled_for > weights.timeout:
        state.tactic, state.stalled_for, state.progress = (state.tactic + 1) % TACTICS, 0.0, 0.0
        state.side = math.copysign(1.0, cross(ahead, -position))  # toward the middle, where there is room
    state.stalled_for += period

    if state.tactic == PRESS:
        state.wanted_velocity = ahead * weights.press_speed
    elif state.tactic == SIDESTEP:
        sine = min(1.0, (HULLS + weights.sidestep_gap) / nearest)
        tangent = toward * complex(math.sqrt(1 - sine * sine), state.side * sine)
        state.wanted_velocity = tangent * weights.sidestep_speed
        if cross(ahead, tangent) * state.side < 0:  # the straight way is open
            state.tactic = SWERVE
    if state.tactic != SWERVE:
        state.obstacle = marker
        surroundings.plays_ball = False  # leaning on the marker would be pushing, which is a foul
