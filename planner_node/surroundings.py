"""All that the robot which is being planned must keep clear of. One record serves each robot in turn."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from planner_node.layout import Box
from planner_node.settings import PlannerSettings
from planner_node.traffic import ABSENT, BALL, BYSTANDER, NOWHERE, ROWS, Kinds, Traffic, predict
from planner_node.trajectory import Mover
from planner_node.zones import Zone, Zones, clearance
from soccer_core.field import BALL_RADIUS, ROBOT_RADIUS
from soccer_core.jit import kernel
from soccer_core.plane import Points

HULLS = 2 * ROBOT_RADIUS  # between the centres of two robots that touch
TOUCH = ROBOT_RADIUS + BALL_RADIUS  # between those of a robot and a ball that touch
MOST_ZONES = 32
NOTHING = -1  # in place of an obstacle, which is a row of the traffic or a zone's `Rule`


class CycleConditions:
    """What holds for all robots during one cycle."""

    elapsed: float  # s since the last cycle
    period: float  # the same, but no longer than `control.longest_period`
    acceleration: float
    spin: float
    spin_acceleration: float
    ball_deceleration: float
    wall_corner: complex  # the one with positive x and y
    area_corner: complex  # of our defense area, likewise the one nearest to their goal and with positive y


class Surroundings:
    """One robot among its obstacles. The first three fields are the same for the whole team."""

    weights: PlannerSettings
    cycle: CycleConditions
    traffic: Traffic
    row: int  # the robot's own
    mover: Mover
    avoid_ball: float  # gap to keep from the ball; zero if there is no ball
    plays_ball: bool
    has_waited: bool  # in vain, for a safer way to its goal
    kinds: Annotated[Kinds, int, ROWS]  # the traffic's, as this robot regards them
    claims: Annotated[Points, complex, ROWS]  # likewise
    zones: Annotated[Zones, Zone, MOST_ZONES]
    zone_count: int
    worst_obstacle: int  # the one with the greatest risk, in the last trajectory that was appraised
    worst_risk: float
    blocked_at: float  # s along that trajectory, by when one obstacle alone had used up the budget; else infinite


@kernel
def start_cycle(box: Box[Surroundings], states: NDArray[np.float64]) -> None:
    """Predicts the traffic from `states_of` the world. The field `cycle` must be up to date."""
    surroundings = box[0]
    cycle, weights = surroundings.cycle, surroundings.weights.forecast
    predict(surroundings.traffic, states, cycle.period, cycle.acceleration, cycle.ball_deceleration, weights)


@kernel
def regard_traffic(surroundings: Surroundings, is_keeper: bool) -> None:
    """Sets what each row of the traffic means to this robot.

    In its area the keeper keeps no margin from robots outside it, and lets none of them displace its target.
    """
    traffic, corner = surroundings.traffic, surroundings.cycle.area_corner
    keeps_goal = is_keeper and _is_in_area(surroundings.mover.position, corner)
    for row in range(ROWS):
        kind, claim = traffic.kinds[row], NOWHERE if row == surroundings.row else traffic.claims[row]
        if keeps_goal and kind != ABSENT and row != BALL and not _is_in_area(traffic.positions[row], corner):
            kind, claim = BYSTANDER, NOWHERE
        surroundings.kinds[row], surroundings.claims[row] = kind, claim


@kernel
def _is_in_area(point: complex, corner: complex) -> bool:
    return point.real <= corner.real and abs(point.imag) <= corner.imag


@kernel
def catching_rule(surroundings: Surroundings, depth: float) -> int:
    """Returns the rule of a zone that the robot is more than `depth` inside, or NOTHING."""
    for n in range(surroundings.zone_count):
        if clearance(surroundings.zones[n], surroundings.mover.position)[0] < -depth:
            return int(surroundings.zones[n].rule)
    return NOTHING


@kernel
def lift_zones(surroundings: Surroundings, depth: float) -> None:
    """Removes the zones that the robot is more than `depth` inside, so that it may drive out of them."""
    zones, kept = surroundings.zones, 0
    for n in range(surroundings.zone_count):
        if clearance(zones[n], surroundings.mover.position)[0] >= -depth:
            zones[kept] = zones[n]
            kept += 1
    surroundings.zone_count = kept
